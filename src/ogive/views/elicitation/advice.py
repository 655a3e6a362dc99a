"""The Elicit tab's sentence: what is wrong, or what to do next."""

import math
from dataclasses import dataclass, replace

from ogive.core.elicitation import curves, roulette
from ogive.core.elicitation.judgements import Conflict, name_of, part_of
from ogive.core.elicitation.opinion import Opinion
from ogive.core.readable import readable
from ogive.core.wording import counted, listed
from ogive.project.elicitation.curves import curve_of, doubts, outcome, pooled
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.workshop import is_unnamed
from ogive.project.state import Input
from ogive.views.input import descriptions
from ogive.views.message import Level

_LIMITS_FIRST = (
    "The limits come first, since a central value named early holds the others too close to it."
)
_HINTS = {
    "low": _LIMITS_FIRST,
    "high": _LIMITS_FIRST,
    "chips": "Click a bin to add a chip, or use the arrow keys. Each chip is an equal chance.",
}


@dataclass(frozen=True)
class Cure:
    """An offer to replace the expert's opinion."""

    label: str
    step: str
    """Its name in the undo history."""
    opinion: Opinion
    moves_on: bool = False
    """Whether the next unanswered question follows."""


@dataclass(frozen=True)
class Advice:
    text: str
    level: Level = "info"
    cure: Cure | None = None
    stale: bool = False
    """Whether the input should take its curve from the judgements again."""


def advice(item: Input, meeting: Meeting, expert: Expert | None, question: str | None) -> Advice:
    """Without an expert, it is about the overview."""
    if expert and (problem := _on_a_problem(expert.opinion)):
        return problem
    latest = curve_of(meeting, meeting.adopted) if meeting.adopted and not item.edited else None
    if latest and latest != item.distribution:
        text = "The judgements have changed since this input took its curve from them."
        return Advice(text, "warning", stale=True)
    if expert and (doubt := doubts(expert.opinion)):
        return Advice(doubt, "warning", _closer(expert.opinion))
    if not expert:
        return _on_the_overview(item, meeting)
    if is_unnamed(item) and question == "low" and not expert.has_spoken:
        return Advice("Name the quantity and its unit. Then type each answer, and press Enter.")
    return Advice(_next_step(item, expert.opinion, question))


def _on_a_problem(opinion: Opinion) -> Advice | None:
    found = outcome(opinion)
    if found.conflict:
        return Advice(str(found.conflict), "warning", _cure(opinion, found.conflict))
    if len(found.curves) < 2:
        return None
    other = replace(opinion, branch=(opinion.branch + 1) % len(found.curves))
    return Advice(
        f"{len(found.curves)} curves fit these judgements, and all are shown. Ask which is "
        "meant, or hold another pair.",
        "warning",
        Cure("Take the other", "take the other curve", other),
    )


def _closer(opinion: Opinion) -> Cure | None:
    if "auto" not in curves.families_for(opinion.method):
        return None
    for family in ("auto", "bezier"):
        other = curves.with_family(opinion, family)
        if opinion.family != family and opinion.scale != "shares" and _is_closer(other):
            label = curves.families_for(opinion.method)[family]
            return Cure(f"Use the {label}", "change the family", other)
    return None


def _is_closer(opinion: Opinion) -> bool:
    """A Bézier passes through every judgement, so it need not be fitted to be offered."""
    if opinion.family == "bezier":
        return bool(outcome(curves.with_family(opinion, "beta")).curve)
    return bool(outcome(opinion).curve) and not doubts(opinion)


def _assumption(opinion: Opinion) -> str:
    found = outcome(opinion)
    if not found.curve or opinion.scale != "number":
        return ""
    if found.curve.discrete:
        return "Whole numbers that tie are read as a count. "
    ends = zip(("low", "high"), ("below", "above"), found.curve.support, strict=True)
    return "".join(
        f"With no {name_of(key)} given, the curve does not go {side} {readable(end, 3)}. "
        for key, side, end in ends
        if key not in curves.as_judgements(opinion) and math.isfinite(end)
    )


def _next_step(item: Input, opinion: Opinion, key: str | None) -> str:
    if key and key not in ("low", "high", "chips"):
        room = curves.room_for(opinion, key)
        if math.isfinite(sum(room)):
            least, greatest = (readable(end, 3, room[1] - room[0]) for end in room)
            part, plain = part_of(key)
            name = name_of(plain) + ("" if part is None else f" of “{opinion.part_names[part]}”")
            has_handle = key in opinion.given and part is None
            how = "Type it, or drag its handle." if has_handle else "Type it and press Enter."
            return f"With the rest held, the {name} can lie between {least} and {greatest}. {how}"
    curve = outcome(opinion).curve
    if not curve:
        return _HINTS.get(key or "", "Type the answer and press Enter.")
    if curve == item.distribution:
        return f"This is now the input’s curve. {descriptions.curve_sentence(item)}"
    if opinion.scale == "shares":
        return "Read back what the curves imply. If the expert disagrees, change an answer."
    return (
        f"{_assumption(opinion)}Read back what the curve implies. If the expert disagrees, drag a "
        "handle or change an answer."
    )


def _cure(opinion: Opinion, conflict: Conflict) -> Cure | None:
    if isinstance(conflict, roulette.CrowdedChips):
        return Cure("Use narrower bins", "narrow the bins", roulette.narrowed(opinion))
    if not conflict.key:
        if opinion.scale == "shares":
            return None
        return _another_family(opinion)
    if math.isnan(conflict.nearest) or conflict.key not in opinion.given:
        return None
    return Cure(
        f"Make it {readable(conflict.nearest, 6)}",
        f"set the {name_of(conflict.key)}",
        opinion.answered(conflict.key, conflict.nearest),
        moves_on=True,
    )


def _another_family(opinion: Opinion) -> Cure | None:
    """The table of families is out of sight while presenting."""
    for family, label in curves.families_for(opinion.method).items():
        other = curves.with_family(opinion, family)
        if outcome(other).curve:
            return Cure(f"Use the {label}", "change the family", other)
    return None


def _on_the_overview(item: Input, meeting: Meeting) -> Advice:
    waiting = [expert.name for expert in meeting.experts if not outcome(expert.opinion).curve]
    missing = f" There is no curve yet from {listed(waiting)}." if waiting else ""
    if not meeting.revealed:
        return Advice(
            f"The experts’ curves stay hidden from each other until you reveal them.{missing}"
        )
    if (pool := pooled(meeting)) is None:
        return Advice(f"The pool needs a curve with a weight above 0.{missing}", "warning")
    lead = (
        "The pool is now the input’s curve."
        if pool == item.distribution
        else f"The pool mixes {counted(len(pool.weights), 'curve')} by their weights."
    )
    return Advice(
        f"{lead} {descriptions.curve_sentence(replace(item, distribution=pool))}{missing}",
        "warning" if waiting else "info",
    )
