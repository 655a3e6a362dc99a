"""A result that follows from the project, worked out in the background and not saved."""

from collections.abc import Callable
from typing import Generic, TypeVar

from ogive.core.errors import OgiveError
from ogive.gui.background.jobs import Job
from ogive.gui.workspace import Workspace
from ogive.views.message import Message

Result = TypeVar("Result")


class Derived(Generic[Result]):
    def __init__(self, workspace: Workspace, label: str) -> None:
        self._workspace, self._label = workspace, label
        self._asked: object = None
        self._result: Result | None = None
        self._error: Exception | None = None
        self.latest: Result | None = None
        """The last result there was, which may be stale."""
        workspace.document.emptied.connect(self._forget)

    def get(self, basis: object, work: Callable[[Job], Result]) -> Result | None:
        """The result for `basis`, which holds all it depends on. If there is none, work starts."""
        if basis != self._asked:
            self._asked, self._result, self._error = basis, None, None
            self._workspace.jobs.start(Job(self._label, self._label, work, self._keep, self._fail))
        return self._result

    def status(self) -> Message | None:
        """Why there is no result, if there is none."""
        if self._result is not None or self._asked is None:
            return None
        if self._error:
            known = isinstance(self._error, OgiveError)
            return Message(
                str(self._error) if known else f"{self._label} broke down: {self._error!r}.",
                "error",
            )
        if self._workspace.jobs.is_running(self._label):
            return Message(f"{self._label}…")
        return Message(f"{self._label} was cancelled.", "warning", (("Try again", self._retry),))

    def _forget(self) -> None:
        self._asked = self._result = self._error = self.latest = None

    def _keep(self, result: Result) -> None:
        self._result = self.latest = result

    def _fail(self, error: Exception) -> None:
        self._error = error

    def _retry(self) -> None:
        self._asked = None
        self._workspace.jobs.changed.emit()
