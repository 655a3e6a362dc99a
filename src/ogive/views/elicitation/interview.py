"""What one expert is asked, what they have answered, and what is read back to them."""

import math
from dataclasses import dataclass

from ogive.core.elicitation import questions
from ogive.core.elicitation.judgements import implied
from ogive.core.elicitation.opinion import Opinion
from ogive.core.readable import readable
from ogive.core.wording import number
from ogive.project.elicitation.curves import CONSENSUS, outcome
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input
from ogive.views.elicitation.figures import sample_outcomes


@dataclass(frozen=True)
class Prompt:
    text: str
    takes_answer: bool = False
    answer: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Answer:
    text: str
    placeholder: str
    wrong: bool


def prompt(item: Input, meeting: Meeting, expert: Expert | None, key: str | None) -> Prompt:
    """Without an expert, it is put to them all."""
    if expert is None:
        if meeting.revealed:
            return Prompt(f"Where do you differ about {item.name}, and why?")
        return Prompt("Each expert answers alone first.")
    who = "Together" if expert.id == CONSENSUS else expert.name
    value = expert.opinion.given.get(key or "")
    return Prompt(
        text=f"{who}: {_question(item, expert.opinion, key, meeting.noun)}",
        takes_answer=key not in (None, "chips"),
        answer="" if value is None else number(value, 6),
        unit=f"{item.unit}²" if key == "variance" and item.unit else item.unit,
    )


def answer(opinion: Opinion, key: str) -> Answer:
    """A field of the form. In a pair, one that is not held follows from the curve."""
    found = outcome(opinion)
    if found.curve and key not in opinion.given and can_be_held(opinion, key):
        value, digits, placeholder = implied(found.curve, key), 4, "none"
    else:
        value, digits, placeholder = opinion.given.get(key, math.nan), 6, ""
    text = "" if math.isnan(value) else number(value, digits)
    return Answer(text, placeholder, bool(found.conflict and found.conflict.key == key))


def can_be_held(opinion: Opinion, key: str) -> bool:
    return opinion.method == "pair" and key not in ("low", "high")


def read_back(item: Input, opinion: Opinion, noun: str, seed: int) -> str:
    if (curve := outcome(opinion).curve) is None:
        return "What the curve implies will appear here."
    lines = [f"•  {line}" for line in questions.implications(curve, opinion, noun, item.unit)]
    values = sample_outcomes(curve, seed, item.id).tolist()
    outcomes = "; ".join(readable(value, 2, (max(values) - min(values)) / 3) for value in values)
    return "\n".join(["This curve also says that", *lines, f"Twenty outcomes:  {outcomes}"])


def _question(item: Input, opinion: Opinion, key: str | None, noun: str) -> str:
    if key:
        return questions.question(key, item.name, noun)
    if not (curve := outcome(opinion).curve):
        return "these judgements need another look."
    lines = questions.implications(curve, opinion, noun, item.unit)
    return f"by this curve, {lines[0]}, and {lines[1]}. Does that seem right?"
