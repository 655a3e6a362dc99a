"""Moving and stretching a curve along its axis, with its shape unchanged."""

import math

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.families.truncated import Truncated
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.wording import number

OPEN_END = 0.001
"""A side without an end is taken to reach the percentile that leaves this much beyond it."""
_PLACES = (Role.LOCATION, Role.LOW, Role.HIGH, Role.INSIDE)
_LENGTHS = (Role.SCALE, Role.WIDTH, Role.DIRECTION)


def range_of(curve: Distribution) -> tuple[float, float]:
    (low, high) = curve.support
    (near_low, near_high) = curve.ppf([OPEN_END, 1 - OPEN_END]).tolist()
    return low if math.isfinite(low) else near_low, high if math.isfinite(high) else near_high


def rescaled(curve: Distribution, low: float, high: float) -> Distribution:
    """The same shape, with this `range_of`."""
    if not low < high:
        raise OgiveError(
            f"A range runs from low to high, not from {number(low)} to {number(high)}."
        )
    start, stop = range_of(curve)
    if not start < stop:
        raise OgiveError("A constant has no range to stretch.")
    factor = (high - low) / (stop - start)
    return stretched(curve, low - factor * start, factor)


def stretched(curve: Distribution, offset: float, factor: float) -> Distribution:
    """The distribution of offset + factor × X, for a factor above 0."""
    if isinstance(curve, Pool):
        parts = tuple(stretched(part, offset, factor) for part in curve.components)
        return Pool(parts, curve.weights)
    if isinstance(curve, Truncated):
        low, high = (offset + factor * end for end in (curve.low, curve.high))
        return Truncated(stretched(curve.curve, offset, factor), low, high)
    if curve.discrete and curve.family != "discrete":
        raise OgiveError(f"A {curve.label} cannot be stretched: its values are not on a scale.")
    changed = curve.parameters
    for declared in curve.declared():
        value = changed[declared.name]
        if declared.role in _PLACES:
            changed[declared.name] = offset + factor * value
        elif declared.role in _LENGTHS:
            changed[declared.name] = factor * value
        elif declared.name in ("x", "values"):
            changed[declared.name] = tuple(offset + factor * each for each in value)
    if curve.family == "lognormal":
        changed["mu"] += math.log(factor)
    return curve.changed(**changed)
