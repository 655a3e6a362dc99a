"""What is held still while the rest of a curve is shaped."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.wording import listed, number

SLACK = 1e-4
Kind = Literal["mean", "percentile", "low", "high"]


@dataclass(frozen=True)
class Pin:
    kind: Kind
    value: float
    percent: float = 0.0
    """Which percentile."""

    @classmethod
    def on(cls, curve: Distribution, kind: Kind, percent: float = 0.0) -> "Pin":
        """Where the curve now has it."""
        if kind == "percentile":
            value = float(curve.ppf(percent / 100))
        else:
            value = curve.moments().mean if kind == "mean" else curve.support[kind == "high"]
        pin = cls(kind, value, percent)
        if not math.isfinite(value):
            raise OgiveError(f"This {curve.label} has no finite {pin.name} to pin.")
        return pin

    @property
    def name(self) -> str:
        if self.kind == "percentile":
            return f"{number(self.percent)}% point"
        return "mean" if self.kind == "mean" else f"{self.kind} end"

    def miss(self, curve: Distribution, spread: float) -> float:
        """Without a unit. A percentile on a jump is met while the jump spans its level."""
        if self.kind == "percentile":
            through, level = float(curve.cdf(self.value)), self.percent / 100
            below = through - float(curve.mass(self.value)) if curve.has_masses else through
            return min(max(level, below), through) - level
        found = curve.moments().mean if self.kind == "mean" else curve.support[self.kind == "high"]
        return (found - self.value) / spread


def spread_of(curve: Distribution) -> float:
    first, third = curve.ppf([0.1, 0.9]).tolist()
    return float(third - first) or curve.moments().sd or 1.0


def are_met(pins: Sequence[Pin], curve: Distribution, spread: float) -> bool:
    return all(abs(pin.miss(curve, spread)) < SLACK for pin in pins)


def carried_to(curve: Distribution, pins: Sequence[Pin]) -> tuple[Pin, ...]:
    """The pins where this curve has them, less those that it cannot have."""
    if not pins or curve.family == "categories":
        return ()
    found, spread = [], spread_of(curve)
    for pin in pins:
        with suppress(OgiveError):
            is_met = are_met([pin], curve, spread)
            found.append(pin if is_met else Pin.on(curve, pin.kind, pin.percent))
    return tuple(found)


def held_back(pins: Sequence[Pin]) -> OgiveError:
    names = listed([f"the {pin.name}" for pin in pins])
    return OgiveError(f"The curve cannot go there with {names} pinned. Take a pin away.")
