"""Fitting one family to data."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from numpy.typing import ArrayLike

from ogive.core.data.rounding import with_ends_as_intervals
from ogive.core.data.sample import Sample, make_sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import family_class
from ogive.core.errors import OgiveError
from ogive.core.fitting import johnson
from ogive.core.fitting.bezier.search import fit_bezier
from ogive.core.fitting.cautions import cautions, limit_reached
from ogive.core.fitting.goodness.distances import distances
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.locks import as_parameters, checked_locks, require_room
from ogive.core.fitting.methods import moments, tabulation
from ogive.core.fitting.methods.registry import METHODS, TABULATED, chosen_method
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.scores import Scores
from ogive.core.progress import Progress, no_progress


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit(Scores):
    distribution: Distribution
    request: FitRequest = field(repr=False)
    sample: Sample = field(repr=False)
    """The observations as the likelihood took them."""


def fit(
    values: ArrayLike,
    family: str,
    method: str | None = None,
    fixed: Mapping[str, float] | None = None,
    shift: bool = False,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    points: int | None = None,
    *,
    rounding: float = 0.0,
) -> Fit:
    """Fit `family` to `values`, leaving out NaN.

    `fixed` locks parameters or the ends "low" and "high", and `shift` estimates where a family on
    (0, ∞) starts. `censored` marks right-censored values, `upper` makes the values the lower ends
    of intervals, `counts` gives multiplicities, and `rounding` the step they were rounded to.
    `points` is a Bézier's number of control points.
    """
    if not isinstance(fixed, Mapping | None):
        raise OgiveError(f"“fixed” must map parameters’ names to values; it is {fixed!r}.")
    sample = make_sample(values, censored, upper, counts).rounded(rounding)
    return fit_sample(sample, FitRequest(family, method, dict(fixed or {}), shift, points))


def fit_sample(
    sample: Sample,
    request: FitRequest,
    progress: Progress = no_progress,
    near: Distribution | None = None,
) -> Fit:
    method, locks = chosen_method(request), checked_locks(request)
    if request.points is not None and request.family != "bezier":
        raise OgiveError("Only a Bézier has control points.")
    sample, reading = _as_the_family_sees_it(sample, request, method, locks)
    found, estimated = _estimate(sample, request, method, locks, progress, near)
    curve = found.distribution
    return Fit(
        distribution=curve,
        request=request,
        sample=sample,
        method=method,
        estimated=estimated,
        pinned=0
        if curve.discrete or not curve.ends_on_data
        else len(set(curve.placement()) - set(locks)),
        size=sample.size,
        loglik=math.nan if request.family in TABULATED else log_likelihood(curve, sample),
        **distances(curve, sample.steps)._asdict(),
        notes=(*filter(None, [reading]), *found.notes, *cautions(curve, sample, locks)),
        limit=limit_reached(curve, sample, locks),
    )


def _as_the_family_sees_it(
    sample: Sample, request: FitRequest, method: str, locks: Mapping[str, float]
) -> tuple[Sample, str]:
    if request.family == "johnson" or not family_class(request.family).discrete:
        if method != "mle" or request.family in ("exponential", "uniform", "bezier", "empirical"):
            return sample, ""
        sample.require(2, "a fit")
        start = "location" if request.family in ("johnson_sb", "johnson_sl") else "shift"
        return with_ends_as_intervals(
            sample, locks.get("low", locks.get(start, math.nan)), locks.get("high", math.nan)
        )
    if request.family != "discrete" and not sample.whole:
        raise OgiveError(
            f"The {request.family_label} is for whole numbers, and the data are not all whole."
        )
    # A count rounded to 1 is just that count, and its mass is its interval's probability.
    return (
        sample.unrounded() if sample.rounding == 1 or request.family == "discrete" else sample
    ), ""


def _estimate(
    sample: Sample,
    request: FitRequest,
    method: str,
    locks: Mapping[str, float],
    progress: Progress,
    near: Distribution | None,
) -> tuple[Estimate, int]:
    """The estimate, and how many parameters it took from the data."""
    family = request.family
    if family in TABULATED:
        table = (
            tabulation.empirical(sample)
            if family == "empirical"
            else tabulation.frequencies(sample)
        )
        return Estimate(table), len(sample.values)
    if family == "bezier":
        found = fit_bezier(sample, method, request.points, locks, progress)
        return found, 2 * len(found.distribution.parameters["x"]) - 2 - len(locks)
    kind = family_class("johnson_su" if family == "johnson" else family)
    problem = Problem(kind, sample, locks, progress, near)
    if family == "johnson":
        sample.require(5 - min(len(locks), 3), "a Johnson fit")
        if method == "moments" and not locks:
            return Estimate(moments.four_moments("johnson", sample)), 4
        problem, found = johnson.best_subfamily(problem, METHODS[method].estimate, method)
        return found, 4 - len(locks)  # the choice of a simpler subfamily came from the data too
    fixed = (
        johnson.lognormal_locks(sample, locks)
        if family == "johnson_sl"
        else as_parameters(kind, locks)
    )
    problem = replace(problem, fixed=fixed)
    sample.require(2 if kind.discrete else max(2, len(problem.free) + 1), f"a {kind.label} fit")
    require_room(problem)
    return METHODS[method].estimate(problem), len(problem.free)
