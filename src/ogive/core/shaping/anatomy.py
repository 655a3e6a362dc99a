"""A curve taken apart into its masses, its limits and the body that they are added to."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.cutting import uncut
from ogive.core.distributions.families.pool import Pool, with_masses
from ogive.core.distributions.families.truncated import Truncated, share_between
from ogive.core.errors import OgiveError
from ogive.core.wording import number, percent


@dataclass(frozen=True)
class Anatomy:
    """Each change gives the whole curve, in which the other parts are as they were."""

    body: Distribution
    masses: dict[float, float]
    low: float = -math.inf
    high: float = math.inf

    @property
    def is_cut(self) -> bool:
        return math.isfinite(self.low) or math.isfinite(self.high)

    @property
    def share(self) -> float:
        """What the masses leave."""
        return 1 - math.fsum(self.masses.values())

    @cached_property
    def rest(self) -> Distribution:
        return self.body.cut(self.low, self.high) if self.is_cut else self.body

    def whole(self) -> Distribution:
        return with_masses(self.masses, self.rest)

    def with_body(self, body: Distribution) -> Distribution:
        return replace(self, body=body).whole()

    def with_limits(self, low: float, high: float) -> Distribution:
        """A mass that a limit passes goes. The others keep their chances."""
        if not low < high:
            raise OgiveError(
                f"The low limit ({number(low)}) must be below the high ({number(high)})."
            )
        masses = {
            value: chance
            for value, chance in self.masses.items()
            if low <= value <= high or not self.low <= value <= self.high
        }
        return Anatomy(self.body, masses, low, high).whole()

    def with_chance(self, value: float, chance: float) -> Distribution:
        """The rest gives or takes the difference. A chance of 0 removes the mass."""
        room = self.share + self.masses[value]
        if not 0 <= chance < room:
            raise OgiveError(
                f"The chance of {number(value)} must be 0 or more, and below {percent(room)} to "
                "leave some for the curve."
            )
        masses = {x: p for x, p in (self.masses | {value: chance}).items() if p}
        return replace(self, masses=masses).whole()

    def with_place(self, value: float, place: float) -> Distribution:
        if place != value and place in self.masses:
            raise OgiveError(f"There is already a mass at {number(place)}.")
        if self.body.discrete and place != round(place):
            raise OgiveError(f"A count is a whole number; {number(place)} is not.")
        masses = {place if x == value else x: p for x, p in self.masses.items()}
        return replace(self, masses=masses).whole()

    def height(self, x: float, level: float) -> float:
        """Where the whole CDF is at x, if the body's is at `level` there."""
        start, scale = self._stretch(x)
        return start + scale * level

    def level(self, x: float, height: float) -> float:
        """The inverse of `height`."""
        start, scale = self._stretch(x)
        return (height - start) / scale

    def _stretch(self, x: float) -> tuple[float, float]:
        passed = math.fsum(chance for value, chance in self.masses.items() if value <= x)
        if not self.is_cut:
            return passed, self.share
        scale = self.share / share_between(self.body, self.low, self.high)
        return passed - scale * float(self.body.cdf(self.low)), scale


def anatomy(curve: Distribution) -> Anatomy:
    rest, masses = curve, {}
    if isinstance(curve, Pool) and curve.rest is not None:
        rest, masses = curve.rest, curve.masses
    parts = [part for part, _ in rest.parts] if isinstance(rest, Pool) else [rest]
    cut = [part for part in parts if isinstance(part, Truncated)]
    if not cut:
        return Anatomy(rest, masses)
    low, high = max(part.low for part in cut), min(part.high for part in cut)
    if rest.support[0] < low or rest.support[1] > high:  # each hump has limits of its own
        return Anatomy(rest, masses)
    return Anatomy(uncut(rest), masses, low, high)
