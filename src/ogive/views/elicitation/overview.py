"""The overview of all experts: its tables, and which ways onward are open."""

from dataclasses import dataclass

from ogive.core.wording import number
from ogive.project.elicitation.curves import is_unfitted, outcome, pooled
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input
from ogive.views.elicitation.tables import headline_figures


@dataclass(frozen=True)
class OverviewState:
    experts: list[list[str]]
    """A row each, and then the pool's if there is one."""
    record: list[list[str]]
    reveal_text: str
    can_agree: bool
    can_reshape: bool
    can_use: bool


def overview_state(item: Input, meeting: Meeting) -> OverviewState:
    pool = pooled(meeting) if meeting.revealed else None
    experts = [_expert_row(expert, meeting.revealed) for expert in meeting.experts]
    if pool:
        experts.append(["Pool", "", *headline_figures(pool), ""])
    ready = pool is not None and not any(is_unfitted(e.opinion) for e in meeting.experts)
    return OverviewState(
        experts=experts,
        record=_record_rows(meeting),
        reveal_text="Hide again" if meeting.revealed else "Reveal",
        can_agree=meeting.revealed,
        can_reshape=ready,
        can_use=ready and pool != item.distribution,
    )


def _expert_row(expert: Expert, revealed: bool) -> list[str]:
    lead = [expert.name, number(expert.weight)]
    curve = outcome(expert.opinion).curve
    if curve and revealed:
        return [*lead, *headline_figures(curve), " ".join(expert.rationale.split())]
    return [*lead, "", "", "", "Has answered" if curve else "Has not finished"]


def _record_rows(meeting: Meeting) -> list[list[str]]:
    hidden = not meeting.revealed and len(meeting.experts) > 1
    rows = []
    for revision in meeting.record:
        values = [revision.before, revision.after]
        if hidden and any(values):
            values = ["", "hidden"]
        time = revision.time[:16].replace("T", " ")
        rows.append([time, revision.expert, revision.subject, *values])
    return rows
