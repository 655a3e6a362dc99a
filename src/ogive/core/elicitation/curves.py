"""The curves that an opinion leads to."""

import math
from dataclasses import dataclass, replace

from ogive.core.caches import remembered
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.elicitation import counts, flattest, idea, judgements, misses, shares
from ogive.core.elicitation.best import best_curve
from ogive.core.elicitation.judgements import Conflict, Points
from ogive.core.elicitation.least_squares import fit_judgements, quantile_points
from ogive.core.elicitation.opinion import BY_PERCENTILES, Method, Opinion
from ogive.core.elicitation.pairs import feasible_range, nearest_feasible, solve_pair
from ogive.core.elicitation.roulette import chip_points
from ogive.core.elicitation.smooth import smooth_bezier
from ogive.core.elicitation.three_point import THREE_POINT_FAMILIES, three_point
from ogive.core.errors import OgiveError

MOST_OPINIONS = 8192
"""Remembered at once. The agenda asks after every one, and would refit all if one did not fit."""
_SLACK_OF_SHARES = 2
"""Round shares that sum to 1 are means more than medians, so they always miss a little."""
_PAIR_FAMILIES = {"beta": "beta (VIBES)", "johnson_sb": "Johnson SB (VISIFIT)"}
_FITTED_FAMILIES = {
    "auto": "closest curve",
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
    dirichlet: tuple[float, ...] = ()
    """The parameters, for shares. The curve is then the table of their means."""

    @property
    def curve(self) -> Distribution | None:
        return self.curves[0] if self.curves else None


def families_for(method: Method) -> dict[str, str]:
    """Names and labels."""
    own = {
        "pair": _PAIR_FAMILIES,
        "three_point": THREE_POINT_FAMILIES,
        "moments": {"maximum_entropy": "maximum-entropy curve"},
    }
    return own.get(method, _FITTED_FAMILIES)


def with_method(opinion: Opinion, method: Method) -> Opinion:
    """What the expert said carries over, and nothing that they did not say."""
    family = opinion.family if opinion.family in families_for(method) else "beta"
    if "auto" in families_for(method) and "auto" not in families_for(opinion.method):
        family = "auto"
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


@remembered(MOST_OPINIONS)
def outcome(opinion: Opinion) -> Outcome:
    points: Points = ()
    try:
        if opinion.scale == "shares":
            return _of_shares(opinion)
        said = as_judgements(opinion)
        is_count = opinion.scale == "count" or (
            opinion.scale == "number"
            and opinion.method in BY_PERCENTILES
            and opinion.family == "auto"
            and counts.looks_counted(said)
        )
        answers = _in_order(opinion, said, is_count)
        points = quantile_points(said)
        if not _is_complete(opinion):
            return Outcome(points=points)
        to_fit = quantile_points(answers)
        if opinion.method == "roulette":
            points = to_fit = chip_points(opinion)
        found = _curves(opinion, answers, to_fit)
        if is_count:
            found = [counts.rounded(curve) for curve in found]
        return Outcome(tuple(found), points=points if opinion.method != "pair" else ())
    except OgiveError as error:
        return Outcome(
            conflict=error if isinstance(error, Conflict) else Conflict(str(error)), points=points
        )


def as_judgements(opinion: Opinion) -> dict[str, float]:
    """The answers as limits, percentiles and moments, with the limits that the scale implies."""
    answers = opinion.given
    if opinion.scale == "count":
        counts.check_whole(answers)
    if opinion.scale == "probability":
        for key, value in opinion.places.items():
            if not 0 <= value <= 1:
                text = f"The {judgements.name_of(key)} must be from 0 to 1; it is {value:g}."
                raise Conflict(text, key, value / 100 if 1 < value <= 100 else math.nan)
        answers = {"low": 0.0, "high": 1.0, **answers}
    if opinion.method == "idea":
        return idea.as_percentiles(answers, may_tie=opinion.scale == "count")
    return judgements.with_certainties_as_limits(answers)


@remembered(MOST_OPINIONS)
def doubts(opinion: Opinion) -> str:
    """Where its curve departs from what was said, or rests on what was not. Empty if nowhere."""
    found = outcome(opinion)
    if found.dirichlet:
        return _doubts_of_shares(opinion, found.dirichlet)
    if not found.curve:
        return ""
    if opinion.method == "moments":
        return flattest.hollow_warning(found.curve)
    # A chip's edge is not a count that anybody named.
    points = () if found.curve.discrete and opinion.method == "roulette" else found.points
    tail = misses.tail_warning(found.curve, opinion.given, points)
    return f"{misses.miss_in_words(found.curve, points)} {tail}".strip()


def _in_order(opinion: Opinion, said: dict[str, float], is_count: bool) -> dict[str, float]:
    """What the curve is fitted to. A count's conflict is told in the expert's own numbers."""
    answers = counts.unrounded(said) if is_count else said
    try:
        judgements.check_order(answers, mode_may_touch=opinion.method == "three_point")
    except Conflict as conflict:
        if not is_count:
            raise
        names = sorted(said, key=lambda key: judgements.level_of(key) or float(key == "high"))
        values = ", ".join(f"{judgements.name_of(key)} {said[key]:g}" for key in names)
        raise Conflict(f"These counts are out of order: {values}.", conflict.key) from None
    return answers


def _curves(opinion: Opinion, answers: dict[str, float], points: Points) -> list[Distribution]:
    if opinion.method == "three_point":
        return [three_point(opinion.family, answers["low"], answers["mode"], answers["high"])]
    if opinion.method == "moments":
        return [flattest.flattest_curve(answers)]
    if opinion.method == "pair":
        first, second = ((key, answers[key]) for key in opinion.held)
        found = solve_pair(opinion.family, answers["low"], answers["high"], first, second)
        found.insert(0, found.pop(min(opinion.branch, len(found) - 1)))
        return found
    if opinion.family == "auto":
        return [best_curve(answers, points)]
    if opinion.family == "bezier":
        return [smooth_bezier(answers, points)]
    return [fit_judgements(opinion.family, answers, points)]


def _of_shares(opinion: Opinion) -> Outcome:
    judged = []
    for part, name in enumerate(opinion.part_names):
        try:
            said = as_judgements(opinion.share(part))
            judgements.check_order(said)
        except Conflict as conflict:
            key = f"{part}:{conflict.key}"
            raise Conflict(f"“{name}”: {conflict}", key, conflict.nearest) from None
        judged.append(quantile_points(said))
    if len(opinion.given) < len(opinion.asked):
        return Outcome()
    if min(map(len, judged)) < 2:
        raise Conflict("Each share needs at least two percentiles between 0 and 1.")
    alphas = shares.fit_dirichlet(judged)
    means = tuple(alpha / sum(alphas) for alpha in alphas)
    return Outcome((Categories(opinion.part_names, means),), dirichlet=alphas)


def _doubts_of_shares(opinion: Opinion, alphas: tuple[float, ...]) -> str:
    judged = [quantile_points(as_judgements(opinion.share(part))) for part in range(len(alphas))]
    parts = zip(opinion.part_names, shares.margins(alphas), judged, strict=True)
    name, margin, points = max(parts, key=lambda part: misses.worst_miss(*part[1:]).size)
    if misses.worst_miss(margin, points).size <= _SLACK_OF_SHARES:
        return ""
    miss = misses.miss_in_words(margin, points)
    return f"“{name}”: {miss} Shares must sum to 1, and have one spread between them."


def room_for(opinion: Opinion, key: str) -> tuple[float, float]:
    """The values that one judgement can take while the others stay put."""
    part, plain = judgements.part_of(key)
    if part is not None:
        return room_for(opinion.share(part), plain)
    answers = opinion.given
    if opinion.scale == "probability" and key not in ("low", "high"):
        answers = {"low": 0.0, "high": 1.0, **answers}
    if opinion.method == "idea":
        return idea.room_for(answers, key)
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
    if opinion.method == "moments" and math.isfinite(high - low):
        return flattest.room_for(answers, key)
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
    if opinion.scale == "count" and key not in (*judgements.SPREADS, "mean"):
        return opinion.answered(key, float(round(min(max(value, low, 0), high))))
    value = round(value, digits)
    if high - low < 2000 * grain:  # on a log axis, a share of a wider range is a long way
        value = nearest_feasible((low, high), value)
    elif not math.isnan(low):
        value = min(max(value, round(low + 2 * grain, digits)), round(high - 2 * grain, digits))
    return opinion.answered(key, value)


def _is_complete(opinion: Opinion) -> bool:
    """Percentiles can be fitted without limits, by the families that have none."""
    needed = [key for key in opinion.asked if key not in opinion.optional]
    return all(key in opinion.given for key in needed) and (
        opinion.method != "roulette" or any(opinion.chips)
    )
