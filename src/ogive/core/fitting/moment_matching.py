"""The beta or Johnson curve that has four given moments."""

import math
from collections.abc import Callable

import scipy

from ogive.core.arguments import takes_values
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.distributions.families.beta import Beta
from ogive.core.distributions.families.johnson import JohnsonSB, JohnsonSL, JohnsonSU
from ogive.core.distributions.families.normal import Normal
from ogive.core.distributions.johnson_moments import (
    bounded_moments,
    lognormal_moments,
    unbounded_moments,
)
from ogive.core.errors import OgiveError
from ogive.core.wording import listed, number

JOHNSON_FAMILIES = ("johnson_sb", "johnson_su", "johnson_sl", "normal")
_Standard = Callable[[float, float], Moments]


@takes_values("mean", "sd")
def match_moments(
    family: str, *, mean: float, sd: float, skewness: float, kurtosis: float
) -> Distribution:
    """The distribution with these moments. The normal's kurtosis is 3.

    `family` is "beta", "johnson", which picks the subfamily, or one Johnson subfamily.
    """
    target = _checked(mean, sd, skewness, kurtosis)
    if family == "beta":
        return _beta(target)
    if family != "johnson" and family not in JOHNSON_FAMILIES:
        choices = listed(["beta", "johnson", *JOHNSON_FAMILIES], "or")
        raise OgiveError(f"Four moments can be matched by {choices}, not by “{family}”.")
    found = _johnson(target)
    if family not in ("johnson", found.family):
        raise OgiveError(
            f"Skewness {number(skewness)} with kurtosis {number(kurtosis)} belongs to the "
            f"{found.label}. Choose “johnson”, which picks the subfamily."
        )
    return found


def lognormal_sigma(skewness: float) -> float:
    """The σ of the lognormal with this skewness, from the root of a cubic."""
    root = 2 * math.sinh(math.asinh(abs(skewness) / 2) / 3)
    return math.sqrt(math.log1p(root * root))


def lognormal_kurtosis(skewness: float) -> float:
    """The line that parts Johnson SB, below it, from SU."""
    return lognormal_moments(0, lognormal_sigma(skewness)).kurtosis


def gamma_kurtosis(skewness: float) -> float:
    """The line below which the betas lie."""
    return 3 + 1.5 * skewness * skewness


def _checked(mean: float, sd: float, skewness: float, kurtosis: float) -> Moments:
    for name, value in {"mean": mean, "sd": sd, "skewness": skewness, "kurtosis": kurtosis}.items():
        try:
            finite = math.isfinite(value)
        except TypeError:
            finite = False
        if not finite:
            raise OgiveError(f"The {name} must be a finite number; it is {value!r}.")
    if sd <= 0:
        raise OgiveError(f"The sd must be above 0; it is {sd:g}.")
    if not 1e-150 <= sd <= 1e150:  # its square would overflow or vanish
        raise OgiveError(f"The sd must be from 1e-150 to 1e150; it is {sd:g}. Change its unit.")
    if kurtosis <= skewness * skewness + 1:
        raise OgiveError(
            f"No curve has kurtosis {number(kurtosis)} with skewness {number(skewness)}: kurtosis "
            f"(3 for a normal) must exceed skewness² + 1, here {number(skewness * skewness + 1)}."
        )
    return Moments(float(mean), float(sd) ** 2, float(skewness), float(kurtosis))


def _beta(target: Moments) -> Beta:
    skewness, kurtosis = target.skewness, target.kurtosis
    if kurtosis >= gamma_kurtosis(skewness):
        raise OgiveError(
            f"No beta has kurtosis {number(kurtosis)} with skewness {number(skewness)}: it must be "
            f"below {number(gamma_kurtosis(skewness))}. A Johnson curve can match these moments."
        )
    total = 3 * (kurtosis - skewness**2 - 1) / (gamma_kurtosis(skewness) - kurtosis)
    lean = (total + 2) * skewness / math.hypot((total + 2) * skewness, 4 * math.sqrt(total + 1))
    alpha, beta = total * (1 - lean) / 2, total * (1 + lean) / 2
    low, width = _placed(Beta(alpha, beta).moments(), target)
    return Beta(alpha, beta, low, low + width)


def _johnson(target: Moments) -> Distribution:
    skewness, kurtosis = abs(target.skewness), target.kurtosis
    if skewness < 1e-7 and abs(kurtosis - 3) < 1e-7:
        return Normal(target.mean, target.sd)
    sign = math.copysign(1, target.skewness)
    line = lognormal_kurtosis(skewness)
    if abs(kurtosis - line) <= 1e-9 * line:
        sigma = lognormal_sigma(skewness)
        offset, size = _placed(lognormal_moments(0, sigma).scaled(0, sign), target)
        return JohnsonSL(-math.log(size) / sigma, 1 / sigma, offset, sign)
    if kurtosis < line:
        gamma, delta = _shapes(bounded_moments, skewness, kurtosis)
        gamma *= sign
        return JohnsonSB(gamma, delta, *_placed(bounded_moments(gamma, delta), target))
    gamma, delta = _shapes(lambda g, d: unbounded_moments(-g, d), skewness, kurtosis)
    gamma *= -sign
    return JohnsonSU(gamma + 0.0, delta, *_placed(unbounded_moments(gamma, delta), target))


def _placed(standard: Moments, target: Moments) -> tuple[float, float]:
    """The location and scale that give a standard curve the target's mean and variance."""
    scale = target.sd / standard.sd
    return target.mean - scale * standard.mean, scale


def _shapes(standard: _Standard, skewness: float, kurtosis: float) -> tuple[float, float]:
    """Nested bracketing, which cannot diverge as iterative schemes do near the boundaries.

    For each δ one γ ≥ 0 gives the skewness. As δ falls from the lognormal's, the kurtosis then
    moves steadily off the lognormal line: down for SB, up for SU.
    """
    line = lognormal_kurtosis(skewness)
    top = -math.log(max(lognormal_sigma(skewness), 1e-9))

    def shortfall(log_delta: float) -> float:
        if log_delta >= top:
            return 1.0
        delta = math.exp(log_delta)
        reached = standard(_gamma_for(standard, delta, skewness), delta).kurtosis
        return (kurtosis - reached) / (kurtosis - line)

    high, low = top, min(top - 0.1, 1.0)
    while shortfall(low) > 0 and low > -40:
        high, low = low, low - 0.5
    try:
        delta = math.exp(scipy.optimize.brentq(shortfall, low, high, xtol=1e-14, rtol=1e-14))
    except ValueError:
        raise OgiveError(
            f"Skewness {number(skewness)} with kurtosis {number(kurtosis, 12)} is too extreme "
            "for a Johnson curve to be computed."
        ) from None
    return _gamma_for(standard, delta, skewness), delta


def _gamma_for(standard: _Standard, delta: float, skewness: float) -> float:
    def excess(gamma: float) -> float:
        return standard(gamma, delta).skewness - skewness

    if skewness == 0 or excess(0) >= 0:
        return 0.0
    low, high = 0.0, max(delta, 0.5)
    while excess(high) < 0:
        if high > 60 * delta + 8 / delta:  # a lognormal, to all the digits there are
            return high
        low, high = high, 2 * high
    return scipy.optimize.brentq(excess, low, high, xtol=1e-14, rtol=1e-14)
