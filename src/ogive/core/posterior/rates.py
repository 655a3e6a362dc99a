"""The posterior of an arrival process's rate in each interval."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.arrivals.clock import Clock
from ogive.core.arrivals.dispersion import Dispersion
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import ArrivalProcess, Piecewise
from ogive.core.arrivals.weekdays import with_shared_shape
from ogive.core.posterior.cautions import Caution
from ogive.core.wording import number, percent


@dataclass(frozen=True, eq=False)
class RateDraws:
    edges: FloatArray
    rates: FloatArray
    worth: float
    """The cycles that were watched."""
    volume_cvs: FloatArray | None = None
    """Each draw's sd of the daily volume, unless that is taken as known."""

    @cached_property
    def parameters(self) -> dict[str, FloatArray]:
        found = {"arrivals a cycle": self.rates @ np.diff(self.edges)}
        if self.volume_cvs is not None and np.median(self.volume_cvs) > 0:
            found["random volume"] = self.volume_cvs
        return found

    @cached_property
    def features(self) -> FloatArray:
        """The parameters, then the arrivals in stretches of the cycle."""
        counts = self.rates * np.diff(self.edges)
        stretches = [
            part.sum(axis=1) for part in np.array_split(counts, min(8, counts.shape[1]), axis=1)
        ]
        return np.column_stack([*self.parameters.values(), *stretches[:-1]])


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
        cvs = self.draws.volume_cvs
        volume_cv = self.process.volume_cv if cvs is None else float(cvs[draw])
        return replace(table, volume_cv=volume_cv, day=self.process.day)


def rate_draws(
    log: Log,
    edges: FloatArray,
    process: ArrivalProcess,
    size: int,
    rng: np.random.Generator,
    spread: Dispersion | None = None,
) -> RateDraws:
    """Gamma posteriors. Jeffreys' half an arrival is shared by all intervals, lest it add up.

    `spread` is given if the random volume was estimated from it, and so is uncertain too. That
    holds for an estimate of 0 as well, since a few days can look alike by chance.
    """
    counts, exposure = log.counts(edges), log.exposure(edges)
    rates = rng.standard_gamma(counts + 0.5 / len(counts), (size, len(counts))) / np.maximum(
        exposure, 1e-300
    )
    rates = np.where(exposure > 0, rates, process.mean_rates(edges))
    rates = with_shared_shape(rates, counts, exposure, edges, process.day)
    # The days that were watched had random volumes of their own.
    days, cvs = max(1.0, exposure.sum() / min(process.day, log.horizon)), None
    if spread and spread.freedom:
        cvs = spread.plausible_cvs(size, rng)
        rates = rates * rng.lognormal(0.0, np.sqrt(np.log1p(cvs**2 / days)))[:, None]
    elif process.volume_cv:
        variance = process.volume_cv**2 / days
        rates = rates * rng.gamma(1 / variance, variance, (size, 1))
    return RateDraws(edges, floats(rates), float(exposure.sum() / log.horizon), cvs)


def volume_cautions(name: str, flow: Flow, spread: Dispersion | None) -> list[Caution]:
    """Days that vary well beyond what the process's random volume, if any, allows."""
    if not (flow.draws and spread and spread.excessive):
        return []
    allowed = 1 + flow.process.volume_cv**2 * float(spread.expected.mean())
    if special.chdtrc(spread.freedom, spread.freedom * spread.ratio / allowed) >= 0.01:
        return []
    text = (
        f"The daily totals of “{name}” have {number(spread.ratio / allowed, 2)} times the variance "
        "that its posterior allows, so the intervals are too sure. On the Arrivals page, give it "
        f"a random volume of ±{percent(spread.volume_cv, 2)}."
    )
    return [Caution(name, text, True)]
