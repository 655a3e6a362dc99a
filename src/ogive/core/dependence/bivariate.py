"""Exact correlations of discrete pairs, from the bivariate normal CDF."""

import math

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.expansions import Expansion

_CLASSES = 150
"""Kendall's τ takes a continuous marginal as this many classes, which errs by under 1e-4."""


def joint_cdf(first: FloatArray, second: FloatArray, rho: float) -> FloatArray:
    """P(Z₁ ≤ a, Z₂ ≤ b) for every a in `first` and b in `second`, by Owen's T."""
    a = np.where(first == 0, 1e-12, first)[:, None]
    b = np.where(second == 0, 1e-12, second)
    below_a, below_b = special.ndtr(a), special.ndtr(b)
    if abs(rho) >= 1:
        return np.minimum(below_a, below_b) if rho > 0 else np.maximum(below_a + below_b - 1, 0)
    root = math.sqrt(1 - rho * rho)
    wedges = special.owens_t(a, (b - rho * a) / (a * root)) + special.owens_t(
        b, (a - rho * b) / (b * root)
    )
    return floats((below_a + below_b) / 2 - wedges - (a * b < 0) / 2)


def staircase_correlation(first: Expansion, second: Expansion, rho: float) -> float:
    """Hoeffding's formula for a covariance, which for staircases is a finite sum."""
    assert first.cuts is not None and second.cuts is not None
    assert first.jumps is not None and second.jumps is not None
    independent = np.outer(special.ndtr(first.cuts), special.ndtr(second.cuts))
    return float(
        first.jumps @ (joint_cdf(first.cuts, second.cuts, rho) - independent) @ second.jumps
    )


def tau_b(first: Expansion, second: Expansion, rho: float) -> float:
    """Kendall's τ with the usual allowance for ties."""
    (a, untied_a), (b, untied_b) = _classes(first), _classes(second)
    cdf = np.pad(joint_cdf(np.append(a, 40), np.append(b, 40), rho), ((1, 0), (1, 0)))
    masses = np.diff(np.diff(cdf, axis=0), axis=1)
    concordant, discordant = cdf[:-1, :-1], cdf[:-1, -1:] - cdf[:-1, 1:]
    return 2 * float((masses * (concordant - discordant)).sum()) / math.sqrt(untied_a * untied_b)


def _classes(marginal: Expansion) -> tuple[FloatArray, float]:
    """The scores between classes, and the chance that two values differ."""
    if marginal.flats is not None:
        return _classes_beside_masses(marginal.flats)
    if marginal.cuts is None:
        return special.ndtri(np.arange(1, _CLASSES) / _CLASSES), 1.0
    masses = np.diff(special.ndtr(marginal.cuts), prepend=0.0, append=1.0)
    cuts = marginal.cuts[np.abs(marginal.cuts) < 6]
    return cuts[:: len(cuts) // (2 * _CLASSES) + 1], 1 - float(masses @ masses)


def _classes_beside_masses(flats: FloatArray) -> tuple[FloatArray, float]:
    """Each mass is one class, and only the masses are ties."""
    starts, stops = flats.T
    levels = np.arange(1, _CLASSES)[:, None] / _CLASSES
    outside = ~((starts < levels) & (levels < stops)).any(axis=1)
    edges = np.unique(np.append(levels[outside], flats).round(12))
    return special.ndtri(edges[(edges > 0) & (edges < 1)]), 1 - float(np.sum((stops - starts) ** 2))
