"""Small pictures without axes, from the outlines that `packaging/make_thumbnails.py` stores."""

import json
from collections.abc import Sequence
from functools import cache
from typing import TypedDict

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ogive.gui import theme
from ogive.project.resources import THUMBNAILS


class Thumbnail(TypedDict, total=False):
    """Heights are evenly spaced from left to right. All numbers are from 0 to 1."""

    bars: list[float]
    curves: list[list[float]]
    dots: list[list[float]]
    loads: list[float]
    """Of stations in a row."""


@cache
def stored_thumbnails() -> dict[str, Thumbnail]:
    return dict(json.loads(THUMBNAILS.read_bytes()))


def paint_thumbnail(
    painter: QPainter, area: QRectF, picture: Thumbnail, line: float = 2, ink: int = 0
) -> None:
    colours = theme.current()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_thinned(colours.ink("data"), 0.25))
    bars = picture.get("bars", [])
    for index, height in enumerate(bars):
        corner = _point(area, index / len(bars), height)
        painter.drawRect(QRectF(corner, _point(area, (index + 0.9) / len(bars), 0)))
    painter.setBrush(_thinned(colours.ink(0), 0.6))
    for x, y in picture.get("dots", []):
        painter.drawEllipse(_point(area, x, y), 2.5, 2.5)
    for index, heights in enumerate(picture.get("curves", [])):
        _paint_curve(painter, area, heights, QPen(colours.ink(ink + index), line))
    _paint_stations(painter, area, picture.get("loads", []), QPen(colours.ink(ink), line))
    painter.restore()


def paint_outline(
    painter: QPainter, area: QRectF, heights: Sequence[float], as_bars: bool, ink: int
) -> None:
    """An input's own, in its colour."""
    if not as_bars:
        paint_thumbnail(painter, area, {"curves": [list(heights)]}, 1.4, ink)
        return
    step = area.width() / len(heights)
    for place, share in enumerate(heights):
        height = max(share * area.height(), 1)
        width = max(step - 2, step / 2)
        bar = QRectF(area.left() + place * step, area.bottom() - height, width, height)
        painter.fillRect(bar, theme.current().ink(ink))


def _paint_stations(painter: QPainter, area: QRectF, loads: Sequence[float], pen: QPen) -> None:
    for index, load in enumerate(loads):
        left, width = index / (len(loads) - 0.3), 0.7 / (len(loads) - 0.3)
        box = QRectF(_point(area, left, 0.65), _point(area, left + width, 0.25))
        painter.setPen(pen)
        painter.setBrush(_thinned(pen.color(), 0.15))
        painter.drawRoundedRect(box, 8, 8)
        bar = QRectF(box.left() + 10, box.bottom() - 16, load * (box.width() - 20), 6)
        painter.fillRect(bar, pen.color())
        if index:
            tip = _point(area, left, 0.45)
            painter.drawLine(_point(area, left - width * 3 / 7, 0.45), tip)
            painter.drawPolyline([tip + QPointF(-8, -6), tip, tip + QPointF(-8, 6)])


def _paint_curve(painter: QPainter, area: QRectF, heights: Sequence[float], pen: QPen) -> None:
    points = [_point(area, x / (len(heights) - 1), y) for x, y in enumerate(heights)]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_thinned(pen.color(), 0.2))
    painter.drawPolygon([area.bottomLeft(), *points, area.bottomRight()])
    # Flat ends along the floor would overprint the other curves' feet.
    raised = [index for index, height in enumerate(heights) if height > 0] or [0]
    painter.setPen(pen)
    painter.drawPolyline(points[max(raised[0] - 1, 0) : raised[-1] + 2])


def _point(area: QRectF, x: float, y: float) -> QPointF:
    return QPointF(area.left() + x * area.width(), area.bottom() - y * area.height())


def _thinned(colour: QColor, opacity: float) -> QColor:
    colour.setAlphaF(opacity)
    return colour
