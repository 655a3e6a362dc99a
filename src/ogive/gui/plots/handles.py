"""A plot with handles that the mouse drags and the keyboard nudges."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter

from ogive.core.wording import number
from ogive.gui import theme
from ogive.gui.plots.painting import Axes
from ogive.gui.plots.view import FigureView
from ogive.gui.workspace import Workspace

_RADIUS = 5
_REACH = 12
_ARROWS = {
    Qt.Key.Key_Left: QPointF(-1, 0),
    Qt.Key.Key_Right: QPointF(1, 0),
    Qt.Key.Key_Up: QPointF(0, -1),
    Qt.Key.Key_Down: QPointF(0, 1),
}
_STEPS = {Qt.Key.Key_Space: 1, Qt.Key.Key_PageDown: 1, Qt.Key.Key_PageUp: -1}


@dataclass(frozen=True)
class Handle:
    x: float
    y: float
    label: str
    shape: Literal["square", "circle"] = "circle"


class HandlePlot(FigureView):
    """It only reports wishes, as (index, x, y); its owner decides where a handle may go.

    A handle beyond the view is drawn hollow at the edge, and can be dragged from there.
    """

    dragged = Signal(int, float, float)
    released = Signal()
    abandoned = Signal()
    nudged = Signal(int, float, float)
    picked = Signal(int)
    add_requested = Signal(float, float)
    delete_requested = Signal()

    handles: Sequence[Handle] = ()
    selected = -1
    _grip: tuple[QPointF, Handle] | None = None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def dragging(self) -> bool:
        return self._grip is not None

    def show_handles(self, handles: Sequence[Handle]) -> None:
        self.handles = handles
        self.select(min(self.selected, len(handles) - 1))

    def select(self, index: int) -> None:
        self.selected = index
        self.viewport().update()

    def let_go(self) -> None:
        """End a drag without a signal, as when undo has taken its curve away."""
        self._grip = None

    def handle_pixel(self, index: int) -> QPointF:
        axes, handle = self.axes, self.handles[index]
        return _within(axes.area, axes.pixel(handle.x, handle.y))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self._handle_at(event.position())
        if self.dragging:
            self._abandon()
        elif index < 0 or event.button() != Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)
        else:
            self._pick(index)
            self._grip = event.position(), self.handles[index]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip:
            start, handle = self._grip
            self.dragged.emit(self.selected, *self._shifted(handle, event.position() - start))
            return
        over = self._handle_at(event.position()) >= 0
        self.viewport().setCursor(
            Qt.CursorShape.SizeAllCursor if over else Qt.CursorShape.ArrowCursor
        )
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.dragging:
            self.let_go()
            self.released.emit()
        else:
            super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._handle_at(event.position()) >= 0:
            self.mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton and self.axes.area.contains(
            event.position()
        ):
            self.add_requested.emit(*self.axes.value(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.dragging:
            if key == Qt.Key.Key_Escape:
                self._abandon()
        elif self.handles and (key in _STEPS or (key in _ARROWS and self.selected < 0)):
            self._pick((self.selected + _STEPS.get(key, 1)) % len(self.handles))
        elif key in _ARROWS and self.handles:
            pixels = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.nudged.emit(
                self.selected, *self._shifted(self.handles[self.selected], _ARROWS[key] * pixels)
            )
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.delete_requested.emit()
        else:
            event.ignore()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        by_keyboard = event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        )
        if by_keyboard and self.handles and self.selected < 0:
            self._pick(0)

    def paint_overlay(self, painter: QPainter, axes: Axes) -> None:
        super().paint_overlay(painter, axes)
        colours, area, metrics = theme.current(), axes.area, painter.fontMetrics()
        base = QColor(colours.base)
        text = QColor(colours.text)
        inks = (colours.ink(0), colours.ink(1))
        size, rise = _RADIUS * max(1, metrics.height() / 18), metrics.ascent()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        written: list[QRectF] = []
        for index, handle in enumerate(self.handles):
            true_place, chosen = axes.pixel(handle.x, handle.y), index == self.selected
            centre, in_view = _within(area, true_place), area.contains(true_place)
            (x, y), radius = (centre.x(), centre.y()), size + chosen
            rim, body = (base, inks[chosen]) if in_view else (inks[chosen], base)
            painter.setPen(Qt.PenStyle.NoPen)  # two fills take a fraction of a stroke's time
            for colour, reach in ((rim, radius + 0.75), (body, radius - 0.75)):
                painter.setBrush(colour)
                frame = QRectF(x - reach, y - reach, 2 * reach, 2 * reach)
                (painter.drawRect if handle.shape == "square" else painter.drawEllipse)(frame)
            if not handle.label:
                continue
            beyond = not area.left() <= true_place.x() <= area.right()
            words = f"{handle.label}, at {number(handle.x, 3)}" if beyond else handle.label
            width = metrics.horizontalAdvance(words)
            left = x - width - 7 if x - width - 9 > area.left() else x + 7
            box = QRectF(left, y - 7 - rise, width, rise)
            if any(box.intersects(other) for other in written):
                box.translate(0, -rise)
            written.append(box)
            painter.setPen(text)
            painter.drawText(box.bottomLeft(), words)

    def _pick(self, index: int) -> None:
        self.select(index)
        self.picked.emit(index)

    def _abandon(self) -> None:
        self.let_go()
        self.abandoned.emit()

    def _shifted(self, handle: Handle, pixels: QPointF) -> tuple[float, float]:
        (x0, y0), (x1, y1) = map(self.axes.value, (QPointF(), pixels))
        return handle.x + (x1 - x0), handle.y + (y1 - y0)

    def _handle_at(self, pixel: QPointF) -> int:
        """The nearest within reach, the selected one winning where several coincide."""
        reaches = [
            ((self.handle_pixel(index) - pixel).manhattanLength() - (index == self.selected), index)
            for index in range(len(self.handles))
        ]
        distance, index = min(reaches, default=(0, -1))
        return index if distance <= _REACH * max(1, self.fontMetrics().height() / 18) else -1


def _within(area: QRectF, pixel: QPointF) -> QPointF:
    x, y = pixel.x(), pixel.y()
    return QPointF(min(max(x, area.left()), area.right()), min(max(y, area.top()), area.bottom()))
