"""A distribution as a table, for a target that lacks its family."""

from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import distribution
from ogive.core.errors import OgiveError
from ogive.formats.exports.numbers import plain

TOLERANCE = 0.001
"""In cumulative probability."""
_MOST_KNOTS, _MOST_ATOMS, _TAIL = 120, 2000, 1e-6


@dataclass(frozen=True, eq=False)
class Tabulated:
    x: FloatArray
    cumulative: FloatArray
    """Ends at exactly 1, and starts at 0 if the CDF is straight between the values."""
    discrete: bool
    error: float

    @property
    def levels(self) -> FloatArray:
        """The cumulative probabilities, always from 0."""
        return np.append(0.0, self.cumulative) if self.discrete else self.cumulative

    @property
    def masses(self) -> FloatArray:
        """Of each value, or of each piece between two."""
        return np.round(np.diff(self.levels), 12)

    @property
    def distribution(self) -> Distribution:
        if self.discrete:
            return distribution("discrete", values=self.x, probabilities=self.masses)
        return distribution("empirical", values=self.x, cumulative=self.cumulative)


def tabulated(curve: Distribution, least: float = -np.inf) -> Tabulated:
    return _of_masses(curve) if curve.discrete else _of_pieces(curve, least)


def _of_masses(curve: Distribution) -> Tabulated:
    """The far tails are folded into the end values."""
    low, high = curve.ppf([_TAIL, 1 - _TAIL]).tolist()
    listed = curve.parameters.get("values")
    if (len(listed) if listed else high - low) > _MOST_ATOMS:
        raise OgiveError(
            f"This {curve.label} takes over {_MOST_ATOMS:,} values, too many for a table. Write "
            "variates instead."
        )
    x = np.sort(listed) if listed else np.arange(low, high + 1)
    reached = np.append(np.round(curve.cdf(x[:-1]), 9), 1.0)
    kept = np.diff(reached, prepend=0.0) > 0
    return Tabulated(x[kept], reached[kept], True, 0.0 if listed else _TAIL)


def _of_pieces(curve: Distribution, least: float) -> Tabulated:
    """Adds the worst point until the CDF is close, and then until the tails leave the sd right."""
    low, middle, high = curve.ppf([0.2, 0.5, 0.8]).tolist()
    if not 0 < high - low < np.inf:
        raise OgiveError(f"This {curve.label} is too extreme to be written as a table.")
    tails = np.geomspace(_TAIL, 0.01, 200)
    grid = curve.ppf(np.concatenate([tails, np.linspace(0, 1, 4001), 1 - tails]))
    grid = grid[np.isfinite(grid)]
    grid = np.concatenate(
        [grid, np.linspace(grid.min(), grid.max(), 2001), curve.parameters.get("values", ())]
    )
    grid = np.unique([float(plain(value)) for value in np.maximum(grid, least).tolist()])
    if len(grid) < 2:
        raise OgiveError(
            "This curve is too narrow, for its distance from 0, to be written as a table."
        )
    exact = curve.cdf(grid)
    levels = np.concatenate([[0], np.round(exact[1:-1], 9), [1]])
    reach = np.maximum(np.abs(grid - middle) / (high - low), 1)
    knots = [0, len(grid) - 1]
    while True:
        errors = np.abs(np.interp(grid, grid[knots], levels[knots]) - exact)
        weighted = errors if errors.max() > TOLERANCE else errors * np.minimum(reach, 30) ** 2
        weighted[knots] = 0
        if weighted.max() <= TOLERANCE or len(knots) >= _MOST_KNOTS:
            return Tabulated(grid[knots], levels[knots], False, float(errors.max()))
        knots = sorted([*knots, int(np.argmax(weighted))])
