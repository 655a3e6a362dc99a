"""Choosing rows by category, range or time."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QListWidget, QListWidgetItem

from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import categories
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.recipe import Subset
from ogive.formats.tables.table import Table
from ogive.gui.document import Place
from ogive.gui.panels.data.cleaning import Cleaner
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.widgets.basics import boxed, button, row
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.edits import add_subset
from ogive.project.state import Dataset
from ogive.views.data.filtering import range_hints, range_rule
from ogive.views.message import Message

_MOST_LISTED = 2000


class RowsFold(Fold):
    def __init__(self, workspace: Workspace, cleaner: Cleaner) -> None:
        super().__init__("Filter rows", "Keep or leave out some categories, a range or a period")
        self._workspace, self._cleaner = workspace, cleaner
        self._table: Table | None = None
        self.by = NarrowChoice("Where", self._list, "The column that chooses the rows")
        self.values = QListWidget()
        self.start, self.end = QLineEdit(), QLineEdit()
        for field, name in ((self.start, "from"), (self.end, "to")):
            field.setAccessibleName(name)
            field.setToolTip("Both ends belong to the range, and either may stay empty")
            field.textEdited.connect(self.values.clearSelection)
            field.textChanged.connect(self._enable)
        self._range = boxed(row(self.start, "to", self.end))
        self._range.setAccessibleName("is from")
        self.values.setAccessibleName("is")
        self.values.setToolTip("Click, or press Space, to choose one or several")
        self.values.setSelectionMode(QAbstractItemView.SelectionMode.MultiSelection)
        self.values.setFixedHeight(4 * self.fontMetrics().height() + 8)
        self.values.itemSelectionChanged.connect(self._tick)
        tip = "Categories become a data set of their own. Rows beyond a range are left out."
        self.keep_button = button("Keep these rows", self._keep, tip)
        tip = "By a rule, which also holds for new data"
        self.drop_button = button("Leave these out", self._drop, tip)
        self._form = form(self.by, self.values, self._range)
        self._form.addRow("", row(self.keep_button, self.drop_button, None))
        self.fill(self._form)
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
        is_text = column.kind == "text"
        self._form.setRowVisible(self.values, is_text or bool(found and column.kind == "number"))
        self._form.setRowVisible(self._range, not is_text)
        for field, hint in zip((self.start, self.end), range_hints(column), strict=True):
            field.clear()
            field.setPlaceholderText(hint)
        for text in found or ["Too many categories: choose another column"]:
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
        if self.values.selectedItems():
            self.start.clear()
            self.end.clear()
        self._enable()

    def _enable(self) -> None:
        is_chosen = bool(self.values.selectedItems() or self.start.text() or self.end.text())
        self.keep_button.setEnabled(is_chosen)
        self.drop_button.setEnabled(is_chosen)

    def _ticked(self) -> tuple[str, ...]:
        entries = sorted(self.values.selectedItems(), key=self.values.row)
        return tuple(entry.text() for entry in entries)

    def _drop(self) -> None:
        if not (ticked := self._ticked()):
            self._use_range(keep=False)
        elif self._cleaner.leave_out(Rule(self.by.value, values=ticked)):
            self.heading.setChecked(False)

    def _use_range(self, keep: bool) -> None:
        if self._table is None:
            return
        column = self._table.column(self.by.value)
        try:
            rule = range_rule(column, self.start.text(), self.end.text(), keep)
        except OgiveError as error:
            self._workspace.say(Message(str(error), "error"))
            return
        if self._cleaner.leave_out(rule):
            self.heading.setChecked(False)

    def _keep(self) -> None:
        if not self._ticked():
            self._use_range(keep=True)
            return
        workspace = self._workspace
        step = Subset(self.by.value, self._ticked())
        place = Place("data", edits.next_id(workspace.project))
        edit = partial(add_subset, key=workspace.place.key, step=step)
        if workspace.edit(f"filter by {step.column}", edit, place):
            self.heading.setChecked(False)
            workspace.go(place)
