"""Chips placed in equal bins, read as probabilities."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.elicitation.judgements import Conflict
from ogive.core.elicitation.opinion import Opinion


class CrowdedChips(Conflict):
    """The chips say nothing of the shape, and narrower bins are the cure."""


def bin_edges(opinion: Opinion) -> FloatArray:
    return np.linspace(opinion.given["low"], opinion.given["high"], len(opinion.chips) + 1)


def chip_points(opinion: Opinion) -> list[tuple[float, float]]:
    """Empty outer bins give no points: a few chips cannot show that a value is impossible."""
    levels = np.cumsum(opinion.chips) / sum(opinion.chips)
    points = [
        (x, p)
        for x, p in zip(bin_edges(opinion)[1:].tolist(), levels.tolist(), strict=True)
        if 0 < p < 1
    ]
    if len(points) < 2:
        where = "one bin" if not points else "two neighbouring bins"
        raise CrowdedChips(
            f"With all the chips in {where}, nothing is known of the shape. Add chips to other "
            "bins, or use narrower ones."
        )
    return points


def with_chips(opinion: Opinion, index: int, change: int) -> Opinion:
    chips = list(opinion.chips)
    chips[index] = max(chips[index] + change, 0)
    return replace(opinion, chips=tuple(chips))


def narrowed(opinion: Opinion) -> Opinion:
    """An empty board over the bins that hold chips and their neighbours."""
    edges, used = bin_edges(opinion), np.flatnonzero(opinion.chips)
    low, high = edges[max(used[0] - 1, 0)], edges[min(used[-1] + 2, len(edges) - 1)]
    return replace(
        opinion.answered("low", float(low)).answered("high", float(high)),
        chips=(0,) * len(opinion.chips),
    )
