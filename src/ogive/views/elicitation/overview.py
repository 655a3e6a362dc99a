"""The overview of all experts: its tables, and which ways onward are open."""

from dataclasses import dataclass

from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.opinion import Scale
from ogive.core.wording import counted, listed, number
from ogive.project.elicitation.curves import POOL, curve_of, doubts, is_unfitted, outcome, pooled
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input
from ogive.views.elicitation.agenda import progress_of
from ogive.views.elicitation.tables import headline_figures
from ogive.views.message import Message

_PROGRESS = {
    "answered": "Has answered",
    "carried": "Has not confirmed",
    "conflict": "These answers give no curve",
    "begun": "Has not finished",
    "waiting": "Has not finished",
}


@dataclass(frozen=True)
class OverviewState:
    experts: list[list[str]]
    """A row each, and then the pool's if there is one."""
    record: list[list[str]]
    reveal_text: str
    can_reshape: bool
    can_use: bool


def overview_state(item: Input, meeting: Meeting) -> OverviewState:
    pool = pooled(meeting) if meeting.revealed else None
    experts = [_expert_row(expert, meeting.revealed) for expert in meeting.experts]
    if pool and meeting.shows_pool:
        experts.append(["Pool", "", *_figures(pool, meeting.scale), ""])
    ready = pool is not None and not any(is_unfitted(e.opinion) for e in meeting.experts)
    return OverviewState(
        experts=experts,
        record=_record_rows(meeting),
        reveal_text="Hide again" if meeting.revealed else "Reveal",
        can_reshape=ready and not (pool and pool.discrete),
        can_use=ready and curve_of(meeting, POOL) != item.distribution,
    )


def pool_sentence(item: Input, meeting: Meeting) -> Message:
    """Of a revealed meeting: whom the pool leaves out, but none of its numbers."""
    lacking = [e.name for e in meeting.experts if not outcome(e.opinion).curve]
    unweighted = [e.name for e in meeting.experts if not e.weight and e.name not in lacking]
    carried = [e.name for e in meeting.experts if e.carried and e.name not in lacking]
    if (pool := pooled(meeting)) is None:
        parts = ["The pool needs a curve with a weight above 0."]
    elif curve_of(meeting, POOL) == item.distribution:
        parts = ["The pool is now the input’s curve."]
    else:
        parts = [f"The pool mixes {counted(len(pool.weights), 'curve')} by their weights."]
    if lacking:
        parts.append(f"It leaves out {listed(lacking)}, whose answers give no curve yet.")
    if unweighted:
        parts.append(f"It gives no weight to {listed(unweighted)}.")
    if carried:
        parts.append(f"The last round’s answers stand in for {listed(carried)}.")
    if strays := [e.name for e in meeting.experts if doubts(e.opinion)]:
        parts.append(f"For {listed(strays)}, the curve strays from what was said: see their page.")
    return Message(" ".join(parts), "warning" if lacking or strays or pool is None else "info")


def _expert_row(expert: Expert, revealed: bool) -> list[str]:
    lead = [expert.name, number(expert.weight, 3 if expert.weight < 1 else 4)]
    curve = outcome(expert.opinion).curve
    if curve and revealed:
        return [*lead, *_figures(curve, expert.opinion.scale), " ".join(expert.rationale.split())]
    return [*lead, "", "", "", _PROGRESS[progress_of(expert)]]


def _figures(curve: Distribution, scale: Scale) -> list[str]:
    """Shares have no one mean or range."""
    return ["", "", ""] if scale == "shares" else headline_figures(curve)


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
