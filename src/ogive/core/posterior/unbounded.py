"""The Johnson SU by its median, slope, lean and tail weight, which the data settle separately.

With the lean b = tanh(γ/δ) and the tail weight τ = 1/δ, its value at the normal score z is

    median + slope × (sinh τz − b (cosh τz − 1))/τ.

The normal is τ = 0 and the lognormals are b = ±1. In Johnson's own parameters each of these limits
is an endless ridge of level likelihood, on which a prior that is broad in them piles its mass.
"""

import math

import numpy as np

from ogive.core.arrays import FloatArray

_MEAN_SQUARED_TAIL = 2.0


def log_shape_prior(angle: float, log_delta: float) -> float:
    """A uniform b and an exponential τ², as a density of γ and log δ.

    Near the normal, the excess kurtosis is in proportion to τ², so the prior is level in it.
    """
    log_jacobian = -3 * log_delta - 2 * math.log(math.cosh(angle))
    return log_jacobian - math.exp(-2 * log_delta) / _MEAN_SQUARED_TAIL


def folded(vector: FloatArray) -> FloatArray:
    """From the chart's γ, log δ, ξ and log λ to the angle γ/δ, log δ, median and log slope."""
    gamma, log_delta, location, log_scale = vector.tolist()
    angle = gamma / math.exp(log_delta)
    median = location - math.exp(log_scale) * math.sinh(angle)
    return np.array([angle, log_delta, median, log_scale + math.log(math.cosh(angle)) - log_delta])


def unfolded(vector: FloatArray) -> tuple[FloatArray, float]:
    """The inverse of `folded`, and the log of its Jacobian."""
    angle, log_delta, median, log_slope = vector.tolist()
    log_scale = log_slope + log_delta - math.log(math.cosh(angle))
    location = median + math.exp(log_scale) * math.sinh(angle)
    return np.array([angle * math.exp(log_delta), log_delta, location, log_scale]), log_delta
