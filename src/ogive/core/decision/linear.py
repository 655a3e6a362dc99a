"""The Bayesian normal linear metamodel, with each factor's probability of being active.

Coefficients have Zellner's unit-information prior, and each factor is active with prior chance ½.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.progress import Progress, no_progress

_SWEEPS = 300


@dataclass(frozen=True, eq=False)
class LinearModel:
    """Over centred factors and outputs."""

    weights: FloatArray
    covariance: FloatArray
    mean_variance: float
    active: FloatArray
    left_out: FloatArray
    """Each point's prediction from the others."""

    def pointwise(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The mean response and its variance."""
        return x @ self.weights, ((x @ self.covariance) * x).sum(axis=1) + self.mean_variance


def fit_linear(
    x: FloatArray, y: FloatArray, rng: np.random.Generator, progress: Progress = no_progress
) -> LinearModel:
    count, gram, cross, total = len(y), x.T @ x, x.T @ y, float(y @ y)
    inverse = np.linalg.pinv(gram, 1e-10, hermitian=True)
    shrink = count / (count + 1)
    weights = inverse @ cross
    variance = (total - shrink * float(weights @ cross)) / max(count - 3, 1)
    leverage = np.minimum(np.einsum("ij,jk,ik->i", x, inverse, x) + 1 / count, 1 - 1e-9)

    @cache
    def evidence(chosen: frozenset[int]) -> float:
        places = sorted(chosen)
        explained = cross[places] @ np.linalg.solve(
            gram[np.ix_(places, places)] + 1e-8 * np.eye(len(places)), cross[places]
        )
        return -len(places) / 2 * math.log1p(count) - (count - 1) / 2 * math.log(
            total - shrink * float(explained)
        )

    chosen, active = frozenset(range(x.shape[1])), np.zeros(x.shape[1])
    sweeps = max(30, _SWEEPS * 20 // max(x.shape[1], 20))
    for sweep in range(sweeps):  # Gibbs sampling of which factors are in (George and McCulloch)
        progress(sweep / sweeps)
        for factor in range(x.shape[1]):
            chance = special.expit(evidence(chosen | {factor}) - evidence(chosen - {factor}))
            chosen = chosen | {factor} if rng.random() < chance else chosen - {factor}
            active[factor] += chance / sweeps
    return LinearModel(
        shrink * weights,
        floats(shrink * variance * inverse),
        variance / count,
        active,
        y - (y - x @ weights) / (1 - leverage),
    )
