"""The Elicit tab's sentence: what is wrong, or what to do next."""

import math
from dataclasses import replace
from functools import partial

from ogive.core.elicitation import curves, roulette
from ogive.core.elicitation.judgements import Conflict, name_of
from ogive.core.wording import counted, listed, number
from ogive.gui.panels.elicitation.chair import Chair
from ogive.project.elicitation.curves import curve_of, outcome, pooled
from ogive.project.state import Input
from ogive.views.input import descriptions
from ogive.views.message import Message, Offers

_LIMITS_FIRST = (
    "The limits come first, since a central value named early holds the others too close to it."
)
_HINTS = {
    "low": _LIMITS_FIRST,
    "high": _LIMITS_FIRST,
    "chips": "Click a bin to add a chip, or use the arrow keys. Each chip is an equal chance.",
}


def advice(chair: Chair, item: Input) -> Message:
    opinion, meeting = chair.opinion, chair.meeting
    found = outcome(opinion)
    if chair.expert and found.conflict:
        return Message(str(found.conflict), "warning", _cures(chair, found.conflict))
    if chair.expert and len(found.curves) > 1:
        other = replace(opinion, branch=(opinion.branch + 1) % len(found.curves))
        offer = "Take the other", partial(chair.revise, "take the other curve", opinion=other)
        return Message(
            f"{len(found.curves)} curves fit these judgements, and all are shown. Ask which is "
            "meant, or hold another pair.",
            "warning",
            (offer,),
        )
    latest = curve_of(meeting, meeting.adopted) if meeting.adopted and not item.edited else None
    if latest and latest != item.distribution:
        return Message(
            "The judgements have changed since this input took its curve from them.",
            "warning",
            (("Update the input", partial(chair.adopt, meeting.adopted)),),
        )
    if not chair.expert:
        return _on_the_group(chair, item)
    key = chair.question
    if (
        key
        and key not in ("low", "high", "chips")
        and math.isfinite(sum(room := curves.room_for(opinion, key)))
    ):
        least, greatest = (number(end, 3, room[1] - room[0]) for end in room)
        return Message(
            f"With the rest held, the {name_of(key)} can lie between {least} and {greatest}. "
            + (
                "Type it, or drag its handle."
                if key in opinion.given
                else "Type it and press Enter."
            )
        )
    if not found.curve:
        return Message(_HINTS.get(key or "", "Type the answer and press Enter."))
    if found.curve == item.distribution:
        return Message(f"This is now the input’s curve. {descriptions.curve_sentence(item)}")
    return Message(
        "Read back what the curve implies. If the expert disagrees, drag a handle or change "
        "an answer."
    )


def _cures(chair: Chair, conflict: Conflict) -> Offers:
    opinion = chair.opinion
    if isinstance(conflict, roulette.CrowdedChips):
        return (
            (
                "Use narrower bins",
                partial(chair.revise, "narrow the bins", opinion=roulette.narrowed(opinion)),
            ),
        )
    if not conflict.key:
        return _another_family(chair)
    if math.isnan(conflict.nearest) or conflict.key not in opinion.given:
        return ()

    def mend() -> None:
        chair.revise(
            f"set the {name_of(conflict.key)}",
            opinion=opinion.answered(conflict.key, conflict.nearest),
        )
        chair.ask(None)

    return ((f"Make it {number(conflict.nearest, 6)}", mend),)


def _another_family(chair: Chair) -> Offers:
    """The table of families is out of sight while presenting."""
    for family, label in curves.families_for(chair.opinion.method).items():
        other = curves.with_family(chair.opinion, family)
        if outcome(other).curve:
            return (
                (f"Use the {label}", partial(chair.revise, "change the family", opinion=other)),
            )
    return ()


def _on_the_group(chair: Chair, item: Input) -> Message:
    meeting = chair.meeting
    waiting = [expert.name for expert in meeting.experts if not outcome(expert.opinion).curve]
    missing = f" There is no curve yet from {listed(waiting)}." if waiting else ""
    if not meeting.revealed:
        return Message(
            f"The experts’ curves stay hidden from each other until you reveal them.{missing}"
        )
    if (pool := pooled(meeting)) is None:
        return Message(f"The pool needs a curve with a weight above 0.{missing}", "warning")
    lead = (
        "The pool is now the input’s curve."
        if pool == item.distribution
        else f"The pool mixes {counted(len(pool.weights), 'curve')} by their weights."
    )
    return Message(
        f"{lead} {descriptions.curve_sentence(replace(item, distribution=pool))}{missing}",
        "warning" if waiting else "info",
    )
