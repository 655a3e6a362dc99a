"""What a panel shows while it lacks something: what it needs, and the button that gets it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QStackedWidget, QWidget

from ogive.gui.widgets.basics import Part, boxed, column, fit_only, label, row


def placeholder() -> QLabel:
    """Stands where a picture will be, to say why there is none."""
    made = label(look="placeholder", wrap=True)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    return made


class OrEmpty(QStackedWidget):
    def __init__(self, content: QWidget, need: str, *cures: Part) -> None:
        super().__init__()
        text = label(need, wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(content)
        self.addWidget(boxed(column(None, text, row(None, *cures, None), None, margin=40)))

    def set_empty(self, empty: bool) -> None:
        if int(empty) == self.currentIndex():
            return
        self.setCurrentIndex(int(empty))
        fit_only(self.currentWidget(), filter(None, map(self.widget, range(self.count()))))
        self.updateGeometry()  # the parent's layout has cached the other side's least size
