"""The posterior of an arrival process's rate in each interval."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.arrivals.clock import Clock
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import ArrivalProcess, Piecewise


@dataclass(frozen=True, eq=False)
class RateDraws:
    edges: FloatArray
    rates: FloatArray
    worth: float
    """The cycles that were watched."""

    @cached_property
    def parameters(self) -> dict[str, FloatArray]:
        return {"arrivals a cycle": self.rates @ np.diff(self.edges)}

    @cached_property
    def features(self) -> FloatArray:
        """The whole cycle's arrivals, then those in stretches of it."""
        counts = self.rates * np.diff(self.edges)
        stretches = [
            part.sum(axis=1) for part in np.array_split(counts, min(8, counts.shape[1]), axis=1)
        ]
        return np.column_stack([counts.sum(axis=1), *stretches[:-1]])


@dataclass(frozen=True, eq=False)
class Flow:
    """An arrival process as a simulation is given it."""

    process: ArrivalProcess
    clock: Clock
    draws: RateDraws | None = None

    def member(self, draw: int) -> ArrivalProcess:
        if self.draws is None or draw < 0:
            return self.process
        table = Piecewise.from_rates(self.draws.edges, self.draws.rates[draw])
        return replace(table, volume_cv=self.process.volume_cv, day=self.process.day)


def rate_draws(
    log: Log, edges: FloatArray, process: ArrivalProcess, size: int, rng: np.random.Generator
) -> RateDraws:
    """Gamma posteriors. Jeffreys' half an arrival is shared by all intervals, lest it add up."""
    counts, exposure = log.counts(edges), log.exposure(edges)
    rates = rng.standard_gamma(counts + 0.5 / len(counts), (size, len(counts))) / np.maximum(
        exposure, 1e-300
    )
    rates = np.where(exposure > 0, rates, process.mean_rates(edges))
    if process.volume_cv:  # the days that were watched had random volumes of their own
        variance = process.volume_cv**2 / max(1.0, exposure.sum() / min(process.day, log.horizon))
        rates = rates * rng.gamma(1 / variance, variance, (size, 1))
    return RateDraws(edges, floats(rates), float(exposure.sum() / log.horizon))
