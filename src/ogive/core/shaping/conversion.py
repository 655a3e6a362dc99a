"""Carrying a curve into another family, above all into a Bézier to be reshaped by hand."""

import math
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample, make_sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.distributions.registry import family_class
from ogive.core.errors import OgiveError
from ogive.core.fitting.bezier import curve
from ogive.core.fitting.bezier.problem import Problem
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.johnson import lognormal_locks
from ogive.core.fitting.locks import as_parameters, takes_shift
from ogive.core.fitting.methods import least_squares
from ogive.core.fitting.problem import Problem as FamilyProblem
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.targets import Targets
from ogive.core.progress import Progress, no_progress
from ogive.core.shaping.anatomy import anatomy

CUT_TAIL = 5e-4
"""The probability cut off an unbounded or very long tail, since a Bézier has two ends."""
_CLOSE_ENOUGH = 0.002
_POINTS = range(5, 13)


def as_bezier(source: Distribution, progress: Progress = no_progress) -> tuple[Bezier, float]:
    """The Bézier with the fewest points that follows `source`, and the largest gap in the CDF."""
    if source.has_masses:
        raise OgiveError(f"A Bézier is continuous, so it cannot follow the {source.label}.")
    problem = _problem(source)
    levels = np.linspace(0, 1, 1001)[1:-1]
    probes = np.append(
        source.ppf(levels), np.linspace(problem.frame.low[0], problem.frame.high[0], 500)
    )
    heights = source.cdf(probes)
    found: list[tuple[Bezier, float]] = []
    earlier: list[FloatArray] = []
    for points in _POINTS:
        progress(len(found) / len(_POINTS))
        vector = problem.solve(points, earlier)
        earlier = [curve.elevated(vector)]
        bezier = problem.frame.distribution(vector)
        found.append((bezier, float(np.abs(bezier.cdf(probes) - heights).max())))
        if found[-1][1] < _CLOSE_ENOUGH:
            break
    return min(found, key=lambda pair: pair[1])


def _problem(source: Distribution) -> Problem:
    near_low, first, third, near_high = source.ppf([CUT_TAIL, 0.25, 0.75, 1 - CUT_TAIL]).tolist()
    low, high = source.support
    reach = (near_high - near_low) / 2
    low = low if near_low - low <= reach else near_low
    high = high if high - near_high <= reach else near_high
    if not (math.isfinite(high - low) and first < third):
        raise OgiveError(f"This {source.label} is too extreme for a Bézier to follow.")
    frame = curve.Frame(
        low, high - low, (third - first) / 1.349 / (high - low), (low, low), (high, high)
    )
    x = np.unique(
        np.append(source.ppf(np.linspace(0.003, 0.997, 120)), np.linspace(low, high, 62)[1:-1])
    )
    targets = Targets(frame.standard(x), source.cdf(x), np.full(len(x), 1 / len(x)))
    return Problem(frame, targets, smoothing=1e-9)


def as_family(
    source: Distribution, family: str, progress: Progress = no_progress
) -> tuple[Distribution, float]:
    """The nearest curve whose body is of `family`, and the largest gap between the two CDFs.

    Masses and limits are kept. A Bézier or a table ends at the limits by itself.
    """
    if source.family == "categories":
        raise OgiveError("Categories have no order, so no other family can follow them.")
    parts = anatomy(source)
    if family == "discrete" or not (parts.masses or parts.is_cut):
        return _nearest(source, family, progress)
    if family in ("bezier", "empirical"):
        body = _nearest(parts.rest, family, progress)[0]
        found = replace(parts, body=body, low=-math.inf, high=math.inf).whole()
    else:
        found = parts.with_body(_nearest(parts.body, family, progress)[0])
    probes = parts.rest.ppf(np.arange(1, 1000) / 1000)
    return found, float(np.abs(found.cdf(probes) - source.cdf(probes)).max())


def _nearest(source: Distribution, family: str, progress: Progress) -> tuple[Distribution, float]:
    if family == "bezier":
        return as_bezier(source, progress)
    values = source.ppf(np.arange(1, 400) / 400)
    sample = make_sample(values)
    if source.discrete or family == "empirical":
        found = fit_sample(sample, FitRequest(family), progress).distribution
    else:
        median = float(source.ppf(0.5))
        problem = FamilyProblem(
            family_class(family),
            sample,
            _kept_ends(source, family, sample),
            progress,
            held=(median, median),
        )
        found = least_squares.ordinary(problem).distribution
    return found, float(np.abs(found.cdf(values) - source.cdf(values)).max())


def _kept_ends(source: Distribution, family: str, sample: Sample) -> dict[str, float]:
    """Ends that are near the curve were chosen by someone, and a curve that can start at 0 does."""
    kind = family_class(family)
    (low, high) = source.support
    (least, greatest) = sample.span
    reach = greatest - least
    ends = {
        name: end
        for name, end in (("low", low), ("high", high))
        if least - reach / 4 < end < greatest + reach / 2
    }
    if family == "johnson_sl":
        return lognormal_locks(sample, {})
    if takes_shift(family):
        return {"shift": ends.get("low", 0.0)} if "low" in ends or least > 0 else {}
    return (
        as_parameters(kind, ends)
        if len(kind.end_parameters(0, 1)) == 2 and family != "uniform"
        else {}
    )
