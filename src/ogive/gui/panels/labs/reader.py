"""A lab's text: what is behind the student, and then the step to do, on a tint."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QColor, QTextCursor, QTextDocument, QTextFrameFormat
from PySide6.QtWidgets import QSizePolicy, QTextBrowser

from ogive.gui import theme
from ogive.gui.theme import GAP

_Feature = QTextDocument.MarkdownFeature
_MARKDOWN = _Feature.MarkdownDialectGitHub | _Feature.MarkdownNoHTML


class Reader(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._shown = "", ""
        self.setAccessibleName("Lab")
        self.setStyleSheet("QTextBrowser { border: none; padding: 0; }")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self.document().setDocumentMargin(0)
        self.document().documentLayout().documentSizeChanged.connect(self.updateGeometry)
        self.verticalScrollBar().rangeChanged.connect(self._scroll_to_step)

    def show_text(self, behind: str, now: str) -> None:
        if (behind, now) != self._shown:
            self._shown = behind, now
            self._write()

    def sizeHint(self) -> QSize:
        """No taller than its text, so that the answer goes right under the question."""
        return QSize(0, int(self.document().size().height()) + 2)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and any(getattr(self, "_shown", ())):
            self._write()

    def _write(self) -> None:
        behind, now = self._shown
        self.document().setMarkdown(behind, _MARKDOWN)
        cursor = QTextCursor(self.document())
        cursor.movePosition(QTextCursor.MoveOperation.End)
        frame = QTextFrameFormat()
        frame.setBackground(QColor(theme.current().tints[0]))
        frame.setPadding(GAP)
        frame.setTopMargin(GAP if behind else 0)
        cursor.insertFrame(frame)
        cursor.insertMarkdown(now, _MARKDOWN)
        self.document().lastBlock().setVisible(False)
        self._scroll_to_step()

    def _scroll_to_step(self) -> None:
        """To the end, unless that would hide the beginning of the step."""
        if frames := self.document().rootFrame().childFrames():
            top = self.document().documentLayout().frameBoundingRect(frames[-1]).top()
            self.verticalScrollBar().setValue(int(top))
