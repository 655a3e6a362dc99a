"""How an expert appears to the room: by name or by letter, and always in one colour."""

from dataclasses import dataclass, replace
from string import ascii_uppercase

from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.workshop import panel_of
from ogive.project.state import Project
from ogive.views.plots.layers import Ink

_NOT_PEOPLE = ("", "Consensus")


@dataclass(frozen=True)
class Seated(Expert):
    """An expert as drawn, with the colour of their place on the panel. It is never saved."""

    ink: Ink = 0


def label_of(project: Project, name: str) -> str:
    if project.workshop.shows_names:
        return name
    panel = panel_of(project)
    if name in panel:
        return f"Expert {_letters(panel.index(name))}"
    return name if name in _NOT_PEOPLE else "A former expert"


def ink_of(project: Project, name: str) -> Ink:
    """The main ink is the pool's, or a lone expert's."""
    panel = panel_of(project)
    if name not in panel:
        return "text" if name in _NOT_PEOPLE else 0
    return panel.index(name) + 1 if len(panel) > 1 else 0


def seated(project: Project, meeting: Meeting, public: bool = True) -> Meeting:
    """The meeting to draw. If it is `public`, letters replace names where they are asked for."""
    experts = []
    for expert in meeting.experts:
        name = label_of(project, expert.name) if public else expert.name
        experts.append(
            Seated(**{**vars(expert), "name": name, "ink": ink_of(project, expert.name)})
        )
    return replace(meeting, experts=tuple(experts))


def _letters(index: int) -> str:
    """A to Z, then AA."""
    before, last = divmod(index, len(ascii_uppercase))
    return (_letters(before - 1) if before else "") + ascii_uppercase[last]
