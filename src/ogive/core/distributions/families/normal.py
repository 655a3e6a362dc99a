"""The normal distribution, which is also Johnson's SN."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.distributions.parameters import Role, parameter


def standard_logpdf(z: FloatArray) -> FloatArray:
    return -0.5 * (z * z + math.log(2 * math.pi))


def mean_and_sd(values: FloatArray, weights: FloatArray) -> tuple[float, float]:
    """The normal's maximum-likelihood estimates, for weights that sum to 1."""
    mean = float(weights @ values)
    return mean, math.sqrt(weights @ (values - mean) ** 2)


@dataclass(frozen=True)
class Normal(Distribution):
    family = "normal"
    label = "normal"

    mean: float = parameter(Role.LOCATION, "The centre")
    sd: float = parameter(Role.SCALE, "The standard deviation")

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(*mean_and_sd(values, weights))

    @property
    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def moments(self) -> Moments:
        return Moments(self.mean, self.sd * self.sd, 0.0, 3.0)

    def peak(self) -> float:
        return self.mean

    def from_scores(self, z: FloatArray) -> FloatArray:
        return self.mean + self.sd * z

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return standard_logpdf((x - self.mean) / self.sd) - math.log(self.sd)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return special.ndtr((x - self.mean) / self.sd)

    def _sf(self, x: FloatArray) -> FloatArray:
        return special.ndtr((self.mean - x) / self.sd)

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.mean + self.sd * special.ndtri(p)
