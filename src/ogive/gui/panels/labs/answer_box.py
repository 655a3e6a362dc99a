"""Where a lab's question is answered: by a number, a choice or a few words."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QLineEdit, QPlainTextEdit, QRadioButton, QWidget

from ogive.gui.theme import SMALL_GAP
from ogive.gui.widgets.basics import boxed, column, row
from ogive.project.labs.lab import Step
from ogive.views.labs.progress import plain


class _OptionText(QLabel):
    """A radio button's own text cannot wrap."""

    def __init__(self, text: str, radio: QRadioButton) -> None:
        super().__init__(wordWrap=True)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self._radio = radio

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._radio.click()


class AnswerBox(QWidget):
    def __init__(self, submit: Callable[[], object]) -> None:
        super().__init__()
        self.line = QLineEdit()
        self.line.setAccessibleName("Your answer")
        self.line.returnPressed.connect(submit)
        self.words = QPlainTextEdit(tabChangesFocus=True, placeholderText="A sentence or two")
        self.words.setAccessibleName("Your explanation")
        self.words.setFixedHeight(6 * self.fontMetrics().lineSpacing())
        self.options: dict[str, QRadioButton] = {}
        self._listed = QWidget()
        self._layout = column(self.line, self.words, self._listed)
        self.setLayout(self._layout)

    @property
    def answer(self) -> str:
        if self.options:
            return next((text for text, radio in self.options.items() if radio.isChecked()), "")
        return self.line.text() if self.words.isHidden() else self.words.toPlainText()

    def ask(self, step: Step | None, draft: str = "") -> None:
        self.setVisible(step is not None and step.kind != "done")
        kind, options = (step.kind, step.options) if step else ("", ())
        self.line.setText(draft)
        self.line.setVisible(kind in ("number", "predict") and not options)
        with QSignalBlocker(self.words):
            self.words.setPlainText(draft)
        self.words.setVisible(kind == "words")
        self._list(options)

    def take_focus(self) -> None:
        fields = (*self.options.values(), self.line, self.words)
        next(field for field in fields if field.isVisibleTo(self)).setFocus()

    def _list(self, options: tuple[str, ...]) -> None:
        self.options = {text: QRadioButton() for text in options}
        rows = column()
        rows.setSpacing(SMALL_GAP)
        for text, radio in self.options.items():
            radio.setAccessibleName(plain(text))
            words = _OptionText(plain(text), radio)
            line = row(radio, words, grow=words)
            line.setSpacing(SMALL_GAP)
            rows.addLayout(line)
        old, self._listed = self._listed, boxed(rows)
        self._layout.replaceWidget(old, self._listed)
        old.hide()
        old.deleteLater()
        self._listed.setVisible(bool(options))
