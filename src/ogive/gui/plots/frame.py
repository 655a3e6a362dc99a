"""What surrounds a figure's layers: its title, legend, grid and axes."""

from PySide6.QtCore import QLineF, QMargins, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from ogive.gui.plots.legend import paint_legend
from ogive.gui.plots.painting import Axes
from ogive.gui.theme import Theme
from ogive.views.plots.layers import Figure, Range, Tick
from ogive.views.plots.legends import Entry, legend_entries, rows_below_title
from ogive.views.plots.ticks import x_ticks, y_ticks

_EDGE, _GAP = 8, 6


def margins(figure: Figure, y_range: Range, width: int, font: QFont) -> QMargins:
    """The room that the frame needs around the plotted area."""
    metrics = QFontMetrics(font)
    line = metrics.height()
    top = line * (1 + rows_below_title(_entries(figure, width, font))) + 2 * _EDGE + 4
    if figure.bare:
        return QMargins(_EDGE, top, _EDGE, _EDGE)
    texts = [tick.text for tick in y_ticks(figure, y_range, 16)]
    # Never less than for a short number, so that the axis stays put as its range changes.
    widest = max(map(metrics.horizontalAdvance, ["0.00", *texts, *figure.rows]))
    left = _EDGE + min(widest, int(0.4 * width)) + _GAP
    bottom = _EDGE + line + 2
    if figure.y_label:
        left += line + _GAP
    if figure.x_label:
        bottom += line + 2
    return QMargins(left, top, 2 * _EDGE, bottom)


def paint_frame(painter: QPainter, figure: Figure, axes: Axes, whole: QRectF, theme: Theme) -> None:
    painter.save()
    if not figure.bare:
        metrics, area = painter.fontMetrics(), axes.area
        across = x_ticks(figure, axes.x_range, area.width() / metrics.horizontalAdvance("0"))
        up = y_ticks(figure, axes.y_range, area.height() / metrics.height())
        _paint_grid(painter, across, up, axes, theme)
        if not figure.y_marks:  # tiles have outlines of their own
            painter.setPen(QColor(theme.rule))
            painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
        painter.setPen(QColor(theme.faint))
        _paint_numbers(painter, figure, across, up, axes, whole)
        _paint_names(painter, figure, area, whole)
    entries = _entries(figure, whole.width(), painter.font())
    paint_legend(painter, entries, QPointF(_EDGE, _EDGE - 2), theme)
    painter.setFont(_title_font(painter.font()))
    painter.setPen(QColor(theme.text))
    title = _fitted(painter, figure.title, whole.width() - 2 * _EDGE)
    painter.drawText(QPointF(_EDGE, _EDGE - 2 + painter.fontMetrics().ascent()), title)
    painter.restore()


def _title_font(plain: QFont) -> QFont:
    font = QFont(plain)
    font.setWeight(QFont.Weight.DemiBold)
    return font


def _entries(figure: Figure, width: float, font: QFont) -> list[Entry]:
    title = QFontMetrics(_title_font(font)).horizontalAdvance(figure.title)
    return legend_entries(figure, width - 3 * _EDGE, title, QFontMetrics(font).horizontalAdvance)


def _paint_grid(
    painter: QPainter, across: list[Tick], up: list[Tick], axes: Axes, theme: Theme
) -> None:
    area, faint = axes.area, QColor(theme.text)
    faint.setAlphaF(0.07)
    painter.setPen(faint)
    for tick in across:
        if tick.ruled:
            x = round(axes.pixel(tick.value, 0).x())
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
    for tick in up:
        if tick.ruled:
            y = round(axes.pixel(axes.x_range[0], tick.value).y())
            painter.drawLine(QLineF(area.left(), y, area.right(), y))


def _paint_numbers(
    painter: QPainter, figure: Figure, across: list[Tick], up: list[Tick], axes: Axes, whole: QRectF
) -> None:
    metrics, area = painter.fontMetrics(), axes.area
    for tick in across:
        width = metrics.horizontalAdvance(tick.text)
        left = min(axes.pixel(tick.value, 0).x() - width / 2, whole.right() - width - 2)
        painter.drawText(QPointF(left, area.bottom() + 4 + metrics.ascent()), tick.text)
    for tick in up:
        text = _fitted(painter, tick.text, 0.4 * whole.width()) if figure.rows else tick.text
        left = area.left() - _GAP - metrics.horizontalAdvance(text)
        middle = axes.pixel(axes.x_range[0], tick.value).y()
        painter.drawText(QPointF(left, middle + metrics.capHeight() / 2), text)


def _paint_names(painter: QPainter, figure: Figure, area: QRectF, whole: QRectF) -> None:
    metrics = painter.fontMetrics()
    name = _fitted(painter, figure.x_title, whole.width() - 2 * _EDGE)
    width = metrics.horizontalAdvance(name)
    left = min(area.center().x() - width / 2, whole.right() - _EDGE - width)
    painter.drawText(QPointF(left, area.bottom() + 6 + metrics.height() + metrics.ascent()), name)
    name = _fitted(painter, figure.y_label, whole.height() - area.top())
    width = metrics.horizontalAdvance(name)
    start = max(area.center().y() + width / 2, area.top() + width)
    painter.save()
    painter.rotate(-90)
    painter.drawText(QPointF(-start, _EDGE - 2 + metrics.ascent()), name)
    painter.restore()


def _fitted(painter: QPainter, text: str, room: float) -> str:
    return painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, int(room) + 1)
