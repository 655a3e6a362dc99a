"""Observed arrivals: several realisations of one cycle, each watched for part or all of it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import OgiveError


@dataclass(frozen=True, eq=False)
class Log:
    """A spell is a stretch of one realisation that was watched. Time outside any is unknown."""

    horizon: float
    spell_owners: IntArray
    spell_starts: FloatArray
    spell_ends: FloatArray
    times: FloatArray
    """Of all realisations together, ascending. Empty if only counts are known."""
    owners: IntArray
    spell_counts: FloatArray | None = None
    step: float = 0.0
    """The step to which times were cut, such as a minute."""

    def __post_init__(self) -> None:
        """Beyond these limits, rates and their variances overflow."""
        if not 1e-100 <= self.horizon <= 1e100:
            raise OgiveError(
                f"A cycle’s length must be from 1e-100 to 1e100; it is {self.horizon:g}. Change "
                "the unit of time."
            )
        if self.spell_counts is not None and (most := self.spell_counts.max(initial=0)) > 1e100:
            raise OgiveError(f"A count of {most:g} arrivals is too large to fit.")

    @cached_property
    def realisations(self) -> IntArray:
        return np.unique(self.spell_owners)

    @cached_property
    def total(self) -> float:
        return float(len(self.times) if self.spell_counts is None else self.spell_counts.sum())

    @cached_property
    def regions(self) -> tuple[FloatArray, FloatArray]:
        """Edges between which the same spells are watching, and how many are."""
        shares = np.sort(np.concatenate([[0.0], self.spell_starts, self.spell_ends]) / self.horizon)
        # Rounding in long timestamps leaves slivers between spells that really touch.
        apart = (np.diff(shares, prepend=-1.0) > 1e-8) & (shares < 1 - 1e-8)
        edges = np.append(shares[apart], 1.0) * self.horizon
        return edges, np.round(self.exposure(edges) / np.diff(edges))

    def counts(self, edges: FloatArray) -> FloatArray:
        """Arrivals in each bin, over all realisations. A spell's count is spread evenly over it."""
        if self.spell_counts is not None:
            return self._spread(self.spell_counts, edges)
        places = np.searchsorted(self.times, edges)
        places[-1] = np.searchsorted(self.times, edges[-1], side="right")
        return np.diff(places).astype(np.float64)

    def exposure(self, edges: FloatArray) -> FloatArray:
        """The time for which each bin was watched, over all realisations."""
        return self._spread(self.spell_ends - self.spell_starts, edges)

    def only(self, owners: IntArray) -> "Log":
        spells = np.isin(self.spell_owners, owners)
        arrivals = np.isin(self.owners, owners)
        counts = None if self.spell_counts is None else self.spell_counts[spells]
        parts = self.spell_owners[spells], self.spell_starts[spells], self.spell_ends[spells]
        return Log(
            self.horizon, *parts, self.times[arrivals], self.owners[arrivals], counts, self.step
        )

    def with_times(self, times: FloatArray, owners: IntArray) -> "Log":
        order = np.argsort(times, kind="stable")
        return replace(self, times=times[order], owners=owners[order], spell_counts=None, step=0.0)

    def untied(self, rng: np.random.Generator | None = None) -> "Log":
        """With each time moved into its recording step: at random, or else ties evenly apart."""
        if not self.step or not len(self.times):
            return self
        if rng:
            shares = rng.random(len(self.times))
        else:
            first = np.searchsorted(self.times, self.times, side="left")
            last = np.searchsorted(self.times, self.times, side="right")
            shares = (np.arange(len(self.times)) - first + 0.5) / (last - first)
        return self.with_times(
            np.minimum(self.times + self.step * shares, self.horizon), self.owners
        )

    def _spread(self, amounts: FloatArray, edges: FloatArray) -> FloatArray:
        knots = np.concatenate([self.spell_starts, self.spell_ends])
        densities = amounts / (self.spell_ends - self.spell_starts)
        order = np.argsort(knots, kind="stable")
        slopes = np.cumsum(np.append(densities, -densities)[order])[:-1]
        reached = np.append(0.0, np.cumsum(slopes * np.diff(knots[order])))
        found = np.diff(np.interp(edges, knots[order], reached))
        return np.where(found > 1e-11 * reached[-1], found, 0.0)
