"""Ordinary and diagonally weighted least squares on the CDF (Swain et al. 1988)."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import scipy

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.targets import Targets, expected_targets, weighted_targets

Residuals = Callable[[Distribution], FloatArray]
MOST_TARGETS = 2000


def ordinary(problem: Problem) -> Estimate:
    return fit_targets(problem, expected_targets(problem.sample.steps))


def diagonally_weighted(problem: Problem) -> Estimate:
    return fit_targets(problem, weighted_targets(problem.sample.steps))


def fit_targets(problem: Problem, targets: Targets) -> Estimate:
    """Search on a few targets from several starts, then settle the best on many."""
    rough = solve(problem, _residuals(targets.thinned(120)), problem.starts(), tries=2)
    return solve(problem, _residuals(targets.thinned(MOST_TARGETS)), [rough.distribution])


def solve(
    problem: Problem, residuals: Residuals, starts: Iterable[Distribution], tries: int = 1
) -> Estimate:
    """Minimise a sum of squares over the free parameters, from the `tries` best starts."""
    if not problem.free:
        only = problem.chart().decode([])
        return Estimate(only, float(np.square(residuals(only)).sum()))
    chart = problem.chart()
    lower, upper = problem.bounds(chart)
    starts = list(starts)
    failed = np.full(len(residuals(starts[0])), 1e6)

    def at(vector: FloatArray) -> FloatArray:
        problem.progress(0)
        try:
            found = residuals(chart.decode(vector))
        except (OgiveError, ArithmeticError):
            return failed
        return found if np.isfinite(found).all() else failed

    vectors = [np.clip(chart.encode(start.parameters), lower, upper) for start in starts]
    vectors.sort(key=lambda vector: float(np.square(at(vector)).sum()))
    settings: dict[str, Any] = {"ftol": 1e-12, "xtol": 1e-12, "gtol": 1e-15, "max_nfev": 150}
    with np.errstate(all="ignore"):
        runs = [
            scipy.optimize.least_squares(at, vector, bounds=(lower, upper), **settings)
            for vector in vectors[:tries]
        ]
    best = min(runs, key=lambda run: run.cost)
    return Estimate(chart.decode(best.x), 2 * best.cost)


def _residuals(targets: Targets) -> Residuals:
    root = np.sqrt(targets.weights)
    return lambda distribution: root * (distribution.cdf(targets.x) - targets.p)
