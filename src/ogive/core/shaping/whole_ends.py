"""Pulling a discrete uniform, which can give only at its ends and by whole numbers."""

from collections.abc import Sequence

from ogive.core.distributions.base import Distribution
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.pins import Pin, are_met, held_back, spread_of
from ogive.core.shaping.pulling import Side

_MOST_GROWTH = 20


class EndPull:
    """As a `Pull`. The nearer end gives unless it is pinned, and both do about a pinned mean."""

    def __init__(self, curve: Distribution, side: Side, x: float, pins: Sequence[Pin] = ()) -> None:
        self._parts = anatomy(curve)
        self._side = side
        self._grabbed = x
        self._pins = pins
        self._height = float(curve.cdf(x) if side == "cdf" else curve.pdf(x))
        self._low, self._high = self._parts.body.support
        held = {pin.kind for pin in pins}
        self._mirrored = "mean" in held
        nearer_high = 2 * x >= self._low + self._high
        self._moves_high = "low" in held or (nearer_high and "high" not in held)

    def to(self, x: float, height: float, steps: int = 0) -> Distribution:
        count = self._high - self._low + 1
        growth = round(min(max(self._count_for(x, height), 2), _MOST_GROWTH * count) - count)
        if self._mirrored:
            growth = max(growth, -int((count - 2) // 2))
        low = self._low - growth if self._mirrored or not self._moves_high else self._low
        high = self._high + growth if self._mirrored or self._moves_high else self._high
        curve = self._parts.with_body(self._parts.body.changed(low=int(low), high=int(high)))
        if not are_met(self._pins, curve, spread_of(curve)):
            raise held_back(self._pins)
        return curve

    def _count_for(self, x: float, height: float) -> float:
        """How many values the curve would have if it went through this point."""
        start, stop = self._low - 0.5, self._high + 0.5
        if self._side == "pdf":
            outward = x - self._grabbed if self._moves_high else self._grabbed - x
            return (stop - start) * self._height / max(height, 1e-12) + outward
        level = (self._grabbed - start) / (stop - start) + height - self._height
        if self._moves_high:
            return (x - start) / max(level, 1e-12)
        return (stop - x) / max(1 - level, 1e-12)
