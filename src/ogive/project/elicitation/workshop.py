"""The workshop: one panel of experts for all the quantities that are elicited."""

from collections.abc import Iterable
from datetime import datetime

from ogive.core.elicitation.opinion import Opinion
from ogive.project import edits
from ogive.project.elicitation.edits import import_experts, in_meeting
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input, Project


def agenda(project: Project) -> list[tuple[Input, Meeting]]:
    return [(item, item.meeting) for item in project.inputs if item.meeting]


def panel_of(project: Project) -> list[str]:
    """With any expert whom only one meeting knows, as in a project saved without a panel."""
    met = (expert.name for _, meeting in agenda(project) for expert in meeting.everyone)
    return list(dict.fromkeys([*project.workshop.panel, *met]))


def has_panel(project: Project) -> bool:
    return bool(project.workshop.panel) or any(len(m.experts) > 1 for _, m in agenda(project))


def round_number(meeting: Meeting) -> int:
    """Of the round that is open, counted from 1."""
    return len(meeting.rounds) + 1


def with_answers(
    project: Project, key: str, answers: Iterable[tuple[str, Opinion, str]], when: datetime
) -> Project:
    """Each expert's name, opinion and rationale, for the open round of one quantity."""
    meeting = edits.existing_input(project, key).meeting or Meeting()
    weights = {expert.name: expert.weight for expert in meeting.experts}
    experts = [
        Expert("", name, opinion, rationale, weights.get(name, 1.0))
        for name, opinion, rationale in answers
    ]
    return in_meeting(project, key, lambda old: import_experts(old, experts, when))
