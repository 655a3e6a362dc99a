"""The list of the project's data, inputs and analyses, in groups that fold."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QListWidget

from ogive.gui import commands
from ogive.gui.background import warmup
from ogive.gui.document import Place
from ogive.gui.shell.pages import ANALYSES, DATA_PAGES, PAGES
from ogive.gui.shell.pinned_rows import PinnedRows
from ogive.gui.shell.sidebar_rows import PICTURE_WIDTH, Row, RowPainter
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.workspace import Workspace
from ogive.project.elicitation.workshop import is_only_a_seed
from ogive.project.state import Input
from ogive.views import marks

_PAUSE_MS, _BREATH_MS = 250, 30
_HOME = Place("inputs")


class Sidebar(QListWidget):
    def __init__(self, workspace: Workspace, actions: Sequence[QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        self._folded: set[str] = set()
        self._run_marks: dict[str, marks.Mark] = {}
        self.painter = RowPainter(self)
        self.pinned = PinnedRows(self, self._press_pinned)
        self.setItemDelegate(self.painter)
        self.setAccessibleName("Project")
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions(list(actions))
        # Whether runs are stale takes a digest of the project, so it waits for a pause in editing.
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._mark_runs)
        self._judged: dict[str, tuple[Input, marks.Mark | None]] = {}
        self._next_input = QTimer(self, singleShot=True, interval=_BREATH_MS)
        self._next_input.timeout.connect(self._judge_one)
        self.currentRowChanged.connect(self._go)
        self.verticalScrollBar().valueChanged.connect(self._pin)
        workspace.changed.connect(self._refresh)
        workspace.changed.connect(self._pause.start)
        workspace.document.emptied.connect(self._forget)
        self._refresh()

    @property
    def rows(self) -> list[Row]:
        return self.painter.rows

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            commands.delete_selected(self._workspace)
        elif event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self.currentRow() > 0:
            self._fold(self.rows[self.currentRow()].group, event.key() == Qt.Key.Key_Left)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint()).row()
        if index < 0 or self.rows[index].place:
            super().mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            group = self.rows[index].group
            self._fold(group, group not in self._folded)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Names wrap, so rows change height with the width, as when the scroll bar comes."""
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.scheduleDelayedItemsLayout()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._pin()

    def scrollTo(
        self,
        index: QModelIndex | QPersistentModelIndex,
        hint: QListWidget.ScrollHint = QListWidget.ScrollHint.EnsureVisible,
    ) -> None:
        """A pinned row is in sight already, and any other must clear the pinned ones."""
        if not self.pinned.isHidden() and index.row() in self.pinned.areas:
            return
        super().scrollTo(index, hint)
        covered = self.visualRect(index).bottom() + 1 - self.pinned.y()
        if not self.pinned.isHidden() and covered > 0:
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + covered)

    def _pin(self) -> None:
        listed = enumerate(self.rows[: self.count()])
        analyses = [index for index, row in listed if row.group == "Analyses"]
        self.pinned.hold([index for index in analyses if not self.isRowHidden(index)])

    def _press_pinned(self, index: int) -> None:
        row = self.rows[index]
        if row.place:
            self.setCurrentRow(index)
        else:
            self._fold(row.group, row.group not in self._folded)

    def _fold(self, group: str, folded: bool) -> None:
        if folded:
            self._folded.add(group)
        else:
            self._folded.discard(group)
        self._refresh()

    def _forget(self) -> None:
        self._folded, self._run_marks, self._judged = set(), {}, {}

    def _go(self, row: int) -> None:
        if row >= 0 and (place := self.rows[row].place):
            self._workspace.go(place)

    def _mark_runs(self) -> None:
        project, self._run_marks = self._workspace.document.committed, {}
        if project.study or project.contest:
            warmup.load_numerics()
            self._run_marks = marks.run_marks(project)
        self._refresh()
        self._next_input.start()

    def _judge_one(self) -> None:
        """One at a time, so that the window answers in between."""
        project = self._workspace.document.committed
        waiting = (item for item in project.inputs if item.distribution and not self._knows(item))
        if item := next(waiting, None):
            warmup.load_numerics()
            self._judged[item.id] = item, marks.judged_mark(project, item)
            self._refresh()
            self._next_input.start()

    def _knows(self, item: Input) -> bool:
        return item.id in self._judged and self._judged[item.id][0] is item

    def _listed(self) -> list[Row]:
        project, place = self._workspace.document.committed, self._workspace.place
        marked = marks.setup_marks(project) | self._run_marks
        data = [
            Row(dataset.name, "Data", PAGES["data"].icon, Place("data", dataset.id))
            for dataset in project.datasets
        ]
        inputs = [
            Row(
                item.name,
                "Inputs",
                PAGES["input"].icon,
                Place("input", item.id),
                self._judged[item.id][1] if self._knows(item) else marks.input_mark(item),
                item.distribution,
                ink,
            )
            for ink, item in enumerate(project.inputs)
            if not is_only_a_seed(item) or (place.page, place.key) == ("input", item.id)
        ]
        analyses = [
            Row(page.title, "Analyses", page.icon, Place(name), marked.get(name))
            for name, page in ANALYSES.items()
        ]
        rows = [Row("Start", "", PAGES["start"].icon, Place())]
        if data:
            rows += [self._heading("Data", len(data)), *data]
        if project.names:
            home = Row(PAGES["inputs"].title, "Inputs", PAGES["inputs"].icon, _HOME)
            rows += [self._heading("Inputs", len(inputs)), home, *inputs]
        return [*rows, self._heading("Analyses", len(analyses)), *analyses]

    def _heading(self, group: str, count: int) -> Row:
        if group in self._folded:
            return Row(f"{group} ({count})", group, "chevron-right")
        return Row(group, group, "chevron-down")

    def _refresh(self) -> None:
        before, rows = self.rows, self._listed()
        here = self._workspace.place._replace(tab="", part="")
        if here.page in DATA_PAGES:
            here = here._replace(page="data")
        with QSignalBlocker(self):
            while self.count() > len(rows):
                self.takeItem(self.count() - 1)
            self.painter.rows = rows
            for index, row in enumerate(rows):
                if index == self.count():
                    self.addItem("")
                if index >= len(before) or row != before[index]:
                    self._fill(index, row)
                # A folded group still shows where the user is.
                is_hidden = row.group in self._folded and row.place not in (None, here, _HOME)
                if is_hidden != self.isRowHidden(index):
                    self.setRowHidden(index, is_hidden)
            self.setCurrentRow(next((i for i, row in enumerate(rows) if row.place == here), -1))
        self.pinned.update()

    def _fill(self, index: int, row: Row) -> None:
        entry = self.item(index)
        entry.setText(row.text)
        tip = f"{row.text}: {row.mark.reason}" if row.mark else row.text
        entry.setToolTip(plain_tip(tip) if row.place else "")
        entry.setFlags(
            Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
            if row.place
            else Qt.ItemFlag.NoItemFlags
        )
        self.painter.outlines.pop(index, None)
        if row.curve:
            from ogive.views.plots.outline import has_bars, outline

            self.painter.outlines[index] = outline(row.curve, PICTURE_WIDTH), has_bars(row.curve)
        self.scheduleDelayedItemsLayout()
