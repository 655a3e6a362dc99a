"""A G/G/c queue, first come first served, over a finite horizon."""

import math
from collections.abc import Mapping

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.kernels import kernel
from ogive.core.posterior.model import Posterior
from ogive.core.simulation.builtin.base import BuiltIn, Slot, whole
from ogive.core.simulation.inputs import Inputs
from ogive.core.uncertainty.records import LARGEST_OUTPUT
from ogive.core.wording import percent

TIME_RATIO = "service units in an arrival unit"
"""A key of saved projects and of programs. The window has plainer words for it."""


class Queue(BuiltIn):
    title = "Queue"
    about = (
        "Customers wait in one line for the first free server, starting empty (G/G/c). Waits are "
        "in the service time’s unit."
    )
    slots = (Slot("Arrivals", takes_arrivals=True), Slot("Service time"))

    def defaults(self, curves: Mapping[str, Distribution]) -> dict[str, float]:
        counted = {"customers": 500} if self.roles["Arrivals"][0] in curves else {}
        return {"servers": 1, **counted, "warm-up customers": 0, TIME_RATIO: 1}

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> dict[str, float]:
        (source,), (service,) = self.roles["Arrivals"], self.roles["Service time"]
        skipped = whole(inputs.decisions, "warm-up customers", 0)
        ratio = inputs.decisions[TIME_RATIO]
        if not ratio > 0:
            raise OgiveError(f"“{TIME_RATIO}” must be above 0.")
        if source in inputs.distributions:
            drawn = inputs.sample(skipped + whole(inputs.decisions, "customers"))
            with np.errstate(over="ignore"):
                times = np.cumsum(np.maximum(drawn[source], 0))
        else:
            times = inputs.arrivals(source)
            drawn = inputs.sample(len(times))
        durations = np.maximum(drawn[service], 0)
        _require_moderate(times, ratio, durations)
        waits = _waits(times * ratio, durations, whole(inputs.decisions, "servers", 1, 10_000))[
            skipped:
        ]
        count = max(len(waits), 1)  # a cycle without customers has no waiting
        return {
            "mean wait": waits.sum() / count,
            "share who wait": np.count_nonzero(waits) / count,
            "mean time in system": (waits.sum() + durations[skipped:].sum()) / count,
        }

    def caution(self, posterior: Posterior, decisions: Mapping[str, float]) -> str:
        names = *self.roles["Arrivals"], *self.roles["Service time"]
        if names[0] not in posterior.curves:
            return ""
        gaps, services = np.array(
            [
                [
                    posterior.member(name, k).moments().mean
                    for k in range(min(posterior.draws, 1000))
                ]
                for name in names
            ]
        )
        with np.errstate(over="ignore", invalid="ignore"):  # an infinite capacity is stable
            capacities = gaps * decisions[TIME_RATIO] * round(decisions["servers"])
        chance = float(np.mean(services >= capacities))
        return (
            f"The queue is unstable with probability {percent(chance, 2)}: its waits then grow "
            "with the run’s length."
            if chance
            else ""
        )


def _require_moderate(times: FloatArray, ratio: float, durations: FloatArray) -> None:
    if not len(times):
        return
    if math.isinf(float(times[-1]) * ratio):
        raise OgiveError(
            f"The arrival times overflow: the times between them, or “{TIME_RATIO}”, are too large."
        )
    if (longest := durations.max()) > LARGEST_OUTPUT:
        raise OgiveError(f"A service time came out as {longest:.3g}, which is too large to add up.")


@kernel
def _waits(times: FloatArray, durations: FloatArray, servers: int) -> FloatArray:
    free, waits = np.full(servers, -np.inf), np.empty(len(times))
    for customer in range(len(times)):
        server = 0
        for other in range(1, servers):
            if free[other] < free[server]:
                server = other
        waits[customer] = max(free[server] - times[customer], 0.0)
        free[server] = times[customer] + waits[customer] + durations[customer]
    return waits
