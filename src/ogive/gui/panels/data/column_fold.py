"""Working out a new column: a difference, gaps, a date with its time, or times in another unit."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLineEdit

from ogive.formats.tables.hints import counts_of_intervals, date_and_time, lacks_time_of_day
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.recipe import NewColumn
from ogive.formats.tables.table import Column, Table
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.panels.data.table_model import UNIT_NAMES
from ogive.gui.widgets.basics import button, row
from ogive.gui.workspace import Workspace
from ogive.project.data import edits as data_edits
from ogive.project.state import Dataset

GAPS, NOTHING = "gaps", "nothing"
_MINUS, _PLUS = "column ", "plus "  # keep a column's name apart from the two above


class ColumnFold(Fold):
    def __init__(self, workspace: Workspace, show_column: Callable[[str], None]) -> None:
        tip = (
            "Make a new column, such as end minus start, times between arrivals, or date plus time"
        )
        super().__init__("Durations and gaps", tip)
        self._workspace, self._show_column = workspace, show_column
        self._table: Table | None = None
        self._chosen = ""
        self.source = NarrowChoice("Take", self._offer_others, "The later time, such as the end")
        tip = "What to do with it, such as subtracting the start. Clock times may pass midnight."
        self.operation = NarrowChoice("and", self._describe, tip)
        self.unit = NarrowChoice("unit", self._describe, "This also becomes the input’s unit")
        self.unit.offer(UNIT_NAMES.items(), "min")
        self.name = QLineEdit()
        self.name.setAccessibleName("name")
        self.name.returnPressed.connect(self._add_described)
        self.add_button = button("Add the column", self._add_described)
        self.remove_button = button("Remove", self._remove, "Remove the chosen new column")
        self._form = form(self.source, self.operation, self.unit, self.name)
        self._form.addRow("", row(self.add_button, self.remove_button, None))
        self.fill(self._form)

    def forget(self) -> None:
        self._table = None

    def show_dataset(self, dataset: Dataset, chosen: str) -> None:
        if (dataset.table, chosen) == (self._table, self._chosen):
            return
        self._table, self._chosen = dataset.table, chosen
        added = data_edits.added_column(dataset, chosen)
        names = [(c.name, c.name) for c in dataset.table.columns if c.kind != "text"]
        self.source.offer(
            names, added.source if added and not (added.plus or added.end) else chosen
        )
        self.remove_button.setVisible(added is not None)
        self.add_button.setEnabled(bool(names))
        self._offer_others()

    def add(self, step: NewColumn) -> None:
        key = self._workspace.place.key
        edit = partial(data_edits.add_column, key=key, step=step)
        if self._workspace.edit(f"add {step.name}", edit):
            self.name.clear()
            self._show_column(step.name)

    def add_intervals(self, table: Table, name: str, decimal: DecimalMark) -> None:
        lower = NewColumn("", name, end="lower", decimal=decimal).named_for(table)
        upper = replace(lower, end="upper").named_for(table)
        key, counts = self._workspace.place.key, counts_of_intervals(table, name)
        edit = partial(data_edits.add_intervals, key=key, lower=lower, upper=upper, counts=counts)
        if self._workspace.edit(f"use {name} as intervals", edit):
            self._show_column(lower.name)

    def _offer_others(self) -> None:
        if self._table is None or not self.source.value:
            self.operation.offer([])
            return
        source = self._table.column(self.source.value)
        others = [c.name for c in self._table.columns if _subtractable(c, source)]
        options = [(_MINUS + name, f"subtract {name}") for name in others]
        options.append((GAPS, "subtract the one before it (gaps)"))
        if lacks_time_of_day(source):
            times = [c.name for c in self._table.columns if c.kind in ("clock", "duration")]
            options += [(_PLUS + name, f"add the time of day in {name}") for name in times]
        if source.kind in ("duration", "clock"):
            options.append((NOTHING, "only change the unit"))
        before = self._table.names[: self._table.names.index(source.name)]
        likely = [_MINUS + name for name in others if name in before] or [GAPS]
        if (pair := date_and_time(self._table, source.name)) and pair[0] == source.name:
            likely = [_PLUS + pair[1]]
        self.operation.offer(options, NOTHING if source.kind == "duration" else likely[-1])
        self._describe()

    def _describe(self) -> None:
        if step := self._described():
            self._form.setRowVisible(self.unit, bool(step.unit))
            self.name.setPlaceholderText(step.name)

    def _described(self) -> NewColumn | None:
        if self._table is None or not (source := self.source.value):
            return None
        unit = "" if self._table.column(source).kind == "number" else self.unit.value
        choice = self.operation.value
        if choice.startswith(_PLUS):
            return NewColumn("", source, plus=choice.removeprefix(_PLUS)).named_for(self._table)
        minus = choice.removeprefix(_MINUS) if choice.startswith(_MINUS) else None
        return NewColumn("", source, minus, choice == GAPS, unit).named_for(self._table)

    def _add_described(self) -> None:
        if step := self._described():
            self.add(replace(step, name=self.name.text().strip() or step.name))

    def _remove(self) -> None:
        edit = partial(data_edits.remove_column, key=self._workspace.place.key, name=self._chosen)
        self._workspace.edit(f"remove {self._chosen}", edit)


def _subtractable(column: Column, source: Column) -> bool:
    kinds = {column.kind, source.kind}
    return column is not source and (len(kinds) == 1 or kinds == {"clock", "duration"})
