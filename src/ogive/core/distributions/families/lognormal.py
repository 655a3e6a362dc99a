"""The lognormal distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Moments
from ogive.core.distributions.families.normal import mean_and_sd, standard_logpdf
from ogive.core.distributions.johnson_moments import lognormal_moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.shifted import Shifted, shift_parameter


@dataclass(frozen=True)
class Lognormal(Shifted):
    family = "lognormal"
    label = "lognormal"

    mu: float = parameter(Role.REAL, "The mean of ln X, not of X", "μ of ln X")
    sigma: float = parameter(Role.SHAPE, "The standard deviation of ln X, not of X", "σ of ln X")
    shift: float = shift_parameter()

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(*mean_and_sd(np.log(values - ends["shift"]), weights), ends["shift"])

    def moments(self) -> Moments:
        return lognormal_moments(self.mu, self.sigma).scaled(self.shift, 1)

    def peak(self) -> float | None:
        return self.shift + math.exp(min(self.mu - self.sigma**2, 700))

    def from_scores(self, z: FloatArray) -> FloatArray:
        return self.shift + np.exp(self.mu + self.sigma * z)

    def _score(self, x: FloatArray) -> FloatArray:
        return (np.log(x - self.shift) - self.mu) / self.sigma

    def _logpdf(self, x: FloatArray) -> FloatArray:
        logs = np.log(x - self.shift)
        return standard_logpdf((logs - self.mu) / self.sigma) - logs - math.log(self.sigma)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return special.ndtr(self._score(x))

    def _sf(self, x: FloatArray) -> FloatArray:
        return special.ndtr(-self._score(x))

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.from_scores(special.ndtri(p))
