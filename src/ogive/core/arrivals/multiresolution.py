"""The multiresolution procedure for a trend with nested cycles (Kuhl and Wilson 2001).

At each resolution a polynomial, rising from 0 to 1, gives the share of a cycle's arrivals that
have come by each point of it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.distributions import bernstein
from ogive.core.errors import OgiveError
from ogive.core.fitting.bezier.solver import Local, minimise, squares
from ogive.core.progress import Progress, no_progress

MOST_DEGREE = 20
_CELLS = 120
"""The finest cycle is cut into this many."""
_MOST_CYCLES = 20_000
_GAIN_A_DEGREE = 1.92
"""Half the 95% point of χ² with one degree of freedom."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Multiresolution(ArrivalProcess):
    lengths: tuple[float, ...]
    """Of each resolution, from the trend's, which is a whole number of the longest cycle."""
    polynomials: tuple[FloatArray, ...]
    """Their Bernstein coefficients."""
    total: float

    @property
    def degrees(self) -> tuple[int, ...]:
        return tuple(len(polynomial) - 1 for polynomial in self.polynomials)

    @cached_property
    def knots(self) -> tuple[FloatArray, FloatArray]:
        steps = int(min(1000 * self.horizon / self.lengths[-1], 2_000_000))
        times = np.linspace(0, self.horizon, max(steps, 1000) + 1)
        return times, np.maximum.accumulate(self.mean_value(times))

    def mean_value(self, t: ArrayLike) -> FloatArray:
        before, size, share = self._descend(floats(t))
        return (before + size * bernstein.evaluate(self.polynomials[-1], share)).reshape(
            np.shape(t)
        )[()]

    def _rate(self, t: FloatArray) -> FloatArray:
        _, size, share = self._descend(t)
        slopes = bernstein.evaluate(bernstein.derivative(self.polynomials[-1]), share)
        return np.maximum(size * slopes / self.lengths[-1], 0).reshape(t.shape)

    def _descend(self, t: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The arrivals before t's finest cycle, those within it, and how far through it t is."""
        t = np.clip(t.ravel(), 0, self.horizon)
        before, size = np.zeros(len(t)), np.full(len(t), self.total)
        for polynomial, (length, inner) in zip(
            self.polynomials, pairwise(self.lengths), strict=False
        ):
            parts = round(length / inner)
            reached = bernstein.evaluate(polynomial, np.linspace(0, 1, parts + 1))
            part = np.minimum(t // inner, parts - 1).astype(np.int64)
            before = before + size * reached[part]
            size = size * np.diff(reached)[part]
            t = t - part * inner
        return before, size, t / self.lengths[-1]


def fit_multiresolution(
    log: Log, cycles: Sequence[float], degrees: Sequence[int] = (), progress: Progress = no_progress
) -> Multiresolution:
    """From the finest resolution up, so that its shape allows for a cycle watched in part."""
    lengths = _lengths(log.horizon, cycles)
    shape = [round(outer / inner) for outer, inner in pairwise(lengths)]
    edges = np.linspace(0, lengths[0], math.prod(shape) * _CELLS + 1)
    counts = log.counts(edges).reshape(*shape, _CELLS)
    if not counts.any():
        raise OgiveError("No arrival falls within the cycle, so it has no shape to fit.")
    watched = (log.exposure(edges) / edges[1]).reshape(counts.shape)
    polynomials: list[FloatArray] = []
    for level in reversed(range(len(lengths))):
        progress(1 - (level + 1) / len(lengths))
        outer = tuple(range(level))
        polynomial = _polynomial(
            counts.sum(axis=outer), watched.sum(axis=outer), degrees[level] if degrees else None
        )
        shares = np.diff(bernstein.evaluate(polynomial, np.linspace(0, 1, counts.shape[-1] + 1)))
        polynomials.insert(0, polynomial)
        counts, watched = counts.sum(axis=-1), watched @ shares
    return Multiresolution(
        horizon=log.horizon,
        lengths=lengths,
        polynomials=tuple(polynomials),
        total=float(counts / watched),
    )


def _lengths(horizon: float, cycles: Sequence[float]) -> tuple[float, ...]:
    cycles = sorted(set(map(float, cycles)), reverse=True)
    if not all(horizon / _MOST_CYCLES <= cycle < horizon for cycle in cycles):
        raise OgiveError(
            f"Each cycle must be shorter than the whole, {horizon:g}, and fit into it at most "
            f"{_MOST_CYCLES:,} times."
        )
    for outer, inner in pairwise(cycles):
        if abs(outer / inner - round(outer / inner)) > 1e-6:
            raise OgiveError(f"Cycles must nest: {outer:g} is not a whole number of {inner:g}.")
    return (math.ceil(horizon / cycles[0] - 1e-9) * cycles[0], *cycles) if cycles else (horizon,)


def _polynomial(counts: FloatArray, watched: FloatArray, degree: int | None) -> FloatArray:
    """Steps (a) to (d) for one resolution."""
    cells, seen = np.arange(len(counts)), watched > 0
    reached = np.cumsum(np.interp(cells, cells[seen], counts[seen] / watched[seen]))
    points, shares = (cells[:-1] + 1) / len(counts), reached[:-1] / reached[-1]

    def merit(trial: int) -> float:
        """Running shares are too correlated to test their residuals, so counts are tested."""
        fitted = _rising(points, shares, trial, transformed=True)
        expected = watched * np.diff(bernstein.evaluate(fitted, np.linspace(0, 1, len(counts) + 1)))
        return (
            float(special.xlogy(counts, expected / expected.sum()).sum()) - _GAIN_A_DEGREE * trial
        )

    degree = degree or max(range(1, min(MOST_DEGREE, len(counts)) + 1), key=merit)
    return _rising(points, shares, degree, transformed=False)


def _rising(points: FloatArray, shares: FloatArray, degree: int, transformed: bool) -> FloatArray:
    """Least squares, plain or on the arcsine square root, for a polynomial that never falls."""
    if degree == 1:
        return np.array([0.0, 1.0])
    blend = bernstein.basis(degree, points)
    slopes = bernstein.slope_bounds(degree, 4)
    goals = np.arcsin(np.sqrt(np.clip(shares, 0, 1)))

    def objective(inner: FloatArray) -> Local:
        fitted = np.clip(blend[:, 1:-1] @ inner + blend[:, -1], 1e-12, 1 - 1e-12)
        if not transformed:
            return squares(fitted - shares, blend[:, 1:-1])
        return squares(
            np.arcsin(np.sqrt(fitted)) - goals,
            blend[:, 1:-1] / (2 * np.sqrt(fitted * (1 - fitted)))[:, None],
        )

    start = np.arange(1, degree) / degree
    inner = minimise(objective, start, slopes[:, 1:-1], 1e-4 - slopes[:, -1], steps=40)[0]
    return np.concatenate([[0.0], inner, [1.0]])
