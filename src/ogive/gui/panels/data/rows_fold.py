"""Choosing rows by category."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QListWidget, QListWidgetItem

from ogive.formats.tables.derive import MAX_NUMBER_CATEGORIES, categories
from ogive.formats.tables.recipe import Subset
from ogive.formats.tables.table import Table
from ogive.gui.document import Place
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.widgets.basics import button, row
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.edits import add_subset
from ogive.project.state import Dataset

_MOST_LISTED = 2000


class RowsFold(Fold):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Filter rows", "Use only some categories, such as one shift or machine")
        self._workspace = workspace
        self._table: Table | None = None
        tip = f"A column of text, or with at most {MAX_NUMBER_CATEGORIES} different values"
        self.by = NarrowChoice("Where", self._list, tip)
        self.values = QListWidget()
        self.values.setAccessibleName("is")
        self.values.setToolTip("Click, or press Space, to choose one or several")
        self.values.setSelectionMode(QAbstractItemView.SelectionMode.MultiSelection)
        self.values.setFixedHeight(5 * self.fontMetrics().height() + 8)
        self.values.itemSelectionChanged.connect(self._tick)
        tip = "They become a data set of their own, and this one stays whole"
        self.keep_button = button("Keep these rows", self._keep, tip)
        layout = form(self.by, self.values)
        layout.addRow("", row(self.keep_button, None))
        self.fill(layout)
        self.heading.toggled.connect(self._list)

    def forget(self) -> None:
        self._table = None

    def show_dataset(self, dataset: Dataset) -> None:
        if (table := dataset.table) is self._table:
            return
        self._table = table
        texts = [column for column in table.columns if column.kind == "text"]
        likely = min(texts, key=lambda c: (len(c.labels) < 2, len(c.labels)), default=None)
        self.by.offer([(name, name) for name in table.names], (likely or table.columns[-1]).name)
        subsets = (step for step in dataset.steps if isinstance(step, Subset))
        self.summarise(" · ".join(f"{s.column} = {', '.join(s.keep)}" for s in subsets))
        self._list()

    def _list(self) -> None:
        self.values.clear()
        if self._table is None or not self.is_open:  # finding categories sorts the column
            return
        column = self._table.column(self.by.value)
        found = categories(column) if len(column.labels) <= _MOST_LISTED else []
        for text in found or ["No categories: choose another column"]:
            entry = QListWidgetItem(text, self.values)
            flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
            entry.setFlags(flags if found else Qt.ItemFlag.NoItemFlags)
        self._tick()

    def _tick(self) -> None:
        """Ticks follow the selection, so that a click anywhere on a line counts."""
        for entry in map(self.values.item, range(self.values.count())):
            if entry.flags() & Qt.ItemFlag.ItemIsSelectable:
                ticked = entry.isSelected()
                entry.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self.keep_button.setEnabled(bool(self.values.selectedItems()))

    def _keep(self) -> None:
        workspace = self._workspace
        entries = sorted(self.values.selectedItems(), key=self.values.row)
        step = Subset(self.by.value, tuple(entry.text() for entry in entries))
        place = Place("data", edits.next_id(workspace.project))
        edit = partial(add_subset, key=workspace.place.key, step=step)
        if workspace.edit(f"filter by {step.column}", edit, place):
            self.heading.setChecked(False)
            workspace.go(place)
