"""A distribution as a table, for a target that lacks its family."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.discrete import Tabled
from ogive.core.distributions.families.empirical import Empirical
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.registry import distribution
from ogive.core.errors import OgiveError
from ogive.formats.exports.numbers import plain

TOLERANCE = 0.001
"""In cumulative probability."""
MOST_KNOTS = 120
_MOST_ATOMS, _TAIL = 2000, 1e-6
_WRONG_MEAN, _RIGHT_MEAN = 0.005, 1e-4
"""As shares of the mean, or of the spread if that is more."""


@dataclass(frozen=True, eq=False)
class Tabulated:
    x: FloatArray
    cumulative: FloatArray
    """Ends at exactly 1, and starts at 0 if the CDF is straight between the values."""
    discrete: bool
    error: float
    has_slivers: bool = False
    """Whether very narrow pieces stand for masses."""

    @property
    def levels(self) -> FloatArray:
        """The cumulative probabilities, always from 0."""
        return np.append(0.0, self.cumulative) if self.discrete else self.cumulative

    @property
    def rising(self) -> FloatArray:
        """`cumulative` for a target that refuses a repeat: a gap gets one chance in a billion."""
        places = np.arange(len(self.x))
        spare = np.maximum.accumulate(np.round(self.cumulative * 1e9) - places)
        return floats((np.minimum(spare, 1e9 - places[-1]) + places) / 1e9)

    @property
    def masses(self) -> FloatArray:
        """Of each value, or of each piece between two."""
        return np.round(np.diff(self.levels), 12)

    @property
    def distribution(self) -> Distribution:
        if self.discrete:
            return distribution("discrete", values=self.x, probabilities=self.masses)
        return distribution("empirical", values=self.x, cumulative=self.cumulative)


def tabulated(
    curve: Distribution,
    least: float = -np.inf,
    most_knots: int = MOST_KNOTS,
    exact_mean: bool = True,
) -> Tabulated:
    """Without `exact_mean`, points are spent on the mean only if it would be plainly wrong."""
    if curve.discrete:
        return _of_masses(curve)
    if isinstance(curve, Pool) and curve.masses and curve.rest:
        return _with_slivers(tabulated(curve.rest, least, most_knots), curve)
    if exact_mean and isinstance(curve, Empirical) and len(curve.values) <= most_knots:
        return _as_it_is(curve)
    low, middle, high = curve.ppf([0.2, 0.5, 0.8]).tolist()
    if not 0 < high - low < np.inf:
        raise OgiveError(f"This {curve.label} is too extreme to be written as a table.")
    mean = curve.moments().mean
    size = max(abs(mean), high - low)
    if not exact_mean or not math.isfinite(mean):
        table = _of_pieces(curve, _grid([curve], least), middle, high - low, most_knots)
        if not abs(_mean(table.x, table.cumulative) - mean) > _WRONG_MEAN * size:
            return table
    humps = [hump for hump, _ in curve.humps] if isinstance(curve, Pool) else [curve]
    grid = _grid(humps, least)
    table = _of_pieces(curve, grid, middle, high - low, most_knots)
    return _with_mean(table, curve, grid, _RIGHT_MEAN * min(size, 10 * (high - low)))


def _of_masses(curve: Distribution) -> Tabulated:
    """The far tails are folded into the end values."""
    parts = [part for part, _ in curve.parts] if isinstance(curve, Pool) else [curve]
    x = np.unique(np.concatenate([_likely_values(part) for part in parts]))
    reached = np.append(np.round(curve.cdf(x[:-1]), 9), 1.0)
    kept = np.diff(reached, prepend=0.0) > 0
    is_whole = all(isinstance(part, Tabled) for part in parts)
    return Tabulated(x[kept], reached[kept], True, 0.0 if is_whole else _TAIL)


def _likely_values(curve: Distribution) -> FloatArray:
    low, high = curve.ppf([_TAIL, 1 - _TAIL]).tolist()
    listed = curve.values if isinstance(curve, Tabled) else ()
    if (len(listed) if listed else high - low) > _MOST_ATOMS:
        raise OgiveError(
            f"This {curve.label} takes over {_MOST_ATOMS:,} values, too many for a table. Write "
            "variates instead."
        )
    return np.array(listed) if listed else np.arange(low, high + 1)


def _as_written(values: FloatArray) -> FloatArray:
    return np.array([float(plain(value)) for value in values.tolist()])


def _as_it_is(curve: Empirical) -> Tabulated:
    x = _distinct(np.array(curve.values))
    return Tabulated(x, np.concatenate([[0], np.round(curve.cdf(x[1:-1]), 9), [1]]), False, 0.0)


def _distinct(values: FloatArray) -> FloatArray:
    found = np.unique(_as_written(values))
    if len(found) < 2:
        raise OgiveError(
            "This curve is too narrow, for its distance from 0, to be written as a table."
        )
    return found


def _grid(humps: list[Distribution], least: float) -> FloatArray:
    """The values among which a table's points are chosen. Each hump has its own, however rare."""
    tails = np.geomspace(_TAIL, 0.01, 200)
    found = []
    for hump in humps:
        x = hump.ppf(np.concatenate([tails, np.linspace(0, 1, 4001), 1 - tails]))
        x = x[np.isfinite(x)]
        found += [x, np.linspace(x.min(), x.max(), 2001), hump.parameters.get("values", ())]
    return _distinct(np.maximum(np.concatenate(found), least))


