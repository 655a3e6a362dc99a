"""Percentile matching: as many quantiles as there are free parameters."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.methods import least_squares
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.targets import midpoint_targets
from ogive.core.wording import listed, percent

# The four are Slifker and Shapiro's for Johnson curves: the normal scores ±0.524 and ±1.572.
_LEVELS = ((0.5,), (0.5,), (0.25, 0.75), (0.1, 0.5, 0.9), (0.058, 0.3, 0.7, 0.942))


def percentiles(problem: Problem) -> Estimate:
    levels, values = observed_quantiles(problem.sample, np.array(_LEVELS[len(problem.free)]))
    named = listed([percent(level) for level in levels])
    if (np.diff(values) <= 0).any():
        raise OgiveError(
            f"The data’s {named} points are not all different, so no curve can match them."
        )
    loose = replace(problem, held=(float(values[0]), float(values[-1])))
    found = least_squares.solve(
        loose, lambda curve: curve.cdf(values) - levels, problem.starts(), tries=3
    )
    if problem.free and not found.loss < 1e-12:
        raise OgiveError(
            f"No {problem.kind.label} has the data’s {named} points. Try another method."
        )
    return replace(found, loss=0.0)


def observed_quantiles(sample: Sample, levels: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The levels, shrunk to the part of the CDF that censoring leaves known, and their values."""
    if sample.all_exact:
        return levels, sample.quantiles(levels)
    targets = midpoint_targets(sample.steps)
    levels = levels * sample.steps.after[-1]
    return levels, np.interp(levels, targets.p, targets.x)
