"""How the file was understood, with a control to correct each part of it."""

import re
from typing import Any

from PySide6.QtWidgets import QWidget

from ogive.core.errors import OgiveError
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin
from ogive.formats.tables.table import KIND_NAMES
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.panels.data.rereading import Rereader
from ogive.gui.widgets.basics import row
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace
from ogive.project.data import edits as data_edits
from ogive.project.state import Dataset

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
_CHOICES = {
    "encoding": ("Encoding", "How letters are stored. Change it if accents look wrong."),
    "delimiter": ("Separator", "The delimiter: what stands between the columns of a line"),
    "decimal": ("Decimal mark", "Settles numbers such as 1,234 that can be read both ways"),
    "dates": ("Date order", "Settles dates such as 03/04/2025 that can be read both ways"),
}


class ReadingFold(Fold):
    def __init__(self, workspace: Workspace, rereader: Rereader) -> None:
        super().__init__("How the file was read", "See and correct what Ogive understood")
        self._workspace, self._rereader = workspace, rereader
        self._key, self._column, self._asked = "", "", ReadOptions()
        self.choices = {option: self._choice(option) for option in _CHOICES}
        tip = "The row of the file with the columns’ names, or 0 for none. Empty: Ogive finds it."
        self.header = Field(workspace, "Names in row", self._set_header, tip)
        tip = "Codes that stand for “no value”, with semicolons between them. Empty cells and NA "
        self.missing = Field(workspace, "Missing value", self._set_missing, f"{tip}always do.")
        self.missing.setPlaceholderText("such as -200")
        tip = "What the chosen column holds. Click another column of the table to correct that."
        self.kind = NarrowChoice("This column", self._set_kind, tip)
        encoding, delimiter, decimal, dates = self.choices.values()
        self._text_only: tuple[QWidget, ...] = delimiter, encoding
        self._left = form(self.header, decimal, delimiter, encoding)
        both = row(self._left, form(self.missing, dates, self.kind))
        both.setSpacing(8)
        self.fill(both)

    def show_dataset(self, dataset: Dataset, origin: Origin, column: str) -> None:
        asked = self._rereader.options(dataset)
        self._key, self._column, self._asked = dataset.id, column, asked
        for option, choice in self.choices.items():
            given, found = getattr(asked, option), getattr(origin.found, option)
            is_detected = found is not None and getattr(origin.asked, option) is None
            first = _detected(_word(option, found) if is_detected else "")
            choice.offer([first, *_WORDS[option].items()], DETECT if given is None else given)
        for control in self._text_only:
            self._left.setRowVisible(control, not origin.sheets)
        self.header.show_text("" if asked.header_row is None else str(asked.header_row))
        is_found = origin.asked.header_row is None and not origin.problem
        header = str(origin.found.header_row or "none") if is_found else ""
        self.header.setPlaceholderText(_detected(header)[1])
        self.missing.show_text("; ".join(asked.missing))
        self._show_kind(dataset)
        self.summarise("" if origin.problem else _summary(origin))

    def add_missing(self, code: str) -> None:
        self._change(missing=(*self._asked.missing, code))

    def _show_kind(self, dataset: Dataset) -> None:
        given = dict(self._asked.kinds).get(self._column)
        in_file = bool(self._column) and not data_edits.added_column(dataset, self._column)
        found = KIND_NAMES[dataset.table.column(self._column).kind] if in_file and not given else ""
        self.kind.offer([_detected(found), *_READ_AS.items()], given or DETECT)
        self.kind.setEnabled(in_file)

    def _choice(self, option: str) -> NarrowChoice:
        def chosen() -> None:
            self._change(**{option: None if choice.value == DETECT else choice.value})

        choice = NarrowChoice(_CHOICES[option][0], chosen, _CHOICES[option][1])
        return choice

    def _set_header(self, text: str) -> None:
        if not re.fullmatch(r"[0-9]{0,9}", text := text.strip()):
            raise OgiveError(f"“{text}” is not a row number. Type one such as 3, or 0 for none.")
        self._change(header_row=int(text) if text else None)

    def _set_missing(self, text: str) -> None:
        codes = (code.strip() for code in re.split(r";|, ", text))
        self._change(missing=tuple(filter(None, codes)))

    def _set_kind(self) -> None:
        kinds = {**dict(self._asked.kinds), self._column: self.kind.value}
        self._change(kinds=tuple(pair for pair in kinds.items() if pair[1] != DETECT))

    def _change(self, **changes: Any) -> None:
        self._rereader.change(self._key, **changes)


def _detected(found: str) -> tuple[str, str]:
    return DETECT, f"auto: {found}" if found else "auto"


def _word(option: str, value: str) -> str:
    return _WORDS[option].get(value, value)


def _summary(origin: Origin) -> str:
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
