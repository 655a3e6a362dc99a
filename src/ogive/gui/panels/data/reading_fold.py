"""How the file was understood, with a control to correct each part of it."""

import re
from typing import Any

from PySide6.QtWidgets import QWidget

from ogive.core.errors import OgiveError
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.panels.data.rereading import Rereader
from ogive.gui.widgets.basics import row
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace
from ogive.project.data.edits import added_column
from ogive.project.state import Dataset
from ogive.views.data.reading import (
    DETECT,
    header_placeholder,
    kind_choices,
    option_choices,
    reading_summary,
)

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
            given = getattr(asked, option)
            choice.offer(option_choices(origin, option), DETECT if given is None else given)
        for control in self._text_only:
            self._left.setRowVisible(control, not origin.sheets)
        self.header.show_text("" if asked.header_row is None else str(asked.header_row))
        self.header.setPlaceholderText(header_placeholder(origin))
        self.missing.show_text("; ".join(asked.missing))
        self._show_kind(dataset)
        self.summarise(reading_summary(origin))

    def add_missing(self, code: str) -> None:
        self._change(missing=(*self._asked.missing, code))

    def _show_kind(self, dataset: Dataset) -> None:
        given = dict(self._asked.kinds).get(self._column)
        in_file = bool(self._column) and not added_column(dataset, self._column)
        detected = dataset.table.column(self._column) if in_file and not given else None
        self.kind.offer(kind_choices(detected), given or DETECT)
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
