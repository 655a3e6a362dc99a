"""A ring around the control that a lab's step names."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QTabBar,
    QWidget,
)

from ogive.gui import theme
from ogive.gui.theme import SMALL_GAP

_LOOK_AGAIN_MS = 400


class Pointer(QWidget):
    def __init__(self, pane: QWidget) -> None:
        super().__init__(pane)
        self._pane = pane
        self._names: Sequence[str] = ()
        self.target = ""
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        # Controls come, go and move without any one signal to say so.
        self._timer = QTimer(self, interval=_LOOK_AGAIN_MS)
        self._timer.timeout.connect(self.look)
        self.hide()

    def point_at(self, names: Sequence[str]) -> None:
        """At the first of them that is on screen."""
        self._names = names
        if names:
            self._timer.start()
        else:
            self._timer.stop()
        self.look()

    def look(self) -> None:
        window = self._pane.window()
        found = self._controls(window) if self._names else {}
        self.target = next((name for name in self._names if name in found), "")
        if self.target:
            if self.parent() is not window:
                self.setParent(window)
            self.setGeometry(found[self.target].adjusted(-3, -3, 3, 3))
            self.raise_()
        self.setVisible(bool(self.target))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.current().series[1]), 2))
            corner = SMALL_GAP + 2
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), corner, corner)

    def _controls(self, window: QWidget) -> dict[str, QRect]:
        """A label counts only where no control has its words."""
        found: dict[str, QRect] = {}
        widgets = [w for w in window.findChildren(QWidget) if w.isVisibleTo(window)]
        for widget in sorted(widgets, key=lambda each: isinstance(each, QLabel)):
            for text, area in _parts(widget):
                words = text.replace("&", "").strip("….").casefold()
                name = words if words in self._names else words.partition(" (")[0]
                if name in self._names and not self._pane.isAncestorOf(widget):
                    found.setdefault(name, QRect(widget.mapTo(window, area.topLeft()), area.size()))
        return found


def _parts(widget: QWidget) -> Iterator[tuple[str, QRect]]:
    """What is chosen already needs no pointing at."""
    whole = widget.rect()
    if isinstance(widget, QAbstractButton | QLabel):
        yield widget.text(), whole
    elif isinstance(widget, QLineEdit):
        yield widget.accessibleName(), whole
    elif isinstance(widget, QTabBar):
        for index in range(widget.count()):
            if index != widget.currentIndex() and widget.isTabVisible(index):
                yield widget.tabText(index).rstrip(" ⚠"), widget.tabRect(index)
    elif isinstance(widget, QComboBox):
        for index in range(widget.count()):
            if index != widget.currentIndex():
                yield widget.itemText(index), whole
    elif isinstance(widget, QListWidget):
        for index in range(widget.count()):
            area = widget.visualItemRect(widget.item(index))
            if index != widget.currentRow() and whole.contains(area.center()):
                yield widget.item(index).text(), area
