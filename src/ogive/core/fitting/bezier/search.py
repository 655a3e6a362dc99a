"""Bézier fits with a given number of points, and the choice of that number."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.families.bezier import MOST_POINTS, Bezier
from ogive.core.errors import OgiveError
from ogive.core.fitting.bezier import curve
from ogive.core.fitting.bezier.solver import Local, Objective, minimise, squares
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.sample import Sample
from ogive.core.fitting.targets import Targets, midpoint_targets
from ogive.core.progress import Progress, no_progress

MOST_CHOSEN_POINTS = 15
# Half the 95% points of χ² with 2 and 4 degrees of freedom: a point adds two parameters.
_GAIN_NEEDED = (2.996, 4.744)


@dataclass(frozen=True, eq=False)
class Problem:
    """Least squares on vertical residuals, with a slight penalty on a rough density."""

    frame: curve.Frame
    targets: Targets
    """In standard units."""
    smoothing: float

    def squares(self, vector: FloatArray) -> Local:
        root = np.sqrt(self.targets.weights)
        cdf, jacobian = curve.cdf_at(vector, self.targets.x)
        fit = squares(root * (cdf - self.targets.p), root[:, None] * jacobian)
        return fit.plus(curve.roughness(vector, self.frame.spread, self.smoothing))

    def solve(self, points: int, also_from: Iterable[FloatArray] = ()) -> FloatArray:
        """The best of several short descents, carried on to its minimum."""
        starts = [*also_from, *(self._start(points, evenness) for evenness in (0.02, 0.5, 1.0))]
        rows, floors = self.frame.limits(points)
        trials = [minimise(self.squares, start, rows, floors, steps=15) for start in starts[:3]]
        return self.descend(self.squares, min(trials, key=lambda trial: trial[1])[0])

    def descend(self, objective: Objective, start: FloatArray) -> FloatArray:
        return minimise(objective, start, *self.frame.limits(len(start) // 2 + 1), steps=80)[0]

    def _start(self, points: int, evenness: float) -> FloatArray:
        """Points on the empirical CDF, spaced between equal probabilities and equal widths."""
        even = np.linspace(0, 1, points)
        low, high = self.frame.standard([self.frame.low[1], self.frame.high[0]])
        values = np.concatenate([[low], self.targets.x, [high]])
        levels = np.concatenate([[0], self.targets.p, [1]])
        straight = low + (high - low) * even
        x = evenness * straight + (1 - evenness) * np.interp(even, levels, values)
        x[[0, -1]] = low, high
        wanted = curve.join(x, 0.95 * np.interp(x, values, levels) + 0.05 * even)
        # Heavy ties can break the density's bound, which the straight line never does.
        rows, floors = self.frame.limits(points)
        for share in (1.0, 0.99, 0.9, 0.5):
            start = share * wanted + (1 - share) * curve.join(straight, even)
            if (rows @ start - floors).min() > -1e-10:
                return start
        return curve.join(straight, even)


def fit_bezier(sample: Sample, points: int | None, progress: Progress = no_progress) -> Bezier:
    """Least squares, with `points` control points or as many as the data justify."""
    sample.require(4, "a Bézier fit")
    problem = _problem(sample, _smoothing(sample, automatic=points is None))
    if points is not None:
        _check_points(points, sample)
        return problem.frame.distribution(problem.solve(int(points)))
    most = min(MOST_CHOSEN_POINTS, len(sample.values) // 2 + 1)
    return _choose_points(problem, lambda fit: log_likelihood(fit, sample), most, progress)


def _check_points(points: int, sample: Sample) -> None:
    if not isinstance(points, int | np.integer) or not 2 <= points <= MOST_POINTS:
        raise OgiveError(f"A Bézier has 2 to {MOST_POINTS} control points, not {points!r}.")
    sample.require(points, f"a Bézier with {points} points")


def _problem(sample: Sample, smoothing: float) -> Problem:
    frame = _frame(sample)
    targets = midpoint_targets(sample.steps).thinned(240)
    return Problem(frame, Targets(frame.standard(targets.x), targets.p, targets.weights), smoothing)


def _frame(sample: Sample) -> curve.Frame:
    """Each end lies a little outside the data, but does not cross zero if no value does."""
    least, greatest = sample.span
    width = greatest - least
    near, far = min(sample.spread / sample.size, 0.05 * width), 0.3 * width
    floor, ceiling = 0.0 if least >= 0 else -np.inf, 0.0 if greatest <= 0 else np.inf
    low = max(least - far, floor), max(least - near, floor)
    high = min(greatest + near, ceiling), min(greatest + far, ceiling)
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
    problem: Problem, loglik: Callable[[Bezier], float], most: int, progress: Progress
) -> Bezier:
    """Wagner and Wilson's likelihood-ratio test, looking past one point that gains nothing."""
    least = min(4, most)  # three points cannot make a hump
    vector = problem.solve(least)
    best = problem.frame.distribution(vector)
    best_loglik = loglik(best)
    for points in range(least + 1, most + 1):
        progress((points - least) / (most - least + 1))
        vector = problem.solve(points, [curve.elevated(vector)])
        candidate = problem.frame.distribution(vector)
        reached, added = loglik(candidate), points - len(best.x)
        if reached - best_loglik > _GAIN_NEEDED[added - 1]:
            best, best_loglik = candidate, reached
        elif added == len(_GAIN_NEEDED):
            break
    return best
