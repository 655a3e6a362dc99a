"""The heat map's headings: each input's whole name, wrapped, beside a strip of its colour."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView

from ogive.gui import theme
from ogive.gui.theme import SMALL_GAP
from ogive.views.plots.inks import Inks

_STRIP, _MOST_LINES = 3, 4
_WIDEST = 11
"""Of the rows' headings, in heights of a line."""


class Headings(QHeaderView):
    def __init__(self, orientation: Qt.Orientation) -> None:
        super().__init__(orientation)
        self._inks: Inks = {}
        self._asked = QSize()
        self._across = orientation == Qt.Orientation.Horizontal
        self.setSectionsClickable(True)
        self.sectionResized.connect(self._ask_for_room, Qt.ConnectionType.QueuedConnection)

    def show_inks(self, inks: Inks) -> None:
        if inks != self._inks:
            self._inks = inks
            self.viewport().update()
        self._ask_for_room()

    def sizeHint(self) -> QSize:
        metrics, edge = self.fontMetrics(), 2 * SMALL_GAP + _STRIP
        names = [self._name(section) for section in range(self.count())]
        if not self._across:
            widest = max(map(metrics.horizontalAdvance, names), default=0)
            return QSize(min(widest + SMALL_GAP, _WIDEST * metrics.height()) + edge, 0)
        width = self.sectionSize(0) - 2 * SMALL_GAP
        tallest = max((self._needs(name, width).height() for name in names), default=0)
        return QSize(0, min(tallest, _MOST_LINES * metrics.height()) + edge)

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        colours, name = theme.current(), self._name(logicalIndex)
        if self._across:
            strip = rect.adjusted(SMALL_GAP, rect.height() - _STRIP - 1, -SMALL_GAP, -1)
            room = rect.adjusted(SMALL_GAP, 0, -SMALL_GAP, -_STRIP)
            side = Qt.AlignmentFlag.AlignHCenter
        else:
            strip = rect.adjusted(rect.width() - _STRIP - 1, SMALL_GAP, -1, -SMALL_GAP)
            room = rect.adjusted(SMALL_GAP, 0, -SMALL_GAP - _STRIP, 0)
            side = Qt.AlignmentFlag.AlignLeft
        painter.fillRect(strip, colours.ink(self._inks.get(name, "guide")))
        painter.setPen(QColor(colours.text))
        flags = side | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(room, flags, self.fitted(name, room.size()))

    def fitted(self, name: str, room: QSize) -> str:
        """If it must be cut, then in its middle, since names often differ only at their ends."""
        metrics, text = self.fontMetrics(), name
        length = min(metrics.horizontalAdvance(name), _MOST_LINES * room.width())
        while length > 0 and self._needs(text, room.width()).expandedTo(room) != room:
            length -= metrics.averageCharWidth()
            text = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, length)
        return text

    def _ask_for_room(self) -> None:
        """The table does not ask again by itself when names or widths change."""
        if (hint := self.sizeHint()) != self._asked:
            self._asked = hint
            self.geometriesChanged.emit()

    def _needs(self, text: str, width: int) -> QSize:
        return (
            self.fontMetrics().boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text).size()
        )

    def _name(self, section: int) -> str:
        return str(self.model().headerData(section, self.orientation()))
