"""A heading that shows or hides what is under it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QSizePolicy, QWidget

from ogive.gui.widgets.basics import column, fold_button, label, plain_tip, row


class Fold(QWidget):
    """Beside the heading is a summary, so that nothing in force is hidden by folding."""

    def __init__(self, title: str, tip: str) -> None:
        super().__init__()
        self._body = QWidget()
        self.heading = fold_button(title, self._body, tip)
        self.summary = ""
        self._label = label(look="faint")
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    @property
    def is_open(self) -> bool:
        return self.heading.isChecked()

    def fill(self, content: QLayout) -> None:
        content.setContentsMargins(18, 0, 0, 6)
        self._body.setLayout(content)
        self.setLayout(column(row(self.heading, self._label, grow=self._label), self._body))

    def summarise(self, text: str) -> None:
        self.summary = text
        self._label.setToolTip(plain_tip(text))
        room = self.width() - self.heading.sizeHint().width() - 12
        self._label.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.summarise(self.summary)
