"""Cutting any distribution to limits."""

import math
from numbers import Real

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.discrete import Discrete, Tabled
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.families.truncated import LEAST_KEPT, Truncated, share_between
from ogive.core.errors import OgiveError
from ogive.core.wording import number


def cut(curve: Distribution, low: float | None, high: float | None) -> Distribution:
    """A curve that is within the limits already comes back as it is."""
    low = -math.inf if low is None else low
    high = math.inf if high is None else high
    if not (isinstance(low, Real) and isinstance(high, Real) and low < high):
        raise OgiveError(f"Limits are two numbers, the low one first; they are {low} and {high}.")
    if low <= curve.support[0] and curve.support[1] <= high:
        return curve
    if not share_between(curve, low, high) >= LEAST_KEPT:
        raise OgiveError(
            f"Next to none of the {curve.label} lies from {number(low)} to {number(high)}."
        )
    if isinstance(curve, Tabled):
        return _cut_table(curve, low, high)
    if isinstance(curve, Pool):
        return _cut_pool(curve, low, high)
    if isinstance(curve, Truncated):
        return Truncated(curve.curve, max(low, curve.low), min(high, curve.high))
    return Truncated(curve, low, high)


def uncut(curve: Distribution) -> Distribution:
    """The curve with its limits taken away. What a table lost does not come back."""
    if isinstance(curve, Truncated):
        return curve.curve
    if not isinstance(curve, Pool) or curve.rest is None:
        return curve
    cut_parts = [(part, weight) for part, weight in curve.parts if isinstance(part, Truncated)]
    if not cut_parts:
        return curve
    # The humps keep their total, so that masses beside them keep their chances.
    humps = [
        (uncut(part), weight / part.kept if isinstance(part, Truncated) else weight)
        for part, weight in curve.parts
        if not isinstance(part, Tabled)
    ]
    scale = curve.curve_share / math.fsum(weight for _, weight in humps)
    parts = [pair for pair in curve.parts if isinstance(pair[0], Tabled)]
    parts += [(part, weight * scale) for part, weight in humps]
    return Pool(tuple(part for part, _ in parts), tuple(weight for _, weight in parts))


def _cut_table(table: Tabled, low: float, high: float) -> Discrete:
    pairs = zip(table.values, table.probabilities, strict=True)
    kept = {value: chance for value, chance in pairs if low <= value <= high}
    total = math.fsum(kept.values())
    return Discrete(tuple(kept), tuple(chance / total for chance in kept.values()))


def _cut_pool(pool: Pool, low: float, high: float) -> Distribution:
    parts, weights = [], []
    for part, weight in pool.parts:
        if (kept := share_between(part, low, high)) >= LEAST_KEPT:
            parts.append(cut(part, low, high))
            weights.append(weight * kept)
    total = math.fsum(weights)
    return parts[0] if len(parts) == 1 else Pool(tuple(parts), tuple(w / total for w in weights))
