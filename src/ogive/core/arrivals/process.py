"""Poisson processes whose rate varies with time."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arguments import plain
from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.errors import OgiveError
from ogive.core.randomness import Seed, generator
from ogive.core.reprs import summary

_MOST_ARRIVALS = 2e8


@dataclass(frozen=True, eq=False, kw_only=True)
class ArrivalProcess(ABC):
    """One cycle, from 0 to `horizon`."""

    horizon: float
    volume_cv: float = 0.0
    """If above 0, each day's rates are scaled by a gamma variate with mean 1 and this sd."""
    day: float = np.inf
    """The length of a day, where a cycle has several."""

    def __init_subclass__(cls) -> None:
        cls.__repr__ = ArrivalProcess.__repr__  # type: ignore[method-assign]  # or dataclass writes one

    def __repr__(self) -> str:
        expected = self.mean_value(self.horizon)
        return summary(self, horizon=self.horizon, arrivals=expected, volume_cv=self.volume_cv)

    @property
    @abstractmethod
    def knots(self) -> tuple[FloatArray, FloatArray]:
        """Times and mean values, between which sampling takes the mean value to be straight."""

    def mean_value(self, t: ArrayLike) -> FloatArray:
        """The expected number of arrivals up to time t."""
        return floats(np.interp(_times(t), *self.knots))[()]

    def rate(self, t: ArrayLike) -> FloatArray:
        """Expected arrivals in a unit of time; 0 outside the cycle."""
        t = _times(t)
        with np.errstate(over="ignore"):
            return np.where(
                (t < 0) | (t > self.horizon), 0.0, self._rate(np.clip(t, 0, self.horizon))
            )[()]

    def mean_rates(self, edges: FloatArray) -> FloatArray:
        return np.diff(self.mean_value(edges)) / np.diff(edges)

    def sample(self, rng: Seed = None) -> FloatArray:
        """One cycle's arrival times, by inverting a unit-rate process (Leemis 1991)."""
        rng, (times, means) = generator(rng), self.knots
        if self.volume_cv:
            times, means, days = self._by_day
            volumes = rng.gamma(self.volume_cv**-2, self.volume_cv**2, days[-1] + 1)
            means = np.append(0.0, np.cumsum(np.diff(means) * volumes[days]))
        return np.interp(unit_arrivals(float(means[-1]), rng), means, times)

    def _rate(self, t: FloatArray) -> FloatArray:
        times, means = self.knots
        wide = np.flatnonzero(np.diff(times) > 0)  # ties make pieces of no length
        piece = wide[np.maximum(np.searchsorted(times[wide], t, side="right") - 1, 0)]
        return floats((means[piece + 1] - means[piece]) / (times[piece + 1] - times[piece]))

    @cached_property
    def _by_day(self) -> tuple[FloatArray, FloatArray, IntArray]:
        """Knots that include each day's end, and the day of each piece between them."""
        times, means = self.knots
        ends = (
            np.arange(1, self.horizon / self.day - 1e-9) * self.day
            if self.day < self.horizon
            else np.zeros(0)
        )
        places = np.searchsorted(times, ends)
        means = np.insert(means, places, np.interp(ends, times, means))
        times = np.insert(times, places, ends)
        return times, means, np.searchsorted(ends, (times[:-1] + times[1:]) / 2)


@dataclass(frozen=True, eq=False, kw_only=True)
class Piecewise(ArrivalProcess):
    """A rate that is constant between given times, as Leemis's estimate and a rate table are."""

    times: FloatArray
    means: FloatArray
    variances: FloatArray | None = None
    """Of the estimated mean values."""

    @classmethod
    def from_rates(cls, edges: FloatArray, rates: FloatArray) -> "Piecewise":
        if (highest := float(rates.max())) * float(edges[-1]) > 1e150:  # squares would overflow
            raise OgiveError(f"A rate of {highest:g} gives too many arrivals to compute with.")
        return cls(
            horizon=float(edges[-1]),
            times=edges,
            means=np.append(0.0, np.cumsum(rates * np.diff(edges))),
        )

    @property
    def knots(self) -> tuple[FloatArray, FloatArray]:
        return self.times, self.means

    def band(self, t: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """A pointwise 95% confidence band for the mean value, given Poisson arrivals."""
        reach = (
            0.0
            if self.variances is None
            else 1.959964 * np.sqrt(np.interp(_times(t), self.times, self.variances))
        )
        return np.maximum(self.mean_value(t) - reach, 0), self.mean_value(t) + reach


def _times(t: ArrayLike) -> FloatArray:
    return floats(plain(t, "t"))


def unit_arrivals(total: float, rng: np.random.Generator) -> FloatArray:
    """A Poisson process of rate 1, up to `total`."""
    if total > _MOST_ARRIVALS:
        raise OgiveError(f"One cycle would have {total:.3g} arrivals, too many to generate.")
    batch = int(total + 6 * total**0.5 + 10)
    times = np.cumsum(rng.standard_exponential(batch))
    while times[-1] < total:
        times = np.append(times, times[-1] + np.cumsum(rng.standard_exponential(batch)))
    return times[: np.searchsorted(times, total)]


def even_edges(horizon: float, interval: float) -> FloatArray:
    """The last interval is shorter if `interval` does not divide the horizon."""
    interval = min(interval, horizon)
    return np.append(interval * np.arange(np.ceil(horizon / interval - 1e-9)), horizon)
