"""The "Copy for…" button."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QPushButton

from ogive.formats.exports.export import Exported
from ogive.formats.exports.registry import TITLES
from ogive.gui.widgets.basics import button
from ogive.gui.workspace import Workspace
from ogive.project.exports import export_item
from ogive.project.state import Arrivals, Input
from ogive.views.message import Message

_Subject = Callable[[], Input | Arrivals | None]


def copy_button(workspace: Workspace, subject: _Subject) -> QPushButton:
    made = button(
        "Copy for…", lambda: None, "Copy this as text for a simulator, a spreadsheet or code"
    )
    menu = QMenu(made)
    add_targets(menu, workspace, subject)
    made.setMenu(menu)
    return made


def add_targets(menu: QMenu, workspace: Workspace, subject: _Subject) -> None:
    for target, title in TITLES.items():
        menu.addAction(title, partial(_copy, workspace, subject, target))


def _copy(workspace: Workspace, subject: _Subject, target: str) -> None:
    def done(found: Exported) -> None:
        QGuiApplication.clipboard().setText(found.text)
        shown = f": {found.text}" if len(found.text) < 90 and "\n" not in found.text else ""
        sentences = [f"Copied for {TITLES[target]}{shown}.", found.warning, *found.notes]
        is_sound = found.verified and not found.warning
        workspace.say(Message(" ".join(filter(None, sentences)), "info" if is_sound else "warning"))

    if item := subject():
        project = workspace.project
        workspace.run("copy", "Copying", lambda _: export_item(project, item, target), done)
