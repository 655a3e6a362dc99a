"""The pairs of plots in which fits are judged."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QSlider, QTabBar, QWidget

from ogive.core.data.findings import Checks
from ogive.core.data.histogram import automatic_bins
from ogive.core.fitting.goodness.assessment import Assessment
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import boxed, column, plain_tip, row
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.observations import linked_sample, linked_series, table_of
from ogive.project.state import Input
from ogive.views.data import sequence
from ogive.views.fitting import diagnostics
from ogive.views.plots.curves import Curve, curve_figures
from ogive.views.plots.layers import Figure, blank

_VIEWS = {
    "Curves": "The CDF and the density over the data",
    "Q-Q and P-P": "A good fit follows the diagonal. Q-Q shows faults in the tails, P-P in "
    "the middle.",
    "Gaps and shape": "Where the CDF is off, and which families can have the data’s skewness and "
    "kurtosis",
    "Data checks": "Whether the values look like independent draws from one distribution",
}


class Views(QWidget):
    switched = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.bar = QTabBar(documentMode=True, drawBase=False, expanding=False)
        for title, tip in _VIEWS.items():
            self.bar.setTabToolTip(self.bar.addTab(title), plain_tip(tip))
        self.bar.currentChanged.connect(self.switched)
        self.bins = QSlider(Qt.Orientation.Horizontal)
        self.bins.setRange(3, 100)
        self.bins.setAccessibleName("Histogram bins")
        self.bins.setFixedWidth(130)
        self.bins.valueChanged.connect(self._set_bins)
        self._bins = boxed(row("Bins", self.bins))
        self.left, self.right = FigureView(workspace), FigureView(workspace)
        plots = row(self.left, self.right)
        self.setLayout(column(row(self.bar, None, self._bins), plots, grow=plots))

    @property
    def shows_checks(self) -> bool:
        return self.bar.currentIndex() == 3

    def draw(
        self, item: Input, curves: Sequence[Curve], band: tuple[Assessment, int] | None
    ) -> None:
        for view, figure in zip(
            (self.left, self.right), self._figures(item, curves, band), strict=True
        ):
            view.show_figure(figure)
        self._bins.setVisible(self.bar.currentIndex() == 0)
        problem = item.comparison and any(
            f.level == "problem" for f in item.comparison.checks.findings
        )
        self.bar.setTabText(3, "Data checks ⚠" if problem else "Data checks")

    def _figures(
        self, item: Input, curves: Sequence[Curve], band: tuple[Assessment, int] | None
    ) -> tuple[Figure, Figure]:
        assert item.data
        table, axis = table_of(self._workspace.project, item.data), item.axis_label
        sample = linked_sample(table, item.data)
        match self.bar.currentIndex():
            case 0:
                with QSignalBlocker(self.bins):
                    self.bins.setValue(item.bins or automatic_bins(sample))
                cdf, pdf = curve_figures(axis, curves, sample, bins=item.bins)
                return diagnostics.with_band(cdf, *band) if band else cdf, pdf
            case 1:
                return diagnostics.probability_plots(axis, curves, sample)
            case 2:
                return diagnostics.difference_figure(axis, curves, sample), diagnostics.shape_map(
                    curves, sample
                )
        series = linked_series(table, item.data)
        chart = (
            sequence.run_chart(axis, *series)
            if series
            else blank("Run chart", "These data have no order")
        )
        return chart, sequence.autocorrelation_figure(
            item.comparison.checks if item.comparison else Checks()
        )

    def _set_bins(self, bins: int) -> None:
        key = self._workspace.place.key
        self._workspace.edit(
            "change the bins", lambda p: edits.change_input(p, key, bins=bins), run=("bins", key)
        )
