"""Probabilistic inversion: inputs that agree with experts' percentiles of an output (§4.2).

Of all weights that meet the percentiles, those nearest to equal in Kullback–Leibler divergence are
constant between one judged value and the next.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision.fresh_draws import effective_size
from ogive.core.errors import OgiveError
from ogive.core.readable import readable
from ogive.core.wording import counted, percent


class Unmet(OgiveError):
    """No weights meet the percentiles."""


@dataclass(frozen=True, eq=False)
class Inversion:
    weights: FloatArray
    effective: float
    divergence: float
    """From equal weights, in nats."""
    thinnest: int
    """The fewest draws that must stand for a stretch whose chance the experts more than double."""

    def resampled(self, size: int = 20_000) -> IntArray:
        """Draws in proportion to their weights, with no luck in it."""
        marks = (np.arange(size) + 0.5) / size
        return np.searchsorted(np.cumsum(self.weights)[:-1], marks).astype(np.int64)


def inverted(responses: FloatArray, percentiles: Mapping[float, float]) -> Inversion:
    """`responses` has the output under each draw, and `percentiles` its values by probability."""
    judged = sorted(percentiles.items())
    if not all(0 < level < 1 for level in percentiles):
        raise Unmet("A percentile must lie between 0% and 100%.")
    for (level, value), (next_level, next_value) in pairwise(judged):
        if not value < next_value:
            raise Unmet(
                f"These percentiles cannot be met: the value at {percent(next_level)} must be "
                f"above the {readable(value, 6)} at {percent(level)}."
            )
    levels, values = np.array(judged).T
    wanted = np.diff([0, *levels, 1])
    bins = np.searchsorted(values, responses)
    counts = np.bincount(bins, minlength=len(wanted))
    if not counts.all():
        empty = np.flatnonzero(counts == 0)
        place = int(empty[np.argmax(wanted[empty])])
        raise Unmet(
            f"These percentiles cannot be met. They put {percent(wanted[place])} "
            f"{_stretch(values, place)}, and none of the {counted(len(responses), 'draw')} of the "
            f"inputs gives that: they give from {readable(responses.min(), 3)} to "
            f"{readable(responses.max(), 3)}."
        )
    weights, shares = (wanted / counts)[bins], counts / len(responses)
    divergence = float(wanted @ np.log(wanted / shares))
    thinnest = int(counts[wanted > 2 * shares].min(initial=len(responses)))
    return Inversion(weights, effective_size(weights), divergence, thinnest)


def _stretch(values: FloatArray, place: int) -> str:
    if place == 0:
        return f"below {readable(values[0], 6)}"
    if place == len(values):
        return f"above {readable(values[-1], 6)}"
    return f"between {readable(values[place - 1], 6)} and {readable(values[place], 6)}"
