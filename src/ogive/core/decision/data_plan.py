"""Spending a budget on data and runs so as to leave the least variance (Chick 2006, §4.1)."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.decision.allocation import top_up
from ogive.core.errors import OgiveError

_MOST_PARTIAL_PLANS = 12_000


@dataclass(frozen=True, eq=False)
class Purchase:
    """What a user collects one of at a time, such as a value, a row or a week."""

    unit: str
    units: str
    of: str
    have: float
    brings: Mapping[str, float] = field(default_factory=dict)
    """The values of each input that come with one, unless it is just a value or a row."""
    records: Mapping[str, float] = field(default_factory=dict)
    """What one amounts to under each of the names that programs know the sources by."""

    def more(self, count: int) -> str:
        return f"{count:,} more {self.unit if count == 1 else self.units} of {self.of}"


@dataclass(frozen=True, eq=False)
class Sources:
    """By equation (11), buying m more than n observations scales a variance by n/(n + m)."""

    names: tuple[str, ...]
    variances: FloatArray
    counts: FloatArray
    costs: FloatArray
    purchases: tuple[Purchase, ...] = ()
    """What the counts are of. An opinion makes a count more than what the user has."""

    def __post_init__(self) -> None:
        if not (self.costs > 0).all():
            raise OgiveError("Every cost must be above 0.")

    def left(self, added: FloatArray | IntArray) -> FloatArray:
        """Each source's variance afterwards."""
        return floats(self.variances * self.counts / (self.counts + added))


def fractional_plan(sources: Sources, budget: float) -> FloatArray:
    """The optimum if parts of an observation could be bought: each total goes with √(vn/c)."""
    appeal = np.sqrt(sources.variances * sources.counts / sources.costs)
    return top_up(appeal, sources.counts, sources.costs, budget)


def best_plan(sources: Sources, budget: float) -> IntArray:
    """Whole numbers near the fractional plan, by a knapsack over the plans that none dominates."""
    centre, count = np.floor(fractional_plan(sources, budget)), len(sources.names)
    price = float(
        np.max(sources.left(centre + 1) / (sources.counts + centre + 1) / sources.costs, initial=0)
    )
    cheapest = int(np.argmin(np.where(sources.variances > 0, sources.costs, np.inf)))
    plans, spent, variance = np.zeros((1, count)), np.zeros(1), np.zeros(1)
    for index in (
        other for other in range(count) if other != cheapest and sources.variances[other]
    ):
        reach = min(int(sources.costs.max() / sources.costs[index]) + 2, max(2, 80 // count))
        options = np.arange(max(centre[index] - reach, 0), centre[index] + reach + 1)
        spent = (spent[:, None] + options * sources.costs[index]).ravel()
        variance = (
            variance[:, None]
            + sources.variances[index] * sources.counts[index] / (sources.counts[index] + options)
        ).ravel()
        order = np.lexsort((variance, spent))
        kept = order[
            (variance[order] <= np.minimum.accumulate(variance[order]))
            & (spent[order] <= budget + 1e-9)
        ]
        kept = kept[
            np.argsort(variance[kept] + price * spent[kept])[
                : max(30, _MOST_PARTIAL_PLANS // count**2)
            ]
        ]
        plans = plans[kept // len(options)]
        spent = spent[kept]
        variance = variance[kept]
        plans[:, index] = options[kept % len(options)]
    plans[:, cheapest] = np.floor((budget - spent) / sources.costs[cheapest] + 1e-9) * (
        sources.variances[cheapest] > 0
    )
    plans = np.vstack([plans, centre])
    return np.asarray(
        plans[np.argmin(sources.left(plans).sum(axis=1))].clip(0, 2**62), dtype=np.int64
    )
