"""The sidebar's last rows, held at its foot while a long list would push them out of sight."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QListWidget, QStyle, QStyleOptionViewItem, QWidget

from ogive.gui import theme


class PinnedRows(QWidget):
    def __init__(self, view: QListWidget, pressed: Callable[[int], None]) -> None:
        super().__init__(view)
        self._view, self._pressed = view, pressed
        self.areas: dict[int, QRect] = {}
        """By the row's number in the list."""
        self.hide()

    def hold(self, rows: Sequence[int]) -> None:
        """They give way once the list shows them itself, or if they would hide most of it."""
        view, port = self._view, self._view.viewport().geometry()
        self.areas, height = {}, 0
        for row in rows:
            self.areas[row] = QRect(0, height, port.width(), view.sizeHintForRow(row))
            height += self.areas[row].height()
        is_below = bool(rows) and view.visualItemRect(view.item(rows[-1])).bottom() > port.height()
        self.setGeometry(port.left(), port.bottom() + 1 - height, port.width(), height)
        self.setVisible(is_below and 2 * height <= port.height())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, colours = self._view, theme.current()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.window))
            painter.fillRect(0, 0, self.width(), 1, QColor(colours.rule))
            for row, area in self.areas.items():
                option = QStyleOptionViewItem()
                option.rect = area
                if row == view.currentRow():
                    option.state = QStyle.StateFlag.State_Selected
                view.itemDelegate().paint(painter, option, view.model().index(row, 0))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        row = next((row for row, area in self.areas.items() if area.contains(point)), None)
        if row is not None and event.button() == Qt.MouseButton.LeftButton:
            self._pressed(row)
