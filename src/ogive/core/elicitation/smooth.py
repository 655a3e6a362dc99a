"""A smooth Bézier through every judgement at once."""

from functools import partial

import numpy as np
from scipy.interpolate import PchipInterpolator

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import MOST_POINTS, Bezier
from ogive.core.elicitation.judgements import Answers, Conflict, Points
from ogive.core.elicitation.least_squares import fit_judgements
from ogive.core.fitting.bezier import curve
from ogive.core.fitting.bezier.problem import Problem
from ogive.core.fitting.bezier.refinement import matched, percentile_misses
from ogive.core.fitting.targets import Targets

_SMOOTHING = 3e-6


def smooth_bezier(answers: Answers, points: Points) -> Bezier:
    """Between judgements, and in the tails, it follows the best beta bent to pass through them."""
    if "low" not in answers or "high" not in answers:
        raise Conflict("A Bézier needs both a minimum and a maximum.")
    low, high = answers["low"], answers["high"]
    guide: Distribution = (
        fit_judgements("beta", answers, points) if len(points) > 1 else Bezier((low, high), (0, 1))
    )
    values, levels = np.array(points).reshape(-1, 2).T
    knots = np.concatenate([[0], guide.cdf(values), [1]]) + 1e-9 * np.arange(len(values) + 2)
    bend = PchipInterpolator(knots, np.concatenate([[0], levels, [1]]))
    x = np.unique(
        np.append(guide.ppf(np.linspace(0.01, 0.99, 40)), np.linspace(low, high, 22)[1:-1])
    )
    spread = float(np.ptp(guide.ppf([0.25, 0.75]))) / 1.349 / (high - low)
    frame = curve.Frame(low, high - low, spread, (low, low), (high, high))
    problem = Problem(
        frame,
        Targets(frame.standard(x), bend(guide.cdf(x)), np.full(len(x), 1 / len(x))),
        _SMOOTHING,
    )
    misses = partial(percentile_misses, frame.standard(values), levels)
    fewest = min(max(len(points) + 3, 6), MOST_POINTS - 4)
    for count in range(fewest, fewest + 5, 2):
        vector = problem.solve(count)
        vector, honoured = matched(problem, misses, vector) if len(points) else (vector, True)
        if honoured:
            break
    return frame.distribution(vector)
