"""The multi-product inventory of Biller and Corlu (2011), §5."""

from collections.abc import Mapping

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.simulation.builtin.base import BuiltIn, Slot, rounded, whole
from ogive.core.simulation.inputs import Inputs


class Inventory(BuiltIn):
    title = "Multi-product inventory"
    about = (
        "Each period, every product is topped up to its base stock. A line is filled if its "
        "demand is within that, and an order if all its lines are."
    )
    slots = (Slot("Demands", 0),)

    def defaults(self, curves: Mapping[str, Distribution]) -> dict[str, float]:
        stocks = {
            f"stock of {name}": rounded(float(curves[name].ppf(0.9)))
            for name in self.roles["Demands"]
        }
        return {**stocks, "periods": 100}

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> dict[str, float]:
        demands = inputs.sample(whole(inputs.decisions, "periods"))
        filled = np.array(
            [
                demands[name] <= inputs.decisions[f"stock of {name}"]
                for name in self.roles["Demands"]
            ]
        )
        return {
            "line-item fill rate": np.count_nonzero(filled) / filled.size,
            "order fill rate": np.count_nonzero(filled.all(axis=0)) / filled.shape[1],
        }
