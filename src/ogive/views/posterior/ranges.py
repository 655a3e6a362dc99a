"""Credible ranges in words, at any level."""

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.uncertainty.level import ends_of, level_text
from ogive.views.view import Gist, estimate, span


def with_median(level: float) -> list[float]:
    """The probabilities below a range's low end, its middle and its high end."""
    low, high = ends_of(level)
    return [low, 0.5, high]


def range_text(draws: FloatArray, level: float) -> str:
    return span(*np.quantile(draws, ends_of(level)).tolist())


def estimate_at(
    level: float, name: str, low: float, centre: float, high: float, unit: str, sure: bool
) -> Gist:
    gist = estimate(name, low, centre, high, unit, sure=False)
    if sure and gist.qualifier:
        return Gist(gist.value, f"from {span(low, high)}, {level_text(level)} sure")
    return gist
