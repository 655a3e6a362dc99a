"""Where the mouse is on the curve that a figure shows."""

import numpy as np
from PySide6.QtCore import QPointF

from ogive.gui.plots.painting import Axes
from ogive.views.plots.layers import Figure, Line, Spans
from ogive.views.shaping.figures import own_line

_REACH = 8
Point = tuple[float, float]


def grabbed_point(figure: Figure, axes: Axes, pixel: QPointF, filled: bool) -> Point | None:
    """The point of the curve that a press takes hold of. If `filled`, the area under it counts."""
    if not axes.area.contains(pixel):
        return None
    if figure.rows:
        return _on_bar(figure, axes, pixel)
    if (line := own_line(figure)) is None:
        return None
    if near := _on_line(line, axes, pixel):
        return near
    x, y = axes.value(pixel)
    top = float(np.interp(x, line.x, line.y))
    return (x, top) if filled and 0 <= y <= top else None


def _on_line(line: Line, axes: Axes, pixel: QPointF) -> Point | None:
    across, down = axes.pixels(line.x, line.y)
    x, y = across[:-1] - pixel.x(), down[:-1] - pixel.y()
    dx, dy = np.diff(across), np.diff(down)
    along = np.clip(-(x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-12), 0, 1)
    distances = np.nan_to_num(np.hypot(x + along * dx, y + along * dy), nan=np.inf)
    leg = int(np.argmin(distances))
    if distances[leg] > _REACH:
        return None
    x, y = (ends[leg] + along[leg] * (ends[leg + 1] - ends[leg]) for ends in (line.x, line.y))
    return float(x), float(y)


def _on_bar(figure: Figure, axes: Axes, pixel: QPointF) -> Point | None:
    x, y = axes.value(pixel)
    row = round(-y)
    for bars in figure.layers:
        if isinstance(bars, Spans) and bars.ink == 0 and 0 <= row < len(bars.y):
            start, stop = axes.pixel(0, -row), axes.pixel(float(bars.high[row]), -row)
            if start.x() <= pixel.x() <= stop.x() + _REACH and abs(pixel.y() - stop.y()) <= 16:
                return x, -row
    return None
