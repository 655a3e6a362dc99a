"""A plot whose curve can be grabbed anywhere, or drawn anew with a pencil."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter, QPen

from ogive.gui import theme
from ogive.gui.plots.handles import Handle, HandlePlot
from ogive.gui.plots.outline import Point, grabbed_point
from ogive.gui.plots.painting import Axes
from ogive.gui.workspace import Workspace
from ogive.views.plots.layers import Range
from ogive.views.shaping.figures import own_line
from ogive.views.shaping.readouts import Mark

_JUMP = 12
"""Pixels in one move, beyond which the curve has some catching up to do."""
_PIN_HEIGHT = 15
_PIN_INK = 2


class CurvePlot(HandlePlot):
    """Handles come first, then the curve. Only the empty background pans."""

    grabbed = Signal(float, float)
    pulled = Signal(float, float, bool)
    """Where the grabbed point is wanted, and whether the mouse jumped there."""
    drawn = Signal(object, object)
    pointed = Signal(float)
    """The x under the mouse, or NaN when there is none."""
    menu_requested = Signal(float, object)
    """A right click on the curve: its x, and its place on the screen."""

    reach: Range = (-math.inf, math.inf)
    """Beyond it the curve is flat, and offers no hold."""
    pins: Sequence[Mark] = ()
    note = ""
    has_pencil = False
    stroke: Sequence[Point] = ()
    touched: Point | None = None
    """The point of the curve that is held, or that a press would take."""
    readout: tuple[float, str] | None = None
    _pull: tuple[QPointF, Handle] | None = None
    _is_drawing = False
    _last = QPointF()

    def __init__(self, workspace: Workspace, filled: bool) -> None:
        super().__init__(workspace)
        self._filled = filled

    @property
    def dragging(self) -> bool:
        return super().dragging or self.is_pulling or self._is_drawing

    @property
    def is_pulling(self) -> bool:
        return self._pull is not None

    def let_go(self) -> None:
        self._pull, self.touched, self._is_drawing, self.stroke = None, None, False, ()
        super().let_go()

    def show_readout(self, readout: tuple[float, str] | None) -> None:
        """A line at an x, with any words."""
        if readout != self.readout:
            self.readout = readout
            self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = self._last = event.position()
        if self.dragging or event.button() != Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)
            return
        self.pointed.emit(math.nan)
        if self.has_pencil and self.axes.area.contains(pixel):
            self._is_drawing, self.stroke = True, [self.axes.value(pixel)]
        elif self._handle_at(pixel) < 0 and (point := self._curve_at(pixel)):
            self._pick(-1)
            self._pull, self.touched = (pixel, Handle(*point, "")), point
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.grabbed.emit(*point)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, last, self._last = event.position(), self._last, event.position()
        if self._is_drawing:
            self.stroke = [*self.stroke, self.axes.value(pixel)]
            self.viewport().update()
        elif self._pull:
            if pixel != last:
                self.touched = self._shifted(self._pull[1], pixel - self._pull[0])
                self.pulled.emit(*self.touched, (pixel - last).manhattanLength() > _JUMP)
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._is_drawing:
            super().mouseReleaseEvent(event)
            return
        self._is_drawing = False  # the stroke stays until its curve is found
        self.drawn.emit(*np.array(self.stroke).T)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._filled:  # it adds no point there, and a quick second grab is still a grab
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = self._curve_at(QPointF(event.pos()))
        if point and self.figure and not self.figure.rows and not self._filled:
            self.menu_requested.emit(point[0], event.globalPos())
        else:
            super().contextMenuEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        if not self.dragging:
            self._touch(None)
            self.pointed.emit(math.nan)

    def paint_whole(self, painter: QPainter) -> None:
        self.readout = self.touched = None  # a picture to keep has no mouse in it
        super().paint_whole(painter)

    def paint_beneath_handles(self, painter: QPainter, axes: Axes) -> None:
        painter.save()
        painter.setClipRect(axes.area)
        if self.readout:
            x = round(axes.pixel(self.readout[0], 0).x()) + 0.5
            painter.setPen(QPen(_tinted(theme.current().ink("guide"), 0.5), 1))
            painter.drawLine(QLineF(x, axes.area.top(), x, axes.area.bottom()))
        if self.touched:
            self._paint_touch(painter, axes, self.touched)
        if len(self.stroke) > 1:
            pen = QPen(theme.current().ink(1), 3, c=Qt.PenCapStyle.RoundCap)
            painter.strokePath(axes.path(*np.array(self.stroke).T), pen)
        painter.restore()
        for pin in self.pins:
            _paint_pin(painter, _pin_foot(pin, axes))

    def paint_overlay(self, painter: QPainter, axes: Axes) -> None:
        super().paint_overlay(painter, axes)
        area, top = axes.area, axes.area.top() + 2
        if self.note:
            top = _paint_tag(painter, self.note, area.center().x(), top, area).bottom() + 4
        if self.readout and self.readout[1]:
            _paint_tag(painter, self.readout[1], axes.pixel(self.readout[0], 0).x(), top, area)

    def other_marks(self, axes: Axes) -> list[tuple[QPointF, str]]:
        return [(_pin_foot(pin, axes) - QPointF(0, _PIN_HEIGHT), pin.label) for pin in self.pins]

    def _paint_touch(self, painter: QPainter, axes: Axes, point: Point) -> None:
        """The curve glows under the mouse. Once held it needs only the dot, which paints faster."""
        colours = theme.current()
        ink = colours.ink(int(self.is_pulling))
        line = self.figure and own_line(self.figure)
        if line and not self.is_pulling:
            painter.strokePath(axes.path(line.x, line.y), QPen(_tinted(ink, 0.22), 7))
        painter.setPen(Qt.PenStyle.NoPen)
        for colour, radius in ((_tinted(ink, 0.25), 11), (QColor(colours.base), 6), (ink, 4.5)):
            painter.setBrush(colour)
            painter.drawEllipse(axes.pixel(*point), radius, radius)

    def _point_at(self, pixel: QPointF) -> Qt.CursorShape:
        if self.has_pencil:
            return Qt.CursorShape.CrossCursor
        cursor = super()._point_at(pixel)
        self._touch(self._curve_at(pixel) if self.hovered < 0 else None)
        if self.hovered >= 0:
            self.pointed.emit(self.handles[self.hovered].x)
        elif self.axes.area.contains(pixel):
            self.pointed.emit((self.touched or self.axes.value(pixel))[0])
        else:
            self.pointed.emit(math.nan)
        return Qt.CursorShape.OpenHandCursor if self.touched else cursor

    def _touch(self, point: Point | None) -> None:
        if point != self.touched:
            self.touched = point
            self.viewport().update()

    def _curve_at(self, pixel: QPointF) -> Point | None:
        point = self.figure and grabbed_point(self.figure, self.axes, pixel, self._filled)
        return point if point and self.reach[0] <= point[0] <= self.reach[1] else None


def _tinted(colour: QColor, alpha: float) -> QColor:
    tint = QColor(colour)
    tint.setAlphaF(alpha)
    return tint


def _pin_foot(pin: Mark, axes: Axes) -> QPointF:
    foot, area = axes.pixel(pin.x, pin.y), axes.area
    return QPointF(min(max(foot.x(), area.left()), area.right()), min(foot.y(), area.bottom()))


def _paint_pin(painter: QPainter, foot: QPointF) -> None:
    colours, head = theme.current(), foot - QPointF(0, _PIN_HEIGHT)
    painter.setPen(QPen(QColor(colours.text), 1.5))
    painter.drawLine(foot, head)
    painter.setPen(QPen(QColor(colours.base), 1))
    painter.setBrush(colours.ink(_PIN_INK))
    painter.drawEllipse(head, 5, 5)


def _paint_tag(painter: QPainter, words: str, x: float, top: float, area: QRectF) -> QRectF:
    """Words on a card that is centred on x, so far as the area allows."""
    colours, metrics = theme.current(), painter.fontMetrics()
    width = metrics.horizontalAdvance(words) + 16
    left = max(min(x - width / 2, area.right() - width), area.left())
    card = QRectF(round(left) + 0.5, round(top) + 0.5, width, metrics.height() + 6)
    painter.setPen(QColor(colours.rule))
    painter.setBrush(QColor(colours.base))
    painter.drawRoundedRect(card, 4, 4)
    painter.setPen(QColor(colours.text))
    painter.drawText(card, Qt.AlignmentFlag.AlignCenter, words)
    return card
