"""Working out a new column: a difference, gaps, a date with its time, or times in another unit."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLineEdit

from ogive.formats.tables.hints import counts_of_intervals
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.recipe import NewColumn
from ogive.formats.tables.table import Table
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.panels.data.table_model import UNIT_NAMES
from ogive.gui.widgets.basics import button, row
from ogive.gui.workspace import Workspace
from ogive.project.data.edits import (
    add_column,
    add_intervals,
    added_column,
    change_column,
    remove_column,
)
from ogive.project.state import Dataset
from ogive.views.data.new_column import described, operations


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
        added = added_column(dataset, chosen)
        names = [(c.name, c.name) for c in dataset.table.columns if c.kind != "text"]
        self.source.offer(
            names, added.source if added and not (added.plus or added.end) else chosen
        )
        self.remove_button.setVisible(added is not None)
        self.add_button.setEnabled(bool(names))
        self._offer_others()

    def add(self, step: NewColumn) -> None:
        key = self._workspace.place.key
        edit = partial(add_column, key=key, step=step)
        if self._workspace.edit(f"add {step.name}", edit):
            self.name.clear()
            self._show_column(step.name)

    def change(self, step: NewColumn) -> None:
        edit = partial(change_column, key=self._workspace.place.key, step=step)
        self._workspace.edit(f"change {step.name}", edit)

    def add_intervals(self, table: Table, name: str, decimal: DecimalMark) -> None:
        lower = NewColumn("", name, end="lower", decimal=decimal).named_for(table)
        upper = replace(lower, end="upper").named_for(table)
        key, counts = self._workspace.place.key, counts_of_intervals(table, name)
        edit = partial(add_intervals, key=key, lower=lower, upper=upper, counts=counts)
        if self._workspace.edit(f"use {name} as intervals", edit):
            self._show_column(lower.name)

    def _offer_others(self) -> None:
        if self._table is None or not self.source.value:
            self.operation.offer([])
            return
        self.operation.offer(*operations(self._table, self.source.value))
        self._describe()

    def _describe(self) -> None:
        if step := self._described():
            self._form.setRowVisible(self.unit, bool(step.unit))
            self.name.setPlaceholderText(step.name)

    def _described(self) -> NewColumn | None:
        if self._table is None or not (source := self.source.value):
            return None
        return described(self._table, source, self.operation.value, self.unit.value)

    def _add_described(self) -> None:
        if step := self._described():
            self.add(replace(step, name=self.name.text().strip() or step.name))

    def _remove(self) -> None:
        edit = partial(remove_column, key=self._workspace.place.key, name=self._chosen)
        self._workspace.edit(f"remove {self._chosen}", edit)
