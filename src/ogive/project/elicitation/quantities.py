"""Edits of the workshop's quantities, and of how they are asked."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from ogive.core.elicitation import curves
from ogive.core.elicitation.opinion import Method, Opinion, Scale
from ogive.core.errors import OgiveError
from ogive.project.edits import add_input
from ogive.project.elicitation import edits, panel
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.workshop import agenda
from ogive.project.state import Project

_FIRST_PARTS = ("first", "second", "third")


def add(project: Project, name: str = "quantity") -> Project:
    """For the whole panel, who are asked as they were of the last."""
    asked = usual_asking(project)
    opinion = curves.with_method(Opinion(levels=asked.levels), asked.method)
    names = panel.named_panel(project)
    experts = [Expert(str(seat), name, opinion) for seat, name in enumerate(names, 1)]
    meeting = Meeting(tuple(experts) or (Expert("1", "Expert 1", opinion),))
    return add_input(panel.with_panel(project, names), name, meeting=meeting)


def usual_asking(project: Project) -> Opinion:
    """The opinion whose method stands for the workshop's: the last that is still to be given."""
    experts = [expert for _, meeting in agenda(project) for expert in meeting.experts]
    waiting = [expert for expert in experts if not expert.opinion.answers] or experts
    return waiting[-1].opinion if waiting else Opinion()


def ask_all(project: Project, method: Method, levels: tuple[float, ...], when: datetime) -> Project:
    """Answers to one method give no curve by another, so whoever has begun keeps theirs."""
    if all(e.opinion.answers for _, meeting in agenda(project) for e in meeting.experts):
        raise OgiveError(
            "Everyone has begun to answer, and keeps their method. Change it on an expert’s own "
            "page, or add a quantity first."
        )

    def ask(meeting: Meeting) -> Meeting:
        for expert in meeting.experts:
            if not expert.opinion.answers:
                opinion = curves.with_method(replace(expert.opinion, levels=levels), method)
                meeting = edits.revise(meeting, expert.id, when, opinion=opinion)
        return meeting

    return panel.in_every_meeting(project, ask)


def families_of(meeting: Meeting) -> dict[str, str]:
    """The names and labels of those that any of its experts' methods offers."""
    offered: dict[str, str] = {}
    for expert in meeting.experts:
        offered |= curves.families_for(expert.opinion.method)
    return offered


def with_family(meeting: Meeting, family: str, when: datetime) -> Meeting:
    """For every expert whose method offers it."""
    for expert in meeting.experts:
        if family in curves.families_for(expert.opinion.method):
            opinion = curves.with_family(expert.opinion, family)
            meeting = edits.revise(meeting, expert.id, when, opinion=opinion)
    return meeting


def with_scale(meeting: Meeting, scale: Scale) -> Meeting:
    """Every answer is kept, in case the scale is changed back."""
    parts = meeting.parts or (_FIRST_PARTS if scale == "shares" else ())
    if scale == "probability" and not any(expert.has_spoken for expert in meeting.everyone):
        # Drawn afresh for each case, the doubt about a chance would average out of a study.
        meeting = replace(meeting, kind="unknown")

    def rescaled(expert: Expert) -> Expert:
        return replace(expert, opinion=replace(expert.opinion, scale=scale, parts=parts))

    meeting = replace(
        meeting,
        scale=scale,
        parts=parts,
        experts=tuple(map(rescaled, meeting.experts)),
        consensus=meeting.consensus and rescaled(meeting.consensus),
        rounds=tuple(replace(r, experts=tuple(map(rescaled, r.experts))) for r in meeting.rounds),
    )
    return with_truth(meeting, meeting.truth)


def with_parts(meeting: Meeting, names: Sequence[str]) -> Meeting:
    """Answers belong to a part's position, so an answered part can only be renamed."""
    parts = tuple(" ".join(name.split()) for name in names if name.strip())
    if len(parts) < 2 or len(set(parts)) < len(parts):
        raise OgiveError("Name two or more different parts, with commas between them.")
    keys = {key for expert in meeting.everyone for key, _ in expert.opinion.answers}
    for index, old in enumerate(meeting.parts):
        stays = parts[index : index + 1] == (old,)
        is_renamed = index < len(parts) and old not in parts and parts[index] not in meeting.parts
        if not (stays or is_renamed) and any(key.startswith(f"{index}:") for key in keys):
            raise OgiveError(
                f"“{old}” has answers, so it must keep its place. Rename it, or add parts after it."
            )
    return with_scale(replace(meeting, parts=parts), meeting.scale)


def with_truth(meeting: Meeting, truth: float | None) -> Meeting:
    """It makes the quantity one number. No refusal repeats it, since the room may be looking."""
    if truth is not None:
        if meeting.scale == "shares":
            raise OgiveError("Shares cannot be a seed question. Clear the true value.")
        if meeting.scale == "probability" and not 0 <= truth <= 1:
            raise OgiveError("The true value of a probability must lie between 0 and 1.")
        if meeting.scale == "count" and (truth < 0 or truth % 1):
            raise OgiveError("The true value of a count must be a whole number, 0 or more.")
    return replace(meeting, truth=truth, kind=meeting.kind if truth is None else "unknown")
