"""Cases that a log's two ends cut off, which seem to arrive or to leave where they did not.

Everything in a stretch of time is set aside, whatever its outcome, so what is left has no bias.
"""

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray

_COVERED = 0.99
"""The share of steps from one activity to the next that a stretch is long enough for."""
_MOST_SET_ASIDE = 0.25
_SURPRISE = 3.0
"""In standard deviations."""


def usual_reach(finish: FloatArray, is_last: BoolArray) -> float:
    """How long a case that is under way can go without completing anything."""
    steps = np.diff(finish)[~is_last[:-1]]
    return max(float(np.quantile(steps, _COVERED)), 0.0) if len(steps) else 0.0


def near_cut_end(
    finish: FloatArray, activity: IntArray, is_last: BoolArray, reach: float
) -> BoolArray:
    """The visits of the last stretch, if cases stop there after activities that seldom end one."""
    is_late = finish > max(finish.max() - reach, np.quantile(finish, 1 - _MOST_SET_ASIDE))
    count = activity.max() + 1
    visits = np.bincount(activity[~is_late], minlength=count)
    leaving = np.bincount(activity[~is_late & is_last], minlength=count)
    chance = ((leaving + 0.5) / (visits + 1))[activity[is_late]]
    excess = is_last[is_late].sum() - chance.sum()
    is_cut = excess > 1 + _SURPRISE * np.sqrt((chance * (1 - chance)).sum())
    return np.asarray(is_late & is_cut)


def near_cut_start(began: FloatArray, first: IntArray, reach: float) -> BoolArray:
    """The cases of the first stretch, if they are a crowd or begin with unusual activities."""
    length = min(reach, float(np.quantile(began, _MOST_SET_ASIDE) - began.min()))
    is_early = began < began.min() + length
    if not is_early.any():
        return np.asarray(is_early)
    later = np.sort(began[~is_early])
    busiest = (np.searchsorted(later, later + length) - np.arange(len(later))).max()
    is_crowd = is_early.sum() > busiest + _SURPRISE * np.sqrt(busiest)
    shares = np.bincount(first[~is_early], minlength=first.max() + 1) / len(later)
    usual, found = shares[first[~is_early]], shares[first[is_early]]
    spread = usual.std() * np.sqrt(len(found) * (1 + len(found) / len(later)))
    is_unusual = (usual.mean() - found).sum() > 1 + _SURPRISE * spread
    return np.asarray(is_early & (is_crowd or is_unusual))


def caution(is_set_aside: BoolArray) -> str:
    """For a stretch that was shortened so as to leave most of the log."""
    if is_set_aside.sum() < _MOST_SET_ASIDE * len(is_set_aside) - 1:
        return ""
    return "The log is short for cases that wait so long, so some bias remains."
