"""Saving a process as a SimPy script."""

from PySide6.QtWidgets import QWidget

from ogive.core.errors import OgiveError
from ogive.formats.atomic import replacing
from ogive.gui.background.jobs import Job
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.project.process.simpy_script import script_text
from ogive.project.simulation.binding import Bound
from ogive.views.message import Message


def save_script(parent: QWidget, workspace: Workspace) -> None:
    project = workspace.project
    try:
        Bound.of(project)
    except OgiveError as error:
        workspace.complain(error)
        return
    if not (path := dialogs.save_path(parent, "Export as SimPy", "process.py", "Python (*.py)")):
        return

    def write(job: Job) -> Message:
        text = script_text(project)
        with replacing(path) as stream:
            stream.write(text.encode())
        return Message(f"Saved {path}, a SimPy script of this process.")

    workspace.run(f"write {path}", f"Writing {path.name}", write, workspace.say)
