"""The pane of a guided lab, which asks its questions and moves on as each step is done."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer, QUrl, Signal
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QProgressBar,
    QSizePolicy,
    QTabBar,
)

from ogive.core.errors import OgiveError
from ogive.gui.panels.labs.answer_box import AnswerBox
from ogive.gui.panels.labs.handing_in import hand_in
from ogive.gui.panels.labs.pointer import Pointer
from ogive.gui.panels.labs.reader import Reader
from ogive.gui.shell.files import Files
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import button, column, label, row, set_look
from ogive.gui.widgets.cards import Card
from ogive.gui.workspace import Workspace
from ogive.project.labs import edits
from ogive.project.labs.lab import Lab, Step, checked_student, parse_lab, title_of
from ogive.project.labs.record import LabWork
from ogive.project.labs.scoring import Outcome, outcomes
from ogive.project.state import Project
from ogive.views.labs.progress import lab_progress, named_controls, plain, rule_of

_WIDTH = 288
"""The most that leaves the widest page whole on a screen of 1366 pixels."""
_PAUSE_MS = 400
"""Typing goes into the project after this long without a key, since that refreshes the page."""
_SPENT_ONCE_USED = QAbstractButton, QComboBox, QTabBar
"""A question takes the keyboard from these, but not from a field or a plot."""
_WHO = Step("**Your name or student number**, as your instructor knows it.", "number")
_WHY_WHO = "Your data are made from it, and are the same each time."


class LabPane(Card):
    """It holds the work itself, and puts it back into the project, so that Undo leaves it be."""

    toggled = Signal()

    def __init__(self, workspace: Workspace, files: Files) -> None:
        super().__init__()
        self._workspace, self._files = workspace, files
        self.lab: Lab | None = None
        self.work = LabWork("")
        self._awaited: Path | None = None
        """A lab that begins once the student has given a name."""
        self._is_signing = False
        self._asked: tuple[object, ...] = ()
        self._judged: tuple[Project, LabWork, list[Outcome]] | None = None
        self._sentence = ""
        self._keeping = QTimer(self, singleShot=True)
        self._keeping.timeout.connect(self._keep)
        self.pointer = Pointer(self)
        self._lay_out()
        self.hide()
        workspace.document.emptied.connect(self._forget)
        files.replaced.connect(self._resume)
        files.lab_wanted.connect(self._resume)
        files.student_wanted.connect(self._ask_student)

    @property
    def outcomes(self) -> list[Outcome]:
        project, judged = self._workspace.document.committed, self._judged
        if not (judged and judged[0] is project and judged[1] is self.work):
            found = outcomes(self.lab, self.work, project) if self.lab else []
            judged = self._judged = project, self.work, found
        return judged[2]

    @property
    def done(self) -> int:
        return sum(each.state not in ("open", "skipped") for each in self.outcomes)

    def follow(self, sentence: str) -> None:
        self._sentence = sentence
        if self.lab:
            self._move_on(self.work)

    def _lay_out(self) -> None:
        self._title, self._count = label(look="heading", wrap=True), label(look="faint")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Steps done")
        self._bar.setFixedHeight(SMALL_GAP)
        self.text = Reader()
        self.text.anchorClicked.connect(self._reopen)
        self.box = AnswerBox(self._submit)
        self.box.words.textChanged.connect(self._note_draft)
        self.remark = label(wrap=True)
        self._answer = button("Answer", self._submit)
        self._hint = button("Hint", self._show_hint, look="link")
        self._skip = button("Skip", self._skip_step, "Leave this step for later", "link")
        self._hand_in = button("Hand in…", self._sign, "Save your work, and a PDF of it")
        close = button("Close", self._close, "Your work is kept; the Help menu shows it again")
        commands = row(self._answer, None, self._hint, self._skip)
        commands.setSpacing(0)
        heading = row(self._title, grow=self._title)
        parts = heading, self._bar, self.text, self.box, self.remark, commands
        self._student = label(look="faint")
        self._student.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._student.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        foot = row(self._hand_in, close, self._student, grow=self._student)
        heading.addWidget(self._count)
        self.setLayout(column(*parts, None, foot, margin=GAP))
        self.setFixedWidth(_WIDTH)

    def _forget(self) -> None:
        self.lab, self._judged = None, None
        self._close()

    def _resume(self) -> None:
        self._awaited, self._is_signing = None, False
        if not self.lab and (work := self._workspace.document.committed.lab):
            try:
                self.lab, self.work = parse_lab(work.text, work.name, work.student), work
            except OgiveError as error:
                self._workspace.complain(error)
        if self.lab:
            self._set_shown(True)
            self._move_on(self.work)
            self._take_focus()

    def _ask_student(self, path: Path) -> None:
        self._awaited = path
        self._set_shown(True)
        self._show()
        self.box.line.setFocus()

    def _close(self) -> None:
        self._awaited, self._is_signing, self._asked = None, False, ()
        self.pointer.point_at(())
        self._set_shown(False)

    def _set_shown(self, is_shown: bool) -> None:
        self.setVisible(is_shown)
        self.toggled.emit()

    def _submit(self) -> None:
        project = self._workspace.document.committed
        try:
            if self._awaited or self._is_signing:
                self._take_student(checked_student(self.box.answer))
            elif self.lab:
                self._move_on(edits.answered(self.lab, self.work, project, self.box.answer))
        except OgiveError as error:
            self._remark(str(error))

    def _take_student(self, student: str) -> None:
        QSettings().setValue("student", student)
        if self._awaited:
            self._files.open_lab(self._awaited, student)
        else:
            self._is_signing = False
            self._move_on(replace(self.work, student=student))
            self._sign()

    def _sign(self) -> None:
        """A lab that gives everyone the same data has not yet asked who the student is."""
        try:
            self._move_on(edits.with_drafts_given(self.work))
        except OgiveError as error:
            self._remark(str(error))
            return
        if self.lab and self.work.student:
            self._keep()
            hand_in(self._workspace, self._files, self.lab, self.work)
        else:
            self._is_signing = True
            self._show()

    def _note_draft(self) -> None:
        if self.lab and (index := edits.current_step(self.lab, self.work)) is not None:
            self.work = edits.drafted(self.work, index, self.box.words.toPlainText())
            self._keeping.start(_PAUSE_MS)

    def _skip_step(self) -> None:
        if self.lab:
            self._move_on(edits.skipped(self.lab, self.work))

    def _reopen(self, link: QUrl) -> None:
        index = int(link.fragment()) if link.fragment().isdecimal() else len(self.outcomes)
        if index < len(self.outcomes) and (outcome := self.outcomes[index]).may_retry:
            work = edits.reopened(self.work, index)
            if outcome.state == "written":
                work = edits.drafted(work, index, outcome.answer)
            self._move_on(work)

    def _show_hint(self) -> None:
        if self.lab and (index := edits.current_step(self.lab, self.work)) is not None:
            self._remark(plain(self.lab.steps[index].hint))

    def _remark(self, text: str) -> None:
        self.remark.setText(text)
        self.remark.setVisible(bool(text))

    def _move_on(self, work: LabWork) -> None:
        assert self.lab
        workspace = self._workspace
        facts = {
            "page": workspace.place.page,
            "tab": workspace.place.tab,
            "sentence": self._sentence,
            "did": workspace.document.history.undoText(),
        }
        self.work = edits.followed(self.lab, work, workspace.document.committed, facts)
        if workspace.document.committed.lab != self.work:
            self._keeping.start(0)  # not now, since this may be the middle of an undo
        if not self.isHidden():
            self._show()

    def _keep(self) -> None:
        document, notice = self._workspace.document, self._workspace.notice
        is_dragging = document.project is not document.committed
        if self.lab and document.committed.lab != self.work and not is_dragging:
            document.restore(replace(document.committed, lab=self.work))
            self._workspace.say(notice)

    def _show(self) -> None:
        is_naming = bool(self._awaited or self._is_signing)
        for part in (self._bar, self._count, self._hand_in):
            part.setVisible(not is_naming)
        self._student.setText("" if is_naming else self.work.student)
        if self._awaited:
            self._title.setText(title_of(self._awaited))
            self.text.show_text("", f"{_WHO.text} {_WHY_WHO}")
            self._ask(_WHO, "Begin")
        elif self._is_signing:
            self.text.show_text("", _WHO.text)
            self._ask(_WHO, "Hand in")
        elif self.lab:
            progress = lab_progress(self.lab, self.outcomes)
            self._title.setText(self.lab.title)
            self.text.show_text(progress.behind, progress.now)
            self._bar.setRange(0, len(self.lab.steps))
            self._bar.setValue(progress.finished)
            self._count.setText(progress.count)
            self._ask(progress.step, "Answer")

    def _ask(self, step: Step | None, verb: str) -> None:
        """What is half typed stays while the step does."""
        if self._asked and self._asked[0] is step and self._asked[1] == verb:
            return
        self._asked = step, verb
        focus = QApplication.focusWidget() or self.window()
        self.box.ask(step, self._draft(step))
        self._remark(rule_of(step) if step else "")
        self._answer.setText(verb)
        self._answer.setVisible(step is not None and step.kind != "done")
        self._hint.setVisible(bool(step and step.hint))
        self._skip.setVisible(step is not None and step is not _WHO)
        self.pointer.point_at(named_controls(step) if step else ())
        set_look(self._hand_in, "" if step else "primary")
        is_spent = isinstance(focus, _SPENT_ONCE_USED)
        if self.isAncestorOf(focus) or (is_spent and not self.box.isHidden()):
            self._take_focus()

    def _take_focus(self) -> None:
        if self.box.isHidden():
            self.text.setFocus()  # else it falls on Skip, which the next key would press
        else:
            self.box.take_focus()

    def _draft(self, step: Step | None) -> str:
        if step is _WHO:
            return str(QSettings().value("student", ""))
        index = edits.current_step(self.lab, self.work) if self.lab else None
        return "" if index is None else self.work.draft(index)
