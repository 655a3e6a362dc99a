"""The stage alone, full screen and in large type."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QCloseEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget

from ogive.gui.widgets.basics import button, column, row
from ogive.gui.widgets.message_bar import MessageBar
from ogive.gui.workspace import Workspace


class Presentation(QWidget):
    def __init__(
        self,
        owner: QWidget,
        workspace: Workspace,
        stage: QWidget,
        turn: Callable[[], None],
        move_on: Callable[[], None],
        reveal: Callable[[], None],
        ended: Callable[[], None],
    ) -> None:
        super().__init__(owner, Qt.WindowType.Window)
        self._ended = ended
        self.setWindowTitle("Ogive")
        self.message_bar = MessageBar()
        self.reveal_button = button("Reveal", reveal, look="primary")
        self.expert_button = button("Next expert", turn)
        self.quantity_button = button("Next quantity", move_on)
        leave = button("Leave (Esc)", self.close)
        footer = row(None, self.reveal_button, self.expert_button, self.quantity_button, leave)
        self.setLayout(column(stage, self.message_bar, footer, margin=20, grow=stage))
        points = max(15, self.screen().size().height() // 48)
        self.setStyleSheet(f"QWidget {{ font-size: {points}pt; }}")
        history = workspace.document.history
        for keys, command in (
            (QKeySequence.StandardKey.Undo, history.undo),
            (QKeySequence.StandardKey.Redo, history.redo),
        ):
            action = QAction(self)
            action.setShortcuts(keys)
            action.triggered.connect(command)
            self.addAction(action)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._ended()
