"""Marginals as functions of a normal score, expanded in Hermite polynomials.

Two such functions of scores with correlation ρ have the correlation Σ aₖbₖρᵏ (Mehler's formula).
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.dependence.score_maps import atoms
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.pool import Pool
from ogive.core.errors import OgiveError

TERMS = 200
_MOST_ATOMS = 3000
_COARSE, _FINE = 0.05, 0.004


@dataclass(frozen=True, eq=False)
class Expansion:
    """Of a function with mean 0 and variance 1."""

    coefficients: FloatArray
    """From order 1."""
    cuts: FloatArray | None = None
    jumps: FloatArray | None = None
    """If the function is a staircase: the scores at which it steps, and by how much."""
    fine: FloatArray | None = None
    """If it is continuous but too rough for the series to be exact: its values on a fine grid."""
    flats: FloatArray | None = None
    """If it has masses beside a curve: a row for each, with the CDF just before it and at it."""


@remembered(512)
def expansion(distribution: Distribution, measure: str) -> Expansion:
    """Of the value itself for Pearson's correlation, and of its rank for the others."""
    if isinstance(distribution, Categories) and len(distribution.labels) > 2:
        raise OgiveError("more than two categories have no order, so they have no correlation")
    variance = distribution.moments().variance
    if variance == 0 or (measure == "pearson" and not variance < math.inf):
        lack = (
            "a constant, so it has no"
            if variance == 0
            else "of infinite variance, so it has no Pearson"
        )
        raise OgiveError(f"the {distribution.label} is {lack} correlation")
    if distribution.discrete and (table := atoms(distribution, _MOST_ATOMS)):
        values, cuts = table
        reached = special.ndtr(np.append(cuts, np.inf))
        masses = np.diff(reached, prepend=0.0)
        return _staircase(
            {"pearson": values, "rank": reached}.get(measure, reached - masses / 2), masses, cuts
        )
    if measure != "pearson":
        if isinstance(distribution, Pool) and distribution.masses:
            return _tied_ranks(distribution, measure)
        return _uniform()
    mean = distribution.moments().mean
    for step in (_COARSE, _FINE):
        z, projections = _grid(step)
        inside = np.abs(z) <= 8.25  # beyond, only closed forms add anything, and those are cheap
        with np.errstate(over="ignore"):
            values = (
                distribution.from_scores(z)
                if _has_closed_form(distribution)
                else np.interp(z, z[inside], distribution.from_scores(z[inside]))
            )
        standard = np.clip((values - mean) / math.sqrt(variance), -1e100, 1e100)
        if step == _FINE and isinstance(distribution, Pool):
            standard = _restandardised(standard)
        found = Expansion(projections @ standard, fine=standard if step == _FINE else None)
        if abs(found.coefficients @ found.coefficients - 1) < 1e-9:
            break
    return found


def extreme_correlations(first: Expansion, second: Expansion) -> tuple[float, float]:
    """At ρ = −1 and 1, for a rough continuous function and another such or a staircase."""
    if first.fine is None:
        first, second = second, first
    assert first.fine is not None
    z = _grid(_FINE)[0]
    weighted = first.fine * np.exp(-z * z / 2) * _FINE / math.sqrt(2 * math.pi)
    if second.fine is not None:
        return float(weighted @ second.fine[::-1]), float(weighted @ second.fine)
    assert second.cuts is not None and second.jumps is not None
    # Each step adds its height times the first's integral over the scores that have taken it.
    edges, below = z + _FINE / 2, np.cumsum(weighted)
    low = np.interp(-second.cuts, edges, below) @ second.jumps
    high = -np.interp(second.cuts, edges, below) @ second.jumps
    return float(low), float(high)


def _restandardised(standard: FloatArray) -> FloatArray:
    """The grid misplaces a leap between humps or masses a little, and so the mean and variance."""
    weights = np.exp(-(_grid(_FINE)[0] ** 2) / 2) * _FINE / math.sqrt(2 * math.pi)
    centred = standard - float(weights @ standard)
    variance = float(weights @ centred**2)
    # A larger shortfall is a tail beyond the grid, which does correlate with nothing.
    return centred / math.sqrt(variance) if variance > 0.95 else standard


def _tied_ranks(pool: Pool, measure: str) -> Expansion:
    """The rank is Φ(z), except that all of a mass shares one: its middle, or for "rank" its top."""
    tops = pool.cdf(list(pool.masses))
    flats = np.column_stack([np.maximum(tops - list(pool.masses.values()), 0), tops])
    z, projections = _grid(_FINE)
    lower, upper = special.ndtr(z - _FINE / 2), special.ndtr(z + _FINE / 2)
    ranks, widths = special.ndtr(z), upper - lower
    for start, stop in flats.tolist():
        shared = stop if measure == "rank" else (start + stop) / 2
        inside = np.maximum(np.minimum(upper, stop) - np.maximum(lower, start), 0)
        # A cell that the mass only partly covers takes that part of the change.
        ranks += (shared - special.ndtr(z)) * inside / np.maximum(widths, 1e-300)
    ranks -= widths @ ranks
    standard = ranks / math.sqrt(widths @ ranks**2)
    return Expansion(projections @ standard, fine=standard, flats=flats)


def _has_closed_form(distribution: Distribution) -> bool:
    return type(distribution).from_scores is not Distribution.from_scores


def _staircase(values: FloatArray, masses: FloatArray, cuts: FloatArray) -> Expansion:
    """Integration by parts gives each coefficient exactly."""
    jumps = np.diff(values) / math.sqrt(masses @ (values - masses @ values) ** 2)
    return Expansion(
        _damped_hermite(cuts)[:-1] @ jumps / np.sqrt(np.arange(1, TERMS + 1)), cuts, jumps
    )


@cache
def _uniform() -> Expansion:
    z, projections = _grid(_COARSE)
    return Expansion(projections @ (special.ndtr(z) - 0.5) * math.sqrt(12))


@cache
def _grid(step: float) -> tuple[FloatArray, FloatArray]:
    """Scores, and the trapezoid rule for each coefficient."""
    z = step * np.arange(-round(14 / step), round(14 / step) + 1.0)
    return z, step * _damped_hermite(z)[1:]


def _damped_hermite(z: FloatArray) -> FloatArray:
    """The orthonormal polynomials of order 0 to TERMS, each times the normal density."""
    rows = np.empty((TERMS + 1, len(z)))
    rows[0] = np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    rows[1] = z * rows[0]
    for k in range(1, TERMS):
        rows[k + 1] = (z * rows[k] - math.sqrt(k) * rows[k - 1]) / math.sqrt(k + 1)
    return rows
