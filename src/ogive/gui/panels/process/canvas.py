"""The diagram of a process on screen, to be clicked, zoomed and kept as a picture."""

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QWheelEvent,
)
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from ogive.core.process.spec import LEAVES
from ogive.gui import theme
from ogive.gui.plots import export
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.workspace import Workspace
from ogive.views.process.diagram import Diagram, Pick
from ogive.views.process.svg import Colours, diagram_svg

ZOOM_STEP = 1.25
_LARGEST_FIT, _LARGEST = 1.3, 3.0
_LEGIBLE = 0.8
"""While a card takes part of the room, the diagram scrolls rather than shrink below this."""
_DRAG_PIXELS = 4
_Key = Qt.Key


class Canvas(QWidget):
    picked = Signal(str)
    """With the part of a `Pick`."""
    deleting = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.diagram: Diagram | None = None
        self._renderer = QSvgRenderer(self)
        self._drawn_for: theme.Theme | None = None
        self._zoom: float | None = None
        self._focus = QPointF()
        """The point of the diagram that is kept in the middle, as far as its edges allow."""
        self._pressed: tuple[QPointF, QPointF] | None = None
        self._dragged = False
        self.setAccessibleName("Process diagram")
        self.setAccessibleDescription("Left and right choose a station; up and down, its arrows")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(200, 120)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_diagram(self, diagram: Diagram | None) -> None:
        before, self.diagram, self._drawn_for = self.diagram, diagram, None
        node = diagram and diagram.node(diagram.picked.station)
        if diagram is None:
            self._zoom = None
        elif node and (not before or before.picked.station != node.name):
            self._focus = QPointF(*node.box.centre)
        self.update()

    def pixel(self, x: float, y: float) -> QPointF:
        return self._area().topLeft() + QPointF(x, y) * self.scale

    @property
    def scale(self) -> float:
        is_beside_card = self.diagram is not None and bool(self.diagram.picked.station)
        return self._zoom or max(self._fit(), _LEGIBLE if is_beside_card else 0)

    def zoom(self, factor: float) -> None:
        self._focus = self._point(QRectF(self.rect()).center())
        self._zoom = min(max(self.scale * factor, self._fit()), _LARGEST)
        self.update()

    def show_all(self) -> None:
        self._zoom = None if self._fit() >= _LEGIBLE or not self._pick().station else self._fit()
        self.update()

    def viewport(self) -> QWidget:
        return self

    def paint_whole(self, painter: QPainter) -> None:
        area = QRectF(0, 0, *(self._fit() * side for side in self._size()))
        area.moveCenter(QRectF(self.rect()).center())
        self._paint(painter, area)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._paint(painter, self._area())
            if self.hasFocus() and not self._pick().station:
                painter.setPen(QPen(QColor(theme.current().outline), 1, Qt.PenStyle.DotLine))
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed = event.position(), self._point(QRectF(self.rect()).center())
            self._dragged = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed:
            moved = event.position() - self._pressed[0]
            self._dragged |= moved.manhattanLength() > _DRAG_PIXELS
            if self._dragged:
                self._focus = self._pressed[1] - moved / self.scale
                self.update()
        elif self.diagram:
            pick, shapes = self._under(event), Qt.CursorShape
            self.setCursor(shapes.PointingHandCursor if pick.station else shapes.ArrowCursor)
            self.setToolTip(plain_tip(self.diagram.tip(pick)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        if pressed and not self._dragged:
            self.picked.emit(self._under(event).part)

    def wheelEvent(self, event: QWheelEvent) -> None:
        held = self._point(event.position())
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120))
        self._focus = held - (event.position() - QRectF(self.rect()).center()) / self.scale

    def keyPressEvent(self, event: QKeyEvent) -> None:
        commands = {
            _Key.Key_Left: partial(self._step_stations, -1),
            _Key.Key_Right: partial(self._step_stations, 1),
            _Key.Key_Up: partial(self._step_arrows, -1),
            _Key.Key_Down: partial(self._step_arrows, 1),
            _Key.Key_Escape: partial(self.picked.emit, ""),
            _Key.Key_Delete: self.deleting.emit,
            _Key.Key_Plus: partial(self.zoom, ZOOM_STEP),
            _Key.Key_Equal: partial(self.zoom, ZOOM_STEP),
            _Key.Key_Minus: partial(self.zoom, 1 / ZOOM_STEP),
            _Key.Key_0: self.show_all,
        }
        command = next((each for key, each in commands.items() if key == event.key()), None)
        if event.matches(QKeySequence.StandardKey.Copy):
            export.copy_picture(self)
        elif callable(command):
            command()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy the picture", lambda: export.copy_picture(self))
        for suffix in ("png", "svg"):
            save = partial(export.ask_and_save, self, self._workspace, suffix)
            menu.addAction(f"Save as {suffix.upper()}…", save)
        menu.addAction("Reset view", self.show_all)
        menu.popup(event.globalPos())

    def _step_stations(self, step: int) -> None:
        if self.diagram:
            picks = [Pick(node.name) for node in self.diagram.nodes if node.name != LEAVES]
            self._step([Pick(), *picks], Pick(self._pick().station), step)

    def _step_arrows(self, step: int) -> None:
        if self.diagram and (station := self._pick().station):
            ways = [arrow.way for arrow in self.diagram.arrows if arrow.way.source == station]
            picks = [Pick(station, way.target) for way in reversed(ways)]
            self._step([Pick(station), *picks], self._pick(), step)

    def _step(self, picks: list[Pick], now: Pick, step: int) -> None:
        place = picks.index(now) if now in picks else 0
        self.picked.emit(picks[(place + step) % len(picks)].part)

    def _pick(self) -> Pick:
        return self.diagram.picked if self.diagram else Pick()

    def _under(self, event: QMouseEvent) -> Pick:
        point = self._point(event.position())
        return self.diagram.at((point.x(), point.y())) if self.diagram else Pick()

    def _size(self) -> tuple[float, float]:
        return self.diagram.size if self.diagram else (1.0, 1.0)

    def _fit(self) -> float:
        width, height = self._size()
        return min(self.width() / width, self.height() / height, _LARGEST_FIT)

    def _point(self, pixel: QPointF) -> QPointF:
        return (pixel - self._area().topLeft()) / self.scale

    def _area(self) -> QRectF:
        def start(length: float, room: float, focus: float) -> float:
            if length <= room:
                return (room - length) / 2
            return min(max(room / 2 - focus * self.scale, room - length), 0)

        width, height = (self.scale * side for side in self._size())
        left = start(width, self.width(), self._focus.x())
        return QRectF(left, start(height, self.height(), self._focus.y()), width, height)

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        now = theme.current()
        painter.fillRect(self.rect(), QColor(now.base))
        if not self.diagram:
            return
        if self._drawn_for is not now:
            self._drawn_for = now
            colours = Colours(*(getattr(now, name) for name in Colours._fields))
            svg = diagram_svg(self.diagram, colours, self.font().family())
            self._renderer.load(QByteArray(svg.encode()))
        self._renderer.render(painter, area)
