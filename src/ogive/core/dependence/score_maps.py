"""Fast maps from normal scores to a distribution's values."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool
from ogive.core.kernels import kernel

ScoreMap = Callable[[FloatArray], FloatArray]
_REACH, _CELLS = 6.0, 1024
_TOLERANCE = 1e-10
"""In probability. A cell of the table that is worse than this is computed exactly instead."""
_MOST_ATOMS = 20_000


@remembered(256)
def score_map(distribution: Distribution) -> ScoreMap:
    """`distribution.from_scores`, many times faster once its table is built."""
    if not distribution.discrete:
        return partial(_by_cubics, distribution, _cubics(distribution))
    table = atoms(distribution, _MOST_ATOMS)
    if table is None:
        return distribution.from_scores
    values, cuts = table
    return lambda z: values[np.searchsorted(cuts, z)]


def atoms(distribution: Distribution, most: int) -> tuple[FloatArray, FloatArray] | None:
    """A discrete distribution's values and the scores between them, unless there are too many."""
    values = _possible_values(distribution, most)
    if values is None:
        return None
    values = values[distribution.pdf(values) > 0]
    below, above = distribution.cdf(values[:-1]), distribution.sf(values[:-1])
    return values, np.clip(
        np.where(below < 0.5, special.ndtri(below), -special.ndtri(above)), -9, 9
    )


def _possible_values(distribution: Distribution, most: int) -> FloatArray | None:
    if isinstance(distribution, Pool):
        parts = [_possible_values(part, most) for part, _ in distribution.parts]
        known = [part for part in parts if part is not None]
        return np.unique(np.concatenate(known)) if len(known) == len(parts) else None
    low, high = distribution.ppf([1e-16, 1 - 1e-16]).tolist()
    listed = distribution.parameters.get("values")
    if (len(listed) if listed else high - low) > most:
        return None
    return np.sort(listed) if listed else np.arange(low, high + 1)


def _cubics(distribution: Distribution) -> FloatArray:
    """The coefficients of a Hermite cubic for each cell; NaN where it would be inaccurate."""
    z, step = np.linspace(-_REACH, _REACH, _CELLS + 1), 2 * _REACH / _CELLS
    x = distribution.from_scores(z)
    with np.errstate(all="ignore"):
        slopes = step * np.exp(-z * z / 2 - distribution.logpdf(x)) / math.sqrt(2 * math.pi)
        rise, start, end = np.diff(x), slopes[:-1], slopes[1:]
        table = np.column_stack([x[:-1], start, 3 * rise - 2 * start - end, start + end - 2 * rise])
        for share in (0.15, 0.5, 0.85):
            error = distribution.cdf(table @ share ** np.arange(4)) - special.ndtr(
                z[:-1] + share * step
            )
            table[~(np.abs(error) < _TOLERANCE)] = np.nan
        table[~(start + end <= 3 * rise)] = (
            np.nan
        )  # it might not be monotone, or stay in the support
    within_mass = (rise == 0) & (distribution.mass(x[:-1]) > 0)
    table[within_mass] = np.outer(x[:-1][within_mass], [1, 0, 0, 0])
    return table


def _by_cubics(distribution: Distribution, table: FloatArray, z: FloatArray) -> FloatArray:
    z = np.ascontiguousarray(z)
    x, missed = _interpolate(table, z)
    if missed:
        gaps = np.isnan(x)
        x[gaps] = distribution.from_scores(z[gaps])
    return x


@kernel
def _interpolate(table: FloatArray, z: FloatArray) -> tuple[FloatArray, int]:
    x, missed = np.empty(len(z)), 0
    for k in range(len(z)):
        place = (z[k] + _REACH) * (_CELLS / (2 * _REACH))
        if 0 <= place < _CELLS:
            i = int(place)
            t = place - i
            x[k] = table[i, 0] + t * (table[i, 1] + t * (table[i, 2] + t * table[i, 3]))
        else:
            x[k] = np.nan
        missed += np.isnan(x[k])
    return x, missed
