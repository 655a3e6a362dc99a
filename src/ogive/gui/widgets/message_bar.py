"""Shows a `Message`, with its buttons."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy

from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import button, row, set_look
from ogive.gui.widgets.live_text import LiveText
from ogive.views.message import Message

_MARKS = {"info": "", "warning": "⚠ ", "error": "✖ "}  # so that colour is not the only sign


class MessageBar(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.message = Message("")
        self.buttons: list[QPushButton] = []
        self._text = LiveText(lines=2)
        copy = QAction("Copy", self)
        copy.triggered.connect(lambda: QGuiApplication.clipboard().setText(self.message.text))
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._row = row(self._text, grow=self._text)
        self._row.setContentsMargins(GAP + SMALL_GAP, SMALL_GAP, GAP, SMALL_GAP)
        self.setLayout(self._row)
        # Or a page with wrapped labels would keep its height, and cut off a third line.
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_message(self, message: Message) -> None:
        before, self.message = self.message, message
        self._text.setText(_MARKS[message.level] + message.text)
        set_look(self, message.level)
        if [text for text, _ in before.offers] != [text for text, _ in message.offers]:
            for old in self.buttons:
                old.hide()
                old.deleteLater()
            self.buttons = [self._offer(index) for index in range(len(message.offers))]

    def _offer(self, index: int) -> QPushButton:
        made = button(self.message.offers[index][0], lambda: self.message.offers[index][1]())
        # Unless it is aligned, a button's fixed height is the limit of its whole row.
        self._row.addWidget(made, 0, Qt.AlignmentFlag.AlignVCenter)
        made.show()
        return made
