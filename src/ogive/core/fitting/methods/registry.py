"""Every estimation method by name, and the families it serves."""

from collections.abc import Callable
from dataclasses import dataclass

from ogive.core.errors import OgiveError
from ogive.core.fitting.methods import least_squares, moments
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import listed


@dataclass(frozen=True)
class Method:
    label: str
    meaning: str
    estimate: Callable[[Problem], Estimate]


METHODS = {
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
    "moments": Method(
        "moment matching",
        "The curve with the data’s mean and variance, and skewness and kurtosis where it can",
        moments.moments,
    ),
}


def methods_for(family: str) -> tuple[str, ...]:
    """The methods that a family can be fitted by, its default first."""
    return ("ols",) if family == "bezier" else tuple(METHODS)


def chosen_method(request: FitRequest) -> str:
    offered = methods_for(request.family)
    if request.method is None:
        return offered[0]
    if request.method not in offered:
        raise OgiveError(
            f"The {request.family_label} is fitted by {listed(offered, 'or')}, "
            f"not by “{request.method}”."
        )
    return request.method
