"""The pairs of plots in which fits are judged."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QSlider, QTabBar, QWidget

from ogive.core.data.histogram import automatic_bins
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import boxed, column, plain_tip, row
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.observations import linked_sample, table_of
from ogive.project.state import Input
from ogive.views.fitting.plot_pairs import CHECKS, CURVES, PAIRS, Overlay, checks_title, figures


class PlotPairs(QWidget):
    switched = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.bar = QTabBar(documentMode=True, drawBase=False, expanding=False)
        for title, tip in PAIRS.items():
            self.bar.setTabToolTip(self.bar.addTab(title), plain_tip(tip))
        self.bar.currentChanged.connect(self.switched)
        self.bins = QSlider(Qt.Orientation.Horizontal)
        self.bins.setRange(3, 100)
        self.bins.setAccessibleName("Histogram bins")
        self.bins.setFixedWidth(130)
        self.bins.valueChanged.connect(self._set_bins)
        self._bins = boxed(row("Bins", self.bins))
        self.left = FigureView(workspace)
        self.right = FigureView(workspace)
        plots = row(self.left, self.right)
        self.setLayout(column(row(self.bar, None, self._bins), plots, grow=plots))

    @property
    def shows_checks(self) -> bool:
        return self.bar.currentIndex() == CHECKS

    def draw(self, item: Input, overlay: Overlay) -> None:
        assert item.data
        table = table_of(self._workspace.project, item.data)
        pair = self.bar.currentIndex()
        if pair == CURVES:
            with QSignalBlocker(self.bins):
                self.bins.setValue(item.bins or automatic_bins(linked_sample(table, item.data)))
        left, right = figures(pair, item, table, overlay)
        self.left.show_figure(left)
        self.right.show_figure(right)
        self._bins.setVisible(pair == CURVES and not linked_sample(table, item.data).labels)
        self.bar.setTabText(CHECKS, checks_title(item))

    def _set_bins(self, bins: int) -> None:
        key = self._workspace.place.key
        self._workspace.edit(
            "change the bins", lambda p: edits.change_input(p, key, bins=bins), run=("bins", key)
        )
