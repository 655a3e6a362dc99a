"""The EM algorithm's loop for mixtures of normals or of gammas."""

import math

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.kernels import kernel

_TOLERANCE = 2e-4
"""A step that gains less in log-likelihood ends the run."""


@kernel
def _inverse_shape(gap: float) -> float:
    """1/k where ln k − ψ(k) = gap, by Newton's method on the asymptotic series."""
    shape = (3 - gap + math.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(2):
        far, value, slope = shape, 0.0, 0.0
        while far < 8:
            value += 1 / far
            slope -= 1 / (far * far)
            far += 1
        r = 1 / far
        value += math.log(shape / far) + r * (0.5 + r * (1 / 12 - r * r * (1 / 120 - r * r / 252)))
        slope += 1 / shape - r - r * r * (0.5 + r * (1 / 6 - r * r / 30))
        shape = 1 / (1 / shape + (value - gap) / (shape * shape * slope))
    return 1 / shape


@kernel
def _maximise(
    state: FloatArray, sums: FloatArray, gammas: bool, pull: float, prior_variance: float
) -> None:
    for k in range(len(state)):
        weight = sums[k, 0]
        mean, second = sums[k, 1] / weight, sums[k, 2] / weight
        spread = 2 * (math.log(mean) - second) if gammas else second - mean * mean
        spread = (weight * max(spread, 0.0) + pull * prior_variance) / (weight + pull)
        state[k, 0], state[k, 1] = weight / sums[:, 0].sum(), mean
        state[k, 2] = _inverse_shape(spread / 2) if gammas else spread


@kernel
def iterate(
    x: FloatArray,
    counts: FloatArray,
    state: FloatArray,
    gammas: bool,
    pull: float,
    prior_variance: float,
    steps: int,
) -> float:
    """Moves `state`, whose rows are share, mean and variance (a gamma's: 1/shape).

    Each hump's variance counts `pull` imagined observations of `prior_variance`. Returns the
    penalised log-likelihood, up to a constant.
    """
    humps = len(state)
    # Both log densities are a + b·x + c·y, where y is ln x for a gamma and x² for a normal.
    y = np.log(x) if gammas else x * x
    terms = np.empty((humps, 3))
    sums = np.empty((humps, 3))
    shares = np.empty(humps)
    previous = height = -np.inf
    for _ in range(steps):
        height = 0.0
        for k in range(humps):
            share, mean, variance = state[k]
            if gammas:
                shape = 1 / variance
                constant = shape * math.log(shape / mean) - math.lgamma(shape)
                terms[k, 1], terms[k, 2] = -shape / mean, shape - 1
            else:
                constant = -(math.log(variance) + mean * mean / variance) / 2
                terms[k, 1], terms[k, 2] = mean / variance, -0.5 / variance
            terms[k, 0] = math.log(share) + constant
            height -= pull * (prior_variance / variance + math.log(variance)) / 2
        sums[:] = 0
        for i in range(len(x)):
            top = -np.inf
            for k in range(humps):
                shares[k] = terms[k, 0] + terms[k, 1] * x[i] + terms[k, 2] * y[i]
                top = max(top, shares[k])
            total = 0.0
            for k in range(humps):
                shares[k] = math.exp(shares[k] - top)
                total += shares[k]
            height += counts[i] * (top + math.log(total))
            for k in range(humps):
                weight = counts[i] * shares[k] / total
                sums[k, 0] += weight
                sums[k, 1] += weight * x[i]
                sums[k, 2] += weight * y[i]
        if not sums[:, 0].min() > 1e-9:
            return -np.inf
        _maximise(state, sums, gammas, pull, prior_variance)
        if abs(height - previous) < _TOLERANCE:
            break
        previous = height
    return height
