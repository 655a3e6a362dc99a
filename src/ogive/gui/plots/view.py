"""Draws a `Figure`. The wheel zooms, a drag pans, and the context menu copies or saves."""

import html
import math
from functools import partial
from itertools import takewhile

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QHideEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
)
from PySide6.QtWidgets import QMenu, QSizePolicy

from ogive.gui import theme
from ogive.gui.plots import export
from ogive.gui.plots.legend import draw_legend
from ogive.gui.plots.painting import Axes, paint_layers
from ogive.gui.widgets.basics import button
from ogive.gui.workspace import Workspace
from ogive.views.plots.layers import Figure, Layer, Range


class FigureView(pg.PlotWidget):  # type: ignore[misc]
    figure: Figure | None = None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(enableMenu=False)
        self._workspace = workspace
        self._backdrop: tuple[object, QPixmap] | None = None
        self._words: tuple[str, ...] = ()
        self._ranges: tuple[Range, Range] | None = None
        self._theme = theme.current()
        self.box = self.getPlotItem().getViewBox()
        self.box.disableAutoRange()
        self.reset_button = button("Reset view", self.reset_view)
        self.reset_button.setParent(self)
        self.reset_button.hide()
        self.box.sigRangeChangedManually.connect(self.reset_button.show)
        self.getPlotItem().hideButtons()
        self.getPlotItem().layout.setContentsMargins(4, 2, 12, 4)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(maxTickLevel=1, maxTextLevel=0, tickLength=4)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(180, 150)
        self.viewport().setAutoFillBackground(False)  # the backdrop covers every pixel
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.scene().changed.connect(self._forget_backdrop)
        workspace.document.emptied.connect(self._forget_figure)
        self._restyle()

    @property
    def axes(self) -> Axes:
        """In the widget's pixels, which are also the scene's."""
        (left, right), (bottom, top) = self.box.viewRange()
        return Axes(self.box.mapRectToScene(self.box.rect()), (left, right), (bottom, top))

    def show_figure(self, figure: Figure) -> None:
        if self.figure and (self.figure.x_label, self.figure.title) != (
            figure.x_label,
            figure.title,
        ):
            self.reset_button.hide()  # a zoom means nothing on another subject
        self.figure = figure
        if self._theme is not theme.current():
            self._restyle()
        self._label(figure)
        if self.reset_button.isHidden() and self._ranges != (figure.x_range, figure.y_range):
            self.reset_view()
        elif not self.reset_button.isHidden():
            self._ranges = None
        self.viewport().update()

    def reset_view(self) -> None:
        self.reset_button.hide()
        if self.figure:
            self._ranges = self.figure.x_range, self.figure.y_range
            # Nothing can be drawn on a span that has overflowed, or that rounding has closed.
            x, y = (ends if 0 < ends[1] - ends[0] < math.inf else (0, 1) for ends in self._ranges)
            self.box.setRange(xRange=x, yRange=y, padding=0)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Axes and data come from a cached picture, so a step of a drag paints only the curves."""
        layers = self.figure.layers if self.figure else ()
        still = tuple(takewhile(lambda layer: layer.ink == "data", layers))
        axes = self.axes
        state = axes, still, self._words, self._theme, self.size(), self.devicePixelRatioF()
        if self._backdrop is None or state != self._backdrop[0]:
            self._backdrop = state, self._picture_of(still)
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._backdrop[1])
            painter.setFont(self.font())
            paint_layers(painter, layers[len(still) :], axes, self._theme, live=True)
            self.paint_overlay(painter, axes)

    def paint_whole(self, painter: QPainter) -> None:
        """For a picture to keep."""
        self._paint_backdrop(painter, self.figure.layers if self.figure else ())
        self.paint_overlay(painter, self.axes)

    def paint_overlay(self, painter: QPainter, axes: Axes) -> None:
        if self.figure and self.figure.legend:
            draw_legend(painter, self.figure, axes.area, self._theme)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return bool(self.parentWidget().focusNextPrevChild(forward))  # the scene would keep Tab

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy the picture", lambda: export.copy_picture(self))
        for suffix in ("png", "svg"):
            menu.addAction(
                f"Save as {suffix.upper()}…",
                partial(export.ask_and_save, self, self._workspace, suffix),
            )
        menu.addAction("Reset view", self.reset_view)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if "reset_button" in vars(self):  # pyqtgraph resizes before its constructor returns
            self.reset_button.move(self.width() - self.reset_button.sizeHint().width() - 4, 2)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if self.figure and (
            self._theme is not theme.current() or event.type() == QEvent.Type.FontChange
        ):
            self._restyle()
            self.show_figure(self.figure)

    def showEvent(self, event: QEvent) -> None:
        super().showEvent(event)
        self.changeEvent(QEvent(QEvent.Type.PaletteChange))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._backdrop = None  # megabytes each, and most of the window's plots are hidden

    def _forget_figure(self) -> None:
        self.figure = self._ranges = None
        self.reset_button.hide()

    def _forget_backdrop(self) -> None:
        self._backdrop = None
        self.viewport().update()

    def _picture_of(self, layers: tuple[Layer, ...]) -> QPixmap:
        picture = QPixmap(self.viewport().size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        with QPainter(picture) as painter:
            self._paint_backdrop(painter, layers)
        return picture

    def _paint_backdrop(self, painter: QPainter, layers: tuple[Layer, ...]) -> None:
        frame = QRectF(self.viewport().rect())
        painter.setFont(self.font())
        painter.fillRect(frame.adjusted(0, 0, 1, 1), self._theme.base)
        self.scene().prepareForPaint()
        self.scene().render(painter, frame, frame)
        paint_layers(painter, layers, self.axes, self._theme)

    def _restyle(self) -> None:
        self._theme, self._words = theme.current(), ()
        self.setBackground(self._theme.base)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(self._theme.faint)
            self.getAxis(side).setTickFont(self.font())
            self.getAxis(side).label.setFont(self.font())
            self.getAxis(side).setTextPen(self._theme.faint)

    def _label(self, figure: Figure) -> None:
        words = tuple(
            map(html.escape, (figure.title, figure.x_label, figure.y_label, *figure.rows))
        )
        if words != self._words:
            self._words = words
            self.setAccessibleName(f"{figure.title} of {figure.x_label}")
            self.setTitle(
                words[0], color=self._theme.text, size=f"{self.font().pointSize()}pt", bold=True
            )
            self.getPlotItem().titleLabel.setMinimumWidth(0)  # or it pushes the axes out of sight
            self.getAxis("bottom").setLabel(words[1], color=self._theme.text)
            self.getAxis("left").setLabel(words[2], color=self._theme.text)
            for side in ("left", "bottom"):
                self.showAxis(side, not figure.bare)
            metrics = self.fontMetrics()
            names = [
                metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, 190) for name in figure.rows
            ]
            self.getAxis("left").setTicks(
                [[(-i, name) for i, name in enumerate(names)]] if names else None
            )
            self.getAxis("left").setWidth(
                max(map(metrics.horizontalAdvance, names)) + 14 if names else None
            )
