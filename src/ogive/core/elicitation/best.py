"""The curve that best keeps an expert's percentiles, within their limits."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.gamma import Gamma
from ogive.core.distributions.families.johnson import JohnsonSB, JohnsonSL, JohnsonSU
from ogive.core.distributions.families.lognormal import Lognormal
from ogive.core.distributions.families.normal import Normal
from ogive.core.distributions.families.weibull import Weibull
from ogive.core.elicitation.judgements import Answers, Conflict, Points
from ogive.core.elicitation.least_squares import sl_through, within
from ogive.core.elicitation.misses import shortfall, tail_warning, worst_miss, yardsticks
from ogive.core.elicitation.shapes import UNIT_FAMILIES
from ogive.core.elicitation.smooth import smooth_bezier
from ogive.core.errors import OgiveError

_Member = Callable[..., Distribution]
_Search = tuple[_Member, Sequence[float]]
"""A family on unbounded coordinates, and where to start."""

_GOOD_ENOUGH, _AS_GOOD = 0.6, 0.3
"""A later, less plain family must miss by this much less, in units of a noticeable miss."""
_WILD_TAIL = 1.5
_PLAIN_MISS = 1.5
"""A smaller miss is a fair price for a named family."""
_MOST_FOR_A_BEZIER, _WIDEST_FOR_A_BEZIER = 5, 30
"""Points, and the limits' span over theirs. Beyond either, its fit would stall a drag."""
_LEAST_KEPT = 0.02
_FAILURES = (OgiveError, ArithmeticError, ValueError)


def _assumes_positive(answers: Answers, points: Points) -> bool:
    """Without a minimum, judgements that are all above 0 are taken to be of a positive quantity."""
    return "low" not in answers and bool(points) and points[0][0] > 0


def best_curve(answers: Answers, points: Points) -> Distribution:
    if len({level for _, level in points}) < 2:
        raise Conflict("A curve needs at least two percentiles besides the limits.")
    low = answers.get("low", 0.0 if _assumes_positive(answers, points) else -math.inf)
    high = answers.get("high", math.inf)
    best, least = None, math.inf
    with np.errstate(all="ignore"):
        for member, start in _searches(points, low, high, "low" in answers):
            with suppress(*_FAILURES):
                curve = within(_fitted(member, start, points, low, high), low, high)
                score = worst_miss(curve, points).size
                if score < least - _AS_GOOD and tail_warning(curve, answers, points):
                    score += _WILD_TAIL
                if score < least - _AS_GOOD:
                    best, least = curve, score
            if least <= _GOOD_ENOUGH:
                break
    if best is None:
        raise Conflict("No curve could be fitted to these judgements. Try another unit.")
    return _bezier_instead(best, answers, points) or best


def _bezier_instead(named: Distribution, answers: Answers, points: Points) -> Distribution | None:
    """Lopsided judgements, which a named family misses or meets only as a spike."""
    if "low" not in answers or "high" not in answers or len(points) > _MOST_FOR_A_BEZIER:
        return None
    if answers["high"] - answers["low"] > _WIDEST_FOR_A_BEZIER * (points[-1][0] - points[0][0]):
        return None
    if worst_miss(named, points).size < _PLAIN_MISS and not shortfall(named, answers, points):
        return None
    with suppress(*_FAILURES):
        curve = smooth_bezier(answers, points)
        if worst_miss(curve, points).size <= _GOOD_ENOUGH:
            return curve
    return None


