"""The points of the empirical CDF that least-squares and minimum-distance fits aim at."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.data.steps import Steps


@dataclass(frozen=True, eq=False)
class Targets:
    """The CDF should be near `p` at `x`. Tied values share a target, which changes no optimum."""

    x: FloatArray
    p: FloatArray
    weights: FloatArray

    def thinned(self, most: int) -> "Targets":
        """Runs of neighbours replaced by their centroids, the runs shorter in the tails."""
        if len(self.x) <= most:
            return self
        first = run_starts(len(self.x), most)
        weights = np.add.reduceat(self.weights, first)
        x, p = (np.add.reduceat(self.weights * a, first) / weights for a in (self.x, self.p))
        return Targets(x, p, weights)


@lru_cache(16)  # every resample of a test asks again
def run_starts(size: int, most: int) -> np.ndarray:
    """Where to cut `size` sorted items into at most `most` runs that grow from both ends."""
    growth = np.geomspace(1, size / 2, most // 4)
    cuts = np.concatenate([[0], growth, size - growth, np.linspace(0, size, most // 2)[:-1]])
    starts = np.unique(cuts.astype(np.int64))
    starts.flags.writeable = False
    return starts


def midpoint_targets(steps: Steps) -> Targets:
    """(i − ½)/n at the i-th smallest value."""
    x, start, stop = _rank_ranges(steps)
    return Targets(x, (start + stop) / (2 * steps.size), steps.masses / steps.masses.sum())


def expected_targets(steps: Steps) -> Targets:
    """i/(n + 1), the mean of F at the i-th smallest value (Swain et al. 1988)."""
    x, start, stop = _rank_ranges(steps)
    p = (start + stop + 1) / (2 * (steps.size + 1))
    return Targets(x, p, steps.masses / steps.masses.sum())


def weighted_targets(steps: Steps) -> Targets:
    """DWLS: i/(n + 1), weighted by 1/(i(n − i + 1)), in proportion to its inverse variance."""
    x, start, stop = _rank_ranges(steps)
    n = steps.size
    # The weight splits into 1/i + 1/(n − i + 1), and digammas sum each part over a tie's ranks.
    rising = special.digamma(stop + 1) - special.digamma(start + 1)
    falling = special.digamma(n - start + 1) - special.digamma(n - stop + 1)
    jump = stop > start
    rising = np.where(jump, rising, steps.masses * n / (stop + 0.5))
    falling = np.where(jump, falling, steps.masses * n / (n - stop + 0.5))
    weights = np.maximum(rising + falling, 1e-300)
    return Targets(x, falling / weights, weights / weights.sum())


def _rank_ranges(steps: Steps) -> tuple[FloatArray, FloatArray, FloatArray]:
    """A jump covers ranks start + 1 to stop. Of an interval, only its upper edge is known."""
    reached = np.where(steps.left == steps.right, steps.before, steps.after)
    return steps.right, reached * steps.size, steps.after * steps.size
