"""One family to be fitted to one sample: what is free, within what limits, and where to start."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.chart import Chart
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress

FARTHEST_END = 1e5
"""How many times the data's range a free end may lie from them."""
_LIMITS = {
    Role.SHAPE: (-25.0, 35.0),
    Role.SCALE: (-35.0, 35.0),
    Role.INSIDE: (-25.0, 25.0),
    Role.PROBABILITY: (-30.0, 30.0),
}


@dataclass(frozen=True)
class Estimate:
    distribution: Distribution
    loss: float = 0.0
    """What the method minimised, for choosing among Johnson's subfamilies."""
    notes: tuple[str, ...] = ()
    regular: bool = True
    """False where the likelihood has no maximum, and an end was placed by another rule."""


@dataclass(frozen=True, eq=False)
class Problem:
    kind: type[Distribution]
    sample: Sample
    fixed: Mapping[str, float]
    progress: Progress = no_progress
    near: Distribution | None = None
    """A member known to be close to the answer, which saves the search for a start."""
    held: tuple[float, float] | None = None
    """What the support must hold, for methods that need not hold every observation."""

    @cached_property
    def free(self) -> tuple[str, ...]:
        # A locked high end settles the width of a family that has no such parameter.
        implied = Role.WIDTH if "high" in self.fixed else None
        return tuple(
            p.name
            for p in self.kind.declared()
            if p.name not in self.fixed and p.role is not implied
        )

    def chart(self, free: Sequence[str] | None = None) -> Chart:
        names = self.free if free is None else free
        return Chart(
            self.kind, self.fixed, names, self.held or self.sample.reach, self.sample.spread
        )

    def bounds(self, chart: Chart, nearest: float | None = None) -> tuple[FloatArray, FloatArray]:
        """Limits on a chart's coordinates. Ends keep `nearest` from the data, in its unit."""
        least, greatest = self.sample.span
        if nearest is None:
            below, above = self.sample.outer_ends
            nearest = min(least - below, above - greatest, chart.unit / self.sample.size) / 10
        nearest = max(nearest, 64 * math.ulp(max(abs(least), abs(greatest))))
        ends = (
            math.log(nearest / chart.unit),
            math.log(FARTHEST_END * (greatest - least) / chart.unit),
        )
        pairs = [
            ends if chart.is_end(name) else _LIMITS.get(role, (-np.inf, np.inf))
            for name, role in chart.roles.items()
        ]
        lower, upper = np.array(pairs, dtype=np.float64).reshape(-1, 2).T
        return lower, upper

    def starts(self) -> list[Distribution]:
        """Plausible members, with their free ends at several distances from the data."""
        if type(self.near) is self.kind and self.near:
            return [self.near]
        values, counts = self.sample.sketch
        locked = {name: value for name, value in self.fixed.items() if name in self.kind.names()}
        whole = Chart(
            self.kind, self.fixed, self.free_placement, self.sample.span, self.sample.spread
        )
        found = []
        for vector in self.placements(whole):
            with np.errstate(all="ignore"), suppress(OgiveError, ArithmeticError, ValueError):
                ends = whole.parameters(vector)
                low, high = self.support(ends)
                inside = (values > low) & (values < high)  # a censored or rounded value need not be
                if not inside.any():
                    continue
                guess = self.kind.estimate(
                    values[inside], counts[inside] / counts[inside].sum(), ends
                )
                found += self._with_locks(guess, locked)
        if not found:
            raise OgiveError(f"No {self.kind.label} with the locked values suits these data.")
        return found

    @property
    def free_placement(self) -> list[str]:
        return [name for name in self.kind.placement() if name in self.free]

    def placements(self, chart: Chart) -> Iterator[tuple[float, ...]]:
        """A coarse grid over a chart of the placement parameters."""
        gaps = [math.log(min(0.1, 3 / self.sample.size)), 0.0, 2.5]
        room = [
            self.fixed[p.name]
            for p in self.kind.declared()
            if p.role is Role.WIDTH and p.name in self.fixed
        ]
        if room and (spare := room[0] - (chart.span[1] - chart.span[0])) > 0:
            gaps = [math.log(share * spare / chart.unit) for share in (0.1, 0.5, 0.9)]
        choices = {Role.SCALE: [-0.5, 1.5]}
        if Role.LOCATION in chart.roles.values():
            choices[Role.LOCATION] = (
                (self.sample.quantiles([0.5, 0.05, 0.95]) - chart.span[0]) / chart.unit
            ).tolist()
        return product(*(choices.get(role, gaps) for role in chart.roles.values()))

    def support(self, known: Mapping[str, float]) -> tuple[float, float]:
        """The ends that the `known` parameters settle, infinite where they settle none."""
        by_role = {p.role: known[p.name] for p in self.kind.declared() if p.name in known}
        low = by_role.get(Role.LOW, -math.inf)
        if by_role.get(Role.DIRECTION, 1) < 0:
            return -math.inf, by_role.get(Role.LOW, math.inf)
        if Role.WIDTH in by_role and Role.LOW in by_role:
            return low, low + by_role[Role.WIDTH]
        return low, known.get("high", math.inf)

    def _with_locks(self, guess: Distribution, locked: Mapping[str, float]) -> list[Distribution]:
        """Locking a shape can throw the curve far off the data, so also try it scaled back."""
        moved = guess.changed(**locked)
        scales = [
            p.name for p in self.kind.declared() if p.role is Role.SCALE and p.name in self.free
        ]
        origin = moved.support[0]
        if moved == guess or not scales or not math.isfinite(origin):
            return [moved]
        ratio = float((guess.ppf(0.5) - origin) / (moved.ppf(0.5) - origin))
        return [moved, moved.changed(**{scales[0]: moved.parameters[scales[0]] * ratio})]
