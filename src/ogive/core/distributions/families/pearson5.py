"""Pearson's type V, the inverse gamma distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Moments
from ogive.core.distributions.families.gamma import likeliest_gamma, standard_gamma_logpdf
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.shifted import Shifted, shift_parameter


@dataclass(frozen=True)
class Pearson5(Shifted):
    family = "pearson5"
    label = "Pearson V"

    shape: float = parameter(Role.SHAPE, "Less gives a heavier tail; at 1 the mean is infinite")
    scale: float = parameter(Role.SCALE, "The mean is scale/(shape − 1), before any shift")
    shift: float = shift_parameter()

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        shape, inverse_scale = likeliest_gamma(1 / (values - ends["shift"]), weights)
        return cls(shape, 1 / inverse_scale, ends["shift"])

    def moments(self) -> Moments:
        k = self.shape
        return Moments(
            1 / (k - 1) if k > 1 else math.inf,
            1 / ((k - 1) ** 2 * (k - 2)) if k > 2 else math.inf,
            4 * math.sqrt(k - 2) / (k - 3) if k > 3 else math.inf,
            3 + (30 * k - 66) / ((k - 3) * (k - 4)) if k > 4 else math.inf,
        ).scaled(self.shift, self.scale)

    def peak(self) -> float | None:
        return self.shift + self.scale / (self.shape + 1)

    def _logpdf(self, x: FloatArray) -> FloatArray:
        y = self.scale / (x - self.shift)
        return floats(standard_gamma_logpdf(self.shape, y) + 2 * np.log(y) - math.log(self.scale))

    def _cdf(self, x: FloatArray) -> FloatArray:
        return floats(special.gammaincc(self.shape, self.scale / (x - self.shift)))

    def _sf(self, x: FloatArray) -> FloatArray:
        return floats(special.gammainc(self.shape, self.scale / (x - self.shift)))

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.shift + self.scale / special.gammainccinv(self.shape, p)
