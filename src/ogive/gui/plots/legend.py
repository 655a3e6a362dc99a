"""A figure's legend, in the lines above its plotted area."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from ogive.gui.plots import painting
from ogive.gui.theme import Theme
from ogive.views.plots.layers import Line, Points
from ogive.views.plots.legends import SWATCH, Entry


def paint_legend(painter: QPainter, entries: list[Entry], corner: QPointF, theme: Theme) -> None:
    metrics, width = painter.fontMetrics(), SWATCH - 6
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for layer, text, offset, row in entries:
        left, top = corner.x() + offset, corner.y() + row * metrics.height()
        middle = round(top + metrics.height() / 2)
        if isinstance(layer, Line):
            painter.setPen(painting.pen_for(layer, theme))
            painter.drawLine(QPointF(left, middle), QPointF(left + width, middle))
        elif isinstance(layer, Points):
            pen = painting.dot_for(layer, theme)
            pen.setWidthF(max(pen.widthF(), 6))
            painter.setPen(pen)
            painter.drawPoint(QPointF(left + width - 3, middle))
        elif layer:
            painter.fillRect(QRectF(left, middle - 5, width, 10), painting.fill_for(layer, theme))
        painter.setPen(QColor(theme.faint))
        painter.drawText(QPointF(left + SWATCH, top + metrics.ascent()), text)
