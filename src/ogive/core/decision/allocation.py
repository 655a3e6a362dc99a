"""Sharing out a budget, as both a data plan and a selection's stage do."""

import numpy as np

from ogive.core.arrays import FloatArray


def top_up(appeal: FloatArray, counts: FloatArray, costs: FloatArray, budget: float) -> FloatArray:
    """Additions that make the totals proportional to `appeal`, except those already past it."""
    bought = appeal > 0
    while bought.any():
        level = (budget + costs[bought] @ counts[bought]) / (costs[bought] @ appeal[bought])
        added = np.where(bought, level * appeal - counts, 0.0)
        if added.min() >= 0:
            return added
        bought &= added > 0
    return np.zeros(len(appeal))
