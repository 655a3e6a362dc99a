"""What every panel shares: the document, the jobs, the user's place and the latest notice."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from ogive.core.commas import AmbiguousNumber
from ogive.core.errors import OgiveError
from ogive.gui.background.jobs import Job, Jobs
from ogive.gui.document import Document, Place
from ogive.gui.widgets import retyping
from ogive.project.edits import Edit
from ogive.project.state import Input, Project
from ogive.views.message import Message


class Workspace(QObject):
    changed = Signal()
    """The project or the place is different."""
    noticed = Signal()
    leaving = Signal()
    """The place is about to change."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.jobs = Jobs(self)
        self.place = Place()
        self.notice: Message | None = None
        """Shown in place of the page's own sentence until the next edit or move."""
        self.document.changed.connect(self._follow_document)
        self.document.revisited.connect(self.go)
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            application.applicationStateChanged.connect(self._look_again)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def input(self) -> Input | None:
        """The input on screen, if one is."""
        return self.project.find_input(self.place.key)

    def identify(self, key: str) -> tuple[int, str]:
        """An id that no other project's input has, for a panel that remembers what it showed."""
        return self.document.loads, key

    def go(self, place: Place) -> None:
        if place != self.place and self._exists(place):
            self.leaving.emit()
            self.place = place
            self.document.abandon()
            self.notice = None
            self.changed.emit()

    def edit(self, label: str, edit: Edit, place: Place | None = None, run: object = None) -> bool:
        """Apply an undoable edit, or say why not. `place` is where undo should show it."""
        try:
            self.document.apply(label, edit, place or self.place, run)
        except OgiveError as error:
            self.complain(error)
            return False
        self.say(None)
        return True

    def amend(self, edit: Edit) -> None:
        """Apply an edit that the user did not just make, leaving any notice on screen."""
        notice = self.notice
        self.document.amend(edit)
        self.say(notice)

    def run(
        self,
        key: str,
        label: str,
        work: Callable[[Job], Any],
        done: Callable[[Any], None],
        basis: Callable[[Project], object] = lambda project: None,
        **callbacks: Any,
    ) -> None:
        """Start a job, which is cancelled if the part of the project that `basis` picks changes."""
        began = basis(self.document.committed)
        callbacks.setdefault("failed", self.complain)
        job = Job(key, label, work, done, **callbacks)
        job.still_wanted = lambda: basis(self.document.committed) == began
        self.say(None)
        self.jobs.start(job)

    def say(self, message: Message | None) -> None:
        if message != self.notice:
            self.notice = message
            self.noticed.emit()

    def speak_again(self) -> None:
        """Show the page's own sentence, which has changed though the project has not."""
        self.notice = None
        self.noticed.emit()

    def refuse(self, error: OgiveError) -> None:
        """For a value typed into a table, which must go back to the project's."""
        self.changed.emit()
        self.complain(error)

    def complain(self, error: BaseException) -> None:
        if isinstance(error, AmbiguousNumber):
            self._ask_which(error)
            return
        text = str(error)
        if not isinstance(error, OgiveError):
            text = (
                f"Ogive hit a fault of its own ({type(error).__name__}: {text}). Your project is "
                "unchanged and can be saved."
            )
        self.say(Message(text, "error"))

    def _look_again(self, state: Qt.ApplicationState) -> None:
        """The user may be back from editing the model's files, which makes its results stale."""
        model = self.project.model
        if state == Qt.ApplicationState.ApplicationActive and model and model.runs_code:
            self.changed.emit()

    def _ask_which(self, error: AmbiguousNumber) -> None:
        notice = Message(str(error), "warning")
        self.say(None)  # which withdraws an earlier question, even one in the same words
        self.say(notice)
        if question := retyping.ask(error, lambda: self.notice is notice):
            self.noticed.connect(question.follow)
            self.changed.connect(question.follow)

    def _follow_document(self) -> None:
        self.jobs.cancel_unwanted()
        if not self._exists(self.place):
            inputs, datasets = self.project.inputs, self.project.datasets
            near = [Place("data", d.id) for d in datasets] + [Place("input", i.id) for i in inputs]
            self.leaving.emit()
            self.place = near[-1] if near else Place()
        self.notice = None
        self.changed.emit()

    def _exists(self, place: Place) -> bool:
        project = self.project
        return not place.key or bool(
            project.find_input(place.key) or project.find_dataset(place.key)
        )
