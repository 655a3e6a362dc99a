"""Shows a `View`: its figures side by side, and its table below."""

from PySide6.QtWidgets import QGridLayout, QHeaderView, QWidget

from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import column, plain_tip
from ogive.gui.widgets.empty import placeholder
from ogive.gui.widgets.tables import NUMERIC, Grid
from ogive.gui.workspace import Workspace
from ogive.views.message import Message
from ogive.views.view import View

_MOST_TABLE_ROWS = 8
_PROSE = ("Meaning", "What happened")


class ViewPane(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.view: View | None = None
        self.plots: list[FigureView] = []
        self._grid = QGridLayout()
        self.table = Grid("Results")
        self.table.horizontalHeader().setDefaultAlignment(NUMERIC)
        self.table.hide()
        self.reason = placeholder()
        self._column = column(self._grid, self.reason, self.table, grow=self.reason)
        self.setLayout(self._column)
        workspace.document.emptied.connect(self._forget)

    def explain(self, message: Message) -> None:
        """Say in the middle why there is nothing to see, if there is nothing."""
        bare = not (self.view and (self.view.figures or self.view.table))
        self.reason.setText(message.text if bare else "")
        self.reason.setVisible(bare)

    def show_view(self, view: View | None) -> None:
        if view is self.view:
            return
        self.view = view
        figures = view.figures if view else ()
        self._column.setStretch(0, bool(figures))
        across = len(figures) if len(figures) < 4 else (len(figures) + 1) // 2
        # Named rows need width, so the first of three such figures takes the top to itself.
        banner = len(figures) == 3 and bool(figures[0].rows)
        self.plots += [FigureView(self._workspace) for _ in range(len(figures) - len(self.plots))]
        for index, plot in enumerate(self.plots):
            self._grid.removeWidget(plot)
            if index < len(figures):
                place = (
                    ((0, 0, 1, 2), (1, 0, 1, 1), (1, 1, 1, 1))[index]
                    if banner
                    else (*divmod(index, across), 1, 1)
                )
                self._grid.addWidget(plot, *place)
                plot.show_figure(figures[index])
            plot.setVisible(index < len(figures))
        self.table.setVisible(bool(view and view.table))
        if view and view.table:
            headers, *rows = view.table
            self.table.align_left((0, len(headers) - 1) if headers[-1] in _PROSE else (0,))
            self.table.set_headers(headers)
            self.table.set_rows(rows)
            wide, mode = len(headers) > 7, QHeaderView.ResizeMode
            self.table.horizontalHeader().setDefaultSectionSize(
                self.fontMetrics().horizontalAdvance("0") * 21
            )
            self.table.horizontalHeader().setSectionResizeMode(
                mode.Interactive if wide else mode.Stretch
            )
            if not wide:
                self.table.widen_first_column()
            bar = self.table.horizontalScrollBar().sizeHint().height() if wide else 0
            height = self.table.height_for(min(len(rows), _MOST_TABLE_ROWS)) + bar
            self.table.setMinimumHeight(height)
            self.table.setMaximumHeight(height if figures else self.maximumHeight())
            if headers[-1] in _PROSE:
                self.table.horizontalHeader().setSectionResizeMode(1, mode.ResizeToContents)
                for index in range(len(rows)):
                    self.table.cell(index, len(headers) - 1).setToolTip(plain_tip(rows[index][-1]))

    def _forget(self) -> None:
        self.show_view(None)
        self.table.set_rows([])
