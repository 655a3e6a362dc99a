"""Maximum likelihood.

With exact data and no shape locked, each family estimates its shapes given its ends, so only
the ends are searched for. Otherwise every free parameter is.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from ogive.core.arrays import FloatArray
from ogive.core.climbing import Summit, climb
from ogive.core.data.compression import compressed
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.chart import Chart
from ogive.core.distributions.families.triangular import Triangular
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.methods.repeated import likelihood_of
from ogive.core.fitting.methods.triangles import best_triangle
from ogive.core.fitting.problem import Estimate, Problem

_FAILURES = (OgiveError, ArithmeticError, ValueError)
_PLATEAU, _ALL_BUT_NORMAL = 6.0, 3.0
"""Past these, a far end or a small scale, and a large scale, have too little slope to come back."""


def maximum_likelihood(problem: Problem) -> Estimate:
    with np.errstate(all="ignore"):
        found = _estimate(problem)
    loglik = log_likelihood(found.distribution, problem.sample)
    if not math.isfinite(loglik):
        raise OgiveError(f"No {problem.kind.label} was found under which these data are possible.")
    return replace(found, loss=-loglik)


@dataclass(frozen=True, eq=False)
class _Surface:
    """The log-likelihood over a chart."""

    problem: Problem
    chart: Chart
    member: Callable[[FloatArray], Distribution]
    sample: Sample

    @cached_property
    def _likelihood(self) -> Callable[[Distribution], float]:
        return likelihood_of(self.sample)

    def height(self, vector: FloatArray) -> float:
        self.problem.progress(0)
        try:
            height = self._likelihood(self.member(vector))
        except _FAILURES:
            return -math.inf
        return height if height < math.inf else -math.inf

    def climb(self, start: FloatArray) -> Summit:
        lower, upper = self.problem.bounds(self.chart, nearest=1e-10 * self.chart.unit)
        summit = climb(self.height, start, lower, upper)
        if summit.settled or not math.isfinite(summit.height) or self.singular(summit):
            return summit
        if cornered := self._on_a_corner(summit, lower, upper):
            return cornered
        simplex = summit.point + np.vstack([np.zeros(len(start)), 0.1 * np.eye(len(start))])
        settings = {
            "initial_simplex": simplex,
            "xatol": 1e-5,
            "fatol": 1e-7,
            "maxfev": 150 * len(start),
        }
        result = scipy.optimize.minimize(  # type: ignore[call-overload]
            lambda vector: -max(self.height(np.clip(vector, lower, upper)), -1e300),
            summit.point,
            method="Nelder-Mead",
            options=settings,
        )
        return Summit(np.clip(result.x, lower, upper), -result.fun, True)

    def _on_a_corner(self, near: Summit, lower: FloatArray, upper: FloatArray) -> Summit | None:
        """The summit with the low end on the edge of the lowest interval, if there is one.

        The likelihood has a corner there, on which Newton's method stalls and a simplex is slow.
        """
        roles = list(self.chart.roles.values())
        gap = (self.chart.span[0] - float(self.sample.lower.min())) / self.chart.unit
        if Role.LOW not in roles or not 0 < gap < math.inf:
            return None
        low, corner = roles.index(Role.LOW), math.log(gap)
        if abs(near.point[low] - corner) > 0.5:
            return None
        others = np.arange(len(roles)) != low

        def whole(rest: FloatArray) -> FloatArray:
            point = np.full(len(roles), corner)
            point[others] = rest
            return point

        rest, height, settled = climb(
            lambda rest: self.height(whole(rest)), near.point[others], lower[others], upper[others]
        )
        beside = max(self.height(whole(rest) + nudge * ~others) for nudge in (-1e-4, 1e-4))
        if settled and height >= max(beside, near.height):
            return Summit(whole(rest), height, True)
        return None

    def singular(self, summit: Summit) -> list[str]:
        """The ends, or the scale, that have closed on a value with the height still rising."""
        lower, _ = self.problem.bounds(self.chart, nearest=1e-10 * self.chart.unit)
        closed = [
            index
            for index, (name, role) in enumerate(self.chart.roles.items())
            if (self.chart.is_end(name) and summit.point[index] < lower[index] + 1)
            or (role is Role.SCALE and summit.point[index] < -20)
        ]
        steps = np.eye(len(lower))
        return [
            self.chart.free[i]
            for i in closed
            if self.height(summit.point + steps[i]) < summit.height - 0.01
        ]


def _estimate(problem: Problem) -> Estimate:
    kind, sample = problem.kind, problem.sample
    if not problem.free:
        return Estimate(problem.chart().decode([]))
    plain_data = sample.all_exact and not sample.is_truncated
    locked_shapes = set(problem.fixed) - {"high", *kind.placement()}
    if locked_shapes or not (plain_data and kind.estimate_is_likeliest):
        chart = problem.chart()
        surface = _Surface(problem, chart, chart.decode, compressed(sample))
        members = problem.starts()
        if not locked_shapes and _gains_from_a_head_start(problem):
            members += _head_start(problem, surface.sample)
        return _search(surface, [chart.encode(member.parameters) for member in members])
    if kind.ends_on_data or not problem.free_placement:
        ends = {**kind.end_parameters(*sample.span), **problem.chart([]).parameters([])}
        return Estimate(_given(problem, sample, ends))
    chart, stand_in = problem.chart(problem.free_placement), compressed(sample)
    surface = _Surface(
        problem, chart, lambda v: _given(problem, stand_in, chart.parameters(v)), stand_in
    )
    starts = [np.array(vector) for vector in problem.placements(chart)]
    if type(problem.near) is kind and problem.near:
        starts = [chart.encode(problem.near.parameters)]
    found = _search(surface, starts)
    best = _given(problem, sample, found.distribution.parameters)
    if isinstance(best, Triangular) and not problem.fixed:
        best = best_triangle(best, sample)
    return replace(found, distribution=best)


def _gains_from_a_head_start(problem: Problem) -> bool:
    sample = problem.sample
    rounded = sample.rounding > 0 and not sample.is_truncated and not sample.censored.any()
    has_ridges = len(problem.free) == 4 and problem.kind.estimate_is_likeliest
    return rounded and has_ridges and problem.near is None


def _head_start(problem: Problem, few: Sample) -> list[Distribution]:
    """The likeliest member whose shapes are those of the values as recorded, given its ends.

    A search of the ends alone is short on the curved ridges along which one of all four crawls.
    """
    chart = replace(problem, held=few.span).chart(problem.free_placement)
    surface = _Surface(problem, chart, lambda v: _given(problem, few, chart.parameters(v)), few)
    start = max(map(np.array, problem.placements(chart)), key=surface.height)
    lower, upper = problem.bounds(chart)
    is_scale = np.array([role is Role.SCALE for role in chart.roles.values()])
    is_end = np.array([chart.is_end(name) for name in chart.free])
    lower[is_scale], upper[is_end] = -_PLATEAU, np.minimum(upper[is_end], _PLATEAU)
    summit = climb(surface.height, start, lower, upper, tolerance=1e-5)
    scales = summit.point[is_scale]
    if not math.isfinite(summit.height) or (scales > _ALL_BUT_NORMAL).any():
        return []
    return [surface.member(summit.point)]


def _given(problem: Problem, sample: Sample, ends: Mapping[str, float]) -> Distribution:
    return problem.kind.estimate(sample.values, sample.weights, ends)


def _search(surface: _Surface, starts: list[FloatArray]) -> Estimate:
    """The summit above the best start that leads to a regular one."""
    problem = surface.problem
    rated = sorted(
        ((surface.height(start), index) for index, start in enumerate(starts)), reverse=True
    )
    possible = [starts[index] for height, index in rated if height > -math.inf]
    if problem.near and not possible:
        return _estimate(replace(problem, near=None))
    singular: list[tuple[Summit, list[str]]] = []
    for start in possible[:3]:
        summit = surface.climb(start)
        if not (names := surface.singular(summit)):
            return Estimate(surface.member(summit.point))
        singular.append((summit, names))
    if not singular:
        raise OgiveError(f"No {problem.kind.label} was found under which these data are possible.")
    return _with_ends_placed(surface, *min(singular, key=lambda pair: len(pair[1])))


def _with_ends_placed(surface: _Surface, summit: Summit, names: list[str]) -> Estimate:
    """Where the likelihood has no maximum, put each such end where the extreme value expects it.

    That is, so that the CDF at the least of n values is 1/(n + 1), and likewise at the greatest.
    """
    problem, chart, sample = surface.problem, surface.chart, surface.problem.sample
    if not all(map(chart.is_end, names)):
        raise OgiveError(
            f"The {problem.kind.label}’s likelihood has no maximum here: it grows for ever as the "
            "curve narrows onto a tied value."
        )
    is_low = {name: chart.roles[name] is Role.LOW for name in names}
    (least, greatest), (below, above) = sample.span, sample.outer_ends
    spacings = {name: least - below if is_low[name] else above - greatest for name in names}
    gaps = {name: spacing / 2 for name, spacing in spacings.items()}
    for _ in range(3):
        locks = dict(problem.fixed)
        for name in names:
            lock = "high" if chart.roles[name] is Role.WIDTH else name
            locks[lock] = least - gaps[name] if is_low[name] else greatest + gaps[name]
        found = _estimate(replace(problem, fixed=locks, near=None)).distribution
        for name in names:
            expected = _expected_gap(found, sample, is_low[name])
            gaps[name] = max(expected, spacings[name] / 100, 64 * math.ulp(max(-least, greatest)))
    note = (
        "Its likelihood grows for ever as an end closes on the data, so that end was put just "
        "outside them instead."
    )
    return Estimate(found, notes=(note,), regular=False)


def _expected_gap(found: Distribution, sample: Sample, is_low: bool) -> float:
    level = (sample.counts[0 if is_low else -1] + 1) / (2 * sample.size + 2)
    low, high = found.support
    return float(found.ppf(level) - low if is_low else high - found.ppf(1 - level))
