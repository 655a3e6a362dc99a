"""How far a curve is from what was said, and what it adds that nobody was asked."""

import math
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.judgements import Answers, Points, name_of, quantile_key
from ogive.core.readable import readable
from ogive.core.wording import percent

_SLACK_IN_CHANCE, _SLACK_IN_VALUE = 0.025, 0.12
_FAR_LEVEL = 0.99
_BODY_LEVELS = (np.arange(200) + 0.5) / 200 * _FAR_LEVEL


class Miss(NamedTuple):
    size: float
    """Above 1, the expert would notice it."""
    level: float
    said: float
    fitted: float


def yardsticks(values: FloatArray, low: float, high: float) -> FloatArray:
    """The usual gap to a value's neighbours, or the nearer limit's distance if that is less."""
    gaps = np.gradient(values) if len(values) > 1 else np.abs(values) + (values == 0)
    return np.minimum(gaps, np.minimum(values - low, high - values))


def worst_miss(curve: Distribution, points: Points) -> Miss:
    """On the values as well as the probabilities, since a flat tail hides one from the other."""
    if not points:
        return Miss(0.0, math.nan, math.nan, math.nan)
    values, levels = np.array(points).T
    fitted = curve.ppf(levels)
    if curve.discrete:
        short, over = levels - curve.cdf(values), curve.cdf(values - 1) - levels
        sizes = np.maximum(np.maximum(short, over), 0) / _SLACK_IN_CHANCE
        sizes = np.maximum(sizes, np.abs(fitted - values) / np.maximum(values, 1) / _SLACK_IN_VALUE)
    else:
        sticks = np.maximum(np.abs(yardsticks(values, *curve.support)), 1e-300)
        sizes = np.maximum(
            np.abs(curve.cdf(values) - levels) / _SLACK_IN_CHANCE,
            np.abs(fitted - values) / sticks / _SLACK_IN_VALUE,
        )
    worst = int(np.argmax(sizes))
    return Miss(*(float(each[worst]) for each in (sizes, levels, values, fitted)))


def miss_in_words(curve: Distribution, points: Points) -> str:
    miss = worst_miss(curve, points)
    if miss.size <= 1:
        return ""
    fitted = readable(miss.fitted, 3, abs(miss.fitted - miss.said) * 10)
    return (
        f"The curve misses the {name_of(quantile_key(miss.level))}: it has {fitted}, where "
        f"{readable(miss.said, 6)} was said."
    )


def shortfall(curve: Distribution, answers: Answers, points: Points) -> str:
    """Where the curve stops well short of a limit."""
    for limit, end, said in zip(
        ("low", "high"), curve.support, (points[0], points[-1]), strict=True
    ):
        if limit in answers and abs(end - said[0]) < 0.9 * abs(answers[limit] - said[0]):
            return (
                f"The curve allows nothing beyond {readable(end, 3)}, though the {name_of(limit)} "
                f"is {readable(answers[limit], 6)}."
            )
    return ""


def tail_warning(curve: Distribution, answers: Answers, points: Points) -> str:
    """Where the curve stops well short of a limit, or its outermost hundredth carries the mean."""
    if not points or "mean" in answers or curve.discrete:
        return ""
    if short := shortfall(curve, answers, points):
        return short
    mean, body = curve.moments().mean, curve.ppf(_BODY_LEVELS + (1 - _FAR_LEVEL) / 2)
    centre = float(np.median(body))
    moved = mean - float(body.mean())
    if abs(moved) <= 0.5 * float(np.abs(body - centre).mean()):
        return ""
    level, limit = (1 - _FAR_LEVEL, "minimum") if moved < 0 else (_FAR_LEVEL, "maximum")
    size = f"mean, {readable(mean, 3)}," if math.isfinite(mean) else "infinite mean"
    return (
        f"The curve’s {size} rests on a tail that nobody was asked about: its {percent(level)} "
        f"point is {readable(float(curve.ppf(level)), 3)}. Ask for that point, or a closer {limit}."
    )
