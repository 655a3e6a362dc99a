"""The open project, and the one entrance for changing it."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ogive.project.edits import Edit
from ogive.project.simulation.folders import moved_to
from ogive.project.state import Project


class Place(NamedTuple):
    """Where the user is: a page, the id of the thing it shows, a tab, and a part of that."""

    page: str = "start"
    key: str = ""
    tab: str = ""
    part: str = ""


class Document(QObject):
    changed = Signal()
    previewed = Signal()
    """A drag has moved. Only what follows it live need listen."""
    emptied = Signal()
    """The project is about to give way to another, and what was kept of it can go."""
    revisited = Signal(object)
    """Undo or redo has changed something at this `Place`."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self.data_files: set[Path] = set()
        """Those read since the project was opened."""
        self.committed = Project()
        self._saved = self.committed
        self.loads = 0
        """Tells one opened project from the next, whose ids may be the same."""
        self._preview: Project | None = None

    @property
    def project(self) -> Project:
        """What is on screen, a drag in progress included."""
        return self._preview or self.committed

    @property
    def modified(self) -> bool:
        return self.committed is not self._saved

    def apply(self, label: str, edit: Edit, place: Place, run: object = None) -> None:
        """One undo step. Successive edits of the same `run`, such as nudges, share one."""
        after = edit(self.committed)
        if after is self.committed or after == self.committed:
            self.abandon()
        else:
            self.history.push(_Step(self, label, after, place, run))

    def amend(self, edit: Edit) -> None:
        """Fold into the latest step a result that only annotates it, such as a test of a fit."""
        after = edit(self.committed)
        if isinstance(latest := self.history.command(self.history.index() - 1), _Step):
            latest.after = after
        self.restore(after)

    def preview(self, edit: Edit) -> None:
        self._preview = edit(self.committed)
        self.previewed.emit()

    def abandon(self) -> None:
        if self._preview is not None:
            self.restore(self.committed)

    def load(self, project: Project, path: Path | None, unsaved: bool = False) -> None:
        self.emptied.emit()
        self.history.clear()
        self.data_files.clear()
        self.loads += 1
        self.path, self._saved = path, Project() if unsaved else project
        self.restore(project)

    def mark_saved(self, path: Path) -> None:
        self._move_to(str(path.parent))
        self.path, self._saved = path, self.committed
        self.history.setClean()  # which also stops a later nudge merging into the saved step
        self.changed.emit()

    def restore(self, project: Project) -> None:
        self.committed, self._preview = project, None
        self.changed.emit()

    def _move_to(self, folder: str) -> None:
        """Undo's projects move too. Those that were one object stay one, which `modified` needs."""
        steps = [self.history.command(index) for index in range(self.history.count())]
        own = [step for step in steps if isinstance(step, _Step)]
        projects = [self.committed, *(each for step in own for each in (step.before, step.after))]
        moved = {id(each): moved_to(each, folder) for each in projects}
        self.committed = moved[id(self.committed)]
        for step in own:
            step.before, step.after = moved[id(step.before)], moved[id(step.after)]


class _Step(QUndoCommand):
    """Projects share what they do not change, so keeping both sides of an edit is cheap."""

    def __init__(
        self, document: Document, label: str, after: Project, place: Place, run: object
    ) -> None:
        super().__init__(label.replace("&", "&&"))
        self._document, self._place, self._run = document, place, run
        self.before, self.after = document.committed, after
        self._done_before = False

    def redo(self) -> None:
        self._document.restore(self.after)
        if self._done_before:
            self._document.revisited.emit(self._place)
        self._done_before = True

    def undo(self) -> None:
        self._document.restore(self.before)
        self._document.revisited.emit(self._place)

    def id(self) -> int:
        return -1 if self._run is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other._run != self._run:
            return False
        self.after = other.after
        return True
