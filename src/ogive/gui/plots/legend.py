"""A figure's legend, painted as plain text in a corner."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ogive.gui.plots import painting
from ogive.gui.theme import Theme
from ogive.views.plots.layers import Figure, Line, Points

_SWATCH = 18


def draw_legend(painter: QPainter, figure: Figure, area: QRectF, theme: Theme) -> None:
    metrics = painter.fontMetrics()
    entries = [layer for layer in figure.layers if layer.label]
    if not entries:
        return
    room = int(0.6 * area.width())
    texts = [
        metrics.elidedText(layer.label, Qt.TextElideMode.ElideRight, room) for layer in entries
    ]
    width = _SWATCH + 14 + max(map(metrics.horizontalAdvance, texts))
    line = metrics.height()
    left = area.left() + 6 if figure.legend == "left" else area.right() - width
    height = line * len(entries) + 4
    start = area.bottom() - height - 4 if figure.legend == "low right" else area.top()
    backing = QColor(theme.base)
    backing.setAlphaF(0.8)
    painter.setPen(QColor(theme.rule))  # or a marker here could pass for a data point
    painter.setBrush(backing)
    painter.drawRect(QRectF(left, start, width, height))
    for index, (layer, text) in enumerate(zip(entries, texts, strict=True)):
        top = start + 2 + index * line
        if isinstance(layer, Line):
            painter.setPen(painting.pen_for(layer, theme))
            painter.drawLine(
                QPointF(left + 3, top + line / 2), QPointF(left + _SWATCH + 3, top + line / 2)
            )
        elif isinstance(layer, Points):
            painter.setPen(painting.dot_for(layer, theme))
            painter.drawPoint(QPointF(left + 3 + _SWATCH / 2, top + line / 2))
        else:
            painter.fillRect(
                QRectF(left + 3, top + 3, _SWATCH, line - 6), painting.fill_for(layer, theme)
            )
        painter.setPen(QColor(theme.text))
        painter.drawText(QPointF(left + _SWATCH + 9, top + metrics.ascent()), text)
