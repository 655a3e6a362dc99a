"""Quasi-random draws: an order in which any first part covers the posterior evenly.

Most posteriors here have no map from the unit cube, so a Sobol sequence cannot drive them. Repeated
halving gives a low-discrepancy sequence from the draws themselves, whatever made them.
"""

import numpy as np
import scipy
from scipy import special
from scipy.spatial import distance

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.posterior.model import Posterior

_POOL = 2500
"""Draws that are ordered together. The kernel has the square of this many entries."""
_WEIGHTS = (1.0, 0.6, 0.3)
"""Of each factor's leading features."""


def evenly_ordered(posterior: Posterior, shuffled: IntArray, rng: np.random.Generator) -> IntArray:
    """Draws beyond the pool keep their random order."""
    pool = shuffled[:_POOL]
    columns = [
        weight * _scores(feature[pool])
        for factor in posterior.factors.values()
        for weight, feature in zip(_WEIGHTS, factor.features.T, strict=False)
    ]
    points = np.column_stack(columns) if columns else np.zeros((len(pool), 1))
    if not points.any():
        return shuffled
    order = _halved(_kernel(points), np.arange(len(pool)), rng)
    return np.concatenate([pool[order], shuffled[_POOL:]])


def _scores(values: FloatArray) -> FloatArray:
    """Normal scores, which a heavy tail cannot dominate."""
    return np.asarray(special.ndtri((scipy.stats.rankdata(values) - 0.5) / len(values)))


def _kernel(points: FloatArray) -> FloatArray:
    """The energy distance's, with terms that also match means and covariances."""
    products = points @ points.T
    size = float(np.trace(products)) / len(points)
    polynomial = (products + products**2 / (2 * size)) / size
    return np.asarray(polynomial - distance.cdist(points, points) / np.sqrt(size))


def _halved(kernel: FloatArray, members: IntArray, rng: np.random.Generator) -> IntArray:
    """Two halves that are as alike as swaps can make them, each in turn ordered in this way.

    A coin says which comes first, so a draw in a far tail is as likely as any to be taken.
    """
    members, half = rng.permutation(members), len(members) // 2
    if half < 2:
        return members
    first, second = members[:half], members[half : 2 * half]
    gaps = kernel[first] - kernel[second]
    gram = gaps[:, first] - gaps[:, second]
    signs, pulls = np.ones(half), gram.sum(axis=1)
    for _ in range(2 * half):
        gains = signs * pulls - gram.diagonal()
        if gains[pair := np.argmax(gains)] <= 1e-9:
            break
        pulls -= 2 * signs[pair] * gram[pair]
        signs[pair] *= -1
    stays = signs * rng.choice([-1, 1]) > 0
    halves = [np.where(stays, first, second), np.where(stays, second, first)]
    side = rng.integers(2)
    halves[side] = np.append(halves[side], members[2 * half :])
    return np.concatenate([_halved(kernel, each, rng) for each in halves])
