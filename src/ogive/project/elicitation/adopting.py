"""Giving an input its experts' curve, and the uncertainty that goes with it."""

from dataclasses import replace
from datetime import datetime

from ogive.core.errors import OgiveError
from ogive.core.posterior.belief import ELICITED, Belief
from ogive.core.wording import listed
from ogive.project import edits
from ogive.project.elicitation.curves import CONSENSUS, curve_of, in_the_pool, outcome
from ogive.project.elicitation.edits import in_meeting, note_adoption
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input, Project


def adopt(project: Project, key: str, source: str, when: datetime) -> Project:
    item = edits.existing_input(project, key)
    meeting = item.meeting or Meeting()
    if (curve := curve_of(meeting, source)) is None:
        raise OgiveError("There is no curve to use yet.")
    expert = meeting.find(source)
    heard = [replace(expert, weight=1.0)] if expert else in_the_pool(meeting)
    if not expert:
        origin = f"The pooled opinions of {listed([each.name for each in heard])}"
    elif source == CONSENSUS:
        origin = "The experts’ consensus"
    else:
        origin = f"Elicited from {expert.name}"
    project = edits.set_distribution(project, key, curve, origin)
    if not item.data:
        project = edits.change_input(project, key, belief=_belief(item, meeting, heard))
    if not expert:  # once it is chosen, the pool can sway nobody
        project = in_meeting(project, key, lambda old: replace(old, shows_pool=True))
    return in_meeting(project, key, lambda old: note_adoption(old, source, origin, when))


def _belief(item: Input, meeting: Meeting, heard: list[Expert]) -> Belief:
    """A kind that was chosen on the Posterior page is kept."""
    kind = item.belief.kind
    if kind in ("", *ELICITED):
        if meeting.scale == "shares":
            kind = "shares"
        elif meeting.kind == "unknown":
            kind = "unknown"
        else:
            kind = "experts" if len(heard) > 1 else ""
    dirichlets = (outcome(expert.opinion).dirichlet for expert in heard)
    return replace(
        item.belief,
        kind=kind,
        weights=tuple(float(expert.weight) for expert in heard),
        dirichlets=tuple(filter(None, dirichlets)),
    )
