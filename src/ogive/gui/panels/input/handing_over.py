"""Taking all inputs to another program: on the clipboard, as a workbook or as a module."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from ogive.formats.exports.registry import TITLES
from ogive.gui.background.jobs import Job
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.views.input import table_exports
from ogive.views.input.table import InputRow, input_rows
from ogive.views.message import Message

_SETTING = "export target"


def chosen_target() -> str:
    stored = str(QSettings().value(_SETTING))
    return stored if stored in TITLES else next(iter(TITLES))


def choose_target(workspace: Workspace, target: str) -> None:
    if target != chosen_target():
        QSettings().setValue(_SETTING, target)
        workspace.say(None)
        workspace.changed.emit()


def copy_all(_: QWidget, workspace: Workspace, target: str) -> None:
    def done(rows: list[InputRow]) -> None:
        QGuiApplication.clipboard().setText(table_exports.labelled_text(rows, target))
        workspace.say(table_exports.copied(rows, target))

    choose_target(workspace, target)
    project = workspace.project
    workspace.run("copy", "Copying", lambda job: input_rows(project, target, job), done)


def save_workbook(parent: QWidget, workspace: Workspace) -> None:
    project, target, saved = workspace.project, chosen_target(), workspace.document.path

    def write(path: Path, job: Job) -> Message:
        return table_exports.save_workbook(input_rows(project, target, job), target, path)

    name = f"{saved.stem} inputs.xlsx" if saved else "inputs.xlsx"
    _save(parent, workspace, name, "Excel workbook (*.xlsx)", write)


def save_module(parent: QWidget, workspace: Workspace) -> None:
    project = workspace.project

    def write(path: Path, job: Job) -> Message:
        return table_exports.save_module(project, path, job)

    _save(parent, workspace, "inputs.py", "Python module (*.py)", write)


def _save(
    parent: QWidget,
    workspace: Workspace,
    name: str,
    kinds: str,
    write: Callable[[Path, Job], Message],
) -> None:
    if path := dialogs.save_path(parent, "Save all inputs", name, kinds):
        label = f"Writing {path.name}"
        workspace.run(f"write {path}", label, lambda job: write(path, job), workspace.say)
