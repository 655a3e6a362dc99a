"""The least sum of absolute gaps between the CDFs (L1), and the least largest gap (L∞)."""

from collections.abc import Callable

import numpy as np
import scipy

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.fitting.methods import least_squares
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.targets import Targets, expected_targets

_MOST_TARGETS = 600


def least_absolute(problem: Problem) -> Estimate:
    """Least squares on a rounded-off absolute value, sharpened until it is the real one."""
    targets = expected_targets(problem.sample.steps).thinned(least_squares.MOST_TARGETS)
    found = least_squares.ordinary(problem).distribution

    def loss() -> float:
        return float(targets.weights @ np.abs(found.cdf(targets.x) - targets.p))

    for share in (0.3, 0.03, 0.002):
        found = least_squares.solve(
            problem, _rounded_off(targets, share * loss() + 1e-12), [found]
        ).distribution
    return Estimate(found, loss())


def least_maximum(problem: Problem) -> Estimate:
    """Minimise a bound that every gap must stay within, starting from least squares."""
    targets = expected_targets(problem.sample.steps).thinned(_MOST_TARGETS)
    start = least_squares.ordinary(problem).distribution
    chart = problem.chart()
    lower, upper = problem.bounds(chart)
    origin = np.clip(chart.encode(start.parameters), lower, upper)

    def gaps(vector: FloatArray) -> FloatArray:
        problem.progress(0)
        try:
            return chart.decode(np.clip(vector, lower, upper)).cdf(targets.x) - targets.p
        except (OgiveError, ArithmeticError):
            return np.ones(len(targets.x))

    best = _minimax(gaps, origin, lower, upper) if problem.free else origin
    return Estimate(chart.decode(best), float(np.abs(gaps(best)).max()))


def _rounded_off(targets: Targets, width: float) -> least_squares.Residuals:
    root = np.sqrt(targets.weights)

    def residuals(distribution: Distribution) -> FloatArray:
        gaps = distribution.cdf(targets.x) - targets.p
        return root * gaps / np.sqrt(np.hypot(gaps, width) + width)

    return residuals


def _minimax(
    gaps: Callable[[FloatArray], FloatArray],
    start: FloatArray,
    lower: FloatArray,
    upper: FloatArray,
) -> FloatArray:
    """Linear programmes within a trust region (Madsen's method)."""
    point, here, radius = start, gaps(start), 0.5
    cost = np.append(np.zeros(len(start)), 1.0)
    for _ in range(60):
        largest = float(np.abs(here).max())
        slopes = np.column_stack(
            [(gaps(point + step) - gaps(point - step)) / 2e-6 for step in 1e-6 * np.eye(len(point))]
        )
        rows = np.column_stack([np.vstack([slopes, -slopes]), np.full(2 * len(here), -1.0)])
        box = zip(
            np.maximum(lower - point, -radius), np.minimum(upper - point, radius), strict=True
        )
        plan = scipy.optimize.linprog(
            cost, A_ub=rows, b_ub=np.append(-here, here), bounds=[*box, (0, None)]
        )
        if plan.x is None or largest - plan.x[-1] < 1e-5 * largest:
            break
        there = gaps(point + plan.x[:-1])
        achieved = (largest - np.abs(there).max()) / (largest - plan.x[-1])
        if achieved > 0:
            point, here = point + plan.x[:-1], there
        if achieved > 0.75:
            radius *= 2
        elif not achieved > 0.25:
            radius = np.abs(plan.x[:-1]).max() / 3
    return np.clip(point, lower, upper)
