"""Draws a `Figure`. The wheel zooms, a drag pans, and the context menu copies or saves."""

import math
from dataclasses import replace
from functools import partial
from itertools import takewhile

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt, Signal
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
from ogive.gui.plots.frame import margins, paint_frame
from ogive.gui.plots.painting import Axes, paint_layers
from ogive.gui.widgets.basics import button
from ogive.gui.workspace import Workspace
from ogive.views.plots.layers import Figure, Layer, Range
from ogive.views.plots.scales import positions, value_at


class FigureView(pg.GraphicsView):  # type: ignore[misc]
    log_chosen = Signal(bool)
    """From the menu. An owner that sets `offers_log` answers by showing another figure."""

    figure: Figure | None = None
    offers_log = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._backdrop: tuple[object, QPixmap] | None = None
        self._ranges: tuple[Range, Range, bool] | None = None
        self._log_choices: dict[str, bool] = {}
        self._framed: object = None
        self._theme = theme.current()
        self.box = pg.ViewBox(enableMenu=False)  # pyqtgraph only pans and zooms
        self.addItem(self.box)
        self.box.disableAutoRange()
        self.reset_button = button("Reset view", self.reset_view)
        self.reset_button.setParent(self)
        self.reset_button.hide()
        self.box.sigRangeChangedManually.connect(self.reset_button.show)
        self.box.sigRangeChangedManually.connect(self._make_room)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(180, 150)
        self.viewport().setAutoFillBackground(False)  # the backdrop covers every pixel
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.box.sigRangeChangedManually.connect(lambda: self.viewport().update())
        workspace.document.emptied.connect(self._forget_figure)

    @property
    def axes(self) -> Axes:
        """In the widget's pixels, which are also the scene's."""
        (left, right), (bottom, top) = self.box.viewRange()
        log = bool(self.figure and self.figure.x_log)
        across = value_at(left, log), value_at(right, log)
        return Axes(self.box.mapRectToScene(self.box.rect()), across, (bottom, top), log)

    def show_figure(self, figure: Figure) -> None:
        log = self._log_choices.get(figure.x_label, figure.x_log)
        if figure.redrawn and log != figure.x_log:
            figure = replace(figure.redrawn(log), redrawn=figure.redrawn)
        if not self.figure or _subject(self.figure) != _subject(figure):
            self.reset_button.hide()  # a zoom means nothing on another subject
            self.setAccessibleName(f"{figure.title} of {figure.x_label}")
        self.figure, self._theme = figure, theme.current()
        if not self.reset_button.isHidden():
            self._ranges = None
        elif self._ranges != (figure.x_range, figure.y_range, figure.x_log):
            self.reset_view()
        self._make_room()
        self.viewport().update()

    def reset_view(self) -> None:
        self.reset_button.hide()
        if figure := self.figure:
            self._ranges = figure.x_range, figure.y_range, figure.x_log
            # Nothing can be drawn on a span that has overflowed, or that rounding has closed.
            x, y = (
                ends if 0 < ends[1] - ends[0] < math.inf else (0, 1)
                for ends in (positions(figure.x_range, figure.x_log), figure.y_range)
            )
            # Beyond these a log axis's values would overflow.
            reach = 300 if figure.x_log else 1e307
            self.box.setLimits(xMin=-reach, xMax=reach)
            self.box.setRange(xRange=x, yRange=y, padding=0)
            self._make_room()
            self.viewport().update()

    def choose_log(self, log: bool) -> None:
        """For this plot, and for those beside it that show the same quantity."""
        self.log_chosen.emit(log)
        if not (self.figure and self.figure.redrawn):
            return
        axis, parent = self.figure.x_label, self.parentWidget()
        for plot in parent.findChildren(FigureView) if parent else [self]:
            plot._log_choices[axis] = log
            if plot.figure:
                plot.show_figure(plot.figure)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Axes and data come from a cached picture, so a step of a drag paints only the curves."""
        layers = self.figure.layers if self.figure else ()
        still = tuple(takewhile(lambda layer: layer.ink == "data", layers))
        axes = self.axes
        state = (
            axes,
            still,
            self._words(),
            self.font(),
            self._theme,
            self.size(),
            self.devicePixelRatioF(),
        )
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
        """For a subclass to paint its handles."""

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
        if self.figure and (self.figure.redrawn or self.offers_log):
            action = menu.addAction("Log axis")
            action.setCheckable(True)
            action.setChecked(self.figure.x_log)
            action.toggled.connect(self.choose_log)
        menu.addAction("Reset view", self.reset_view)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if "reset_button" in vars(self):  # pyqtgraph resizes before its constructor returns
            self._make_room()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if self.figure and (
            self._theme is not theme.current() or event.type() == QEvent.Type.FontChange
        ):
            self.show_figure(self.figure)

    def showEvent(self, event: QEvent) -> None:
        super().showEvent(event)
        self.changeEvent(QEvent(QEvent.Type.PaletteChange))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._backdrop = None  # megabytes each, and most of the window's plots are hidden

    def _forget_figure(self) -> None:
        self.figure = self._ranges = None
        self._log_choices.clear()
        self.reset_button.hide()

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
        if self.figure:
            paint_frame(painter, self.figure, self.axes, frame, self._theme)
        paint_layers(painter, layers, self.axes, self._theme)

    def _words(self) -> object:
        """All that the frame shows, but for the ranges."""
        if not (figure := self.figure):
            return None
        marks = figure.rows, figure.x_marks, figure.y_marks, figure.x_cycle
        legend = [
            (layer.label, layer.ink) for layer in figure.layers if figure.legend and layer.label
        ]
        return _subject(figure), figure.y_label, figure.bare, marks, legend

    def _make_room(self) -> None:
        y_range = tuple(self.box.viewRange()[1])
        state = self._words(), y_range, self.size(), self.font()
        if self.figure and state != self._framed:
            self._framed = state
            room = margins(self.figure, y_range, self.width(), self.font())
            self.box.setGeometry(QRectF(self.rect().marginsRemoved(room)))
            left = self.width() - room.right() - self.reset_button.sizeHint().width()
            self.reset_button.move(left, room.top())


def _subject(figure: Figure) -> tuple[str, str, bool]:
    return figure.title, figure.x_label, figure.x_log
