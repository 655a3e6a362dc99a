"""The curve that assumes the least beyond a range, a mean and perhaps an sd: maximum entropy."""

import math

from scipy import optimize, special

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.exponential import Exponential
from ogive.core.distributions.families.maximum_entropy import (
    MaximumEntropy,
    flattest_sd,
    greatest_sd,
)
from ogive.core.distributions.families.normal import Normal
from ogive.core.distributions.families.uniform import Uniform
from ogive.core.elicitation.judgements import Answers, Conflict, name_of
from ogive.core.errors import OgiveError
from ogive.core.wording import number

_FURTHEST_CUT = 5.0
"""In sds above the mean of a normal. Beyond it too little is left to cut."""


def flattest_curve(answers: Answers) -> Distribution:
    """The answers are in order."""
    if others := [key for key in answers if key not in ("low", "high", "mean", "sd")]:
        raise OgiveError(
            f"Maximum entropy takes just low, high, mean and sd, not the {name_of(others[0])}."
        )
    low, high = answers.get("low", -math.inf), answers.get("high", math.inf)
    mean, sd = answers.get("mean"), answers.get("sd")
    if mean is None:
        if sd is None and math.isfinite(high - low):
            return Uniform(low, high)
        raise OgiveError("Maximum entropy needs a mean, or else just both limits.")
    if math.isinf(high - low):
        return _unlimited(low, high, mean, sd)
    if sd is None:
        return MaximumEntropy(low, high, mean, flattest_sd(low, high, mean))
    if not sd < (most := greatest_sd(low, high, mean)):
        raise Conflict(
            f"With these limits and this mean, the standard deviation ({number(sd, 6)}) must be "
            f"under {number(most)}, which is that of values all at the limits.",
            "sd",
            float(f"{0.9 * most:.2g}"),
        )
    return MaximumEntropy(low, high, mean, sd)


def room_for(answers: Answers, key: str) -> tuple[float, float]:
    """For the mean or the sd, between finite limits, while the other stays put."""
    low, high = answers["low"], answers["high"]
    middle, half = (low + high) / 2, (high - low) / 2
    other = answers.get("mean", middle) - middle if key == "sd" else answers.get("sd", 0.0)
    if not abs(other) < half:
        return math.nan, math.nan
    reach = math.sqrt((half - other) * (half + other))
    return (0.0, reach) if key == "sd" else (middle - reach, middle + reach)


def hollow_warning(curve: Distribution) -> str:
    if not (isinstance(curve, MaximumEntropy) and curve.is_hollow):
        return ""
    return (
        "With so large a standard deviation, this curve rises towards both limits. If values do "
        "not gather there, use a beta with the same judgements, or judge percentiles."
    )


def _unlimited(low: float, high: float, mean: float, sd: float | None) -> Distribution:
    if sd is None:
        if math.isinf(low):
            raise OgiveError("Without a minimum, maximum entropy needs an sd beside the mean.")
        return Exponential(mean=mean - low, shift=low)
    if math.isinf(low) and math.isinf(high):
        return Normal(mean, sd)
    room, side = (mean - low, 1) if math.isfinite(low) else (high - mean, -1)
    if side > 0 and math.isclose(sd, room):
        return Exponential(mean=room, shift=low)

    def spare(cut: float) -> float:
        gap, spread = _cut_normal(cut)
        return gap / spread - room / sd

    if spare(_FURTHEST_CUT) > 0:
        raise OgiveError(
            "With one limit, maximum entropy needs an sd under 97% of the mean’s distance from "
            f"it, {number(room)}. Give the other limit too."
        )
    cut = optimize.brentq(spare, -room / sd - 1, _FURTHEST_CUT, xtol=1e-14)
    gap, spread = _cut_normal(cut)
    return Normal(mean - side * (gap + cut) * sd / spread, sd / spread).cut(low, high)


def _cut_normal(cut: float) -> tuple[float, float]:
    """Of a standard normal's values above `cut`: their mean's distance from it, and their sd."""
    hazard = math.sqrt(2 / math.pi) / float(special.erfcx(cut / math.sqrt(2)))
    return hazard - cut, math.sqrt(1 - hazard * (hazard - cut))
