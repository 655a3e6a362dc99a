"""Leaving rows out and putting them back, and the list of those that are out."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QSizePolicy, QWidget

from ogive.core.arrays import IntArray
from ogive.formats.tables.exclusions import Exclusion, excluded
from ogive.formats.tables.spellings import Respelling
from ogive.gui.background import warmup
from ogive.gui.panels.fitting import running
from ogive.gui.plots.view import FigureView
from ogive.gui.theme import SMALL_GAP
from ogive.gui.widgets.basics import button, column, label, plain_tip
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.data import cleaning
from ogive.project.data.lineage import existing_dataset
from ogive.project.data.slips import without_slips
from ogive.project.data.staleness import changed_inputs, with_results
from ogive.project.state import Dataset, Project
from ogive.views.data.filtering import Hit
from ogive.views.data.left_out import consequences, left_out_heading, left_out_line, left_out_rows
from ogive.views.message import Message

_JOB = "refit on other rows"
_MOST_LINES = 3


class Cleaner:
    """The rows change at once. Fits are stale until a job redoes them, in the same undo step."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._fitted_to: Project | None = None
        """The project before the changes whose refit is under way."""

    def leave_out(self, exclusion: Exclusion) -> bool:
        return self._edit("leave rows out", partial(cleaning.leave_out, exclusion=exclusion))

    def leave_out_slips(self, inputs: Sequence[str]) -> None:
        self._edit("leave slips out", lambda project, _: without_slips(project, inputs))

    def respell(self, changes: Sequence[Respelling]) -> None:
        self._edit("merge spellings", partial(cleaning.respell, changes=changes))

    def put_back(self, exclusion: Exclusion) -> None:
        self._edit("put rows back", partial(cleaning.put_back, exclusions=[exclusion]))

    def toggle(self, places: IntArray) -> None:
        """Rows go out, unless all of them are out already."""
        dataset = self._dataset
        present = places[~excluded(dataset.all_rows, dataset.exclusions)[places]]
        if len(present):
            self.leave_out(cleaning.picked(self._workspace.project, dataset, present))
        else:
            self._edit("put rows back", partial(cleaning.put_back_rows, places=places))

    def offer(self, hit: Hit) -> Message:
        dataset = self._dataset
        places = np.flatnonzero(~excluded(dataset.all_rows, dataset.exclusions))[hit.rows]
        offers: dict[str, Callable[[], object]] = {"Leave them out": partial(self.toggle, places)}
        offers.update({text: partial(self.leave_out, rule) for text, rule in hit.rules.items()})
        return Message(hit.sentence, offers=tuple(offers.items()))

    @property
    def _dataset(self) -> Dataset:
        return existing_dataset(self._workspace.project, self._workspace.place.key)

    def _edit(self, text: str, change: Callable[[Project, str], Project]) -> bool:
        workspace = self._workspace
        before, key = workspace.project, workspace.place.key
        earliest = self._fitted_to if workspace.jobs.is_running(_JOB) else None
        if not workspace.edit(text, lambda project: change(project, key)):
            return False
        after = workspace.project
        for item in changed_inputs(before, after):
            workspace.jobs.cancel(running.job_key(item))
        if after.inputs or after.arrivals:
            self._refit(earliest or before, after, partial(consequences, before, after))
        return True

    def _refit(
        self, before: Project, after: Project, tell: Callable[[dict[str, str]], str]
    ) -> None:
        warmup.load_numerics()
        from ogive.project.data.refitting import Redone, redo

        def done(redone: Redone) -> None:
            self._fitted_to = None
            self._workspace.amend(partial(with_results, began=after, results=redone.project))
            if redone.curves:
                self._workspace.say(Message(" ".join([tell(redone.curves), *redone.notes])))

        self._fitted_to, basis = before, partial(_rows_chosen, len(after.datasets))
        self._workspace.run(_JOB, "Refitting", partial(redo, before, after), done, basis)


class LeftOutList(QWidget):
    def __init__(self, workspace: Workspace, cleaner: Cleaner) -> None:
        super().__init__()
        self._workspace, self._cleaner = workspace, cleaner
        self._shown: object = None
        self.heading = label(look="faint")
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.lines = Grid("Rows left out")
        self.lines.set_headers(["Why", ""])
        self.lines.setShowGrid(False)
        self.lines.horizontalHeader().hide()
        self.lines.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        layout = column(self.heading, self.lines)
        layout.setSpacing(SMALL_GAP)
        self.setLayout(layout)

    def forget(self) -> None:
        self._shown = None
        self.lines.setRowCount(0)

    def show_dataset(self, dataset: Dataset) -> None:
        project = self._workspace.project
        self.heading.setText(left_out_heading(project, dataset))
        self.lines.setVisible(bool(dataset.exclusions))
        if dataset.table is self._shown:
            return
        self._shown = dataset.table
        lines = list(map(left_out_line, left_out_rows(project, dataset)))
        self.lines.setRowCount(0)
        self.lines.set_rows([[line] for line in lines])
        height = 0
        for index, exclusion in enumerate(dataset.exclusions):
            back = button("Put back", partial(self._cleaner.put_back, exclusion), lines[index])
            height = back.sizeHint().height() + 2
            self.lines.cell(index, 0).setToolTip(plain_tip(lines[index]))
            self.lines.setCellWidget(index, 1, back)
            self.lines.setRowHeight(index, height)
            self.lines.setColumnWidth(1, back.sizeHint().width() + 2)
        self.lines.setFixedHeight(
            height * min(len(lines), _MOST_LINES) + 2 * self.lines.frameWidth()
        )
        self.lines.scrollToBottom()


class ClickablePlot(FigureView):
    clicked = Signal(float, float)
    """In the figure's units. A drag, which pans, is no click."""

    _pressed = QPoint()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        moved = (event.position().toPoint() - self._pressed).manhattanLength()
        is_inside = self.axes.area.contains(event.position())
        is_left = event.button() == Qt.MouseButton.LeftButton
        if is_left and is_inside and moved < QApplication.startDragDistance():
            self.clicked.emit(*self.axes.value(event.position()))


def _rows_chosen(count: int, project: Project) -> object:
    """Of the first data sets only, since one that is added meanwhile changes no fit."""
    return [
        (each.origin, each.exclusions, each.appended, each.respellings)
        for each in project.datasets[:count]
    ]
