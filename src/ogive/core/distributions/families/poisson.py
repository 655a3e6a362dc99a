"""The Poisson distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Moments
from ogive.core.distributions.counting import Counting
from ogive.core.distributions.parameters import Role, parameter


@dataclass(frozen=True)
class Poisson(Counting):
    family = "poisson"
    label = "Poisson"

    mean: float = parameter(Role.SHAPE, "The mean, which is also the variance")

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(float(weights @ values))

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def moments(self) -> Moments:
        return Moments(self.mean, self.mean, 1 / math.sqrt(self.mean), 3 + 1 / self.mean)

    def _log_mass(self, k: FloatArray) -> FloatArray:
        return k * math.log(self.mean) - self.mean - special.gammaln(k + 1)

    def _through(self, k: FloatArray) -> FloatArray:
        return floats(special.gammaincc(k + 1, self.mean))

    def _beyond(self, k: FloatArray) -> FloatArray:
        return floats(special.gammainc(k + 1, self.mean))