def _fitted(
    member: _Member, start: Sequence[float], points: Points, low: float, high: float
) -> Distribution:
    """Least squares on the values and the probabilities of the curve as it will be cut."""
    values, levels = np.array(points).T
    places, sticks = np.append(values, [low, high]), yardsticks(values, low, high)
    places = np.clip(places, -1e300, 1e300)

    def residuals(vector: FloatArray) -> FloatArray:
        with suppress(*_FAILURES):
            curve = member(*vector.tolist())
            reached = curve.cdf(places)
            below, kept = reached[-2], reached[-1] - reached[-2]
            off = (curve.inner_quantiles(below + kept * levels) - values) / sticks
            found = np.append(5 * ((reached[:-2] - below) / kept - levels), np.arcsinh(off))
            if kept > _LEAST_KEPT and np.isfinite(found).all():
                return found
        return np.full(2 * len(values), 1e3)

    # Coordinates are moved off 0, where the search's relative steps would vanish.
    origin = np.array(start) - 1
    settings: dict[str, Any] = {"ftol": 1e-5, "xtol": 1e-8, "maxfev": 20 * len(start), "factor": 1}
    search: Callable[..., Any] = optimize.leastsq  # its full output keeps it from warning
    found = search(
        lambda step: residuals(origin + step), np.ones(len(start)), full_output=True, **settings
    )
    return member(*(origin + found[0]).tolist())


def _searches(points: Points, low: float, high: float, has_low: bool) -> Iterator[_Search]:
    """The plainest first."""
    values, levels = np.array(points).T
    scores = floats(special.ndtri(levels))
    spread, centre = np.polyfit(scores, values, 1).tolist()
    normal: _Search = (lambda a, b: Normal(centre + a * spread, spread * math.exp(b)), (0, 0))
    is_clear_of_limits = low < centre - 5 * spread and centre + 5 * spread < high
    if is_clear_of_limits and not (has_low and math.isfinite(high)):
        yield normal
    if math.isfinite(high - low):
        yield from _bounded(values, scores, low, high)
    if math.isfinite(low):
        yield from _one_sided(values, levels, low)
    yield normal
    if len(points) > 2 and (skewed := sl_through([points[i] for i in (0, len(points) // 2, -1)])):
        yield partial(_near_sl, skewed, spread), (0, 0, 0)
    if len(points) > 3:
        yield partial(_su, centre, spread), (0, 0.5, 0, 0.3)


def _bounded(values: FloatArray, scores: FloatArray, low: float, high: float) -> Iterator[_Search]:
    slope, middle = np.polyfit(scores, np.log((values - low) / (high - values)), 1).tolist()
    shapes = np.log(0.3 + (1 + np.exp([middle, -middle])) / slope**2).tolist()
    yield lambda a, b: UNIT_FAMILIES["beta"].placed(math.exp(a), math.exp(b), low, high), shapes
    yield (
        lambda a, b: JohnsonSB(-a * math.exp(-b), math.exp(-b), low, high - low),
        (middle, math.log(slope)),
    )


def _one_sided(values: FloatArray, levels: FloatArray, low: float) -> Iterator[_Search]:
    logs = np.log(values - low)
    sigma, mu = np.polyfit(special.ndtri(levels), logs, 1).tolist()
    yield lambda a, b: Lognormal(a, math.exp(b), low), (mu, math.log(sigma))
    shape = 1 / sigma**2 + 0.3
    yield (
        lambda a, b: Gamma(math.exp(a), math.exp(b - a), low),
        (math.log(shape), mu + math.log(shape) - float(special.digamma(shape))),
    )
    slope, scale = np.polyfit(np.log(-np.log1p(-levels)), logs, 1).tolist()
    yield lambda a, b: Weibull(math.exp(a), math.exp(b), low), (-math.log(slope), scale)


def _near_sl(start: JohnsonSL, spread: float, size: float, bend: float, move: float) -> JohnsonSL:
    delta = start.delta * math.exp(bend)
    gamma = (start.gamma / start.delta + size) * delta
    return JohnsonSL(gamma, delta, start.location + move * spread, start.scale)


def _su(centre: float, spread: float, *vector: float) -> JohnsonSU:
    gamma, log_delta, move, log_scale = vector
    return JohnsonSU(
        gamma, math.exp(log_delta), centre + move * spread, spread * math.exp(log_scale)
    )
