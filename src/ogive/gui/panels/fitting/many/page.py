"""Fit many: tick columns, see how each splits into groups, and make all the inputs at once."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QHeaderView, QTableWidgetItem

from ogive.core.wording import counted
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.panels.fitting.many.groups import GroupsPane
from ogive.gui.panels.panel import Panel
from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import boxed, button, column, plain_tip, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.fitting.many import Fitted, add_fitted, fit_many
from ogive.project.state import Dataset, Project
from ogive.views.fitting.many import advice, sentences
from ogive.views.fitting.many.board import Board, Choice, survey
from ogive.views.message import Message

_LOOKING, _FITTING = "look at columns", "fit many"
_CHECKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


class ManyPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.board: Board | None = None
        self._surveyed: object = None
        self._asked: object = None
        self._choices: dict[str, dict[str, Choice]] = {}
        self._current = self._part = self._adopted = ""
        tip = "Fit each ticked column, with an input for each group or pool"
        self.make = self.primary_button = button("Make the inputs", self._make, tip, "primary")
        self.every = QCheckBox("All columns")
        self.every.clicked.connect(self._tick_all)
        self.columns = Grid("Columns to fit", (0, 1))
        self.columns.set_headers(["Column", "Split by", "Inputs"])
        self.columns.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.columns.horizontalHeader().setSectionResizeMode(
            QHeaderView.ResizeMode.ResizeToContents
        )
        self.columns.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.columns.horizontalHeader().setMaximumSectionSize(220)
        self.columns.itemChanged.connect(self._tick)
        self.columns.currentCellChanged.connect(lambda line, *_: self._turn_to(line))
        self.groups = GroupsPane(workspace, self._split, self._show_again)
        body = row(column(self.every, self.columns), self.groups)
        body.setSpacing(2 * GAP)
        body.setStretch(0, 1)
        body.setStretch(1, 2)
        to_table = button("Go to the table", partial(self._go, "data"))
        self._content = OrEmpty(boxed(body), advice.NOTHING_TO_FIT, to_table)
        self.setLayout(column(self._content))

    def forget(self) -> None:
        self.board, self._surveyed, self._asked, self._choices = None, None, None, {}
        self._current = self._part = self._adopted = ""
        self.groups.show_waiting()

    def refresh(self) -> None:
        if not (dataset := self._dataset):
            return
        if self._surveyed != _basis(dataset):
            self.board = self._surveyed = None
            self._work(_basis(dataset), partial(survey, dataset), partial(self._adopt, dataset))
        self._content.set_empty(bool(self.board and not self.board.entries))
        if self.board and self.board.entries:
            self._choose_current(self.board)
            self._look(self.board)
        self._show_columns()
        if self.board and self._current in self.board.entries:
            self.groups.show_column(self.board, self._current)
        else:
            self.groups.show_waiting()

    def sentence(self) -> Message:
        if self.board and not self.board.unseen(self._current):
            return advice.advice(self.board, self._current, self.workspace.project, self._go)
        if self.workspace.jobs.is_running(_LOOKING):
            return Message("Looking at the columns…")
        return Message("The columns have not been looked at.", offers=(("Look", self._retry),))

    @property
    def _dataset(self) -> Dataset | None:
        return self.workspace.project.find_dataset(self.workspace.place.key)

    def _work(
        self, request: object, work: Callable[[Job], Any], done: Callable[[Any], None]
    ) -> None:
        def finish(result: object) -> None:
            self._asked = None
            done(result)

        if self._asked != request:  # starting or cancelling a job refreshes the page
            self._asked = request
            job = Job(_LOOKING, "Looking at the columns", work, finish, self.workspace.complain)
            job.still_wanted = partial(self._is_open, self.workspace.place.key)
            self.workspace.jobs.start(job)

    def _is_open(self, key: str) -> bool:
        return self.workspace.project.find_dataset(key) is not None

    def _retry(self) -> None:
        self._asked = None
        self._show_again()

    def _adopt(self, dataset: Dataset, board: Board) -> None:
        if dataset.id != self._adopted:  # another data set's column may have the same name
            self._adopted, self._current, self._part = dataset.id, "", ""
        board.choices = self._choices.setdefault(dataset.id, {})
        self.board, self._surveyed = board, _basis(dataset)

    def _choose_current(self, board: Board) -> None:
        part = self.workspace.place.part
        if part != self._part and part in board.entries:
            self._current = part
            board.tick([part], True)
        self._part = part
        if self._current not in board.entries:
            self._current = advice.first_shown(board)

    def _look(self, board: Board) -> None:
        unseen = board.unseen(self._current)
        if board.is_quick(unseen):
            board.looks.update({key: board.look_at(*key) for key in unseen})
            return

        def work(job: Job) -> dict[tuple[str, str], Any]:
            looks = {}
            for index, key in enumerate(unseen):
                job(index / len(unseen))
                looks[key] = board.look_at(*key)
            return looks

        self._work((board, unseen), work, board.looks.update)

    def _show_columns(self) -> None:
        board, project = self.board, self.workspace.project
        if board is None:
            self.columns.set_rows([])
            self.make.setEnabled(False)
            return
        names = list(board.entries)
        ticks = [board.is_ticked(name, project) for name in names]
        self.columns.set_rows([board.row(name, project) for name in names])
        with QSignalBlocker(self.columns):
            for line, name in enumerate(names):
                self.columns.cell(line, 0).setCheckState(_CHECKS[ticks[line]])
                self.columns.cell(line, 0).setToolTip(plain_tip(name))
            if names and self.columns.currentRow() != names.index(self._current):
                self.columns.setCurrentCell(names.index(self._current), 0)
        self.every.setChecked(all(ticks))
        count = len(board.wanted(project))
        busy = board.unseen("") or self.workspace.jobs.is_running(_FITTING)
        self.make.setText(f"Make {counted(count, 'input')}" if count else "Make the inputs")
        self.make.setEnabled(bool(count and not busy))

    def _show_again(self) -> None:
        self.refresh()
        self.workspace.speak_again()

    def _turn_to(self, line: int) -> None:
        if self.board and line >= 0:
            self._current = list(self.board.entries)[line]
            self._show_again()

    def _tick(self, item: QTableWidgetItem) -> None:
        if self.board and item.column() == 0:
            self.board.tick([item.text()], item.checkState() == Qt.CheckState.Checked)
            self._show_again()

    def _tick_all(self, ticked: bool) -> None:
        if self.board:
            self.board.tick(self.board.entries, ticked)
            self._show_again()

    def _split(self, by: str) -> None:
        if self.board:
            selected = self.columns.selectionModel().selectedRows()
            self.board.split({self._current, *(index.data() for index in selected)}, by)
            self._show_again()

    def _go(self, page: str) -> None:
        self.workspace.go(Place(page, self.workspace.place.key))

    def _make(self) -> None:
        workspace, project, began = self.workspace, self.workspace.project, self.workspace.place
        if not self.board:
            return
        wanted = self.board.wanted(project)

        def done(fitted: list[Fitted]) -> None:
            if made := sum(not each.failure for each in fitted):
                edit = partial(add_fitted, fitted=fitted)
                if not workspace.edit(f"make {counted(made, 'input')}", edit, began):
                    return
                if workspace.place == began:
                    workspace.go(Place("inputs"))
            workspace.say(sentences.outcome(fitted))

        def basis(now: Project) -> object:
            dataset = now.find_dataset(began.key)
            return dataset and dataset.table

        label = f"Fitting {counted(len(wanted), 'input')}"
        workspace.run(_FITTING, label, partial(fit_many, project, wanted), done, basis)


def _basis(dataset: Dataset) -> object:
    return dataset.id, dataset.table, dataset.links
