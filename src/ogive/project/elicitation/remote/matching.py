"""Which quantity and which expert of the project an answer belongs to."""

from ogive.core.errors import OgiveError
from ogive.formats.tables.values.cells import clean_text
from ogive.project.elicitation.meeting import Meeting
from ogive.project.elicitation.remote.entries import Entry
from ogive.project.elicitation.workshop import agenda, panel_of
from ogive.project.state import Input, Project


def alike(name: str) -> str:
    return clean_text(name).casefold()


def expert_for(project: Project, entry: Entry) -> str:
    """A form adds nobody: an expert who has been renamed since would then count twice."""
    panel = panel_of(project)
    known = [name for name in panel if alike(name) == alike(entry.expert)]
    if entry.stamp and not known:
        raise OgiveError(
            f"“{entry.expert}” is not on the panel. Add them, or give them that name again, and "
            "import once more."
        )
    return known[0] if known and entry.expert not in panel else entry.expert


def quantity_for(project: Project, entry: Entry) -> Input | None:
    """None if a sheet names one that has to be made."""
    item = _named(project, entry.quantity)
    if entry.stamp:
        item = _stamped(project, entry, item)
    elif not entry.quantity:
        if len(asked := agenda(project)) != 1:
            raise OgiveError(
                "The sheet does not say which quantity. Add the heading “quantity”, or use "
                "Import… on the quantity’s own Elicit tab."
            )
        item = asked[0][0]
    # Case matters in a unit: mW is not MW.
    if item and item.unit and entry.unit and clean_text(item.unit) != clean_text(entry.unit):
        raise OgiveError(
            f"The answers are in {entry.unit}, but the quantity is now in {item.unit}. Ask again, "
            "or change its unit back."
        )
    return item


def _named(project: Project, name: str) -> Input | None:
    similar = [item for item in project.inputs if alike(item.name) == alike(name)]
    return min(similar, key=lambda item: item.name != name, default=None)


def _stamped(project: Project, entry: Entry, named: Input | None) -> Input:
    """A form finds a renamed quantity by its id, which holds only within one workshop."""
    assert entry.stamp
    title, same = project.workshop.title, project.find_input(entry.stamp.id)
    if not (same and same.meeting and entry.workshop == title):
        same = None
    if same and named and same is not named:
        raise OgiveError(
            f"The quantity that was asked about is now “{same.name}”, and another has its old "
            "name. Send a new form."
        )
    if (item := named or same) is None:
        other = (
            f" The form is from “{entry.workshop}”." if entry.workshop not in ("", title) else ""
        )
        raise OgiveError(f"“{entry.quantity}” is not on the agenda.{other}")
    if (scale := (item.meeting or Meeting()).scale) != entry.stamp.scale:
        raise OgiveError(
            f"It was asked as “{entry.stamp.scale}” and is now “{scale}”. Send a new form."
        )
    return item
