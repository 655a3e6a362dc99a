"""Edits of the panel of experts, which reach every quantity and every round."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from ogive.core.errors import OgiveError
from ogive.project.elicitation import edits
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.workshop import agenda, panel_of
from ogive.project.state import Project


def in_every_meeting(project: Project, change: Callable[[Meeting], Meeting]) -> Project:
    for item, _ in agenda(project):
        project = edits.in_meeting(project, item.id, change)
    return project


def with_panel(project: Project, names: list[str]) -> Project:
    return replace(project, workshop=replace(project.workshop, panel=tuple(names)))


def showing_names(project: Project, shown: bool) -> Project:
    return replace(project, workshop=replace(project.workshop, shows_names=shown))


def named_panel(project: Project) -> list[str]:
    """Without the places that nobody has taken."""
    taken = {e.name for _, m in agenda(project) for e in m.everyone if not edits.is_unused(e)}
    return [name for name in panel_of(project) if name in taken or name in project.workshop.panel]


def add(project: Project, name: str, when: datetime) -> Project:
    panel = named_panel(project)
    name = _checked(name, panel)
    panel.append(name)

    def join(meeting: Meeting) -> Meeting:
        meeting = with_seat(meeting, name, when)
        return replace(meeting, experts=tuple(e for e in meeting.experts if e.name in panel))

    return with_panel(in_every_meeting(project, join), panel)


def with_seat(meeting: Meeting, name: str, when: datetime) -> Meeting:
    is_seated = any(expert.name == name for expert in meeting.experts)
    return meeting if is_seated else edits.add_expert(meeting, when, name)


def rename(project: Project, name: str, new_name: str, when: datetime) -> Project:
    panel = panel_of(project)
    new_name = _checked(new_name, [other for other in panel if other != name])
    project = in_every_meeting(project, lambda m: edits.rename_expert(m, name, new_name, when))
    return with_panel(project, [new_name if other == name else other for other in panel])


def answered_by(project: Project, name: str) -> list[str]:
    """The quantities of which they have said anything, in any round."""
    return [
        item.name
        for item, meeting in agenda(project)
        if any(expert.name == name and expert.has_spoken for expert in meeting.everyone)
    ]


def remove(project: Project, name: str, when: datetime) -> Project:
    """With their answers. A quantity that was theirs alone passes to the first of the others."""
    staying = [other for other in panel_of(project) if other != name]
    if not staying and agenda(project):
        raise OgiveError("The panel needs at least one expert. Add another first.")

    def without(experts: tuple[Expert, ...]) -> tuple[Expert, ...]:
        return tuple(expert for expert in experts if expert.name != name)

    def leave(meeting: Meeting) -> Meeting:
        if not without(meeting.experts):
            meeting = with_seat(meeting, staying[0], when)
        if seat := next((e for e in meeting.experts if e.name == name), None):
            meeting = edits.remove_expert(meeting, seat.id, when)
        rounds = (replace(closed, experts=without(closed.experts)) for closed in meeting.rounds)
        return replace(meeting, rounds=tuple(rounds))

    return with_panel(in_every_meeting(project, leave), staying)


def close_round(project: Project, when: datetime) -> Project:
    """Of every quantity that has answers, except the seeds: those test each expert alone."""
    if not has_new_answers(project):
        raise OgiveError("Nobody has answered in this round yet, so there is nothing to close.")

    def close(meeting: Meeting) -> Meeting:
        is_begun = any(expert.opinion.answers for expert in meeting.experts)
        return edits.close_round(meeting, when) if is_begun and meeting.truth is None else meeting

    return in_every_meeting(project, close)


def has_new_answers(project: Project) -> bool:
    experts = (e for _, m in agenda(project) if m.truth is None for e in m.experts)
    return any(expert.opinion.answers and not expert.carried for expert in experts)


def _checked(name: str, taken: list[str]) -> str:
    name = " ".join(name.split())
    if not name:
        raise OgiveError("An expert needs a name.")
    if name.casefold() in (other.casefold() for other in taken):
        raise OgiveError(f"“{name}” is already on the panel.")
    return name
