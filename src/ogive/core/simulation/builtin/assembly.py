"""The assemble-to-order system of Akcay and Biller (2018), after Hong and Nelson (2006)."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.kernels import kernel
from ogive.core.simulation.builtin.base import BuiltIn, Slot, whole
from ogive.core.simulation.inputs import Inputs

_STOCKS = tuple(f"stock of {numeral}" for numeral in ("I", "II", "III", "IV", "V", "VI"))
_PRODUCTION_TIMES = np.array([0.15, 0.40, 0.25, 0.15, 0.25, 0.08])
_PARTS = np.array([[0, 3, 5], [0, 1, 4], [2, 3, 4]])
"""Each product's two key components, then its optional one. Component c brings revenue c + 1."""
_HOLDING_COST, _PRODUCTION_CV = 2.0, 0.15
_FACTORS = np.maximum(1 + _PRODUCTION_CV * special.ndtri((np.arange(4096) + 0.5) / 4096), 0)
_MOST_CUSTOMERS = 5_000_000


class Assembly(BuiltIn):
    title = "Assemble-to-order"
    about = (
        "Three products are assembled from six components, each made to stock on its own "
        "machine. A unit is sold only if its key components are there."
    )
    slots = (Slot("Time between customers"), Slot("Demands", 3))

    def defaults(self, curves: Mapping[str, Distribution]) -> dict[str, float]:
        return {**dict.fromkeys(_STOCKS, 10), "warm-up": 20, "length": 50}

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> dict[str, float]:
        start, length = inputs.decisions["warm-up"], inputs.decisions["length"]
        if not (start >= 0 and length > 0):
            raise OgiveError("The warm-up cannot be negative, and the length must be above 0.")
        stocks = np.array([whole(inputs.decisions, name, 0) for name in _STOCKS])
        names = (*self.roles["Time between customers"], *self.roles["Demands"])
        drawn = inputs.sample(100)
        customers = np.array([drawn[name] for name in names])
        while customers[0].sum() < start + length:
            if customers.shape[1] > _MOST_CUSTOMERS:
                raise OgiveError(f"Over {_MOST_CUSTOMERS:,} customers would come in one run.")
            drawn = inputs.sample(customers.shape[1])
            customers = np.hstack([customers, [drawn[name] for name in names]])
        seed = rng.bit_generator.random_raw() >> 1
        return {"profit": _profit(customers, stocks, start, start + length, seed) / length}


@kernel
def _profit(customers: FloatArray, base: IntArray, start: float, end: float, seed: int) -> float:
    stock, ready, state = base.copy(), np.full(6, np.inf), np.uint64(seed)
    # A unit's holding cost is charged to the end when it is made, and refunded when it leaves.
    profit, now = -_HOLDING_COST * base.sum() * (end - start), 0.0
    for customer in range(customers.shape[1] + 1):
        now = (
            min(now + max(customers[0, customer], 0.0), end)
            if customer < customers.shape[1]
            else end
        )
        for c in range(6):
            while ready[c] <= now:
                stock[c] += 1
                profit -= _HOLDING_COST * (end - max(ready[c], start))
                state, time = _production(c, state)
                ready[c] += time if stock[c] < base[c] else np.inf
        if now >= end:
            break
        for product in range(3):
            first, second, optional = _PARTS[product]
            sold = max(
                0,
                min(
                    int(min(customers[1 + product, customer], 1e9) + 0.5),
                    stock[first],
                    stock[second],
                ),
            )
            for c, units in ((first, sold), (second, sold), (optional, min(sold, stock[optional]))):
                stock[c] -= units
                profit += units * (
                    _HOLDING_COST * (end - max(now, start)) + (c + 1) * (now >= start)
                )
        for c in range(6):
            if ready[c] == np.inf and stock[c] < base[c]:
                state, time = _production(c, state)
                ready[c] = now + time
    return float(profit)


@kernel
def _production(component: int, state: np.uint64) -> tuple[np.uint64, float]:
    """One of 4,096 equally likely normal times, picked by Knuth's 64-bit congruential generator.

    Handing a numpy Generator to a kernel would cost more than the rest of the run. The state is
    unsigned, since numba leaves the overflow of signed integers undefined.
    """
    state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return state, float(_PRODUCTION_TIMES[component] * _FACTORS[state >> np.uint64(52)])
