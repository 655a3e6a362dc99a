"""Text that can change at every step of a drag."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget


class LiveText(QWidget):
    """Wrapped plain text with room for at least `lines` lines.

    A wrapped QLabel lays the whole window out again whenever its text changes, which is too slow
    to follow a drag.
    """

    def __init__(
        self, lines: int, align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignVCenter, scale: float = 1
    ) -> None:
        super().__init__()
        self._lines, self._flags = lines, int(align) | int(Qt.TextFlag.TextWordWrap)
        self._text, self._scale = "", scale
        self._heights = 0, 0
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._fit()

    def minimumSizeHint(self) -> QSize:
        """A long text takes its room from the plots, and never stretches the window."""
        return QSize(0, self._heights[0])

    def sizeHint(self) -> QSize:
        return QSize(0, self._heights[1])

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self._fit()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self._font())
            painter.drawText(self.rect(), self._flags, self._text)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def _font(self) -> QFont:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * self._scale)
        return font

    def _fit(self) -> None:
        """Ask for more room for a long text, which is rare enough to afford the layout."""
        metrics = QFontMetrics(self._font())
        least = wanted = self._lines * metrics.lineSpacing() + 2
        unbroken = self._lines - self._text.count("\n")
        if metrics.horizontalAdvance(self._text) > 0.8 * unbroken * self.width():
            frame = metrics.boundingRect(0, 0, max(self.width(), 150), 0, self._flags, self._text)
            wanted = min(max(least, frame.height()), 3 * least)
        if (least, wanted) != self._heights:
            self._heights = least, wanted
            self.updateGeometry()
