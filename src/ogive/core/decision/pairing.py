"""Comparing alternatives under common random numbers, when some have had more runs than others.

Every alternative's r-th run uses the r-th stream, so two are compared on the runs that both have.
"""

from collections.abc import Sequence

import numpy as np

from ogive.core.arrays import FloatArray, IntArray


def differences(first: FloatArray, second: FloatArray) -> FloatArray:
    shared = min(len(first), len(second))
    return first[:shared] - second[:shared]


def champion(outputs: Sequence[FloatArray]) -> int:
    """From the most run to the least, each takes the lead if it beats the one that holds it."""
    leader, *challengers = sorted(range(len(outputs)), key=lambda i: -len(outputs[i]))
    for challenger in challengers:
        if differences(outputs[challenger], outputs[leader]).mean() > 0:
            leader = challenger
    return leader


def runs_for_pairs(pairs: IntArray, counts: IntArray, leader: int) -> IntArray:
    """The runs that give each rival `pairs` more differences from the leader.

    One run of the leader serves every rival, and runs already made are used first.
    """
    wanted = np.minimum(counts, counts[leader]) + pairs
    wanted[leader] = 0
    wanted[leader] = wanted.max()
    runs: IntArray = np.maximum(wanted - counts, 0)
    return runs
