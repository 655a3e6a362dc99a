"""From the least-squares curve to that of another method."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.compression import compressed
from ogive.core.data.sample import Sample
from ogive.core.fitting.bezier import curve, objectives
from ogive.core.fitting.bezier.problem import Problem
from ogive.core.fitting.bezier.solver import Local, squares
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.methods.moments import require_uncensored
from ogive.core.fitting.methods.percentiles import observed_quantiles

_Misses = Callable[[FloatArray], tuple[FloatArray, FloatArray]]


def refined(
    problem: Problem, sample: Sample, method: str, vector: FloatArray
) -> tuple[FloatArray, bool]:
    """The method's curve, and whether it met what the method set out to match."""
    if method in ("l1", "linf"):
        for power in (1,) if method == "l1" else (8, 32, 128):
            vector = problem.descend(partial(objectives.power_mean, problem.targets, power), vector)
    elif method == "mle":
        vector = _likeliest(problem, sample, vector)
    elif method == "moments":
        require_uncensored(sample)
        wanted = sample.moments.scaled(-problem.frame.origin, 1).scaled(0, 1 / problem.frame.unit)
        return matched(problem, partial(objectives.moment_misses, wanted), vector)
    elif method == "percentiles":
        points = len(curve.split(vector)[0])
        levels, values = observed_quantiles(sample, np.arange(1, points) / points)
        return matched(
            problem, partial(percentile_misses, problem.frame.standard(values), levels), vector
        )
    return vector, True


def _likeliest(problem: Problem, sample: Sample, start: FloatArray) -> FloatArray:
    few, frame = compressed(sample), problem.frame
    edges = frame.standard(few.lower), frame.standard(few.upper)
    found = problem.descend(partial(objectives.unlikelihood, *edges, few.weights), start)
    return max(found, start, key=lambda vector: log_likelihood(frame.distribution(vector), sample))


def matched(problem: Problem, misses: _Misses, vector: FloatArray) -> tuple[FloatArray, bool]:
    """Of the many curves that match, the one nearest the data: an augmented Lagrangian."""
    weight, offset = 2.0, np.zeros(len(misses(vector)[0]))

    def objective(trial: FloatArray) -> Local:
        residuals, jacobian = misses(trial)
        return objectives.squared_gaps(problem.targets, trial).plus(
            squares(weight * (residuals + offset), weight * jacobian)
        )

    for _ in range(8):
        vector = problem.descend(objective, vector)
        left = misses(vector)[0]
        if np.abs(left).max() < 1e-7:
            break
        weight, offset = 2 * weight, (offset + left) / 4
    return vector, bool(np.abs(left).max() < 1e-3)


def percentile_misses(
    values: FloatArray, levels: FloatArray, vector: FloatArray
) -> tuple[FloatArray, FloatArray]:
    cdf, jacobian = curve.cdf_at(vector, values)
    return cdf - levels, jacobian
