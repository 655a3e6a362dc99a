"""What a panel shows while it lacks something: what it needs, and the button that gets it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from ogive.gui.widgets.basics import Part, boxed, column, label, row


class OrEmpty(QStackedWidget):
    def __init__(self, content: QWidget, need: str, *cures: Part) -> None:
        super().__init__()
        text = label(need, wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(content)
        self.addWidget(boxed(column(None, text, row(None, *cures, None), None, margin=40)))

    def set_empty(self, empty: bool) -> None:
        self.setCurrentIndex(int(empty))
