"""Finding a pair in which one input falls and then rises with the other, or the reverse."""

from typing import NamedTuple

import numpy as np
import scipy

from ogive.core.arrays import FloatArray

_FEWEST_ROWS = 20
_LEAST_GAIN = 0.25
"""Of the ranks' variance, what a parabola must explain beyond a line for the turn to matter."""
_FALSE_ALARMS = 0.001
_REACH = 0.3
"""A turn counts from the 20th percentile to the 80th. Tail dependence bends further out."""


class Turn(NamedTuple):
    along: int
    turning: int
    dips: bool
    """Whether `turning` is least, not greatest, where `along` is middling."""


def clearest_turn(rows: FloatArray) -> Turn | None:
    """By a parabola through each pair's ranks. The rows must be complete."""
    count, size = rows.shape
    if count < _FEWEST_ROWS:
        return None
    ranks = (scipy.stats.rankdata(rows, axis=0) - (count + 1) / 2) / count
    squares = ranks**2 - (ranks**2).mean(axis=0)
    lengths = (ranks**2).sum(axis=0)
    with np.errstate(all="ignore"):  # a column of one or two values has no parabola
        leans = (squares * ranks).sum(axis=0) / lengths
        bends = squares - leans * ranks
        bend_lengths = np.where((bends**2).sum(axis=0) > 1e-9, (bends**2).sum(axis=0), np.nan)
        slopes = ranks.T @ ranks / lengths[:, None]
        curvatures = bends.T @ ranks / bend_lengths[:, None]
        gains = curvatures**2 * bend_lengths[:, None] / lengths
        left = np.maximum(1 - gains - slopes**2 * lengths[:, None] / lengths, 1e-12)
        vertices = (leans[:, None] - slopes / curvatures) / 2
    least = scipy.stats.f.isf(_FALSE_ALARMS / (size * (size - 1)), 1, count - 3)
    found = (gains > _LEAST_GAIN) & (gains / left * (count - 3) > least) & (abs(vertices) < _REACH)
    if not found.any():
        return None
    along, turning = divmod(int(np.where(found, gains, 0).argmax()), size)
    return Turn(along, turning, bool(curvatures[along, turning] > 0))
