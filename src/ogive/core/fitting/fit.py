"""Fitting one family to data."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import family_class
from ogive.core.errors import OgiveError
from ogive.core.fitting import johnson
from ogive.core.fitting.bezier.search import fit_bezier
from ogive.core.fitting.cautions import cautions
from ogive.core.fitting.distances import distances
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.methods import moments
from ogive.core.fitting.methods.registry import METHODS, chosen_method
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.sample import Sample, make_sample
from ogive.core.progress import Progress, no_progress


@dataclass(frozen=True, eq=False)
class Fit:
    distribution: Distribution
    method: str
    estimated: int
    """How many parameters came from the data."""
    loglik: float
    ks: float
    cvm: float
    ad: float
    notes: tuple[str, ...]
    """What the user should know before relying on the fit."""
    request: FitRequest = field(repr=False)
    sample: Sample = field(repr=False)

    @property
    def aic(self) -> float:
        return 2 * self.estimated - 2 * self.loglik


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
) -> Fit:
    """Fit `family` to `values`, leaving out NaN."""
    sample = make_sample(values, censored, upper, counts)
    return fit_sample(sample, FitRequest(family, method, dict(fixed or {}), shift, points))


def fit_sample(sample: Sample, request: FitRequest, progress: Progress = no_progress) -> Fit:
    method = chosen_method(request)
    found, estimated = _estimate(sample, request, method, progress)
    distribution = found.distribution
    return Fit(
        distribution,
        method,
        estimated,
        log_likelihood(distribution, sample),
        *distances(distribution, sample.steps),
        notes=(*found.notes, *cautions(distribution, sample)),
        request=request,
        sample=sample,
    )


def _estimate(
    sample: Sample, request: FitRequest, method: str, progress: Progress
) -> tuple[Estimate, int]:
    if request.family == "bezier":
        curve = fit_bezier(sample, request.points, progress)
        return Estimate(curve), 2 * len(curve.x) - 2
    if request.points is not None:
        raise OgiveError("Only a Bézier has control points.")
    if request.family == "johnson":
        sample.require(5, "a Johnson fit")
        if method == "moments":
            return Estimate(moments.four_moments("johnson", sample)), 4
        problems = johnson.subfamily_problems(sample, request.fixed, progress)
        problem, found = johnson.best_subfamily(
            problems, METHODS[method].estimate, lambda loss: loss / 100
        )
        return found, len(problem.free)
    if request.family == "johnson_sl":
        problem = johnson.lognormal_problem(sample, request.fixed, progress)
    else:
        problem = Problem(family_class(request.family), sample, request.fixed, progress)
    sample.require(len(problem.free) + 1, f"a {problem.kind.label} fit")
    return METHODS[method].estimate(problem), len(problem.free)
