"""The workshop's agenda: who has answered what. It gives no answer away."""

from dataclasses import dataclass
from typing import Literal

from ogive.core.wording import counted, listed
from ogive.project.elicitation.curves import outcome
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.workshop import (
    agenda,
    awaiting_a_curve,
    is_only_a_seed,
    panel_of,
    round_number,
)
from ogive.project.state import Input, Project
from ogive.views.message import Message

Progress = Literal["answered", "carried", "conflict", "begun", "waiting"]
WORDS: dict[Progress, str] = {
    "answered": "Answered",
    "carried": "To confirm",
    "conflict": "No curve",
    "begun": "Begun",
    "waiting": "Ask",
}
_MOST_NAMED = 4


@dataclass(frozen=True)
class Line:
    key: str
    title: str
    round: int
    experts: tuple[Progress, ...]
    """In the panel's order."""
    group: str


def progress_of(expert: Expert | None) -> Progress:
    if expert is None or not expert.opinion.answers:
        return "waiting"
    found = outcome(expert.opinion)
    if found.curve:
        return "carried" if expert.carried else "answered"
    return "conflict" if found.conflict else "begun"


def lines(project: Project) -> list[Line]:
    panel, found = panel_of(project), []
    for item, meeting in agenda(project):
        seats = {expert.name: expert for expert in meeting.experts}
        title = item.axis_label + ("" if meeting.truth is None else " · seed")
        experts = tuple(progress_of(seats.get(name)) for name in panel)
        found.append(Line(item.id, title, round_number(meeting), experts, _group(item, meeting)))
    return found


def current_round(project: Project) -> int:
    return max((round_number(meeting) for _, meeting in agenda(project)), default=1)


def headline(project: Project) -> str:
    cells = [progress for line in lines(project) for progress in line.experts]
    if not cells:
        return "No quantities yet"
    return f"{cells.count('answered')} of {counted(len(cells), 'answer')} in"


def sentence(project: Project) -> Message:
    panel, rows = panel_of(project), lines(project)
    if not rows:
        return Message("Name the experts, then add the quantities that they will be asked about.")
    cells = [progress for line in rows for progress in line.experts]
    stuck = [
        f"{name} on {line.title}"
        for line in rows
        for name, progress in zip(panel, line.experts, strict=True)
        if progress == "conflict"
    ]
    if stuck:
        if len(stuck) > _MOST_NAMED:
            stuck[_MOST_NAMED:] = [f"{len(stuck) - _MOST_NAMED} more"]
        text = f"These answers give no curve, and so are not in the pool: {listed(stuck)}."
        return Message(f"{text} Click one to mend it.", "warning")
    if set(cells) == {"answered"}:
        has_only_seeds = all(is_only_a_seed(item) for item, _ in agenda(project))
        if not (has_only_seeds or awaiting_a_curve(project)):
            return Message("Every quantity has its curve. “Save the record…” writes it all up.")
        return Message(
            "Everyone has answered. Click under Group to reveal and discuss each quantity, then "
            "use a curve or close the round."
        )
    if "carried" in cells:
        return Message("The last round’s answers carry over until each is changed or confirmed.")
    return Message("Click a cell to ask that expert about that quantity.")


def _group(item: Input, meeting: Meeting) -> str:
    if meeting.adopted and item.distribution:
        return "Curve in use"
    return "Revealed" if meeting.revealed else "Hidden"