def _of_pieces(
    curve: Distribution, grid: FloatArray, middle: float, spread: float, most_knots: int
) -> Tabulated:
    """Adds the worst point until the CDF is close, and then until the tails leave the sd right."""
    exact = curve.cdf(grid)
    levels = np.concatenate([[0], np.round(exact[1:-1], 9), [1]])
    reach = np.maximum(np.abs(grid - middle) / spread, 1)
    knots = [0, len(grid) - 1]
    while True:
        errors = np.abs(np.interp(grid, grid[knots], levels[knots]) - exact)
        weighted = errors if errors.max() > TOLERANCE else errors * np.minimum(reach, 30) ** 2
        weighted[knots] = 0
        if weighted.max() <= TOLERANCE or len(knots) >= most_knots:
            return Tabulated(grid[knots], levels[knots], False, float(errors.max()))
        knots = sorted([*knots, int(np.argmax(weighted))])


def _mean(x: FloatArray, cumulative: FloatArray) -> float:
    return float(np.diff(cumulative) @ (x[:-1] + x[1:])) / 2


def _with_mean(
    table: Tabulated, curve: Distribution, grid: FloatArray, tolerance: float
) -> Tabulated:
    """Bends the pieces that pull the mean most, each so that it has the curve's own mean there."""
    exact = curve.cdf(grid)
    fine = np.concatenate([[0], exact[1:-1], [1]])
    x, levels, masses = table.x, table.cumulative, table.masses
    running = np.append(0.0, np.cumsum(np.diff(fine) * ((grid[:-1] + grid[1:]) / 2 - grid[0])))
    places = np.searchsorted(grid, x)
    with np.errstate(all="ignore"):
        centres = _as_written(
            np.nan_to_num(grid[0] + np.diff(running[places]) / np.diff(fine[places]))
        )
    can_bend = (x[:-1] < centres) & (centres < x[1:])
    pulls = np.where(can_bend, masses * ((x[:-1] + x[1:]) / 2 - centres), 0.0)
    bent = []
    while abs(excess := pulls.sum()) > tolerance / 2:
        bent.append(int(np.argmax(pulls * np.sign(excess))))
        pulls[bent[-1]] = 0
    at = np.array(sorted(bent), dtype=np.intp)
    bends = levels[at] + masses[at] * (x[at + 1] - centres[at]) / (x[at + 1] - x[at])
    x = np.insert(x, at + 1, centres[at])
    levels = np.insert(levels, at + 1, np.round(bends, 9))
    x = _stretched(x, levels, curve, tolerance)
    return Tabulated(x, levels, False, float(np.abs(np.interp(grid, x, levels) - exact).max()))


def _stretched(
    x: FloatArray, levels: FloatArray, curve: Distribution, tolerance: float
) -> FloatArray:
    """A heavy tail has part of its mean beyond any table, so the end piece reaches further."""
    missing = curve.moments().mean - _mean(x, levels)
    end = -1 if missing > 0 else 0
    mass = np.diff(levels)[end]
    if abs(missing) <= tolerance or not mass or math.isfinite(curve.support[end]):
        return x
    x = x.copy()
    x[end] += 2 * missing / mass
    return _as_written(x)


def _with_slivers(rest: Tabulated, pool: Pool) -> Tabulated:
    """Each mass is a piece that ends at its value, or starts there if nothing lies below."""
    values = _as_written(np.array(list(pool.masses)))
    widths = 2e-9 * np.maximum(np.abs(values), np.ptp(rest.distribution.ppf([0.2, 0.8])))
    is_least = values - widths < min(rest.x[0], values[0])
    starts = _as_written(np.where(is_least, values, values - widths))
    ends = _as_written(np.where(is_least, values + widths, values))
    x = np.unique(np.concatenate([rest.x, starts, ends]))
    levels = pool.curve_share * np.interp(x, rest.x, rest.cumulative)
    for start, end, chance in zip(starts, ends, pool.masses.values(), strict=True):
        levels += np.interp(x, [start, end], [0, chance])
    levels = np.append(np.round(levels[:-1], 9), 1.0)
    return replace(
        rest, x=x, cumulative=levels, error=pool.curve_share * rest.error, has_slivers=True
    )
