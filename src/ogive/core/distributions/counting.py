"""What the families on the whole numbers share."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution

_LONGEST_TABLE = 200_000


@dataclass(frozen=True)
class Counting(Distribution):
    discrete = True

    @abstractmethod
    def _log_mass(self, k: FloatArray) -> FloatArray: ...

    @abstractmethod
    def _through(self, k: FloatArray) -> FloatArray:
        """P(X ≤ k)."""

    @abstractmethod
    def _beyond(self, k: FloatArray) -> FloatArray:
        """P(X > k)."""

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return np.where(x == np.floor(x), self._log_mass(np.floor(x)), -np.inf)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return self._through(np.floor(x))

    def _sf(self, x: FloatArray) -> FloatArray:
        return self._beyond(np.floor(x))

    @cached_property
    def _first_values(self) -> tuple[FloatArray, FloatArray]:
        """With their CDF. A simulation asks for a few quantiles of small counts very many times."""
        low, high = self.support
        values = np.arange(low, min(high, low + 100) + 1, dtype=np.float64)
        return values, np.maximum.accumulate(self.cdf(values))

    def _ppf(self, p: FloatArray) -> FloatArray:
        """The least k whose CDF reaches p: from a table where that is short, else by bisection."""
        values, reached = self._first_values
        if p.max() <= reached[-1]:
            return values[reached.searchsorted(p)]
        moments = self.moments()
        low, high = self.support
        # Cantelli's inequality brackets every quantile asked for.
        least, greatest = float(p.min()), float(p.max())
        low = max(low, math.floor(moments.mean - moments.sd * math.sqrt(1 / max(least, 1e-200))))
        high = min(high, math.ceil(moments.mean + moments.sd * math.sqrt(1 / (1 - greatest))))
        if high - low > 2000:
            low, high = self._bisect(np.array([least, greatest]), low, high).tolist()
        if high - low > min(_LONGEST_TABLE, 2000 + 20 * len(p)):
            return self._bisect(p, low, high)
        values = np.arange(low, high + 1, dtype=np.float64)
        return values[np.minimum(np.searchsorted(self.cdf(values), p), len(values) - 1)]

    def _bisect(self, p: FloatArray, low: float, high: float) -> FloatArray:
        below, above = np.full(len(p), low - 1.0), np.full(len(p), float(high))
        for _ in range(math.ceil(math.log2(high - low + 2))):
            middle = np.ceil((below + above) / 2)
            reached = self.cdf(middle) >= p
            below = np.where(reached, below, middle)
            above = np.where(reached, middle, above)
        return above
