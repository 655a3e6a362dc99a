"""Pieces of formulas that must keep their digits when shapes are huge or tiny."""

from collections.abc import Callable, Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Moments, weighted_moments

LARGE_SHAPE = 1e3
"""Above this, log densities are taken from Stirling's series, in which nothing cancels."""


def stirling_remainder(shape: float) -> float:
    """ln Γ less Stirling's approximation, for a large shape."""
    return (1 - 1 / (30 * shape * shape)) / (12 * shape)


def deviance(excess: FloatArray) -> FloatArray:
    """d − ln(1 + d), which is about d²/2."""
    series = excess * excess * (1 / 2 - excess * (1 / 3 - excess * (1 / 4 - excess / 5)))
    return np.where(np.abs(excess) < 1e-3, series, excess - np.log1p(excess))


def from_log_moments(logs: Sequence[float]) -> Moments:
    """From ln E[X], ln E[X²], …, as many of the first four as are finite."""
    with np.errstate(all="ignore"):
        # E[Xᵏ]/E[X]ᵏ − 1 keeps its digits when the variance is small.
        excess = [np.expm1(log - (k + 1) * logs[0]) for k, log in enumerate(logs)]
        _, second, third, fourth = np.array(excess + [np.inf] * (4 - len(logs)))
        mean = np.exp(logs[0]) if logs else np.inf
        skewness = (third - 3 * second) / second**1.5 if third < np.inf else np.inf
        kurtosis = (fourth - 4 * third + 6 * second) / second**2 if fourth < np.inf else np.inf
        return Moments(*map(float, (mean, mean * mean * second, skewness, kurtosis)))


def by_quadrature(quantile: Callable[[FloatArray], FloatArray]) -> Moments:
    """The moments of a light-tailed variable, from its quantile as a function of the logit.

    Closed forms in raw moments lose every digit of the kurtosis once a shape is in the thousands.
    """
    logits = np.linspace(-60, 60, 481)
    return weighted_moments(quantile(logits), 1 / np.cosh(logits / 2) ** 2)
