"""Fitting one family to data."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral

from numpy.typing import ArrayLike

from ogive.core.arguments import takes_values
from ogive.core.data.categories import text_sample
from ogive.core.data.nature import NO_LIMITS, Direction, Limits, Nature, checked_limits
from ogive.core.data.recording import with_nature
from ogive.core.data.rounding import recording_step, with_ends_as_intervals
from ogive.core.data.sample import Sample, make_sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import family_class
from ogive.core.errors import OgiveError
from ogive.core.fitting import johnson
from ogive.core.fitting.cautions import cautions, limit_reached
from ogive.core.fitting.composing import bare, checked_masses, composed
from ogive.core.fitting.goodness.distances import distances
from ogive.core.fitting.likelihood import as_seen, log_likelihood
from ogive.core.fitting.locks import as_parameters, checked_locks, require_room
from ogive.core.fitting.methods import moments, tabulation
from ogive.core.fitting.methods.registry import METHODS, TABULATED, chosen_method
from ogive.core.fitting.methods.tailed import tailed_empirical
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.rule import judge
from ogive.core.fitting.scores import Scores
from ogive.core.progress import Progress, no_progress
from ogive.core.reprs import summary


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit(Scores):
    distribution: Distribution
    request: FitRequest = field(repr=False)
    sample: Sample = field(repr=False)
    """The observations as the likelihood took them."""

    def __repr__(self) -> str:
        return summary(
            self,
            distribution=self.distribution,
            method=self.method,
            n=round(self.size),
            bic=self.bic,
            ks=self.ks,
            faults=[fault.kind for fault in self.faults],
        )


@takes_values(
    "values", "fixed", "censored", "upper", "counts", "rounding", "truncated", "limits", "masses"
)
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
    rounded: Direction = "nearest",
    truncated: Limits | None = None,
    limits: Limits | None = None,
    humps: int = 1,
    masses: ArrayLike = (),
) -> Fit:
    """Fit `family` to `values`, leaving out NaN.

    `fixed` locks parameters or the ends "low" and "high", and `shift` estimates where a family on
    (0, ∞) starts. `censored` marks right-censored values, `upper` makes the values the lower ends
    of intervals, and `counts` gives multiplicities or weights. `rounding` is the step that values
    were `rounded` to: "nearest", "down" or "up". `points` is a Bézier's number of control points.

    Values that were recorded only within `truncated=(low, high)` give the curve of all values.
    `limits` cut the curve itself. `humps` makes it a mixture, and `masses` are values that get a
    chance of their own beside it.
    """
    if not isinstance(fixed, Mapping | None):
        raise OgiveError(f"“fixed” must map parameters’ names to values; it is {fixed!r}.")
    if family == "categories":
        return fit_sample(
            text_sample(values, counts), FitRequest(family, method, dict(fixed or {}))
        )
    nature = Nature(window=checked_limits(truncated, "“truncated”"), rounded=rounded)
    sample = with_nature(make_sample(values, censored, upper, counts), nature)
    if rounded != "nearest" and not rounding:
        rounding = recording_step(sample.values)
    sample = sample.rounded(rounding, rounded)
    request = FitRequest(
        family,
        method,
        dict(fixed or {}),
        shift,
        points,
        humps,
        checked_masses(masses),
        checked_limits(limits, "“limits”"),
    )
    return judged(fit_sample(sample, request), sample)


def judged(found: Fit, sample: Sample) -> Fit:
    """With the faults that it has as a curve for `sample`."""
    return replace(found, **judge(found.distribution, sample, found.ks)._asdict())


def fit_sample(
    sample: Sample,
    request: FitRequest,
    progress: Progress = no_progress,
    near: Distribution | None = None,
) -> Fit:
    method, locks = chosen_method(request), checked_locks(request)
    _check_request(request, method, sample)
    sample, reading = _as_the_family_sees_it(sample, request, method, locks)
    found, estimated = composed(
        sample,
        request,
        request.family != "johnson" and family_class(request.family).discrete,
        lambda part: _estimate(part, request, method, locks, progress, bare(near)),
    )
    curve = found.distribution
    inner = bare(curve) or curve
    pins_ends = inner.ends_on_data and not inner.discrete
    return Fit(
        distribution=curve,
        request=request,
        sample=sample,
        method=method,
        estimated=estimated,
        pinned=len(set(inner.placement()) - set(locks)) if pins_ends else 0,
        size=sample.size,
        loglik=math.nan if request.family == "empirical" else log_likelihood(curve, sample),
        **distances(as_seen(curve, sample), sample.steps)._asdict(),
        notes=(*filter(None, [reading]), *found.notes, *cautions(curve, sample, locks)),
        limit=limit_reached(curve, sample, locks),
    )


def _check_request(request: FitRequest, method: str, sample: Sample) -> None:
    if request.points is not None and request.family != "bezier":
        raise OgiveError("Only a Bézier has control points.")
    if bool(sample.labels) != (request.family == "categories"):
        raise OgiveError("Text is fitted as categories, and numbers by any other family.")
    if not isinstance(request.humps, Integral) or not 1 <= request.humps <= 3:
        raise OgiveError(f"A curve has 1, 2 or 3 humps, not {request.humps!r}.")
    if request.humps > 1 and (method != "mle" or request.fixed or request.shift):
        raise OgiveError("A mixture is fitted by maximum likelihood, with no lock and no shift.")
    if not sample.is_truncated and request.limits == NO_LIMITS:
        return
    if request.family == "bezier" or (request.family in TABULATED and not sample.is_truncated):
        raise OgiveError(
            f"The {request.family_label} has no formula to carry it beyond the data, so it is not "
            "fitted as part of a wider curve. Choose a family, or lock a Bézier’s ends."
        )
    if method != "mle":
        raise OgiveError("Only maximum likelihood allows for values that limits have cut off.")


def _as_the_family_sees_it(
    sample: Sample, request: FitRequest, method: str, locks: Mapping[str, float]
) -> tuple[Sample, str]:
    if request.family == "johnson" or not family_class(request.family).discrete:
        copes = request.family in ("exponential", "uniform", "bezier", "empirical")
        if method != "mle" or copes or 0 in request.masses:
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
        return _tabulated(sample, request)
    if request.humps > 1 or family == "bezier":
        _require_a_maximum(sample, request)
        return _by_compiled_loops(sample, request, method, locks, progress, near)
    kind = family_class("johnson_su" if family == "johnson" else family)
    problem = Problem(kind, sample, locks, progress, near)
    if family == "johnson":
        sample.require(5 - min(len(locks), 3), "a Johnson fit")
        _require_a_maximum(sample, request)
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
    if len(problem.free) > 1 and not kind.discrete:
        _require_a_maximum(sample, request)
    require_room(problem)
    return METHODS[method].estimate(problem), len(problem.free)


def _by_compiled_loops(
    sample: Sample,
    request: FitRequest,
    method: str,
    locks: Mapping[str, float],
    progress: Progress,
    near: Distribution | None,
) -> tuple[Estimate, int]:
    """A mixture or a Bézier. They need numba, which takes longer to load than other fits to run."""
    from ogive.core.fitting.bezier.search import fit_bezier
    from ogive.core.fitting.methods.mixtures import fit_mixture

    if request.humps > 1:
        found = fit_mixture(sample, request.family, request.humps, progress, near)
        return found, 3 * request.humps - 1
    found = fit_bezier(sample, method, request.points, locks, progress)
    return found, 2 * len(found.distribution.parameters["x"]) - 2 - len(locks)


def _tabulated(sample: Sample, request: FitRequest) -> tuple[Estimate, int]:
    if request.family == "categories":
        found = Estimate(tabulation.categories(sample))
        estimated = len(sample.values) - 1
    elif request.family == "discrete":
        found = Estimate(tabulation.frequencies(sample))
        estimated = len(sample.values) - 1
    elif request.tail:
        found, estimated = tailed_empirical(sample), len(sample.values)
    else:
        found, estimated = Estimate(tabulation.empirical(sample)), len(sample.values)
    if sample.is_truncated:
        note = "It holds only the values that were recorded, and none from outside that range."
        found = replace(found, notes=(*found.notes, note))
    return found, estimated


def _require_a_maximum(sample: Sample, request: FitRequest) -> None:
    """If one value agrees with every observation, the likeliest curve is a spike on it."""
    least_upper, greatest_lower = sample.reach
    if len(sample.values) > 1 and not sample.censored.all() and least_upper >= greatest_lower:
        raise OgiveError(
            f"The {request.family_label}’s likelihood has no maximum: every unit could have ended "
            f"at {least_upper:g}, so it grows for ever as the curve narrows onto that value. It "
            "takes a second observed value, or a locked parameter."
        )
