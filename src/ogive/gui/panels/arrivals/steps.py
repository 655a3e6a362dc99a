"""The rate table: its numbers, and its handles on the rate plot."""

import math
from collections.abc import Callable

from PySide6.QtWidgets import QTableWidgetItem

from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_number
from ogive.gui.plots.handles import Handle, HandlePlot
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.arrivals.settings import with_rate
from ogive.project.arrivals.source import Source
from ogive.views.arrivals.figures import time_text

_MOST_HANDLES = 400


class Steps:
    def __init__(
        self, workspace: Workspace, plot: HandlePlot, source: Callable[[], Source]
    ) -> None:
        self._workspace, self._plot, self._source = workspace, plot, source
        self._wish: edits.Edit | None = None
        self.table = Grid("Rate table", text_columns=())
        self.table.name_rows(["Rate"], editable=0)
        self.table.itemChanged.connect(self._type)
        plot.dragged.connect(self._drag)
        plot.released.connect(self._release)
        plot.abandoned.connect(self._abandon)
        plot.nudged.connect(
            lambda step, _, rate: workspace.edit(
                "nudge a rate", self._setting(step, self._rounded(rate)), run=("rate", step)
            )
        )
        plot.picked.connect(lambda step: self.table.setCurrentCell(0, step))

    def show_steps(self, source: Source, process: ArrivalProcess | None) -> None:
        """Without a process, there is no table on screen."""
        self.table.setVisible(process is not None)
        if process is None:
            self._plot.let_go()
            self._plot.show_handles([])
            return
        edges, clock = source.edges, source.clock
        rates = process.mean_rates(edges).tolist()
        middles = clock.shown((edges[:-1] + edges[1:]) / 2).tolist()
        self.table.set_headers(
            [time_text(source, start) for start in clock.shown(edges[:-1]).tolist()]
        )
        self.table.set_rows([[number(rate, 4) if rate > 1e-12 else "0" for rate in rates]])
        handles = [Handle(x, y, "", "square") for x, y in zip(middles, rates, strict=True)]
        self._plot.show_handles(handles if len(handles) <= _MOST_HANDLES else [])

    def _rounded(self, rate: float) -> float:
        """To about a pixel."""
        bottom, top = self._plot.axes.y_range
        return max(round(rate, 3 - math.ceil(math.log10(top - bottom))), 0.0)

    def _setting(self, step: int, rate: float) -> edits.Edit:
        changed = with_rate(self._source(), step, rate)
        return lambda project: replace_arrivals(project, changed)

    def _drag(self, step: int, _: float, rate: float) -> None:
        self._wish = self._setting(step, self._rounded(rate))
        self._workspace.document.preview(self._wish)

    def _release(self) -> None:
        wish, self._wish = self._wish, None
        if wish:
            self._workspace.edit("drag a rate", wish)

    def _abandon(self) -> None:
        self._wish = None
        self._workspace.document.abandon()

    def _type(self, cell: QTableWidgetItem) -> None:
        try:
            self._workspace.edit(
                "set a rate", self._setting(cell.column(), parse_number(cell.text()))
            )
        except OgiveError as error:
            self._workspace.refuse(error)
