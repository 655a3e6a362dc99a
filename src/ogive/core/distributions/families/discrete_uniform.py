"""Equal chances for the whole numbers from low to high, both included."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Moments, require_order
from ogive.core.distributions.counting import Counting
from ogive.core.distributions.parameters import Role, parameter


@dataclass(frozen=True)
class DiscreteUniform(Counting):
    family = "discrete_uniform"
    label = "discrete uniform"
    ends_on_data = True

    low: int = parameter(Role.WHOLE, "The least possible value")
    high: int = parameter(Role.WHOLE, "The greatest possible value")

    def _check(self) -> None:
        require_order(self.label, self.low, self.high)

    @classmethod
    def placement(cls) -> tuple[str, ...]:
        return "low", "high"

    @classmethod
    def end_parameters(cls, low: float, high: float) -> dict[str, float]:
        return {"low": low, "high": high}

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(int(ends["low"]), int(ends["high"]))

    @property
    def support(self) -> tuple[float, float]:
        return float(self.low), float(self.high)

    def moments(self) -> Moments:
        squared = self._count**2
        kurtosis = 3 - 1.2 * (squared + 1) / (squared - 1)
        return Moments((self.low + self.high) / 2, (squared - 1) / 12, 0.0, kurtosis)

    @property
    def _count(self) -> float:
        return self.high - self.low + 1.0

    def _log_mass(self, k: FloatArray) -> FloatArray:
        return np.full(len(k), -math.log(self._count))

    def _through(self, k: FloatArray) -> FloatArray:
        return (k - self.low + 1) / self._count

    def _beyond(self, k: FloatArray) -> FloatArray:
        return (self.high - k) / self._count
