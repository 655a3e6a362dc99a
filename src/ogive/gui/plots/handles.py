"""A plot with handles that the mouse drags and the keyboard nudges."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter

from ogive.core.readable import readable
from ogive.gui import theme
from ogive.gui.plots.labels import LabelRoom
from ogive.gui.plots.painting import Axes
from ogive.gui.plots.view import FigureView
from ogive.gui.workspace import Workspace
from ogive.views.plots.layers import Caption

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
    quiet: bool = False
    """Small and grey until it is pointed at or picked."""
    lit: bool = False
    """Being moved by a drag of something else."""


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
    selected = hovered = -1
    written: Sequence[tuple[str, QRectF, bool]] = ()
    """The labels last painted: their words, their places, and whether they are faint."""
    _grip: tuple[QPointF, Handle] | None = None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        workspace.leaving.connect(self._leave)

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
        self.viewport().unsetCursor()
        self.viewport().update()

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
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip:
            start, handle = self._grip
            self.dragged.emit(self.selected, *self._shifted(handle, event.position() - start))
            return
        if event.buttons() == Qt.MouseButton.NoButton:
            self.viewport().setCursor(self._point_at(event.position()))
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.dragging:
            self.let_go()
            self.released.emit()
            self.viewport().setCursor(self._point_at(event.position()))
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

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._hover(-1)

    def paint_overlay(self, painter: QPainter, axes: Axes) -> None:
        super().paint_overlay(painter, axes)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.paint_beneath_handles(painter, axes)
        places = [axes.pixel(handle.x, handle.y) for handle in self.handles]
        painter.setPen(Qt.PenStyle.NoPen)  # two fills take a fraction of a stroke's time
        colours, size = theme.current(), self._radius
        for index, place in enumerate(places):
            self._paint_handle(painter, index, place, axes.area, colours, size)
        self.written = self._labels(places, axes)
        backing = QColor(colours.base)
        backing.setAlphaF(0.7)  # so that a curve behind the words does not strike them out
        for words, box, quiet in self.written:
            painter.fillRect(box.adjusted(0, 1, 0, -1).toRect(), backing)
            painter.setPen(QColor(colours.faint if quiet else colours.text))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)

    def paint_beneath_handles(self, painter: QPainter, axes: Axes) -> None:
        """For a subclass."""

    def other_marks(self, axes: Axes) -> list[tuple[QPointF, str]]:
        """What a subclass paints, and wants labelled and kept clear as handles are."""
        return []

    @property
    def _radius(self) -> float:
        return _RADIUS * max(1, self.fontMetrics().height() / 18)

    def _is_quiet(self, index: int) -> bool:
        return self.handles[index].quiet and index not in (self.selected, self.hovered)

    def _paint_handle(
        self,
        painter: QPainter,
        index: int,
        place: QPointF,
        area: QRectF,
        colours: theme.Theme,
        size: float,
    ) -> None:
        handle, centre = self.handles[index], _within(area, place)
        chosen, quiet = index == self.selected, self._is_quiet(index)
        ink = QColor(colours.faint) if quiet else colours.ink(int(chosen or handle.lit))
        radius = size + (-1.5 if quiet else chosen or index == self.hovered)
        held = chosen and self._grip is not None
        if held or handle.lit or index == self.hovered:
            halo = QColor(ink)
            halo.setAlphaF(0.35 if held else 0.2)
            painter.setBrush(halo)
            painter.drawEllipse(centre, radius + 5 + 2 * held, radius + 5 + 2 * held)
        base = QColor(colours.base)
        rim, body = (base, ink) if area.contains(place) else (ink, base)
        for colour, reach in ((rim, radius + 0.75), (body, radius - 0.75)):
            painter.setBrush(colour)
            draw = painter.drawRect if handle.shape == "square" else painter.drawEllipse
            draw(_square(centre, reach))

    def _labels(self, places: list[QPointF], axes: Axes) -> list[tuple[str, QRectF, bool]]:
        """The handle in use comes first, so that its label always finds room."""
        area, metrics = axes.area, self.fontMetrics()
        wanted = [(place, words, False) for place, words in self.other_marks(axes)]
        for index, (handle, place) in enumerate(zip(self.handles, places, strict=True)):
            words = handle.label
            is_off = not area.left() <= place.x() <= area.right()
            if words and is_off and not words.startswith("at "):
                words = f"{words}, at {readable(handle.x, 3)}"
            turn = 0 if index in (self.selected, self.hovered) else len(wanted)
            wanted.insert(turn, (_within(area, place), words, self._is_quiet(index)))
        radius = self._radius + 1
        marks = [_square(place, radius) for place, _, _ in wanted]
        room = LabelRoom(area, marks + self._caption_boxes(axes))
        written = []
        for place, words, quiet in wanted:
            size = QSizeF(metrics.horizontalAdvance(words) + 2, metrics.height())
            if words and (box := room.place(place, size)):
                written.append((words, box, quiet))
        return written

    def _caption_boxes(self, axes: Axes) -> list[QRectF]:
        boxes, metrics = [], self.fontMetrics()
        for layer in self.figure.layers if self.figure else ():
            if isinstance(layer, Caption):
                boxes.append(QRectF(0, 0, metrics.horizontalAdvance(layer.text), metrics.height()))
                boxes[-1].moveCenter(axes.pixel(layer.x, layer.y))
        return boxes

    def _hover(self, index: int) -> None:
        if index != self.hovered:
            self.hovered = index
            self.viewport().update()

    def _point_at(self, pixel: QPointF) -> Qt.CursorShape:
        """Show what a press here would take hold of, and give the cursor that says so."""
        self._hover(self._handle_at(pixel))
        return Qt.CursorShape.OpenHandCursor if self.hovered >= 0 else Qt.CursorShape.ArrowCursor

    def _pick(self, index: int) -> None:
        self.select(index)
        self.picked.emit(index)

    def _leave(self) -> None:
        """A key or a finished job can change the page under a drag."""
        if self.dragging:
            self._abandon()

    def _abandon(self) -> None:
        self.let_go()
        self.abandoned.emit()

    def _shifted(self, handle: Handle, pixels: QPointF) -> tuple[float, float]:
        axes = self.axes
        corner = axes.area.topLeft()
        (x0, y0), (x1, y1) = map(axes.value, (corner, corner + pixels))
        y = handle.y + (y1 - y0)
        if not (self.figure and self.figure.x_log):
            return handle.x + (x1 - x0), y
        if handle.x > 0:
            return handle.x * (x1 / x0), y
        return x1 if pixels.x() > 0 else handle.x, y  # 0 is drawn at the edge, and comes from there

    def _handle_at(self, pixel: QPointF) -> int:
        """The nearest within reach, the selected one winning where several coincide."""
        reaches = [
            ((self.handle_pixel(index) - pixel).manhattanLength() - (index == self.selected), index)
            for index in range(len(self.handles))
        ]
        distance, index = min(reaches, default=(0, -1))
        return index if distance <= _REACH * max(1, self.fontMetrics().height() / 18) else -1


def _within(area: QRectF, pixel: QPointF) -> QPointF:
    if area.contains(pixel):
        return pixel
    x, y = pixel.x(), pixel.y()
    return QPointF(min(max(x, area.left()), area.right()), min(max(y, area.top()), area.bottom()))


def _square(centre: QPointF, reach: float) -> QRectF:
    return QRectF(centre.x() - reach, centre.y() - reach, 2 * reach, 2 * reach)
