"""The choice of a truth for repeating the study on fresh data, and the work that follows."""

from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from ogive.core.uncertainty.repetition import TRUTHS
from ogive.gui.background.derived import Derived
from ogive.gui.widgets.basics import Choice, row
from ogive.gui.workspace import Workspace
from ogive.project.simulation.binding import Bound
from ogive.views.message import Message
from ogive.views.uncertainty.repetitions import repeated_view
from ogive.views.view import View, sentence_of

_REPEATING = "Repeating the study"


@dataclass(frozen=True)
class _Repetition:
    digest: str
    origins: tuple[str, ...]
    """They tell whether a family is chosen again, which the digest does not."""
    output: str
    truth: str
    level: float


class RepeatRow(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._repeats = Derived[View](workspace, _REPEATING)
        self.truth = Choice("Truth", workspace.jobs.changed.emit)
        self.truth.offer((key, *words) for key, words in TRUTHS.items())
        self.setLayout(row("Take as the truth", self.truth, None))

    def shown(self, output: str) -> tuple[View | None, Message]:
        """The studies so far. Asking starts them."""
        project, truth = self._workspace.project, self.truth.value
        origins = tuple(item.provenance for item in project.inputs)
        view = self._repeats.get(
            _Repetition(Bound.of(project).digest, origins, output, truth, project.design.level),
            lambda job: repeated_view(project, output, truth, job, job.publish),
        )
        view = view or next(reversed(self._workspace.jobs.parts(_REPEATING)), None)
        if view:
            return view, sentence_of(view)
        return None, self._repeats.status() or Message("")
