"""The exponential distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.shifted import Shifted, shift_parameter


@dataclass(frozen=True)
class Exponential(Shifted):
    family = "exponential"
    label = "exponential"
    ends_on_data = True

    mean: float = parameter(Role.SCALE, "The mean, before any shift")
    shift: float = shift_parameter()

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(float(weights @ (values - ends["shift"])), ends["shift"])

    def moments(self) -> Moments:
        return Moments(1.0, 1.0, 2.0, 9.0).scaled(self.shift, self.mean)

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return (self.shift - x) / self.mean - math.log(self.mean)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return -np.expm1((self.shift - x) / self.mean)

    def _sf(self, x: FloatArray) -> FloatArray:
        return np.exp((self.shift - x) / self.mean)

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.shift - self.mean * np.log1p(-p)
