"""The uniform distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution, Moments, require_order
from ogive.core.distributions.parameters import Role, parameter


@dataclass(frozen=True)
class Uniform(Distribution):
    family = "uniform"
    label = "uniform"
    ends_on_data = True

    low: float = parameter(Role.LOW, "The least possible value")
    high: float = parameter(Role.HIGH, "The greatest possible value")

    def _check(self) -> None:
        require_order(self.label, self.low, self.high)

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(ends["low"], ends["high"])

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def moments(self) -> Moments:
        return Moments(1 / 2, 1 / 12, 0.0, 1.8).scaled(self.low, self.high - self.low)

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return np.full(len(x), -math.log(self.high - self.low))

    def _cdf(self, x: FloatArray) -> FloatArray:
        return (x - self.low) / (self.high - self.low)

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.low + p * (self.high - self.low)
