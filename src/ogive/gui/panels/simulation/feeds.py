"""A row of pictures of a model's inputs, which scrolls if there are many."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollBar, QWidget

from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import boxed, column, label, row
from ogive.gui.workspace import Workspace
from ogive.views.plots.layers import Figure

_ACROSS = 4
_NARROWEST = 150
"""So that four fit on a laptop beside the settings and a lab."""


class Feeds(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._figures: Sequence[Figure] = ()
        self.plots = [FigureView(workspace) for _ in range(_ACROSS)]
        for plot in self.plots:
            plot.setMinimumWidth(_NARROWEST)
        self.bar = QScrollBar(Qt.Orientation.Horizontal)
        self.bar.setPageStep(_ACROSS)
        self.bar.setAccessibleName("Inputs shown")
        self.bar.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.bar.valueChanged.connect(self._draw)
        self._count = label()
        self._scrolling = boxed(row(self._count, self.bar, grow=self.bar))
        pictures = row(*self.plots)
        self.setLayout(column(pictures, self._scrolling, grow=pictures))
        self._draw()

    def show_figures(self, figures: Sequence[Figure]) -> None:
        if figures is not self._figures:
            self._figures = figures
            self.bar.setMaximum(max(len(figures) - _ACROSS, 0))
            self._draw()

    def _draw(self) -> None:
        first, count = self.bar.value(), len(self._figures)
        for index, plot in enumerate(self.plots, first):
            if index < count:
                plot.show_figure(self._figures[index])
            plot.setVisible(index < count)
        self._count.setText(f"Inputs {first + 1} to {first + _ACROSS} of {count}")
        self._scrolling.setVisible(count > _ACROSS)
