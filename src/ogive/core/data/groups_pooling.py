"""Which groups may share one distribution. See docs/methods/groups.md."""

import math

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.groups import (
    FEWEST_TESTED,
    evidence,
    mean_gap,
    p_value,
    p_values,
    share_gaps,
)

LEVEL = 0.01
"""Of the test of all groups. Unless it rejects, they are one pool."""
PAIR_LEVEL = 0.05
"""Shared among all the comparisons of two pools that could have been made."""
RANGE_GAP = 0.10
CATEGORY_GAP = 0.05
MEAN_GAP = 0.10
"""Smaller differences than these three are not worth an input, however sure they are."""


def proposed_pools(counts: FloatArray, means: FloatArray | None) -> list[list[int]]:
    """Rows of `counts`, none empty. The nearest pools are joined until all that are left differ."""
    if p_value(evidence(counts, means)) >= LEVEL:
        return [list(range(len(counts)))]
    tested = counts.sum(axis=1) >= FEWEST_TESTED
    rows = np.flatnonzero(tested)
    pools = [rows[pool].tolist() for pool in _joined(counts[tested], means)]
    totals = np.array([counts[pool].sum(axis=0) for pool in pools])
    for row in np.flatnonzero(~tested).tolist():
        pools[_nearest(counts[row], totals, means)].append(row)
    return sorted(sorted(pool) for pool in pools)


def _joined(counts: FloatArray, means: FloatArray | None) -> list[list[int]]:
    counts, size = counts.copy(), len(counts)
    pools = {row: [row] for row in range(size)}
    gaps = np.array([share_gaps(row, counts, means) for row in counts])
    np.fill_diagonal(gaps, np.inf)
    while np.isfinite(gaps.min()):
        first, second = divmod(int(gaps.argmin()), size)
        # Pools are made of like groups, so two of them differ more than two taken blindly would.
        ways = math.comb(len(pools[first]) + len(pools[second]), len(pools[first]))
        level = PAIR_LEVEL / max(math.comb(size, 2), ways / 2)
        if _differ(counts[[first, second]], means, gaps[first, second], level):
            gaps[first, second] = gaps[second, first] = np.inf
            continue
        pools[first] += pools.pop(second)
        counts[first] += counts[second]
        gaps[second] = gaps[:, second] = np.inf
        others = [row for row in pools if row != first]
        gaps[first, others] = gaps[others, first] = share_gaps(counts[first], counts[others], means)
    return list(pools.values())


def _differ(pair: FloatArray, means: FloatArray | None, gap: float, level: float) -> bool:
    """Whether the difference is both beyond chance and large enough to matter."""
    if means is None:
        return gap >= CATEGORY_GAP and p_value(evidence(pair, None)) < level
    means_apart = mean_gap(pair, means) >= MEAN_GAP
    if gap < RANGE_GAP and not means_apart:
        return False
    # A bound from the Dvoretzky-Kiefer-Wolfowitz inequality spares testing what is plain.
    if gap >= RANGE_GAP and 4 * math.exp(-pair.sum(axis=1).min() * gap**2 / 8) < level:
        return True
    found = p_values(evidence(pair, means))
    if gap >= RANGE_GAP:
        return min(found.values(), default=1.0) < level
    return found.get("mean", 1.0) < level


def _nearest(few: FloatArray, pools: FloatArray, means: FloatArray | None) -> int:
    """The pool for a group that is too small to test."""
    if means is None:
        smoothed = pools + 0.5
        return int((np.log(smoothed / smoothed.sum(axis=1, keepdims=True)) @ few).argmax())
    below = np.cumsum(pools, axis=1) / pools.sum(axis=1, keepdims=True)
    areas = np.abs(below - np.cumsum(few) / few.sum())[:, :-1] @ np.diff(means)
    return int(areas.argmin())
