"""Opening and saving projects, and the list of recent ones."""

import os
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from ogive.core.caches import forget_all
from ogive.core.errors import OgiveError
from ogive.formats.atomic import keep_backup, same_file
from ogive.formats.memory import release_freed_memory
from ogive.gui.document import Place
from ogive.gui.panels.data import opening
from ogive.gui.shell import tail_copulas
from ogive.gui.shell.autosave import Autosave
from ogive.gui.shell.outputs import check_destination
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.project.labs.lab import read_lab
from ogive.project.state import Project
from ogive.project.storage.archive import (
    SUFFIX,
    Stamp,
    is_project_file,
    open_project,
    save_project,
    stamp_of,
)
from ogive.views.message import Message

_PROJECTS = f"Ogive projects (*{SUFFIX})"
_MOST_RECENT = 8


def recent_projects() -> list[Path]:
    stored = QSettings().value("recent", [], type=list)
    return [Path(name) for name in stored] if isinstance(stored, list) else []


class Files(QObject):
    recent_changed = Signal()
    replaced = Signal()
    """Another project is open."""
    lab_wanted = Signal()
    student_wanted = Signal(object)
    """The lab at this path makes its data from a student's name."""

    def __init__(self, window: QWidget, workspace: Workspace, autosave: Autosave) -> None:
        super().__init__(window)
        self.autosave = autosave
        self._window = window
        self._workspace = workspace
        self._document = workspace.document
        self._stamp: Stamp | None = None
        """Of the project's file, as this window last read or wrote it."""
        dialogs.Gate(window, self._allows)

    def new(self) -> None:
        if self.may_discard():
            self._load(Project(), None)

    def choose_any(self) -> None:
        kinds = f"Projects and data (*{SUFFIX} {dialogs.DATA_PATTERNS})"
        if path := dialogs.open_path(self._window, "Open", kinds):
            self.open_path(path)

    def open_path(self, name: str | os.PathLike[str]) -> None:
        """A project replaces the open one; data are added to it."""
        path = Path(name).absolute()
        if path.suffix.lower() != SUFFIX:
            opening.open_file(self._workspace, path)
            return

        reopening = self._is_own(path)
        if reopening and not self.may_discard():
            return  # a save must come before the reading, not after it

        def work(_: object) -> tuple[Stamp | None, Project]:
            return stamp_of(path), open_project(path)  # a change between the two is then noticed

        def show(read: tuple[Stamp | None, Project]) -> None:
            if reopening or self.may_discard():  # asked only when the file is known to be sound
                self._load(read[1], path)
                self._stamp = read[0]
                self._remember(path)

        self._workspace.run("open", f"Opening {path.name}", work, show, lambda project: project)

    def open_example(self, kind: str) -> None:
        """A ready project for one of the built-in models."""

        def work(_: object) -> Project:
            from ogive.project.simulation.examples import example_project

            return example_project(kind)

        def show(project: Project) -> None:
            if self.may_discard():
                self._load(project, None)
                self._workspace.go(Place("uncertainty"))

        self._workspace.run("open", "Making the example", work, show, lambda project: project)

    def choose_lab(self) -> None:
        if path := dialogs.open_path(self._window, "Open a lab", "Labs (*.md)"):
            self.open_lab(path)

    def open_lab(self, path: Path, student: str = "") -> None:
        def work(_: object) -> Project | None:
            lab = read_lab(path, student)
            if lab.is_personal and not student:
                return None
            from ogive.project.labs.starting import starting_project

            return starting_project(lab)

        def show(project: Project | None) -> None:
            if project is None:
                self.student_wanted.emit(path)
            elif self.may_discard():
                self._load(project, None)

        self._workspace.run("open", "Opening the lab", work, show, lambda project: project)

    def recover(self, orphan: Path) -> None:
        def show(project: Project) -> None:
            if self.may_discard():
                self._load(project, None, unsaved=True)
                self.autosave.adopt(orphan)
                self._workspace.say(
                    Message(
                        "Your work is back. It is not saved yet.",
                        offers=(("Save as…", self.save_as),),
                    )
                )

        self._workspace.run(
            "open", "Recovering", lambda _: open_project(orphan), show, lambda project: project
        )

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        names = [Path(dataset.name).stem for dataset in self._document.committed.datasets]
        stem = self._document.path.stem if self._document.path else next(iter(names), "project")
        return self.save_named(stem)

    def save_named(self, stem: str, title: str = "Save the project") -> bool:
        path = dialogs.save_path(self._window, title, stem + SUFFIX, _PROJECTS, is_project=True)
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Whether the open project may go, asking about unsaved work."""
        if not self._document.modified:
            return True
        button = QMessageBox.StandardButton
        choices = button.Save | button.Discard | button.Cancel
        box = QMessageBox(QMessageBox.Icon.Question, "Ogive", "", choices, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        name = f"“{self._document.path.name}”" if self._document.path else "this project"
        box.setText(f"Save the changes to {name}?")
        answer = box.exec()
        box.deleteLater()
        return self.save() if answer == button.Save else answer == button.Discard

    def _load(self, project: Project, path: Path | None, unsaved: bool = False) -> None:
        self._workspace.jobs.cancel_all()
        self._workspace.go(Place())
        self._document.load(project, path, unsaved)
        places = [Place("input", item.id) for item in project.inputs]
        places += [Place("data", dataset.id) for dataset in project.datasets]
        if project.arrivals:
            places.append(Place("arrivals"))
        if len(project.names) > 1 and not project.lab:  # a lab's steps begin at its first input
            places.insert(0, Place("inputs"))
        self._workspace.go(next(iter(places), Place()))
        self.replaced.emit()
        forget_all()
        release_freed_memory()
        tail_copulas.warn_if_unusable(self._workspace)

    def _is_own(self, path: Path) -> bool:
        own = self._document.path
        return own is not None and (path == own or same_file(path, own))

    def _allows(self, path: Path, is_project: bool) -> bool:
        try:
            check_destination(self._document, path, is_project)
            if not is_project and is_project_file(path):
                raise OgiveError(f"“{path.name}” is a project. Choose another name.")
        except OgiveError as error:
            offers = (("Save elsewhere…", self.save_as),) if is_project else ()
            self._workspace.say(Message(str(error), "error", offers))
            return False
        return True

    def _write(self, path: Path) -> bool:
        if not self._is_own(path):
            return self._replace(path, with_backup=True)
        if stamp_of(path) in (None, self._stamp):
            return self._replace(path, with_backup=False)
        answer = self._ask_about_change(path)
        if answer == QMessageBox.StandardButton.Save:
            return self.save_named(f"{path.stem} (mine)")
        return answer == QMessageBox.StandardButton.Yes and self._replace(path, with_backup=True)

    def _ask_about_change(self, path: Path) -> int:
        button = QMessageBox.StandardButton
        choices = button.Save | button.Yes | button.Cancel
        box = QMessageBox(QMessageBox.Icon.Warning, "Ogive", "", choices, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(
            f"“{path.name}” has been changed by another window or program since you opened or "
            "saved it.\n\nSave yours under another name, or replace the file and keep the other "
            "version beside it as a backup."
        )
        box.button(button.Save).setText("Save mine as…")
        box.button(button.Yes).setText("Replace, keeping a backup")
        box.setDefaultButton(button.Save)
        answer = box.exec()
        box.deleteLater()
        return answer

    def _replace(self, path: Path, with_backup: bool) -> bool:
        try:
            backup = keep_backup(path) if with_backup else None
            self._stamp = save_project(self._document.committed, path)
        except OgiveError as error:
            text = f"{error} Your work is still here, and any earlier file is untouched."
            self._workspace.say(Message(text, "error", (("Save elsewhere…", self.save_as),)))
            return False
        self._document.mark_saved(path)
        self._remember(path)
        kept = f" The file that it replaced is kept as “{backup.name}”." if backup else ""
        self._workspace.say(Message(f"Saved {path}.{kept}"))
        return True

    def _remember(self, path: Path) -> None:
        paths = [path, *(other for other in recent_projects() if other != path)]
        QSettings().setValue("recent", [str(item) for item in paths[:_MOST_RECENT]])
        self.recent_changed.emit()
