"""The geometric distribution, which counts the failures before the first success."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Moments
from ogive.core.distributions.counting import Counting
from ogive.core.distributions.parameters import Role, parameter


@dataclass(frozen=True)
class Geometric(Counting):
    family = "geometric"
    label = "geometric"

    p: float = parameter(Role.PROBABILITY, "The chance that a trial succeeds")

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(1 / (1 + float(weights @ values)))

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def moments(self) -> Moments:
        p, q = self.p, 1 - self.p
        return Moments(q / p, q / (p * p), (2 - p) / math.sqrt(q), 9 + p * p / q)

    def _log_mass(self, k: FloatArray) -> FloatArray:
        return math.log(self.p) + k * math.log1p(-self.p)

    def _through(self, k: FloatArray) -> FloatArray:
        return -np.expm1((k + 1) * math.log1p(-self.p))

    def _beyond(self, k: FloatArray) -> FloatArray:
        return np.exp((k + 1) * math.log1p(-self.p))
