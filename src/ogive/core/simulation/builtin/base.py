"""What a built-in model declares. Its form is made from that."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.simulation.inputs import Inputs


@dataclass(frozen=True)
class Slot:
    name: str
    count: int = 1
    """0 for any number."""
    takes_arrivals: bool = False


@dataclass(frozen=True)
class BuiltIn(ABC):
    title: ClassVar[str]
    about: ClassVar[str]
    slots: ClassVar[tuple[Slot, ...]]
    text_title: ClassVar[str] = ""
    """The heading of its free text, if it has any."""

    roles: Mapping[str, tuple[str, ...]]
    """The names of the inputs in each slot."""
    text: str = ""

    @abstractmethod
    def defaults(self, curves: Mapping[str, Distribution]) -> dict[str, float]:
        """Its decision parameters, with values that suit these inputs."""

    @abstractmethod
    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> dict[str, float]: ...

    def check(self) -> None:
        for slot in self.slots:
            given = len(self.roles.get(slot.name, ()))
            if not given or slot.count not in (0, given):
                raise OgiveError(
                    f"Choose {slot.count or 'one or more'} for “{slot.name}”, on the Model tab."
                )

    def caution(self, posterior: Posterior, decisions: Mapping[str, float]) -> str:
        """What a reader of its results should know."""
        return ""


def whole(decisions: Mapping[str, float], name: str, least: int = 1, most: int = 10_000_000) -> int:
    if not least <= (value := round(decisions[name])) <= most:
        raise OgiveError(f"“{name}” must be from {least} to {most:,}; it is {value:.10g}.")
    return value


def rounded(value: float) -> float:
    return float(f"{value:.4g}")
