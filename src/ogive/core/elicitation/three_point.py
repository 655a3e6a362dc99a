"""Curves from a minimum, a most likely value and a maximum."""

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.beta import Beta
from ogive.core.distributions.families.triangular import Triangular
from ogive.core.elicitation.judgements import check_order

THREE_POINT_FAMILIES = {"beta": "beta", "pert": "PERT beta", "triangular": "triangular"}


def three_point(family: str, low: float, mode: float, high: float) -> Distribution:
    check_order({"low": low, "high": high, "mode": mode}, mode_may_touch=True)
    if family == "triangular":
        return Triangular(low, mode, high)
    below, above = (mode - low) / (high - low), (high - mode) / (high - low)
    # Equation (6) of Kuhl et al. 2006, multiplied through so that the mode may be at an end.
    weight = 4 if family == "pert" else 3 / (below * below + above * above)
    return Beta(1 + weight * below, 1 + weight * above, low, high)
