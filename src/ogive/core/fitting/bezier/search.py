"""Bézier fits with a given number of points, and the choice of that number."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.compression import compressed
from ogive.core.data.sample import Sample
from ogive.core.distributions.families.bezier import MOST_POINTS
from ogive.core.errors import OgiveError
from ogive.core.fitting.bezier import curve
from ogive.core.fitting.bezier.problem import Problem
from ogive.core.fitting.bezier.refinement import refined
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.problem import Estimate
from ogive.core.fitting.targets import Targets, midpoint_targets
from ogive.core.progress import Progress, no_progress

MOST_CHOSEN_POINTS = 15
# Half the 95% points of χ² with 2 and 4 degrees of freedom: a point adds two parameters.
_GAIN_NEEDED = (2.996, 4.744)


def fit_bezier(
    sample: Sample,
    method: str,
    points: int | None,
    locks: Mapping[str, float],
    progress: Progress = no_progress,
) -> Estimate:
    """With `points` control points, or as many as the data justify."""
    sample.require(4, "a Bézier fit")
    problem = _problem(sample, locks, _smoothing(sample, automatic=points is None))
    few = compressed(sample)

    def finish(vector: FloatArray) -> Estimate:
        vector, matched = refined(problem, sample, method, vector)
        found = problem.frame.distribution(vector)
        notes = (
            ()
            if matched
            else (f"With {len(found.x)} points it only comes near the data’s {method}.",)
        )
        return Estimate(found, -log_likelihood(found, few), notes, regular=matched)

    if points is not None:
        _check_points(points, sample)
        return finish(problem.solve(int(points)))
    return _choose_points(
        problem, finish, min(MOST_CHOSEN_POINTS, len(sample.values) // 2 + 1), progress
    )


def _check_points(points: int, sample: Sample) -> None:
    if not isinstance(points, int | np.integer) or not 2 <= points <= MOST_POINTS:
        raise OgiveError(f"A Bézier has 2 to {MOST_POINTS} control points, not {points!r}.")
    sample.require(points, f"a Bézier with {points} points")


def _problem(sample: Sample, locks: Mapping[str, float], smoothing: float) -> Problem:
    frame = _frame(sample, locks)
    targets = midpoint_targets(sample.steps).thinned(240)
    return Problem(frame, Targets(frame.standard(targets.x), targets.p, targets.weights), smoothing)


def _frame(sample: Sample, locks: Mapping[str, float]) -> curve.Frame:
    """Each end lies a little outside the data, but does not cross zero if no value does."""
    least, greatest = sample.extent
    width = greatest - least
    near, far = min(sample.spread / sample.size, 0.05 * width), 0.3 * width
    floor = 0.0 if sample.span[0] >= 0 else -np.inf
    ceiling = 0.0 if sample.span[1] <= 0 else np.inf
    low = max(least - far, floor), max(least - near, floor)
    high = min(greatest + near, ceiling), min(greatest + far, ceiling)
    if sample.steps.after[-1] < 1 - 1e-9:  # censoring hides the upper tail, which needs room
        high = high[0], greatest + width / max(float(sample.steps.after[-1]), 0.1)
    if locks.get("low", -np.inf) > sample.reach[0] or locks.get("high", np.inf) < sample.reach[1]:
        raise OgiveError(
            f"The locked ends must hold the data, which run from {least:g} to {greatest:g}."
        )
    low = (locks["low"], locks["low"]) if "low" in locks else low
    high = (locks["high"], locks["high"]) if "high" in locks else high
    return curve.Frame(least, width, _hump_width(sample) / width, low, high)


def _hump_width(sample: Sample) -> float:
    """The sd of a normal as dense as the data typically are: that of one hump, if there are two."""
    quantiles = sample.quantiles(np.linspace(0, 1, 41))
    fifths = quantiles[8:] - quantiles[:-8]
    return max(float(np.median(fifths)) / 0.6, 0.1 * sample.spread)


def _smoothing(sample: Sample, automatic: bool) -> float:
    """The penalty's weight, which grows as the empirical CDF gets coarser.

    Σ mass³/12 is the mean squared error that its steps force on any continuous CDF. Someone who
    types the number of points wants a close fit, so only the automatic one is smoothed further
    against the noise of a small sample. The constants were set by eye on two dozen data sets.
    """
    coarseness = float((sample.steps.masses**3).sum()) / 12
    return (
        5e-8
        + 0.3 * math.pow(coarseness, 1.7)
        + (min(30 / sample.size**3, 3e-5) if automatic else 0)
    )


def _choose_points(
    problem: Problem, finish: Callable[[FloatArray], Estimate], most: int, progress: Progress
) -> Estimate:
    """Wagner and Wilson's likelihood-ratio test, looking past one point that gains nothing."""
    least = min(4, most)  # three points cannot make a hump
    vector = problem.solve(least)
    best, best_points = finish(vector), least
    for points in range(least + 1, most + 1):
        progress((points - least) / (most - least + 1))
        vector = problem.solve(points, [curve.elevated(vector)])
        candidate, added = finish(vector), points - best_points
        if best.loss - candidate.loss > _GAIN_NEEDED[added - 1] or candidate.regular > best.regular:
            best, best_points = candidate, points
        elif added == len(_GAIN_NEEDED):
            break
    return best
