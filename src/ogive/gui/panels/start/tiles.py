"""The start page’s large buttons: a way in with its icon, and an example with its picture."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QStyle, QStyleOptionButton

from ogive.gui import theme
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.icons import paint_icon
from ogive.gui.widgets.thumbnails import paint_thumbnail, stored_thumbnails

_MARGIN = GAP + SMALL_GAP
_ICON = 32
_WRAPPED = int(Qt.AlignmentFlag.AlignLeft) | int(Qt.TextFlag.TextWordWrap)


class Tile(QPushButton):
    def __init__(self, title: str, note: str, command: Callable[[], object]) -> None:
        super().__init__(title)
        self._note = note
        self.setAccessibleDescription(note)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(lambda: command())

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionButton()
        self.initStyleOption(option)
        with QPainter(self) as painter:
            self.style().drawControl(
                QStyle.ControlElement.CE_PushButtonBevel, option, painter, self
            )
            self._paint_inside(painter, self.rect().adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN))

    def _paint_inside(self, painter: QPainter, area: QRect) -> None:
        raise NotImplementedError

    def _heights(self, area: QRect) -> tuple[int, int]:
        """Of the title and the note, wrapped to the area's width."""
        bold = QFontMetrics(theme.emphasised(self.font()))
        title = bold.boundingRect(area, _WRAPPED, self.text()).height() + 2
        note = self.fontMetrics().boundingRect(area, _WRAPPED, self._note).height()
        return title, note if self._note else 0

    def _paint_words(self, painter: QPainter, area: QRect, centred: bool) -> None:
        colours = theme.current()
        title, note = self._heights(area)
        painter.setFont(theme.emphasised(self.font()))
        top = max(0, (area.height() - title - note) // 2) if centred else 0
        painter.setPen(QColor(colours.text))
        painter.drawText(area.adjusted(0, top, 0, _MARGIN), _WRAPPED, self.text())
        painter.setFont(self.font())
        painter.setPen(QColor(colours.faint))
        painter.drawText(area.adjusted(0, top + title, 0, _MARGIN), _WRAPPED, self._note)


class WayTile(Tile):
    def __init__(self, title: str, note: str, icon: str, command: Callable[[], object]) -> None:
        super().__init__(title, note, command)
        self._icon = icon
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def minimumSizeHint(self) -> QSize:
        line = self.fontMetrics().height()
        return QSize(14 * line, 3 * line + 2 * _MARGIN)

    def _paint_inside(self, painter: QPainter, area: QRect) -> None:
        square = QRect(area.left(), area.center().y() - _ICON // 2, _ICON, _ICON)
        paint_icon(painter, square, self._icon, theme.current().link)
        self._paint_words(painter, area.adjusted(_ICON + _MARGIN, 0, 0, 0), centred=True)


class ExampleTile(Tile):
    def __init__(self, title: str, note: str, picture: str, command: Callable[[], object]) -> None:
        super().__init__(title, note, command)
        self._picture = stored_thumbnails()[picture]
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        line = self.fontMetrics().height()
        return QSize(9 * line, 9 * line)

    def _paint_inside(self, painter: QPainter, area: QRect) -> None:
        words = max(3 * self.fontMetrics().height(), sum(self._heights(area)) - SMALL_GAP)
        picture = area.adjusted(0, SMALL_GAP, 0, -words - _MARGIN)
        paint_thumbnail(painter, QRectF(picture), self._picture)
        self._paint_words(painter, area.adjusted(0, area.height() - words, 0, 0), centred=False)
