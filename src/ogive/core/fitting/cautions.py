"""What can be wrong with a fitted curve, whatever the method."""

import math
from collections.abc import Iterator, Mapping

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.truncated import share_between
from ogive.core.distributions.registry import COMPOSED
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import counted, number, percent

_RUNAWAY = 100
"""An end this many times the data's range from them is not where the data put it."""
_NORMAL, _SL = FitRequest("normal"), FitRequest("johnson_sl")
# What a family becomes, or the nearest there is to that, as its low end, high end or both run away.
_LIMITS = {
    "beta": (_SL, FitRequest("gamma", shift=True), _NORMAL),
    "johnson_sb": (_SL, _SL, _NORMAL),
    "weibull": (_SL,) * 3,
    "loglogistic": (FitRequest("johnson_su"),) * 3,
}


def cautions(
    distribution: Distribution, sample: Sample, locks: Mapping[str, float]
) -> Iterator[str]:
    low, high = distribution.support
    outside = sample.counts[(sample.upper < low) | (sample.lower > high)].sum()
    if outside:
        ends = (number(end, spread=sample.spread) for end in (low, high))
        yield (
            f"Its range, {' to '.join(ends)}, leaves out {counted(outside, 'observed value')}, so "
            "its likelihood is 0."
        )
    if limit := limit_reached(distribution, sample, locks):
        name = f"shifted {limit.family_label}" if limit.shift else limit.family_label
        yield f"Its parameters run away towards a limit, for which the {name} is the better choice."
    if sample.censored.any() and (unseen := float(distribution.sf(sample.span[1]))) > 0.2:
        yield (
            f"{percent(unseen, 2)} of it lies beyond the last value, {number(sample.span[1])}, "
            "and is extrapolated."
        )
    if sample.is_truncated and (unseen := 1 - share_between(distribution, *sample.window)) > 0.5:
        yield f"{percent(unseen, 2)} of it lies where nothing was recorded, and is extrapolated."
    if low < 0 <= sample.span[0] and (negative := float(distribution.cdf(-1e-300))) >= 1e-3:
        yield f"It gives a negative value {percent(negative, 2)} of the time; the data have none."
    if distribution.family in ("loglogistic", "pearson5", "pearson6"):
        mean, variance, *_ = distribution.moments()
        if math.isinf(variance):
            yield (
                f"Its {'mean' if math.isinf(mean) else 'variance'} is infinite, so a simulation’s "
                "averages will be erratic."
            )


def limit_reached(
    distribution: Distribution, sample: Sample, locks: Mapping[str, float]
) -> FitRequest | None:
    """The simpler family that a fit has run away towards, if it has."""
    (low, high), (least, greatest) = distribution.support, sample.span
    far, values = _RUNAWAY * (greatest - least), distribution.parameters
    low_ran = far < least - low < math.inf and not {"low", "shift", "location"} & set(locks)
    high_ran = far < high - greatest < math.inf and not {"high", "scale", "location"} & set(locks)
    if distribution.family in ("gev", *COMPOSED):  # its ends follow from other parameters
        return None
    if (low_ran or high_ran) and not distribution.discrete:
        return _LIMITS.get(distribution.family, (_NORMAL,) * 3)[low_ran + 2 * high_ran - 1]
    if distribution.family == "pearson6" and not set(locks) - {"shift", "low"}:
        held = {name: value for name, value in locks.items() if value}
        if values["shape2"] > 1e4:
            return FitRequest("gamma", None, held, shift=not locks)
        if values["shape1"] > 1e4:
            return FitRequest("pearson5", None, held, shift=not locks)
    if distribution.family == "johnson_su" and not locks:
        if values["delta"] > 100:
            return _NORMAL
        if abs(values["gamma"]) > 5 * values["delta"]:
            return _SL
    return None
