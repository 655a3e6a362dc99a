"""One column of the Fit many page: what splits it, its groups side by side, and their pools."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtWidgets import QAbstractItemView, QWidget

from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, button, column, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.fitting.grouping import Pools
from ogive.project.fitting.planning import pooled, separated
from ogive.views.fitting.many import advice, side_by_side
from ogive.views.fitting.many.board import Board, Whole
from ogive.views.fitting.many.side_by_side import SideBySide
from ogive.views.plots.layers import blank

_MOST_LINES = 6
_Change = Callable[[Pools, Collection[str], Sequence[str]], Pools]


class GroupsPane(QWidget):
    def __init__(
        self, workspace: Workspace, split: Callable[[str], None], changed: Callable[[], None]
    ) -> None:
        super().__init__()
        self._changed = changed
        self._shown: tuple[Board, str, SideBySide] | None = None
        self.answer = Answer(2)
        self.by = Choice("Split by", lambda: split(self.by.value))
        self.by.setToolTip("Make an input for each group of rows, in every selected column")
        self.plot = FigureView(workspace)
        self.table = Grid("Groups", (0, 1))
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.share_width()
        self.table.horizontalHeader().setMaximumSectionSize(220)
        self.table.itemSelectionChanged.connect(self._name_buttons)
        tip = "Select groups in the table to choose which"
        self.pool = button("Pool all", lambda: self._change(pooled), f"Share one input. {tip}")
        self.part = button("Separate all", lambda: self._change(separated), f"One each. {tip}")
        self.reset = button("As proposed", self._reset, "Go back to the pools that Ogive proposes")
        self._buttons = boxed(row(self.reset, self.pool, self.part))
        self._splitting = boxed(row("Split by", self.by, None, self._buttons))
        self.setLayout(column(self.answer, self._splitting, self.plot, self.table, grow=self.plot))

    def show_waiting(self) -> None:
        self._shown = None
        self.answer.show_answer("")
        self.plot.show_figure(blank("Groups", "Looking at the columns…"))
        self._splitting.hide()
        self.table.hide()

    def show_column(self, board: Board, name: str) -> None:
        if (look := board.look(name)) is None:
            self.show_waiting()
            return
        options = board.split_options(name)
        self.by.offer(options, board.by(name))
        self._splitting.setVisible(len(options) > 1)
        self.answer.show_answer(*advice.answer(board, name, look))
        for part in (self.table, self._buttons):
            part.setVisible(isinstance(look, SideBySide))
        if isinstance(look, Whole):
            self._shown = None
            self.plot.show_figure(look.figure)
            return
        if self._shown != (board, name, look):
            self.table.clearSelection()
        self._shown, pools = (board, name, look), board.pools(name)
        self.plot.show_figure(side_by_side.figure(look, pools))
        self.table.set_headers(side_by_side.headers(look))
        self.table.widen_first_column()
        self.table.set_rows(side_by_side.rows(look, pools))
        self.table.setFixedHeight(self.table.height_for(min(len(look.groups), _MOST_LINES)))
        self.reset.setVisible(pools != look.proposed)
        self._name_buttons()

    def _selected(self) -> list[str]:
        return [index.data() for index in self.table.selectionModel().selectedRows()]

    def _name_buttons(self) -> None:
        selected = self._selected()
        self.pool.setText("Pool these" if selected else "Pool all")
        self.pool.setEnabled(len(selected) != 1)
        self.part.setText("Separate" if selected else "Separate all")

    def _change(self, change: _Change) -> None:
        if self._shown:
            board, name, look = self._shown
            chosen = self._selected() or look.names
            board.set_pools(name, change(board.pools(name), chosen, look.names))
            self.table.clearSelection()
            self._changed()

    def _reset(self) -> None:
        if self._shown:
            board, name, _ = self._shown
            board.set_pools(name, None)
            self._changed()
