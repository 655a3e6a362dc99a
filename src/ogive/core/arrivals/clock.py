"""The open clock, which runs only while the doors are open.

Processes are fitted and sampled on it, so no arrival can fall in a closed period.
"""

import math
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.arrivals.process import even_edges


@dataclass(frozen=True, eq=False)
class Clock:
    starts: FloatArray
    """When each open period begins, on the time axis that the user sees."""
    period: float
    """How long each lasts."""

    @property
    def horizon(self) -> float:
        return len(self.starts) * self.period

    @property
    def day(self) -> float:
        return self.period if len(self.starts) > 1 else math.inf

    @property
    def span(self) -> tuple[float, float]:
        return float(self.starts[0]), float(self.starts[-1]) + self.period

    def shown(self, t: FloatArray, ending: bool = False) -> FloatArray:
        """The user's time. A join of two periods is the later's start, unless an `ending`."""
        index = np.clip(
            np.floor(t / self.period + (-1e-9 if ending else 1e-12)), 0, len(self.starts) - 1
        ).astype(np.int64)
        return self.starts[index] + np.maximum(t - index * self.period, 0)

    def edges(self, interval: float) -> FloatArray:
        """Bins that start afresh in each open period, or that hold a whole number of them."""
        if interval >= self.period:
            periods = round(min(interval, self.horizon) / self.period)
            return even_edges(self.horizon, self.period * periods)
        within = even_edges(self.period, interval)[:-1]
        return np.append(
            (self.period * np.arange(len(self.starts))[:, None] + within).ravel(), self.horizon
        )
