"""What a selection may spend, when a run of one alternative costs more than another's."""

import math
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.decision.records import Rules
from ogive.core.errors import OgiveError
from ogive.core.wording import counted

_WIDEST_RATIO = 10_000
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Purse:
    """Everything is counted in runs of the cheapest alternative."""

    prices: FloatArray
    budget: float

    @classmethod
    def of(cls, rules: Rules, count: int) -> "Purse":
        costs = floats(rules.costs or np.ones(count))
        total = rules.budget or rules.usual_runs * costs.sum()
        return cls(costs / costs.min(), float(total / costs.min()))

    @property
    def is_even(self) -> bool:
        return bool((self.prices == 1).all())

    def left(self, runs: FloatArray | IntArray) -> float:
        return self.budget - float(self.prices @ runs) + _ROUNDING * (not self.is_even)

    def afforded(self, wanted: IntArray, made: FloatArray) -> IntArray:
        """Cut down in proportion, if they cost more than is left."""
        share = self.left(made) / float(self.prices @ wanted)
        if share >= 1:
            return wanted
        runs: IntArray = np.floor(wanted * share).astype(np.int64)
        if not runs.any():
            runs[np.argmax(wanted)] = 1
        return runs

    def pair_prices(self, made: FloatArray, leader: int) -> FloatArray:
        """Of one more difference from the leader. A side with runs to spare pays nothing."""
        own = self.prices * (made <= made[leader])
        return floats(own + self.prices[leader] * (made >= made[leader]))


def checked_costs(costs: object, count: int) -> tuple[float, ...]:
    try:
        values = np.asarray(costs, dtype=np.float64)
    except (TypeError, ValueError):
        raise OgiveError("The costs must be a list of numbers, one for each alternative.") from None
    if values.shape != (count,):
        raise OgiveError(
            f"Give one cost for each alternative, in order: {counted(count, 'number')}, "
            f"not {values.size}."
        )
    if not all(0 < value < math.inf for value in values.tolist()):
        raise OgiveError("The cost of a run must be above 0, and finite.")
    if not 1e-15 <= values.min() <= values.max() <= 1e15:
        raise OgiveError("Those costs are too large or too small to work with. Try another unit.")
    if values.max() > _WIDEST_RATIO * values.min():
        raise OgiveError(f"No run may cost over {_WIDEST_RATIO:,} times as much as another.")
    return tuple(values.tolist())
