"""The gamma distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions import numerics
from ogive.core.distributions.base import Moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.shifted import Shifted, shift_parameter


@dataclass(frozen=True)
class Gamma(Shifted):
    family = "gamma"
    label = "gamma"

    shape: float = parameter(Role.SHAPE, "1 is the exponential; more is more like a normal")
    scale: float = parameter(Role.SCALE, "The mean is shape × scale, before any shift")
    shift: float = shift_parameter()

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(*likeliest_gamma(values - ends["shift"], weights), ends["shift"])

    def moments(self) -> Moments:
        k = self.shape
        return Moments(k, k, 2 / math.sqrt(k), 3 + 6 / k).scaled(self.shift, self.scale)

    def peak(self) -> float | None:
        return self.shift + (self.shape - 1) * self.scale if self.shape > 1 else None

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return standard_gamma_logpdf(self.shape, (x - self.shift) / self.scale) - math.log(
            self.scale
        )

    def _cdf(self, x: FloatArray) -> FloatArray:
        return floats(special.gammainc(self.shape, (x - self.shift) / self.scale))

    def _sf(self, x: FloatArray) -> FloatArray:
        return floats(special.gammaincc(self.shape, (x - self.shift) / self.scale))

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.shift + self.scale * special.gammaincinv(self.shape, p)


def standard_gamma_logpdf(shape: float, y: FloatArray) -> FloatArray:
    if shape < numerics.LARGE_SHAPE:
        return special.xlogy(shape - 1, y) - y - math.lgamma(shape)
    constant = math.log(shape / (2 * math.pi)) / 2 - numerics.stirling_remainder(shape)
    return constant - shape * numerics.deviance((y - shape) / shape) - np.log(y)


def likeliest_gamma(y: FloatArray, weights: FloatArray) -> tuple[float, float]:
    """Shape and scale: ln k − ψ(k) equals the log of the mean less the mean of the logs."""
    mean = float(weights @ y)
    gap = math.log(mean) - float(weights @ np.log(y))
    if gap < 1e-3:  # where that difference has lost its digits
        gap = float(weights @ numerics.deviance((y - mean) / mean))
        shape = (1 + math.sqrt(1 + 4 * gap / 3)) / (4 * gap)
        return shape, mean / shape
    shape = (3 - gap + math.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # within 1.5%
    for _ in range(3):
        miss = math.log(shape) - float(special.digamma(shape)) - gap
        shape = 1 / (1 / shape + miss / (shape - shape * shape * float(special.zeta(2, shape))))
    return shape, mean / shape
