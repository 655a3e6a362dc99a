"""Every estimation method by name, and the families it serves."""

from collections.abc import Callable
from dataclasses import dataclass

from ogive.core.distributions.registry import family_class
from ogive.core.errors import OgiveError
from ogive.core.fitting.methods import least_squares, moments, norms, percentiles
from ogive.core.fitting.methods.likelihood import maximum_likelihood
from ogive.core.fitting.methods.whole_numbers import most_likely_counts
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import listed


@dataclass(frozen=True)
class Method:
    label: str
    meaning: str
    estimate: Callable[[Problem], Estimate]


def _likeliest(problem: Problem) -> Estimate:
    return (most_likely_counts if problem.kind.discrete else maximum_likelihood)(problem)


METHODS = {
    "mle": Method(
        "maximum likelihood", "The curve under which the data are most probable", _likeliest
    ),
    "dwls": Method(
        "weighted least squares",
        "DWLS: least squares on the CDF, with more weight in the tails, where it is better known",
        least_squares.diagonally_weighted,
    ),
    "ols": Method(
        "least squares",
        "OLS: the least sum of squared gaps between the curve’s CDF and the data’s",
        least_squares.ordinary,
    ),
    "l1": Method(
        "least absolute gaps",
        "L1: the least sum of absolute gaps between the CDFs",
        norms.least_absolute,
    ),
    "linf": Method(
        "least largest gap", "L∞: the largest gap between the CDFs made least", norms.least_maximum
    ),
    "moments": Method(
        "moment matching",
        "The curve with the data’s mean and variance, and skewness and kurtosis where it can",
        moments.moments,
    ),
    "moments_extremes": Method(
        "moments, ends at the extremes",
        "The beta from the least to the greatest value that has the data’s mean and variance",
        moments.moments_within_extremes,
    ),
    "percentiles": Method(
        "percentile matching",
        "The curve through as many of the data’s percentiles as it has parameters",
        percentiles.percentiles,
    ),
}
TABULATED = ("empirical", "discrete", "categories")
"""The families that are the data themselves, and so are not tested."""


def methods_for(family: str) -> tuple[str, ...]:
    """The methods that a family can be fitted by, its default first."""
    if family == "pool":
        raise OgiveError(
            "A pool is made from experts’ curves, not fitted to data by that name. Fit a family "
            "with humps or masses."
        )
    if family == "truncated":
        raise OgiveError("To fit a curve that is cut, name its family and give it limits.")
    if family == "bezier":
        return "ols", "l1", "linf", "mle", "moments", "percentiles"
    if family in (*TABULATED, "binomial", "discrete_uniform"):
        return ("mle",)
    if family != "johnson" and family_class(family).discrete:
        return "mle", "moments"
    return tuple(name for name in METHODS if name != "moments_extremes" or family == "beta")


def chosen_method(request: FitRequest) -> str:
    offered = methods_for(request.family)
    if request.method is None:
        return offered[0]
    if request.method not in offered:
        raise OgiveError(
            f"The {request.family_label} is fitted by {listed(offered, 'or')}, not by "
            f"“{request.method}”."
        )
    return request.method
