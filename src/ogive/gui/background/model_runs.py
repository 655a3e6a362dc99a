"""What the pages that run the model share: the machine's settings, consent, and live results."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QSettings

from ogive.core.errors import OgiveError
from ogive.core.wording import duration
from ogive.gui.background.jobs import Job
from ogive.gui.workspace import Workspace
from ogive.project.simulation.binding import Bound, Machine, NeedsConsent
from ogive.project.state import Project
from ogive.project.uncertainty import studies
from ogive.runners import consent
from ogive.views.message import Message

Result = TypeVar("Result")


def machine() -> Machine:
    settings = QSettings()
    return Machine(int(str(settings.value("workers", 1))), str(settings.value("scheduler", "")))


def with_consent(workspace: Workspace, start: Callable[[], object]) -> None:
    """Starts at once, unless the model cannot run or is code that the user must first agree to."""

    def agree() -> None:
        try:
            consent.allow(bound.spec, bound.folder)
        except OgiveError as error:
            workspace.complain(error)
            return
        with_consent(workspace, start)

    try:
        bound = Bound.of(workspace.project)
        bound.model()
    except NeedsConsent as error:
        workspace.say(Message(str(error), "warning", (("I trust it: run it", agree),)))
    except OgiveError as error:
        workspace.complain(error)
    else:
        start()


def model_digest(project: Project) -> str:
    try:
        return Bound.of(project).digest
    except OgiveError:
        return ""


class LiveJob(Generic[Result]):
    """A job whose latest partial result is shown, and is kept if it is cancelled or fails."""

    def __init__(
        self, workspace: Workspace, label: str, keep: Callable[[Project, Result], Project]
    ) -> None:
        self._workspace, self._label, self._keep = workspace, label, keep
        self._latest: Result | None = None
        self._began = 0.0

    @property
    def running(self) -> bool:
        return self._workspace.jobs.is_running(self._label)

    def shown(self, saved: Result | None) -> Result | None:
        return self._latest if self.running else saved

    def start(
        self, work: Callable[[Job], Result], basis: Callable[[Project], Any] = model_digest
    ) -> None:
        place = self._workspace.place

        def commit(result: Result | None) -> None:
            self._latest = None
            if result is not None:
                self._workspace.edit(
                    self._label.lower().replace("running", "run"),
                    partial(self._kept, result),
                    place,
                )

        def failed(error: Exception) -> None:
            commit(self._latest)
            self._workspace.complain(error)

        self._latest, self._began = None, time.monotonic()
        self._workspace.run(
            self._label,
            self._label,
            work,
            commit,
            basis,
            partly_done=self._note,
            failed=failed,
            stopped=lambda: commit(self._latest),
        )

    def status(self) -> str:
        fraction = next(
            job.fraction for job in self._workspace.jobs.running if job.key == self._label
        )
        left = studies.seconds_left(self._began, fraction)
        return (
            f"{self._label}…" if left is None else f"{fraction:.0%} done, {duration(left)} to go."
        )

    def _kept(self, result: Result, project: Project) -> Project:
        return self._keep(project, result)

    def _note(self, result: Result) -> None:
        self._latest = result
