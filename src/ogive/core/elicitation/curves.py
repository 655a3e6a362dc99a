"""The curves that an opinion leads to."""

import math
from dataclasses import dataclass, replace

from ogive.core.caches import remembered
from ogive.core.distributions.base import Distribution
from ogive.core.elicitation import judgements
from ogive.core.elicitation.judgements import Conflict
from ogive.core.elicitation.least_squares import Points, fit_judgements, quantile_points
from ogive.core.elicitation.opinion import Method, Opinion
from ogive.core.elicitation.pairs import feasible_range, nearest_feasible, solve_pair
from ogive.core.elicitation.roulette import chip_points
from ogive.core.elicitation.smooth import smooth_bezier
from ogive.core.elicitation.three_point import THREE_POINT_FAMILIES, three_point
from ogive.core.errors import OgiveError

_PAIR_FAMILIES = {"beta": "beta (VIBES)", "johnson_sb": "Johnson SB (VISIFIT)"}
_FITTED_FAMILIES = {
    "beta": "beta",
    "johnson": "Johnson",
    "gamma": "gamma",
    "lognormal": "lognormal",
    "weibull": "Weibull",
    "normal": "normal",
    "bezier": "smooth Bézier",
}


@dataclass(frozen=True)
class Outcome:
    """With neither curves nor a conflict, questions remain to be answered."""

    curves: tuple[Distribution, ...] = ()
    """The one chosen first, then any other that fits as well."""
    conflict: Conflict | None = None
    points: Points = ()

    @property
    def curve(self) -> Distribution | None:
        return self.curves[0] if self.curves else None


def families_for(method: Method) -> dict[str, str]:
    """Names and labels."""
    return {"pair": _PAIR_FAMILIES, "three_point": THREE_POINT_FAMILIES}.get(
        method, _FITTED_FAMILIES
    )


def with_method(opinion: Opinion, method: Method) -> Opinion:
    """What the expert said carries over, and nothing that they did not say."""
    family = opinion.family if opinion.family in families_for(method) else "beta"
    return with_family(replace(opinion, method=method), family)


def with_family(opinion: Opinion, family: str) -> Opinion:
    if opinion.method == "pair" and family == "beta" and "width" in opinion.held:
        opinion = holding(
            opinion, "mean" if opinion.partner("width") in judgements.SPREADS else "sd", "width"
        )
    return replace(opinion, family=family, branch=0)


def holding(opinion: Opinion, key: str, instead_of: str | None = None) -> Opinion:
    """Hold `key` where the curve now has it, or else leave it to be asked."""
    curve = outcome(opinion).curve
    partner = opinion.partner(instead_of or key)
    value = judgements.implied(curve, key) if curve else math.nan
    changed = replace(opinion, held=(partner, key))
    return changed if math.isnan(value) else changed.answered(key, value)


@remembered(256)
def outcome(opinion: Opinion) -> Outcome:
    answers = judgements.with_certainties_as_limits(opinion.given)
    points: Points = ()
    try:
        judgements.check_order(answers, mode_may_touch=opinion.method == "three_point")
        if not _is_complete(opinion):
            return Outcome(points=quantile_points(answers))
        if opinion.method == "three_point":
            return Outcome(
                (three_point(opinion.family, answers["low"], answers["mode"], answers["high"]),)
            )
        if opinion.method == "pair":
            first, second = ((key, answers[key]) for key in opinion.held)
            found = solve_pair(opinion.family, answers["low"], answers["high"], first, second)
            found.insert(0, found.pop(min(opinion.branch, len(found) - 1)))
            return Outcome(tuple(found))
        points = chip_points(opinion) if opinion.method == "roulette" else quantile_points(answers)
        if opinion.family == "bezier":
            return Outcome((smooth_bezier(answers, points),), points=points)
        return Outcome((fit_judgements(opinion.family, answers, points),), points=points)
    except OgiveError as error:
        return Outcome(
            conflict=error if isinstance(error, Conflict) else Conflict(str(error)), points=points
        )


def room_for(opinion: Opinion, key: str) -> tuple[float, float]:
    """The values that one judgement can take while the others stay put."""
    answers = opinion.given
    low, high = answers.get("low", -math.inf), answers.get("high", math.inf)
    if key in ("low", "high"):
        places = [
            value for name, value in answers.items() if name not in (key, *judgements.SPREADS)
        ]
        return (
            (-math.inf, min(places, default=math.inf))
            if key == "low"
            else (max(places, default=-math.inf), math.inf)
        )
    if (
        opinion.method == "pair"
        and (partner := opinion.partner(key)) in answers
        and -math.inf < low < high < math.inf
    ):
        try:
            judgements.check_order({"low": low, "high": high, partner: answers[partner]})
        except Conflict:
            return math.nan, math.nan
        return feasible_range(opinion.family, low, high, (partner, answers[partner]), key)
    if key in judgements.SPREADS:
        return 0.0, math.inf
    level = judgements.level_of(key)
    points = [] if level is None else quantile_points(answers)
    below, above = (
        [x for x, p in points if level is not None and side * (p - level) > 0] for side in (-1, 1)
    )
    return max(below, default=low), min(above, default=high)


def dragged(opinion: Opinion, key: str, value: float, grain: float) -> Opinion:
    """Move a judgement as far as is feasible, to a round multiple of about `grain`."""
    digits = -math.floor(math.log10(grain))
    low, high = room_for(opinion, key)
    value = round(value, digits)
    if math.isfinite(high - low):
        value = nearest_feasible((low, high), value)
    elif not math.isnan(low):
        value = min(max(value, round(low + 2 * grain, digits)), round(high - 2 * grain, digits))
    return opinion.answered(key, value)


def _is_complete(opinion: Opinion) -> bool:
    """Percentiles can be fitted without limits, by the families that have none."""
    needed = (
        opinion.asked
        if opinion.method in ("pair", "three_point", "roulette")
        else opinion.asked[2:]
    )
    return all(key in opinion.given for key in needed) and (
        opinion.method != "roulette" or any(opinion.chips)
    )
