"""The roulette's board."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen

from ogive.gui import theme
from ogive.gui.plots.painting import Axes
from ogive.gui.plots.view import FigureView
from ogive.gui.workspace import Workspace


class Board(FigureView):
    """A click adds a chip to a bin, or takes one that it lands on. So do the arrow keys."""

    bet = Signal(int, int)
    """The bin, and +1 or −1."""

    ends = (0.0, 1.0)
    chips: tuple[int, ...] = (0,)
    _current = 0

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.box.setMouseEnabled(False, False)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x, height = self.axes.value(event.position())
        share = (x - self.ends[0]) / (self.ends[1] - self.ends[0])
        if (
            event.button() == Qt.MouseButton.LeftButton
            and 0 <= share < 1
            and self.axes.area.contains(event.position())
        ):
            self._current = int(share * len(self.chips))
            self.bet.emit(self._current, -1 if height < self.chips[self._current] else 1)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, self._current = event.key(), min(self._current, len(self.chips) - 1)
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.bet.emit(self._current, 1 if key == Qt.Key.Key_Up else -1)
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._current = (self._current + (1 if key == Qt.Key.Key_Right else -1)) % len(
                self.chips
            )
            self.viewport().update()
        else:
            event.ignore()

    def paint_overlay(self, painter: QPainter, axes: Axes) -> None:
        if self.hasFocus():
            width = (self.ends[1] - self.ends[0]) / len(self.chips)
            left = self.ends[0] + width * min(self._current, len(self.chips) - 1)
            painter.setPen(QPen(theme.current().ink(0), 2))
            painter.drawRect(QRectF(axes.pixel(left, axes.y_range[1]), axes.pixel(left + width, 0)))
