"""What the runs so far say about which system is best, larger being better (Chick 2006, §5)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.decision.allocation import top_up
from ogive.core.decision.caution import Doubts, discounted, with_imagined_run

_TINY = 1e-150


@dataclass(frozen=True, eq=False)
class Evidence:
    counts: FloatArray
    means: FloatArray
    variances: FloatArray
    paired: FloatArray | None = None
    """Under common random numbers, the variance of each one's difference from the best.

    `counts` are then of those differences."""
    doubts: Doubts | None = None
    """None leaves the evidence as published."""

    @cached_property
    def best(self) -> int:
        return int(np.argmax(self.means))

    @cached_property
    def comparison(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Of each one's gap to the best: its standard error, its t value, and the freedom."""
        return self._compared(self.counts, self.counts[self.best])

    @property
    def pcs(self) -> float:
        """Slepian's lower bound on the posterior probability of correct selection."""
        _, t, freedom = self.comparison
        return float(np.prod(special.stdtr(freedom, t)))

    @property
    def eoc(self) -> float:
        """Bonferroni's upper bound on the expected opportunity cost."""
        error, t, freedom = self.comparison
        return float(error @ np.maximum(self._tail_means() - t * special.stdtr(freedom, -t), 0))

    def after(self, added: FloatArray) -> "Evidence":
        """As it would be after more runs, if no estimate moved."""
        return replace(self, counts=self.counts + added)

    def ocba_gains(self, steps: IntArray) -> FloatArray:
        """How much its step of further runs would raise the log of `pcs`, for each alone."""
        now = _log_chance(*self.comparison[1:])
        gains = _log_chance(*self._compared(self.counts + steps, self.counts[self.best])[1:]) - now
        best_count = self.counts[self.best] + steps[self.best]
        gains[self.best] = (_log_chance(*self._compared(self.counts, best_count)[1:]) - now).sum()
        return gains

    def value_shares(self, total: float, zero_one: bool, prices: FloatArray) -> FloatArray:
        """The value-of-information allocation of runs that cost `total`, in fractions of a run."""
        error, t, freedom = self.comparison
        values = t * _density(t, freedom) / error**2 if zero_one else self._tail_means() / error
        if self.paired is None:
            values[self.best] = values.sum()
        appeal = np.sqrt((self.variances if self.paired is None else self.paired) * values / prices)
        added = top_up(appeal, self.counts, prices, total)
        return added if added.any() else np.full(len(appeal), total / prices.sum())

    def _tail_means(self) -> FloatArray:
        _, t, freedom = self.comparison
        return floats((freedom + t * t) / (freedom - 1) * _density(t, freedom))

    def _compared(
        self, counts: FloatArray, best_count: float
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        own, best = self.variances / counts, self.variances[self.best] / best_count
        total = np.maximum(own + best if self.paired is None else self.paired / counts, _TINY)
        spread = (
            (own / total) ** 2 / (counts - 1) + (best / total) ** 2 / (best_count - 1)
            if self.paired is None
            else 1 / (counts - 1)
        )
        # Without noise nothing is left to learn, even of a tie.
        t = np.where(
            total > _TINY,
            np.minimum((self.means[self.best] - self.means) / np.sqrt(total), 1e50),
            1e50,
        )
        if doubts := self.doubts:
            runs, lean = counts, doubts.skewness / np.sqrt(counts)
            shift = doubts.losses / counts
            if self.paired is None:
                runs = np.maximum((self.variances + self.variances[self.best]) / total, 1)
                best_lean = doubts.skewness[self.best] / np.sqrt(best_count)
                lean = best_lean * (best / total) ** 1.5 - lean * (own / total) ** 1.5
                shift = doubts.losses / best_count + doubts.gains / counts
            gaps = self.means[self.best] - self.means
            tied = (total <= _TINY) & (gaps <= _TINY)
            t = discounted(np.where(tied, t, with_imagined_run(gaps, total, shift)), runs, lean)
        t[self.best] = 1e50
        return np.sqrt(total), t, 1 / np.maximum(spread, 1e-6)


def _log_chance(t: FloatArray, freedom: FloatArray) -> FloatArray:
    return floats(np.log1p(-special.stdtr(freedom, -t)))


def _density(t: FloatArray, freedom: FloatArray) -> FloatArray:
    return floats(
        np.exp(-special.betaln(freedom / 2, 0.5) - (freedom + 1) / 2 * np.log1p(t * t / freedom))
        / np.sqrt(freedom)
    )
