"""Painting a figure's layers. Values are mapped to pixels first, in double precision."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from ogive.core.arrays import FloatArray
from ogive.gui.theme import Theme
from ogive.views.plots.layers import (
    FAINT_OPACITY,
    UNDER_OPACITY,
    Band,
    Bars,
    Caption,
    Layer,
    Line,
    Points,
    Range,
    Spans,
)
from ogive.views.plots.scales import position, positions, value_at

_FAR = 1e5  # pixels; Qt's rasteriser is slow or wrong much beyond
_THICKENING = (QPointF(-0.5, 0), QPointF(0.5, 0), QPointF(0, -0.5), QPointF(0, 0.5))


@dataclass(frozen=True)
class Axes:
    """Where a plot's ranges lie on screen."""

    area: QRectF
    x_range: Range
    y_range: Range
    x_log: bool = False
    """`x_range`, and what the methods take and give, are plain values even so."""

    @cached_property
    def _x_ends(self) -> Range:
        return positions(self.x_range, self.x_log)

    def pixels(self, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        (left, right), (bottom, top), area = self._x_ends, self.y_range, self.area
        with np.errstate(over="ignore"):
            across = area.left() + (position(x, self.x_log) - left) * (
                area.width() / (right - left)
            )
            down = area.bottom() - (y - bottom) * (area.height() / (top - bottom))
        return np.minimum(np.maximum(across, -_FAR), _FAR), np.minimum(
            np.maximum(down, -_FAR), _FAR
        )

    def pixel(self, x: float, y: float) -> QPointF:
        (left, right), (bottom, top), area = self._x_ends, self.y_range, self.area
        across = (position(x, self.x_log) - left) / (right - left)
        up = (y - bottom) / (top - bottom)
        return QPointF(area.left() + across * area.width(), area.bottom() - up * area.height())

    def value(self, pixel: QPointF) -> tuple[float, float]:
        (left, right), (bottom, top), area = self._x_ends, self.y_range, self.area
        across = (pixel.x() - area.left()) / area.width()
        up = (area.bottom() - pixel.y()) / area.height()
        return value_at(left + across * (right - left), self.x_log), bottom + up * (top - bottom)

    def path(self, x: FloatArray, y: FloatArray) -> QPainterPath:
        path: QPainterPath = pg.arrayToQPath(*self.pixels(x, y))
        return path


def paint_layers(
    painter: QPainter, layers: Iterable[Layer], axes: Axes, theme: Theme, live: bool = False
) -> None:
    """`live` is for the screen, where speed counts, as against a picture to keep."""
    painter.save()
    painter.setClipRect(axes.area.adjusted(0, -1, 1, 1))
    for layer in layers:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not isinstance(layer, Bars))
        match layer:
            case Line():
                _paint_line(painter, layer, axes, theme, live)
            case Bars():
                _paint_bars(painter, layer, axes, theme)
            case Band():
                outline = axes.path(
                    np.append(layer.x, layer.x[::-1]), np.append(layer.low, layer.high[::-1])
                )
                painter.fillPath(outline, fill_for(layer, theme))
            case Spans():
                for y, low, high in zip(layer.y, layer.low, layer.high, strict=True):
                    half = min(
                        layer.height / 2,
                        14 * (axes.y_range[1] - axes.y_range[0]) / axes.area.height(),
                    )
                    bar = QRectF(axes.pixel(low, y + half), axes.pixel(high, y - half))
                    painter.fillRect(bar.adjusted(-0.5, 0, 0.5, 0), fill_for(layer, theme))
            case Points():
                _paint_points(painter, layer, axes, theme)
            case Caption():
                _paint_caption(painter, layer, axes, theme)
    painter.restore()


def pen_for(layer: Line, theme: Theme) -> QPen:
    colour = theme.ink(layer.ink)
    colour.setAlphaF(FAINT_OPACITY if layer.faint else 1)
    pen = QPen(colour, 1 if layer.thin else 2)
    pen.setStyle(Qt.PenStyle.DashLine if layer.dashed else Qt.PenStyle.SolidLine)
    return pen


def dot_for(layer: Points, theme: Theme) -> QPen:
    return QPen(
        theme.ink(layer.ink), abs(layer.size), Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap
    )


def fill_for(layer: Layer, theme: Theme) -> QColor:
    colour = theme.ink(layer.ink)
    colour.setAlphaF(0.8 if isinstance(layer, Bars | Spans) and layer.ink != "data" else 0.25)
    return colour


def _paint_line(painter: QPainter, layer: Line, axes: Axes, theme: Theme, live: bool) -> None:
    if layer.filled and len(layer.x):
        _paint_under(painter, layer, axes, theme)
    path, pen = axes.path(layer.x, layer.y), pen_for(layer, theme)
    pen.setWidth(pen.width() * _zoom(painter))
    is_plain = pen.width() == 2 and not (layer.dashed or layer.faint)
    if not (live and is_plain) or painter.device().devicePixelRatioF() > 1:
        painter.strokePath(path, pen)
        return
    pen.setWidth(1)  # four hairlines look like one 2-pixel line, and take a fraction of its time
    for offset in _THICKENING:
        painter.strokePath(path.translated(offset), pen)


def _paint_under(painter: QPainter, layer: Line, axes: Axes, theme: Theme) -> None:
    x = np.concatenate([layer.x[:1], layer.x, layer.x[-1:]])
    y = np.concatenate([[0.0], layer.y, [0.0]])
    tint = theme.ink(layer.ink)
    tint.setAlphaF(UNDER_OPACITY)
    # The line hides the fill's edge, and smoothing it would take several times as long.
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.fillPath(axes.path(x, y), tint)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _zoom(painter: QPainter) -> int:
    """Large type is for a projector, where lines must be heavier too."""
    return max(1, round(painter.fontMetrics().height() / 17))


def _paint_caption(painter: QPainter, layer: Caption, axes: Axes, theme: Theme) -> None:
    frame = QRectF(axes.pixel(layer.x, layer.y), QSizeF(0, 0)).adjusted(-300, -40, 300, 40)
    if layer.backed:
        words = painter.boundingRect(frame, Qt.AlignmentFlag.AlignCenter, layer.text)
        painter.fillRect(words.adjusted(-3, 2, 3, -2), QColor(theme.base))
    painter.setPen(theme.ink(layer.ink))
    painter.drawText(frame, Qt.AlignmentFlag.AlignCenter, layer.text)


def _paint_points(painter: QPainter, layer: Points, axes: Axes, theme: Theme) -> None:
    pen = dot_for(layer, theme)
    unit = axes.area.height() / (axes.y_range[1] - axes.y_range[0])
    pen.setWidthF(
        layer.size * _zoom(painter)
        if layer.size > 0
        else min(-layer.size * unit, axes.area.width() / 14)
    )
    painter.setPen(pen)
    known = ~np.isnan(layer.x + layer.y)
    if known.any():
        painter.drawPoints(
            pg.functions.arrayToQPolygonF(*axes.pixels(layer.x[known], layer.y[known]))
        )


def _paint_bars(painter: QPainter, layer: Bars, axes: Axes, theme: Theme) -> None:
    edges, tops = axes.pixels(layer.edges, np.append(layer.heights, 0))
    colour, edges = fill_for(layer, theme), np.round(edges)
    for left, right, top in zip(edges[:-1], edges[1:], tops, strict=False):
        gap = 1 if right - left > 3 else 0
        painter.fillRect(QRectF(left, top, right - left - gap, tops[-1] - top).normalized(), colour)
