"""The ways of writing dates and times, recognised by shape.

A shape is a cell with every digit turned to 0. A million timestamps come in a handful of shapes,
so each shape is matched once, to learn where its digits are.
"""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

FIELDS = ("a", "b", "c", "days", "hour", "minute", "second", "fraction", "zone_hour", "zone_minute")
"""The runs of digits in a cell. `a`, `b` and `c` are the parts of a date, from left to right."""

AS_SHAPE = str.maketrans("123456789", "0" * 9)


class Form(IntEnum):
    UNKNOWN = 0
    TIME = 1
    DURATION = 2
    YEAR_FIRST = 3
    DAY_FIRST = 4
    MONTH_FIRST = 5
    ANY_ORDER = 6
    DOTTED = 7
    """Like ANY_ORDER, but with the dots that go with day.month.year."""


class Spelling(NamedTuple):
    form: Form = Form.UNKNOWN
    month: int = 0
    """The month if it is given by name."""
    half_day: int = -1
    """0 for AM and 12 for PM."""
    sign: int = 1
    zone_sign: int = 0
    """0 where the offset from UTC is not given."""
    spans: tuple[tuple[int, int], ...] = ((0, 0),) * len(FIELDS)


# English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
_LONGEST = 80
_MONTH = r"(?P<month>[^\W\d_]{3,10})\.?"
_ORDINAL = r"(?:st|nd|rd|th|er|\.)?"
_YEAR = r"(?P<c>0000|00)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|(?:mo|di|mi|do|fr|sa|so)\.?,?\s+)?"
_FRACTION = r"(?:[.,](?P<fraction>0{1,9})0*)"
_HALF_DAY = r"\s*(?P<half_day>[ap])\.?\s?m\.?"
_ZONE = (
    r"(?:\s*(?P<utc>z|utc|gmt))?"
    r"(?:\s*(?P<zone_sign>[-+−])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?)?"
    r"(?:\s+(?:\(?[a-z]{1,3}[tz]\)?|uhr|h)|\s*\[[\w/]+\])?"
)
_CLOCK = (
    rf"(?P<hour>00?)(?:[:.h](?P<minute>00)(?:[:.](?P<second>00){_FRACTION}?)?|(?=\s*[ap]\.?\s?m))"
    rf"(?:{_HALF_DAY})?{_ZONE}"
)
_DATES = (
    (Form.YEAR_FIRST, r"(?P<a>0000)[-/.年]\s?(?P<b>00?)[-/.月]\s?(?P<c>00?)[.日]?"),
    (Form.DOTTED, rf"(?P<a>00?)\.\s?(?P<b>00?)\.\s?{_YEAR}"),
    (Form.ANY_ORDER, rf"(?P<a>00?)[-/](?P<b>00?)[-/]{_YEAR}"),
    (Form.DAY_FIRST, rf"(?P<a>00?){_ORDINAL}[-/\s]?(?:de )?{_MONTH},?[-/\s]?(?:de )?{_YEAR}"),
    (Form.MONTH_FIRST, rf"{_MONTH}[-/\s](?P<b>00?){_ORDINAL}(?:,\s?|[-/\s]){_YEAR}"),
    (Form.YEAR_FIRST, rf"(?P<a>0000)[-/\s]{_MONTH}[-/\s](?P<c>00?)"),
)
_HMS = rf"(?P<minute>00)(?::(?P<second>00){_FRACTION}?)?"
_SPELLINGS = (
    *((form, rf"{_WEEKDAY}{date}(?:(?:[t_:]|,?\s+(?:at )?){_CLOCK})?") for form, date in _DATES),
    (
        Form.YEAR_FIRST,
        rf"(?P<a>0000)(?P<b>00)(?P<c>00)t(?P<hour>00)(?P<minute>00)(?P<second>00)?{_ZONE}",
    ),
    (Form.DURATION, rf"(?P<minute>0{{1,3}}):(?P<second>00){_FRACTION}"),
    (Form.TIME, rf"(?=0+(?:[:h]|\s*[ap]|\.00\s*[ap])){_CLOCK}"),
    (Form.DURATION, rf"(?P<sign>[-−])?(?:(?P<days>0{{1,6}}) days?,? )?(?P<hour>0{{1,7}}):{_HMS}"),
)
_DOTTED_TIME = (Form.TIME, r"(?P<hour>00?)\.(?P<minute>00)\.(?P<second>00)")


def looks_like_time(cell: str) -> bool:
    return spelling_of(cell[: _LONGEST + 1].translate(AS_SHAPE), False).form != Form.UNKNOWN


@lru_cache(maxsize=8192)
def spelling_of(shape: str, dots_are_times: bool) -> Spelling:
    """Where a shape keeps its digits. `dots_are_times` says what 10.03.04 is."""
    if "0" not in shape or len(shape) > _LONGEST:
        return Spelling()
    for form, pattern in _patterns(dots_are_times):
        if not (match := pattern.fullmatch(shape)):
            continue
        parts = match.groupdict()
        month = _month_number(parts["month"]) if "month" in parts else 0
        if month or "month" not in parts:
            return _spelling(form, match, month)
    return Spelling()


@lru_cache
def _patterns(dots_are_times: bool) -> list[tuple[Form, re.Pattern[str]]]:
    spellings = (_DOTTED_TIME, *_SPELLINGS) if dots_are_times else _SPELLINGS
    return [(form, re.compile(rf"\s*{text}\s*", re.I)) for form, text in spellings]


def _spelling(form: Form, match: re.Match[str], month: int) -> Spelling:
    parts = {name: text.lower() for name, text in match.groupdict().items() if text}
    zone_sign = parts.get("zone_sign", "+" if "utc" in parts else "")
    return Spelling(
        form,
        month,
        half_day={"a": 0, "p": 12, "": -1}[parts.get("half_day", "")],
        sign=-1 if "sign" in parts else 1,
        zone_sign={"": 0, "+": 1}.get(zone_sign, -1),
        spans=tuple(match.span(name) if name in parts else (0, 0) for name in FIELDS),
    )


def _month_number(word: str) -> int:
    """The month whose name starts with `word`, or 0 if there is not just one."""
    months = [
        number for number, names in enumerate(_MONTH_NAMES, 1) if f" {word.lower()}" in f" {names}"
    ]
    return months[0] if len(months) == 1 else 0
