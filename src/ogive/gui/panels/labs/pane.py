"""The side pane of a guided lab, which moves on as each step is done."""

from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QTextBrowser

from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import button, column, label, row
from ogive.gui.widgets.cards import Card
from ogive.gui.workspace import Workspace
from ogive.project.labs.lab import Lab
from ogive.views.labs.progress import lab_progress


class LabPane(Card):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.lab: Lab | None = None
        self.done = 0
        self._title, self._count = label(look="heading", wrap=True), label(look="faint")
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Lab")
        self._skip = button("Skip", self._advance, "Go on without doing this step")
        self.text.setStyleSheet("QTextBrowser { border: none; padding: 0; }")
        self.text.document().setDocumentMargin(0)
        # Its usual height would push the last pages out of the list above.
        self.text.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Steps done")
        self._bar.setFixedHeight(SMALL_GAP)
        commands = row(self._count, None, self._skip, button("Close", self.leave))
        commands.setSpacing(SMALL_GAP)
        layout = column(self._title, self._bar, self.text, commands, margin=GAP)
        layout.setSpacing(SMALL_GAP)
        self.setLayout(layout)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 27)
        self.hide()

    def begin(self, lab: Lab) -> None:
        self.lab, self.done = lab, 0
        self._title.setText(lab.title)
        self._write()
        self.show()

    def leave(self) -> None:
        self.lab = None
        self.hide()

    def follow(self, sentence: str) -> None:
        """Steps are taken in order, and stay ticked."""
        workspace = self._workspace
        facts = {
            "page": workspace.place.page,
            "tab": workspace.place.tab,
            "sentence": sentence,
            "did": workspace.document.history.undoText(),
        }
        while (
            self.lab
            and self.done < len(self.lab.steps)
            and self.lab.steps[self.done].is_done(workspace.document.committed, facts)
        ):
            self._advance()

    def _advance(self) -> None:
        self.done += 1
        self._write()

    def _write(self) -> None:
        assert self.lab
        progress = lab_progress(self.lab, self.done)
        features = QTextDocument.MarkdownFeature
        self.text.document().setMarkdown(
            progress.markdown, features.MarkdownDialectGitHub | features.MarkdownNoHTML
        )
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        self._bar.setRange(0, len(self.lab.steps))
        self._bar.setValue(self.done)
        self._count.setText(progress.count)
        self._skip.setEnabled(progress.can_skip)
