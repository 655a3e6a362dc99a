"""The workshop: one panel of experts for all the quantities that are elicited."""

import re

from ogive.project.elicitation.meeting import Meeting
from ogive.project.state import Input, Project

_UNNAMED = re.compile(r"the quantity( \d+)?")


def agenda(project: Project) -> list[tuple[Input, Meeting]]:
    return [(item, item.meeting) for item in project.inputs if item.meeting]


def panel_of(project: Project) -> list[str]:
    """With any expert whom only one meeting knows, as in a project saved without a panel."""
    met = (expert.name for _, meeting in agenda(project) for expert in meeting.everyone)
    return list(dict.fromkeys([*project.workshop.panel, *met]))


def has_panel(project: Project) -> bool:
    return bool(project.workshop.panel) or any(len(m.experts) > 1 for _, m in agenda(project))


def is_unnamed(item: Input) -> bool:
    """Whether it still has the name that Ask experts gave it."""
    return bool(_UNNAMED.fullmatch(item.name))


def awaiting_a_curve(project: Project) -> list[Input]:
    wanted = ((item, m) for item, m in agenda(project) if not is_only_a_seed(item))
    return [item for item, meeting in wanted if not (meeting.adopted and item.distribution)]


def round_number(meeting: Meeting) -> int:
    """Of the round that is open, counted from 1."""
    return len(meeting.rounds) + 1


def is_only_a_seed(item: Input) -> bool:
    """It scores the experts, and no model draws from it."""
    return bool(item.meeting and item.meeting.truth is not None and not item.distribution)


def model_inputs(project: Project) -> list[Input]:
    return [item for item in project.inputs if not is_only_a_seed(item)]
