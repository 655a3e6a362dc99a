"""One family to be fitted to one sample: what is free, within what limits, and where to start."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.chart import Chart
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.fitting.sample import Sample
from ogive.core.progress import Progress, no_progress

FARTHEST_END = 1e4
"""How many times the data's range a free end may lie from them."""


@dataclass(frozen=True)
class Estimate:
    distribution: Distribution
    loss: float = 0.0
    """What the method minimised, for choosing among Johnson's subfamilies."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Problem:
    kind: type[Distribution]
    sample: Sample
    fixed: Mapping[str, float]
    progress: Progress = no_progress

    @cached_property
    def free(self) -> tuple[str, ...]:
        return tuple(p.name for p in self.kind.declared() if p.name not in self.fixed)

    def chart(self, free: Sequence[str] | None = None) -> Chart:
        names = self.free if free is None else free
        return Chart(self.kind, self.fixed, names, self.sample.span, self.sample.spread)

    def bounds(self, chart: Chart, nearest: float | None = None) -> tuple[FloatArray, FloatArray]:
        """Limits on a chart's coordinates. Ends keep `nearest` from the data, in its unit."""
        least, greatest = self.sample.span
        if nearest is None:
            below, above = self.sample.outer_ends()
            nearest = min(least - below, above - greatest, chart.unit / self.sample.size) / 10
        nearest = max(nearest, 16 * float(np.spacing(max(abs(least), abs(greatest)))))
        ends = (
            math.log(nearest / chart.unit),
            math.log(FARTHEST_END * (greatest - least) / chart.unit),
        )
        limits = {
            Role.SHAPE: (-12.0, 25.0),
            Role.INSIDE: (-25.0, 25.0),
            Role.PROBABILITY: (-30, 30),
        }
        pairs = [
            ends if chart.is_end(name) else limits.get(role, (-np.inf, np.inf))
            for name, role in chart.roles.items()
        ]
        lower, upper = np.array(pairs, dtype=float).reshape(-1, 2).T
        return lower, upper

    def starts(self) -> list[Distribution]:
        """Plausible members, with their free ends at several distances from the data."""
        sample = self.sample
        order = np.argsort(sample.values, kind="stable")
        picks = order[np.unique(np.linspace(0, len(order) - 1, 400).astype(int))]
        values, weights = sample.values[picks], sample.weights[picks] / sample.weights[picks].sum()
        found = []
        for ends in self._placements():
            with np.errstate(all="ignore"), suppress(OgiveError, ArithmeticError):
                inside = self._holds(ends, values)
                guess = self.kind.estimate(
                    values[inside], weights[inside] / weights[inside].sum(), ends
                )
                found.append(guess.changed(**self.fixed))
        if not found:
            raise OgiveError(f"No {self.kind.label} with the locked values suits these data.")
        return found

    def _placements(self) -> Iterator[dict[str, float]]:
        chart = self.chart([name for name in self.kind.placement() if name in self.free])
        centre = (self.sample.quantiles([0.5, 0.05, 0.95]) - chart.span[0]) / chart.unit
        near = math.log(min(0.1, 3 / self.sample.size))
        choices = {Role.LOCATION: centre.tolist(), Role.SCALE: [-1.0, 1.0]}
        for vector in product(
            *(choices.get(role, [near, 0.0, 2.5]) for role in chart.roles.values())
        ):
            yield chart.parameters(vector)

    def _holds(self, ends: Mapping[str, float], values: FloatArray) -> BoolArray:
        """Which values lie strictly inside the ends. A censored or rounded one need not."""
        low, high = self.support(ends)
        return (values > low) & (values < high)

    def support(self, known: Mapping[str, float]) -> tuple[float, float]:
        """The ends that the `known` parameters settle, infinite where they settle none."""
        by_role = {p.role: known[p.name] for p in self.kind.declared() if p.name in known}
        low = by_role.get(Role.LOW, -math.inf)
        if by_role.get(Role.DIRECTION, 1) < 0:
            return -math.inf, by_role.get(Role.LOW, math.inf)
        if Role.WIDTH in by_role and Role.LOW in by_role:
            return low, low + by_role[Role.WIDTH]
        return low, by_role.get(Role.HIGH, math.inf)
