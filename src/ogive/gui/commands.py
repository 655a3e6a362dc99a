"""Commands on inputs and data that several parts of the window offer."""

from functools import partial

from PySide6.QtWidgets import QWidget

from ogive.gui.background import warmup
from ogive.gui.document import Place
from ogive.gui.panels.data import opening
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.deletion import remove_dataset, remove_input
from ogive.project.elicitation.meeting import Meeting


def choose_data(parent: QWidget, workspace: Workspace) -> None:
    if path := dialogs.open_path(parent, "Open data", f"Data ({dialogs.DATA_PATTERNS})"):
        opening.open_file(workspace, path)


def draw_curve(workspace: Workspace) -> None:
    """A new input without data, to be shaped by hand."""
    warmup.load_numerics()
    from ogive.core.shaping.control_points import starting_curve

    place = Place("input", edits.next_id(workspace.project), "shape")
    add = partial(edits.add_input, name="input", distribution=starting_curve(), origin="A sketch")
    workspace.edit("draw a curve", add, place)
    workspace.go(place)


def ask_experts(workspace: Workspace) -> None:
    """A new input without data, to be made from judgements; or the workshop, if there is one."""
    warmup.load_numerics()
    from ogive.project.elicitation.workshop import has_panel

    if has_panel(workspace.project):
        workspace.go(Place("workshop", tab="agenda"))
        return
    place = Place("input", edits.next_id(workspace.project), "elicit")
    workspace.edit(
        "start an elicitation",
        partial(edits.add_input, name="the quantity", meeting=Meeting()),
        place,
    )
    workspace.go(place)


def duplicate_input(workspace: Workspace) -> None:
    if item := workspace.input:
        place = workspace.place._replace(key=edits.next_id(workspace.project))
        workspace.edit(f"duplicate {item.name}", partial(edits.duplicate_input, key=item.id), place)
        workspace.go(place)


def delete_selected(workspace: Workspace) -> None:
    key = workspace.place.key
    if item := workspace.input:
        workspace.edit(f"delete {item.name}", partial(remove_input, key=key))
    elif dataset := workspace.project.find_dataset(key):
        workspace.edit(f"delete {dataset.name}", partial(remove_dataset, key=key))
