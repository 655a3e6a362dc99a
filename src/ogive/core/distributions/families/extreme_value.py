"""The distributions of maxima: the Gumbel, and the generalised extreme value (GEV)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions import numerics
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.distributions.families.normal import mean_and_sd
from ogive.core.distributions.parameters import Role, parameter


@dataclass(frozen=True)
class ExtremeValue(Distribution):
    """The CDF is exp(−(1 + shape·z)^(−1/shape)), which at a shape of 0 is exp(−exp(−z))."""

    location: float = parameter(Role.LOCATION, "37% of values are below this")
    scale: float = parameter(Role.SCALE, "The spread")

    if TYPE_CHECKING:

        @property
        def shape(self) -> float: ...

    @property
    def support(self) -> tuple[float, float]:
        if not self.shape:
            return -math.inf, math.inf
        end = self.location - self.scale / self.shape
        return (end, math.inf) if self.shape > 0 else (-math.inf, end)

    def moments(self) -> Moments:
        shape = self.shape
        if abs(shape) < 0.02:  # the closed forms lose their digits
            standard = numerics.by_quadrature(lambda u: self._standard(np.logaddexp(0, -u)))
            return standard.scaled(self.location, self.scale)
        logs = [math.lgamma(1 - k * shape) for k in (1, 2, 3, 4) if k * shape < 1]
        power = numerics.from_log_moments(logs)
        return power.scaled(self.location - self.scale / shape, self.scale / shape)

    def peak(self) -> float | None:
        if self.shape <= -1:
            return None
        return self.location + self.scale * float(self._standard(np.array(1 + self.shape)))

    def _standard(self, rate: FloatArray) -> FloatArray:
        """The z at which −ln F is `rate`."""
        gumbel = -np.log(rate)
        return floats(gumbel * special.exprel(self.shape * gumbel))

    def _log_rate(self, x: FloatArray) -> FloatArray:
        z = (x - self.location) / self.scale
        return -np.log1p(np.maximum(self.shape * z, -1)) / self.shape if self.shape else -z

    def _logpdf(self, x: FloatArray) -> FloatArray:
        log_rate = self._log_rate(x)
        return (1 + self.shape) * log_rate - np.exp(log_rate) - math.log(self.scale)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return np.exp(-np.exp(self._log_rate(x)))

    def _sf(self, x: FloatArray) -> FloatArray:
        return -np.expm1(-np.exp(self._log_rate(x)))

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.location + self.scale * self._standard(-np.log(p))


@dataclass(frozen=True)
class Gumbel(ExtremeValue):
    family = "gumbel"
    label = "Gumbel"
    shape = 0.0

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        """Newton's method on the profile score of 1/scale, with the values standardised."""
        centre, spread = mean_and_sd(values, weights)
        z, rate = (values - centre) / spread, 1.28
        for _ in range(60):
            tilted = weights * np.exp(rate * (z[0] - z))
            total = float(tilted.sum())
            mean = float(tilted @ z) / total
            step = (mean + 1 / rate) / (float(tilted @ (z * z)) / total - mean * mean + rate**-2)
            rate = max(rate + step, rate / 3)
            if abs(step) < 1e-6 * rate:  # the next step would be its square
                break
        place = z[0] - math.log(weights @ np.exp(rate * (z[0] - z))) / rate
        return cls(centre + spread * place, spread / rate)


@dataclass(frozen=True)
class GEV(ExtremeValue):
    family = "gev"
    label = "GEV"
    estimate_is_likeliest = False

    shape: float = parameter(
        Role.REAL, "Above 0 the tail is heavy, and below 0 it ends; scipy’s c is minus this"
    )

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        """By L-moments (Hosking, Wallis and Wood 1985), eased until it holds every value."""
        centred = 2 * np.cumsum(weights) - weights - 1
        mean = float(weights @ values)
        second = float(weights @ ((values - mean) * centred))
        lean = float(weights @ ((values - mean) * (3 * centred**2 - 1))) / (2 * second)
        c = 2 / (3 + lean) - math.log(2) / math.log(3)
        shape = min(max(-7.859 * c - 2.9554 * c * c, -0.9), 0.9) or 1e-6
        for _ in range(20):
            scale = second * shape / ((2**shape - 1) * math.gamma(1 - shape))
            found = cls(mean - scale * (math.gamma(1 - shape) - 1) / shape, scale, shape)
            if found.support[0] < values[0] and values[-1] < found.support[1]:
                break
            shape *= 0.7
        return found
