"""Text fields that commit on Enter, and keep what was typed when it is refused."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from ogive.core.errors import OgiveError
from ogive.gui.widgets.basics import plain_tip, set_look
from ogive.gui.workspace import Workspace


class Field(QLineEdit):
    """`commit` takes the text. It refuses by raising OgiveError or by returning False."""

    def __init__(
        self,
        workspace: Workspace,
        name: str,
        commit: Callable[[str], bool | None],
        tip: str = "",
        width: int = 0,
    ) -> None:
        super().__init__()
        self._workspace, self._commit = workspace, commit
        self._shown: tuple[str, str] = "", ""
        self.setAccessibleName(name)
        self.setToolTip(plain_tip(tip))
        if width:
            self.setFixedWidth(width * self.fontMetrics().horizontalAdvance("0") + 12)
        self.editingFinished.connect(self._finish)

    def show_text(self, text: str) -> None:
        """Show the project's value. Typing is kept unless that value or its owner has changed."""
        shown = text, self._workspace.place.key
        if shown != self._shown:
            self._shown = shown
            self._revert()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown[0]:
            self._revert()
            self._workspace.say(None)
        else:
            super().keyPressEvent(event)

    def _revert(self) -> None:
        self.setText(self._shown[0])
        self.setCursorPosition(0)
        set_look(self, "")

    def _finish(self) -> None:
        if not self.isModified():
            return
        self.setModified(False)
        try:
            accepted = self._commit(self.text()) is not False
        except OgiveError as error:
            self._workspace.complain(error)
            accepted = False
        if accepted:
            self._revert()
        else:
            set_look(self, "wrong")
