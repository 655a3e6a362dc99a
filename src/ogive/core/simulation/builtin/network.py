"""A project network: activities that each start when those before them are done."""

from collections.abc import Mapping
from functools import cached_property, reduce
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.simulation.builtin.base import BuiltIn, Slot, rounded, whole
from ogive.core.simulation.inputs import Inputs


class Network(BuiltIn):
    title = "Project network"
    about = "Each activity starts when all before it are done. A run averages many projects."
    slots = (Slot("Activities", 0),)
    text_title = "What comes after what: a line each, as in “test after build, manual”"

    def defaults(self, curves: Mapping[str, Distribution]) -> dict[str, float]:
        longest = sum(float(curves[name].ppf(0.5)) for name in self.roles["Activities"])
        return {"deadline": rounded(longest), "projects": 100}

    def check(self) -> None:
        super().check()
        _ = self._earlier

    @np.errstate(over="ignore")  # an infinite duration is refused as the run's output
    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> dict[str, float]:
        durations = inputs.sample(whole(inputs.decisions, "projects"))
        ends: dict[str, Any] = {}
        for name, earlier in self._earlier.items():
            ends[name] = reduce(np.maximum, (ends[other] for other in earlier), 0.0) + np.maximum(
                durations[name], 0
            )
        finish = reduce(np.maximum, ends.values())
        return {
            "duration": finish.mean(),
            "share late": np.mean(finish > inputs.decisions["deadline"]),
        }

    @cached_property
    def _earlier(self) -> dict[str, list[str]]:
        """Each activity's predecessors, in an order in which they can be done."""
        found: dict[str, list[str]] = {name: [] for name in self.roles["Activities"]}
        for line in filter(str.strip, self.text.splitlines()):
            later, after, rest = line.partition(" after ")
            names = [later.strip(), *(name.strip() for name in rest.split(","))]
            if not after:
                raise OgiveError(f"“{line.strip()}” should read like “test after build, manual”.")
            if unknown := [name for name in names if name not in found]:
                raise OgiveError(f"“{unknown[0]}” is not one of the ticked activities.")
            found[names[0]] += names[1:]
        try:
            return {name: found[name] for name in TopologicalSorter(found).static_order()}
        except CycleError as error:
            raise OgiveError(
                f"The activities go round in a circle: {' → '.join(error.args[1])}."
            ) from None
