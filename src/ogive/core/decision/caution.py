"""What a selection needs before it may believe its own runs.

The papers' probability has a flat prior and normal outputs. Asked after every run, it stops on the
first lucky streak, above all when alternatives are close or a large cost has yet to occur.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray, floats

LEAST_RUNS = 60
"""They show a one-in-twenty event 95 times in 100."""
TIE_RUNS = 300
"""They show a one-in-a-hundred difference 95 times in 100."""
PLAIN_GAP = 2.0
"""A discounted t value that needs no help from pairing."""
_PRIOR_RUNS = 50
_LOOKS = 1.25


@dataclass(frozen=True, eq=False)
class Tails:
    """How far the runs reach from their means, an entry for each alternative."""

    skewness: FloatArray
    below: FloatArray
    above: FloatArray

    def unmet(self, leader: int) -> tuple[FloatArray, FloatArray]:
        """How far each rival's worst luck passes the leader's, and the leader's best its own."""
        return (
            np.maximum(self.below - self.below[leader], 0),
            np.maximum(self.above[leader] - self.above, 0),
        )

    def unmet_in_pairs(self, leader: int, leads: Sequence[FloatArray]) -> FloatArray:
        """By how much either side's worst luck passes the worst of their differences."""
        seen = np.array([lead.mean() - lead.min() for lead in leads])
        return floats(np.maximum(np.maximum(self.below, self.below[leader]) - seen, 0))


@dataclass(frozen=True, eq=False)
class Doubts:
    """Why each gap to the leader may be less sure than it looks."""

    skewness: FloatArray
    """Of each one's runs, or of the leader's less its own if paired."""
    losses: FloatArray
    """The leader's next run might lose this much more than any so far."""
    gains: FloatArray
    """And the rival's might gain this much more."""


def with_imagined_run(gaps: FloatArray, noise: FloatArray, shift: FloatArray) -> FloatArray:
    """The t values if one more run might move the gaps by `shift`. They stay above 0."""
    kept = gaps / np.maximum(gaps + shift, 1e-300)
    return floats(np.minimum(gaps * kept / np.hypot(np.sqrt(noise), shift), 1e50))


def discounted(t: FloatArray, runs: FloatArray, skewness: FloatArray) -> FloatArray:
    """The t values of gaps that rest on `runs` runs, and whose estimates have this skewness.

    Hall's transformation removes the skewness where that favours the leader. A prior that the gap
    is small, worth `_PRIOR_RUNS` runs, then shrinks it: under a prior that is right, stopping at
    will does no harm. `_LOOKS`, set by simulation, is the margin for gaps that are smaller still.
    """
    lean = np.clip(skewness, -1, 0)
    straight = t + lean * t**2 / 3 + lean**2 * t**3 / 27 + lean / 6
    return floats(np.clip(straight, t / 4, t) * np.sqrt(runs / (runs + _PRIOR_RUNS)) / _LOOKS)


def skewness_of(values: FloatArray) -> float:
    if np.ptp(values) == 0:
        return 0.0
    deviations = (values - values.mean()) / np.ptp(values)
    squares = deviations * deviations
    return float((squares * deviations).mean() / squares.mean() ** 1.5)


def reach_of(values: FloatArray) -> tuple[float, float, float]:
    """One alternative's entries of `Tails`."""
    if np.ptp(values) == 0:
        return 0.0, 0.0, 0.0
    mean = values.mean()
    return skewness_of(values), mean - values.min(), values.max() - mean


def shows_windfalls(counts: FloatArray, skewness: FloatArray) -> bool:
    """Whether any alternative has rare large gains, which one that trails may not have met yet."""
    return bool((skewness > np.maximum(3 * np.sqrt(6 / counts), 1)).any())
