"""What a panel shows while it lacks something: a picture of it, a sentence and a button."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QStackedWidget, QWidget

from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import Part, boxed, column, fit_only, label, row
from ogive.gui.widgets.thumbnails import paint_thumbnail, stored_thumbnails


def placeholder() -> QLabel:
    """Stands where a picture will be, to say why there is none."""
    made = label(look="placeholder", wrap=True)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    return made


class _Preview(QWidget):
    """A faint picture of what a page will hold."""

    def __init__(self, picture: str) -> None:
        super().__init__()
        self._picture = stored_thumbnails()[picture]
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Maximum)

    def sizeHint(self) -> QSize:
        return QSize(400, 168)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setOpacity(0.55)
            paint_thumbnail(painter, QRectF(self.rect()).adjusted(4, 4, -4, -4), self._picture)


class OrEmpty(QStackedWidget):
    def __init__(self, content: QWidget, need: str, *cures: Part, picture: str = "curve") -> None:
        super().__init__()
        text = label(need, wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        text.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 66)
        lines = (row(None, *parts, None) for parts in ([_Preview(picture)], [text], cures))
        layout = column(None, *lines, None, margin=2 * GAP)
        layout.setSpacing(2 * GAP)
        self.addWidget(content)
        self.addWidget(boxed(layout))

    def set_empty(self, empty: bool) -> None:
        if int(empty) == self.currentIndex():
            return
        self.setCurrentIndex(int(empty))
        fit_only(self.currentWidget(), filter(None, map(self.widget, range(self.count()))))
        self.updateGeometry()  # the parent's layout has cached the other side's least size
