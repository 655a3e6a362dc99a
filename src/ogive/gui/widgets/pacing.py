"""Doing something no more often than the eye can follow, and always once more at the end."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer


class Paced(QObject):
    def __init__(self, action: Callable[[], None], parent: QObject, pause_ms: int = 40) -> None:
        super().__init__(parent)
        self._action = action
        self._is_due = False
        self._pause = QTimer(self, singleShot=True, interval=pause_ms)
        self._pause.timeout.connect(self.catch_up)

    def ask(self) -> None:
        self._is_due = True
        if not self._pause.isActive():
            self.catch_up()

    def catch_up(self) -> None:
        if self._is_due:
            self._is_due = False
            self._action()
            self._pause.start()

    def withdraw(self) -> None:
        self._is_due = False
