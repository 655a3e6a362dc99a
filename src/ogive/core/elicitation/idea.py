"""The IDEA protocol's four answers (Hemming et al. 2018), read as three percentiles."""

import math
from itertools import pairwise

from ogive.core.elicitation.judgements import Answers, Conflict, name_of, quantile_key
from ogive.core.wording import number

IN_ORDER = ("low", "lowest", "best", "highest", "high")


def levels_of(confidence: float) -> dict[str, float]:
    """The best guess is the median, and the doubt is shared equally by the two tails."""
    return {"lowest": (1 - confidence) / 2, "best": 0.5, "highest": (1 + confidence) / 2}


def as_percentiles(answers: Answers, may_tie: bool = False) -> dict[str, float]:
    """Only the limits until there is a confidence. A plausible end on a limit adds nothing."""
    _check(answers, may_tie)
    found = {key: answers[key] for key in ("low", "high") if key in answers}
    limits = () if may_tie else tuple(found.values())
    if "confidence" in answers:
        for key, level in levels_of(answers["confidence"]).items():
            if key in answers and answers[key] not in limits:
                found[quantile_key(level)] = answers[key]
    return found


def room_for(answers: Answers, key: str) -> tuple[float, float]:
    if key == "confidence":
        return math.nan, math.nan
    place = IN_ORDER.index(key)
    below = [answers[name] for name in IN_ORDER[:place] if name in answers]
    above = [answers[name] for name in IN_ORDER[place + 1 :] if name in answers]
    return max(below, default=-math.inf), min(above, default=math.inf)


def _check(answers: Answers, may_tie: bool) -> None:
    if not 0.1 <= answers.get("confidence", 0.5) < 1:
        raise Conflict(
            "The confidence must be at least 10% and under 100%. What is certain is a limit.",
            "confidence",
            0.99 if answers["confidence"] >= 1 else 0.5,
        )
    keys = [key for key in IN_ORDER if key in answers]
    for below, above in pairwise(keys):
        may_touch = may_tie or (below, above) in (("low", "lowest"), ("highest", "high"))
        if answers[below] > answers[above] or (answers[below] == answers[above] and not may_touch):
            raise Conflict(
                f"The {name_of(above)} ({number(answers[above], 6)}) must be above the "
                f"{name_of(below)} ({number(answers[below], 6)}).",
                below if above == "high" or below == "best" else above,
            )
