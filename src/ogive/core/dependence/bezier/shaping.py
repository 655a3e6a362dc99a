"""Shaping a surface by hand, with both inputs' curves held."""

from functools import lru_cache

import numpy as np
from scipy import optimize, special

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.bezier.surface import MOST_DEGREE, balanced, elevated, spearman

Spot = tuple[float, float]
_LEAST_DEGREE = 16
_REACH = 0.17
_CARRIED = 0.95
"""The share of the chance at the very spot that a pull takes along."""


@lru_cache(4)  # every step of a first pull starts from it
def like_normal(base: float) -> FloatArray:
    """Near the normal copula, with its Spearman correlation where a surface can have that."""
    wanted = 6 / np.pi * np.arcsin(abs(base) / 2)
    degree = _LEAST_DEGREE if wanted < 0.8 else MOST_DEGREE
    scores = special.ndtri((np.arange(degree) + 0.5) / degree)
    gaps = (scores[:, None] - scores) ** 2

    def weights(tightness: float) -> FloatArray:
        return balanced(np.exp(-tightness * gaps) + 1e-12)

    def miss(tightness: float) -> float:
        return float(spearman(weights(tightness)) - wanted)

    tightness = 0.0 if wanted < 1e-9 else 100.0
    if tightness and miss(tightness) > 0:
        tightness = optimize.brentq(miss, 0, tightness, xtol=1e-6)
    return weights(tightness)[:, :: -1 if base < 0 else 1]


def pulled(weights: FloatArray, start: Spot, end: Spot) -> FloatArray:
    """Carries the chance around one spot to another, and rescales the rest to keep the margins."""
    if start == end:
        return weights
    weights = elevated(weights, _LEAST_DEGREE)
    centres = (np.arange(len(weights)) + 0.5) / len(weights)
    grips = [np.exp(-(((centres - at) / _REACH) ** 2) / 2) for at in start]
    taken = _CARRIED * np.outer(*grips) * weights
    across, up = (_shift(centres, to - at) for at, to in zip(start, end, strict=True))
    return balanced(weights - taken + across @ taken @ up.T + 1e-12)


def _shift(centres: FloatArray, distance: float) -> FloatArray:
    """The matrix that moves each cell's weight, shared between the two cells nearest its goal."""
    goals = np.clip(centres + distance, centres[0], centres[-1])
    return floats(np.maximum(1 - len(centres) * np.abs(centres[:, None] - goals), 0))
