"""Text fields that commit on Enter, and keep what was typed when it is refused."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit

from ogive.core.errors import OgiveError
from ogive.gui.widgets.basics import plain_tip, set_look
from ogive.gui.widgets.retyping import Correction, entering
from ogive.gui.workspace import Workspace


def commit_typing() -> None:
    """Menus, toolbars and shortcuts leave the focus where it is, and so what is typed there."""
    if isinstance(editor := QApplication.focusWidget(), QLineEdit) and editor.isModified():
        editor.clearFocus()
        if editor.isVisible():
            editor.setFocus()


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
        self._shown: tuple[str, object] = "", ""
        self.is_refused = False
        self.setAccessibleName(name)
        self.setToolTip(plain_tip(tip))
        if width:
            self.setFixedWidth(width * self.fontMetrics().horizontalAdvance("0") + 14)
        self.editingFinished.connect(self._finish)
        workspace.leaving.connect(self._abandon)

    def show_text(self, text: str, owner: object = None) -> None:
        """Show the project's value. Typing is kept unless that value or its owner has changed."""
        shown = text, (self._workspace.identify(self._workspace.place.key), owner)
        if shown != self._shown:
            self._shown = shown
            self._revert()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown[0]:
            self._revert()
            self._workspace.say(None)
        else:
            super().keyPressEvent(event)

    def _abandon(self) -> None:
        """A job or an undo can move the page in mid-word, and the text is not for the next one."""
        if self.isModified():
            self._revert()

    def _revert(self) -> None:
        self.setText(self._shown[0])
        self.setCursorPosition(0)
        self.is_refused = False
        set_look(self, "")

    def _retype(self, correct: Correction) -> None:
        self._workspace.say(None)
        if self.is_refused:
            self.setText(correct(self.text()))
            self.setModified(True)
            self._finish()

    def _finish(self) -> None:
        if not self.isModified():
            return
        self.setModified(False)
        with entering(self._retype, self):
            try:
                accepted = self._commit(self.text()) is not False
            except OgiveError as error:
                self._workspace.complain(error)
                accepted = False
        if accepted:
            look = self.property("look") if not self.is_refused else ""
            self._revert()
            set_look(self, look)  # its owner may have marked the new value
        else:
            self.is_refused = True
            set_look(self, "wrong")
        if self.hasFocus():
            self.selectAll()  # so that a second try replaces the first


class Notes(QPlainTextEdit):
    """Several lines, committed as they are typed so that none is lost, in one undo step."""

    def __init__(
        self, workspace: Workspace, name: str, commit: Callable[[str, object], object]
    ) -> None:
        super().__init__(tabChangesFocus=True, undoRedoEnabled=False)
        self.setAccessibleName(name)
        self.textChanged.connect(lambda: commit(self.toPlainText(), (workspace.place, name)))

    def show_text(self, text: str) -> None:
        if text != self.toPlainText():
            with QSignalBlocker(self):
                self.setPlainText(text)
