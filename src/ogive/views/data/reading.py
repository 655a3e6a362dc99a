"""How a file was understood, and the other ways to read it, in words."""

from dataclasses import replace

from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin
from ogive.formats.tables.table import KIND_NAMES, Column

DETECT = "detect"
_WORDS = {
    "encoding": {
        "utf-8": "UTF-8",
        "utf-8-sig": "UTF-8 with a mark",
        "utf-16": "UTF-16",
        "cp1252": "Western",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1254": "Turkish",
        "cp1255": "Hebrew",
        "cp1256": "Arabic",
        "cp1257": "Baltic",
        "cp874": "Thai",
        "cp932": "Japanese",
        "gb18030": "Simplified Chinese",
        "cp950": "Traditional Chinese",
        "cp949": "Korean",
        "cp850": "Western (DOS)",
        "mac_roman": "Western (Mac)",
    },
    "delimiter": {
        ",": "commas",
        ";": "semicolons",
        "\t": "tabs",
        "|": "bars ( | )",
        " ": "spaces",
        "": "one column",
    },
    "decimal": {".": "point (1.5)", ",": "comma (1,5)"},
    "dates": {"dmy": "day first", "mdy": "month first", "ymd": "year first"},
}
_READ_AS = {
    **KIND_NAMES,
    "duration": "durations (h:mm)",
    "minutes": "durations (m:ss)",
}


def option_choices(origin: Origin, option: str) -> list[tuple[str, str]]:
    """Values and their labels. The first leaves it to Ogive, and says what that found."""
    found = getattr(origin.found, option)
    is_detected = found is not None and getattr(origin.asked, option) is None
    automatic = _automatic(_word(option, found) if is_detected else "")
    return [(DETECT, automatic), *_WORDS[option].items()]


def kind_choices(detected: Column | None) -> list[tuple[str, str]]:
    automatic = _automatic(KIND_NAMES[detected.kind] if detected is not None else "")
    return [(DETECT, automatic), *_READ_AS.items()]


def header_placeholder(origin: Origin) -> str:
    is_found = origin.asked.header_row is None and not origin.problem
    return _automatic(str(origin.found.header_row or "none") if is_found else "")


def other_readings(origin: Origin) -> dict[str, ReadOptions]:
    """The readings that the file suggests, and the ways back from those that were chosen."""
    asked = origin.asked
    ways = {way.label: way.applied(asked) for way in origin.alternatives}
    for guess in asked.plain:
        others = tuple(other for other in asked.plain if other != guess)
        ways[f"Guess at the {guess} again"] = replace(asked, plain=others)
    if asked.table:
        ways["Let Ogive choose the table"] = replace(asked, table=None)
    if asked.pool:
        ways[f"Do not pool the {asked.pool}"] = replace(asked, pool=None)
    if asked.pair is not None:
        ways["Do not pair the rows"] = replace(asked, pair=None)
    return ways


def reading_summary(origin: Origin) -> str:
    if origin.problem:
        return ""
    found = origin.found
    parts = [f"names in row {found.header_row}" if found.header_row else "no names"]
    if found.missing:
        parts.append(f"{'; '.join(found.missing)} is missing")
    if found.decimal:
        parts.append("decimal point" if found.decimal == "." else "decimal comma")
    for option in ("dates", "delimiter", "encoding"):
        if (value := getattr(found, option)) is not None:
            parts.append(_word(option, value))
    return " · ".join(parts)


def _automatic(found: str) -> str:
    return f"auto: {found}" if found else "auto"


def _word(option: str, value: str) -> str:
    return _WORDS[option].get(value, value)
