"""Working out a new column: a difference, the gaps between moments, or times in another unit."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLineEdit

from ogive.formats.tables.recipe import NewColumn
from ogive.formats.tables.table import Column, Table
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.panels.data.table_model import UNIT_NAMES
from ogive.gui.widgets.basics import button, row
from ogive.gui.workspace import Workspace
from ogive.project import data_edits
from ogive.project.model import Dataset

GAPS, NOTHING = "gaps", "nothing"
_COLUMN = "column "  # keeps a column's name apart from the two above


class ColumnFold(Fold):
    def __init__(self, workspace: Workspace, show_column: Callable[[str], None]) -> None:
        tip = "Make a new column, such as end minus start, or the times between arrivals"
        super().__init__("Durations and gaps", tip)
        self._workspace, self._show_column = workspace, show_column
        self._table: Table | None = None
        self._chosen = ""
        self.source = NarrowChoice("Take", self._offer_others, "The later time, such as the end")
        tip = "The earlier time, such as the start. Clock times may pass midnight."
        self.minus = NarrowChoice("minus", self._describe, tip)
        self.unit = NarrowChoice("unit", self._describe, "This also becomes the input’s unit")
        self.unit.offer(UNIT_NAMES.items(), "min")
        self.name = QLineEdit()
        self.name.setAccessibleName("name")
        self.name.returnPressed.connect(self._add_described)
        self.add_button = button("Add the column", self._add_described)
        self.remove_button = button("Remove", self._remove, "Remove the chosen new column")
        self._form = form(self.source, self.minus, self.unit, self.name)
        self._form.addRow("", row(self.add_button, self.remove_button, None))
        self.fill(self._form)

    def show_dataset(self, dataset: Dataset, chosen: str) -> None:
        if (dataset.table, chosen) == (self._table, self._chosen):
            return
        self._table, self._chosen = dataset.table, chosen
        added = data_edits.added_column(dataset, chosen)
        names = [(c.name, c.name) for c in dataset.table.columns if c.kind != "text"]
        self.source.offer(names, added.source if added else chosen)
        self.remove_button.setVisible(added is not None)
        self.add_button.setEnabled(bool(names))
        self._offer_others()

    def add(self, step: NewColumn) -> None:
        key = self._workspace.place.key
        edit = partial(data_edits.add_column, key=key, step=step)
        if self._workspace.edit(f"add {step.name}", edit):
            self.name.clear()
            self._show_column(step.name)

    def _offer_others(self) -> None:
        if self._table is None or not self.source.value:
            self.minus.offer([])
            return
        source = self._table.column(self.source.value)
        others = [c.name for c in self._table.columns if _subtractable(c, source)]
        options = [(_COLUMN + name, name) for name in others]
        options.append((GAPS, "the one before it (gaps)"))
        if source.kind in ("duration", "clock"):
            options.append((NOTHING, "nothing (change the unit)"))
        before = self._table.names[: self._table.names.index(source.name)]
        likely = [_COLUMN + name for name in others if name in before] or [GAPS]
        self.minus.offer(options, NOTHING if source.kind == "duration" else likely[-1])
        self._describe()

    def _describe(self) -> None:
        if step := self._described():
            self._form.setRowVisible(self.unit, bool(step.unit))
            self.name.setPlaceholderText(step.name)

    def _described(self) -> NewColumn | None:
        if self._table is None or not (source := self.source.value):
            return None
        unit = "" if self._table.column(source).kind == "number" else self.unit.value
        choice = self.minus.value
        minus = choice.removeprefix(_COLUMN) if choice.startswith(_COLUMN) else None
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
