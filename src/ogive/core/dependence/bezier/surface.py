"""A Bernstein copula of degree m, given by m × m weights whose rows and columns sum to 1/m.

It mixes products of beta densities, and those sums make its margins uniform.
"""

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.kernels import kernel

MOST_DEGREE = 48
_NARROW = 1e-7
_CELLS = 2000


def basis(degree: int, levels: FloatArray) -> FloatArray:
    """For each level, the density of each of the betas."""
    k, u = np.arange(degree), levels[:, None]
    return floats(degree * special.comb(degree - 1, k) * u**k * (1 - u) ** (degree - 1 - k))


def basis_between(degree: int, low: FloatArray, high: FloatArray) -> FloatArray:
    """Their mean densities over intervals, for values that are tied or censored."""
    found, wide = basis(degree, (low + high) / 2), high - low > _NARROW
    rise = _basis_cdf(degree, high[wide]) - _basis_cdf(degree, low[wide])
    found[wide] = np.maximum(rise, 0) / (high - low)[wide, None]
    return found


def density(weights: FloatArray, across: FloatArray, up: FloatArray) -> FloatArray:
    """On a grid, against 1 for independence."""
    return basis(len(weights), across) @ weights @ basis(len(weights), up).T


def second_levels(weights: FloatArray, first: FloatArray, uniforms: FloatArray) -> FloatArray:
    """By inverting the second's CDF given the first, so that common random numbers work."""
    degree = len(weights)
    return _inverted(
        np.ascontiguousarray(weights),
        floats(special.comb(degree - 1, np.arange(degree))),
        np.ascontiguousarray(first),
        np.ascontiguousarray(uniforms),
    )


def spearman(weights: FloatArray, marginals: tuple[Distribution, ...] = ()) -> float:
    """With these curves, whose tied values take their middle rank, or with continuous ones."""
    degree = len(weights)
    means = [np.sqrt(12) * (np.arange(1, degree + 1) / (degree + 1) - 0.5)] * 2
    for side, curve in enumerate(marginals):
        if curve.has_masses:
            edges = np.linspace(0, 1, _CELLS + 1)
            ranks = scipy.stats.rankdata(curve.ppf((edges[:-1] + edges[1:]) / 2))
            scores = (ranks - ranks.mean()) / (ranks.std() or 1)
            means[side] = scores @ np.diff(_basis_cdf(degree, edges), axis=0)
    return float(means[0] @ weights @ means[1])


def elevated(weights: FloatArray, degree: int) -> FloatArray:
    """The same copula with more weights."""
    for old in range(len(weights), degree):
        k, step = np.arange(old), np.zeros((old + 1, old))
        step[k, k], step[k + 1, k] = (old - k) / (old + 1), (k + 1) / (old + 1)
        weights = step @ weights @ step.T
    return weights


def balanced(masses: FloatArray, tolerance: float = 1e-10) -> FloatArray:
    """Weights in these positive proportions but for a factor on each row and each column."""
    weights, share = _scaled(np.ascontiguousarray(masses), tolerance), 1 / len(masses)
    # Scaling only nears the sums. Trimming what is over, and spreading it, meets them exactly.
    weights *= np.minimum(share / weights.sum(axis=1), 1)[:, None]
    weights *= np.minimum(share / weights.sum(axis=0), 1)
    rows, columns = (np.maximum(share - weights.sum(axis=axis), 0) for axis in (1, 0))
    return floats(weights + np.outer(rows, columns) / (rows.sum() or 1))


def checked_weights(rows: tuple[tuple[float, ...], ...]) -> FloatArray:
    degree = len(rows)
    if 0 < degree <= MOST_DEGREE and all(len(row) == degree for row in rows):
        weights = np.array(rows, dtype=np.float64)
        sums = np.append(weights.sum(axis=0), weights.sum(axis=1))
        if (weights >= 0).all() and np.allclose(sums, 1 / degree, rtol=1e-6):
            return weights
    raise OgiveError("This Bézier surface would not keep the inputs’ curves. Fit it again.")


def _basis_cdf(degree: int, levels: FloatArray) -> FloatArray:
    """A beta's CDF is a binomial's upper tail."""
    chances = basis(degree + 1, levels) / (degree + 1)
    return np.cumsum(chances[:, :0:-1], axis=1)[:, ::-1]


@kernel
def _scaled(masses: FloatArray, tolerance: float) -> FloatArray:
    """Sinkhorn's alternate scaling of rows and columns."""
    size = len(masses)
    rows, columns, sums = np.ones(size), np.ones(size), np.zeros(size)
    for _ in range(3000):
        worst = 0.0
        for i in range(size):
            total = 0.0
            for j in range(size):
                total += masses[i, j] * columns[j]
            worst = max(worst, abs(size * total * rows[i] - 1))
            rows[i] = 1 / (size * total)
            for j in range(size):
                sums[j] += masses[i, j] * rows[i]
        for j in range(size):
            columns[j], sums[j] = 1 / (size * sums[j]), 0.0
        if worst < tolerance:
            break
    weights = np.empty((size, size))
    for i in range(size):
        for j in range(size):
            weights[i, j] = masses[i, j] * rows[i] * columns[j]
    return weights


@kernel
def _binomial(ways: FloatArray, level: float, chances: FloatArray) -> None:
    power = 1.0
    for k in range(len(ways)):
        chances[k] = ways[k] * power
        power *= level
    power = 1.0
    for k in range(len(ways) - 1, -1, -1):
        chances[k] *= power
        power *= 1 - level


@kernel
def _inverted(
    weights: FloatArray, ways: FloatArray, first: FloatArray, uniforms: FloatArray
) -> FloatArray:
    """Newton's method within a bracket. One step of de Casteljau's gives the CDF and its slope."""
    degree = len(weights)
    found, chances, reached = np.empty(len(first)), np.empty(degree), np.zeros(degree + 1)
    for place in range(len(first)):
        _binomial(ways, first[place], chances)
        for j in range(degree):
            reached[j + 1] = reached[j]
            for i in range(degree):
                reached[j + 1] += chances[i] * weights[i, j]
        goal, low, high, level = uniforms[place] * reached[degree], 0.0, 1.0, uniforms[place]
        for _ in range(100):
            _binomial(ways, level, chances)
            left = right = 0.0
            for j in range(degree):
                left += chances[j] * reached[j]
                right += chances[j] * reached[j + 1]
            miss = left + level * (right - left) - goal
            if abs(miss) <= 1e-14 * goal:
                break
            if miss > 0:
                high = level
            else:
                low = level
            level -= miss / (degree * (right - left))
            if not low < level < high:
                level = (low + high) / 2
        found[place] = min(max(level, 2.0**-54), 1 - 2.0**-53)
    return found
