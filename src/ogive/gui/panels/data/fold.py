"""A heading that shows or hides what is under it."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QSizePolicy, QToolButton, QWidget

from ogive.gui.widgets.basics import boxed, column, label, plain_tip, row


class Fold(QWidget):
    """Beside the heading is a summary, so that nothing in force is hidden by folding."""

    def __init__(self, title: str, tip: str) -> None:
        super().__init__()
        self.heading = QToolButton()
        self.heading.setText(title)
        self.heading.setToolTip(plain_tip(tip))
        self.heading.setCheckable(True)
        self.heading.setAutoRaise(True)
        self.heading.setIconSize(QSize(10, 10))
        self.heading.setArrowType(Qt.ArrowType.RightArrow)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.summary = ""
        self._label = label(look="faint")
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    @property
    def is_open(self) -> bool:
        return self.heading.isChecked()

    def fill(self, content: QLayout) -> None:
        content.setContentsMargins(18, 0, 0, 6)
        body = boxed(content)
        self.setLayout(column(row(self.heading, self._label, grow=self._label), body))
        body.hide()
        self.heading.toggled.connect(body.setVisible)
        self.heading.toggled.connect(self._turn_arrow)

    def summarise(self, text: str) -> None:
        self.summary = text
        self._label.setToolTip(plain_tip(text))
        room = self.width() - self.heading.sizeHint().width() - 12
        self._label.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.summarise(self.summary)

    def _turn_arrow(self) -> None:
        self.heading.setArrowType(
            Qt.ArrowType.DownArrow if self.is_open else Qt.ArrowType.RightArrow
        )
