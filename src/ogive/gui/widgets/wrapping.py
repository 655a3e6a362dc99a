"""A row of controls that takes two lines before it cuts any of them short."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QBoxLayout, QWidget

from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import row


class WrappingRow(QWidget):
    def __init__(self, first: QBoxLayout, second: QBoxLayout) -> None:
        super().__init__()
        self._parts = first, second
        self._box = row(first, second)
        self.setLayout(self._box)

    def minimumSizeHint(self) -> QSize:
        width = max(part.minimumSize().width() for part in self._parts)
        return QSize(width, self._box.minimumSize().height())

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._wrap()
        return super().event(event)

    def _wrap(self) -> None:
        fits = sum(part.sizeHint().width() for part in self._parts) + GAP <= self.width()
        way = QBoxLayout.Direction
        self._box.setDirection(way.LeftToRight if fits else way.TopToBottom)
