"""What one expert is asked, what they have answered, and what is read back to them."""

import math
from dataclasses import dataclass

from ogive.core.elicitation import questions, shares
from ogive.core.elicitation.judgements import implied, name_of, part_of
from ogive.core.elicitation.opinion import Opinion
from ogive.core.errors import OgiveError
from ogive.core.readable import readable
from ogive.core.wording import capitalised, number, parse_number, percent
from ogive.project.elicitation.curves import CONSENSUS, outcome
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input
from ogive.views.elicitation.agenda import progress_of
from ogive.views.elicitation.figures import sample_outcomes
from ogive.views.plots.captions import with_names
from ogive.views.plots.curves import CDF_TITLE, PDF_TITLE, Curve, curve_figures
from ogive.views.plots.layers import Figure, blank

_LARGEST = 1e50
"""Its fourth power, which the kurtosis needs, is still a number."""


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
        if len(meeting.experts) > 1 and {*map(progress_of, meeting.experts)} == {"answered"}:
            return Prompt("Everyone has answered. Reveal the answers when the room is ready.")
        return Prompt("Each expert answers alone first.")
    who = "Together" if expert.id == CONSENSUS else expert.name
    value = expert.opinion.given.get(key or "")
    unit = f"{item.unit}²" if key == "variance" and item.unit else item.unit
    if value is not None and _is_percent(key):
        value *= 100
    return Prompt(
        text=f"{who}: {_question(item, expert.opinion, key, meeting)}",
        takes_answer=key not in (None, "chips"),
        answer="" if value is None else number(value, 6),
        unit="%" if _is_percent(key) else unit,
    )


def answer(opinion: Opinion, key: str) -> Answer:
    """A field of the form. In a pair, one that is not held follows from the curve."""
    found = outcome(opinion)
    if found.curve and key not in opinion.given and can_be_held(opinion, key):
        value, digits, placeholder = implied(found.curve, key), 4, "none"
    else:
        value, digits, placeholder = opinion.given.get(key, math.nan), 6, ""
    if key == "sd" and key in opinion.optional:
        placeholder = "if known"
    text = "" if math.isnan(value) else number(value * (100 if _is_percent(key) else 1), digits)
    return Answer(text, placeholder, bool(found.conflict and found.conflict.key == key))


def typed_value(opinion: Opinion, key: str, text: str, unit: str) -> float | None:
    """None withdraws the answer. A chance may be given in percent, as experts say it."""
    if not (text := text.strip()):
        return None
    is_fraction = _is_percent(key) or opinion.scale in ("probability", "shares")
    value = parse_number(text.rstrip("% ") if is_fraction or unit == "%" else text)
    if (is_fraction and text.endswith("%")) or (_is_percent(key) and value >= 1):
        value /= 100
    if abs(value) > _LARGEST:
        raise OgiveError("That is too large to work with. Try a larger unit.")
    return value


def title_of(opinion: Opinion, key: str) -> str:
    """Of a field of the form."""
    part, plain = part_of(key)
    name = name_of(plain).removeprefix("width of the ").removesuffix(" plausible value")
    name += " (%)" if _is_percent(key) else ""
    return capitalised(name) if part is None else f"{opinion.part_names[part]}: {name}"


def can_be_held(opinion: Opinion, key: str) -> bool:
    return opinion.method == "pair" and opinion.scale != "shares" and key not in ("low", "high")


def share_curves(opinion: Opinion) -> list[Curve]:
    """Each share's own curve under the Dirichlet."""
    margins = shares.margins(outcome(opinion).dirichlet)
    return [Curve(curve, opinion.part_names[i], i) for i, curve in enumerate(margins)]


def share_figures(opinion: Opinion) -> tuple[Figure, Figure]:
    if drawn := share_curves(opinion):
        cdf, pdf = curve_figures("Share", drawn, None, (0.0, 1.0))
        return cdf, with_names(pdf)
    note = "The curves appear once every share is judged"
    return blank(CDF_TITLE, note), blank(PDF_TITLE, note)


def _is_percent(key: str | None) -> bool:
    return bool(key and key.endswith("confidence"))


def _share_lines(opinion: Opinion) -> list[str]:
    lines = []
    for name, curve in zip(
        opinion.part_names, shares.margins(outcome(opinion).dirichlet), strict=True
    ):
        low, high = (percent(end, 2) for end in curve.ppf([0.05, 0.95]).tolist())
        lines.append(f"“{name}” is 90% sure to be {low} to {high}")
    return lines


def read_back(item: Input, opinion: Opinion, noun: str, seed: int, kind: str = "varies") -> str:
    if (curve := outcome(opinion).curve) is None:
        return "What the curve implies will appear here."
    if opinion.scale == "shares":
        return "\n".join(["Together these say that", *(f"•  {x}" for x in _share_lines(opinion))])
    said = questions.implications(curve, opinion, noun, item.unit, kind)
    lines = [f"•  {line}" for line in said]
    if kind == "unknown":
        return "\n".join(["This curve also says that", *lines])
    values = sample_outcomes(curve, seed, item.id).tolist()
    outcomes = "; ".join(readable(value, 2, (max(values) - min(values)) / 3) for value in values)
    return "\n".join(["This curve also says that", *lines, f"Twenty outcomes:  {outcomes}"])


def _question(item: Input, opinion: Opinion, key: str | None, meeting: Meeting) -> str:
    if key:
        return questions.question(
            key, item.name, meeting.noun, meeting.kind, opinion.scale, opinion.part_names
        )
    if not (curve := outcome(opinion).curve):
        return "these judgements need another look."
    if opinion.scale == "shares":
        lines = _share_lines(opinion)
    else:
        lines = questions.implications(curve, opinion, meeting.noun, item.unit, meeting.kind)
    return f"by this curve, {', and '.join(lines[:2])}. Does that seem right?"
