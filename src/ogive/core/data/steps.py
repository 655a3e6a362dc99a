"""The empirical CDF, and its nonparametric estimates from censored and grouped data."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Steps:
    """The CDF rises from `before` to `after` between `left` and `right`, equal for a jump.

    It stops short of 1 when the largest observation is censored.
    """

    left: FloatArray
    right: FloatArray
    after: FloatArray
    size: float

    @cached_property
    def before(self) -> FloatArray:
        return np.append(0.0, self.after[:-1])

    @cached_property
    def masses(self) -> FloatArray:
        return self.after - self.before

    def thinned(self, most: int) -> "Steps":
        """Neighbouring steps merged into at most `most` rises of about equal mass."""
        if len(self.after) <= most:
            return self
        levels = np.linspace(0, self.after[-1], most + 1)[1:]
        last = np.unique(np.minimum(np.searchsorted(self.after, levels), len(self.after) - 1))
        first = np.append(0, last[:-1] + 1)
        return Steps(self.left[first], self.right[last], self.after[last], self.size)


def estimate_steps(lower: FloatArray, upper: FloatArray, counts: FloatArray) -> Steps:
    """From distinct observations in (lower, upper], sorted by lower and then upper."""
    size = float(counts.sum())
    ended = np.isfinite(upper)
    left, right = lower[ended], upper[ended]
    slack = 1e-6 * (right - left)[1:]  # the edges of rounded values agree only to rounding error
    apart = (right[:-1] <= left[1:] + np.where(np.isfinite(slack), slack, 0)).all()
    if apart and ended.all():
        return Steps(left, right, np.cumsum(counts) / size, size)
    if apart and (left == right).all():
        at_risk = np.cumsum(counts[::-1])[::-1]  # Kaplan and Meier; a tie's event comes first
        return Steps(left, right, 1 - np.cumprod(1 - counts[ended] / at_risk[ended]), size)
    return _turnbull(lower, upper, counts)


def _turnbull(lower: FloatArray, upper: FloatArray, counts: FloatArray) -> Steps:
    """Self-consistent masses on the innermost intervals, by the EM algorithm."""
    size = float(counts.sum())
    starts = np.where(lower == upper, lower, np.nextafter(lower, np.inf))
    opens, closes = np.unique(starts), np.unique(upper)
    right = np.unique(closes[np.searchsorted(closes, opens)])
    left = opens[np.searchsorted(opens, right, side="right") - 1]
    first = np.searchsorted(left, starts)
    stop = np.searchsorted(right, upper, side="right")
    masses = np.full(len(left), 1 / len(left))
    for _ in range(2000):
        reached = np.append(0.0, np.cumsum(masses))
        shares = counts / size / (reached[stop] - reached[first])
        changes = np.bincount(first, shares, len(left) + 1) - np.bincount(
            stop, shares, len(left) + 1
        )
        previous, masses = masses, masses * np.maximum(np.cumsum(changes)[:-1], 0)
        if np.abs(masses - previous).max() < 1e-9:
            break
    left[left < -1e300] = -np.inf
    left = np.where(left == right, left, np.nextafter(left, -np.inf))
    keep = np.isfinite(right)
    return Steps(left[keep], right[keep], np.minimum(np.cumsum(masses), 1)[keep], size)
