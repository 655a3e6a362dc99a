"""How a row of the sidebar is drawn."""

from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from ogive.core.distributions.base import Distribution
from ogive.gui import theme
from ogive.gui.document import Place
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets import icons
from ogive.gui.widgets.thumbnails import paint_outline
from ogive.views.marks import Mark

PICTURE_WIDTH = 24
_MARK = 14
_TEXT_LEFT = 2 * GAP + PICTURE_WIDTH
_TEXT_RIGHT = GAP + _MARK + SMALL_GAP
_MOST_LINES = 3
_Index = QModelIndex | QPersistentModelIndex
_Outline = tuple[tuple[float, ...], bool]
"""Heights, and whether they are of bars."""


@dataclass(frozen=True)
class Row:
    text: str
    group: str
    icon: str
    place: Place | None = None
    """None for a group's heading."""
    mark: Mark | None = None
    curve: Distribution | None = None
    ink: int = 0


def wrapped(text: str, metrics: QFontMetrics, width: int) -> list[str]:
    """A few lines, the last cut in its middle, since names often differ only at their ends."""
    lines: list[str] = []
    words = text.split()
    while words and len(lines) < _MOST_LINES - 1:
        count = 1
        while (
            count < len(words) and metrics.horizontalAdvance(" ".join(words[: count + 1])) < width
        ):
            count += 1
        lines.append(" ".join(words[:count]))
        words = words[count:]
    if words:
        lines.append(" ".join(words))
    return [metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, width) for line in lines]


class RowPainter(QStyledItemDelegate):
    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view
        self.rows: list[Row] = []
        self.outlines: dict[int, _Outline] = {}
        """By the row's number."""

    def lines(self, row: Row) -> list[str]:
        width = self._view.viewport().width() - _TEXT_LEFT - _TEXT_RIGHT
        return wrapped(row.text, self._view.fontMetrics(), width)

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        row, line = self.rows[index.row()], self._view.fontMetrics().height()
        if row.place is None:
            return QSize(0, line + 2 * GAP + SMALL_GAP)
        return QSize(0, max(1, len(self.lines(row))) * line + 2 * GAP - 2)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        row = self.rows[index.row()]
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if row.place is None:
            self._paint_heading(painter, option.rect.adjusted(GAP, GAP, -GAP, 0), row)
        else:
            self._paint_ground(painter, option)
            self._paint_entry(painter, option.rect, row, self.outlines.get(index.row()))
        painter.restore()

    def _paint_heading(self, painter: QPainter, area: QRect, row: Row) -> None:
        faint = theme.current().faint
        painter.setFont(theme.emphasised(self._view.font()))
        painter.setPen(QColor(faint))
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, row.text)
        icons.paint_icon(painter, _square(area, area.right() - _MARK, _MARK), row.icon, faint)

    def _paint_ground(self, painter: QPainter, option: QStyleOptionViewItem) -> None:
        colours, state = theme.current(), QStyle.StateFlag
        if option.state & state.State_Selected:
            painter.setBrush(QColor(colours.selection))
        elif option.state & state.State_MouseOver:
            painter.setBrush(QColor(colours.rule))
        else:
            return
        painter.setPen(Qt.PenStyle.NoPen)
        if option.state & state.State_HasFocus and option.state & state.State_KeyboardFocusChange:
            painter.setPen(QColor(colours.link))
        painter.drawRoundedRect(QRectF(option.rect).adjusted(0.5, 1, -0.5, -1), 6, 6)

    def _paint_entry(
        self, painter: QPainter, area: QRect, row: Row, outline: _Outline | None
    ) -> None:
        colours = theme.current()
        picture = _square(area, area.left() + GAP + 3, icons.SIZE)
        if outline:
            paint_outline(painter, QRectF(picture.adjusted(-3, 2, 3, -2)), *outline, row.ink)
        else:
            icons.paint_icon(painter, picture, row.icon, colours.faint)
        painter.setPen(QColor(colours.text))
        words = area.adjusted(_TEXT_LEFT, 0, 0, 0)
        painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, "\n".join(self.lines(row)))
        if row.mark:
            name, colour = {
                "done": ("check", colours.good),
                "stale": ("history", colours.caution),
                "warning": ("alert", colours.caution),
            }[row.mark.state]
            icons.paint_icon(
                painter, _square(area, area.right() - GAP - _MARK, _MARK), name, colour
            )


def _square(area: QRect, left: int, side: int) -> QRect:
    return QRect(left, area.top() + (area.height() - side) // 2, side, side)
