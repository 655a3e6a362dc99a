"""The Weibull distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.distributions import numerics
from ogive.core.distributions.base import Moments
from ogive.core.distributions.families.normal import mean_and_sd
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.shifted import Shifted, shift_parameter


@dataclass(frozen=True)
class Weibull(Shifted):
    family = "weibull"
    label = "Weibull"

    shape: float = parameter(Role.SHAPE, "1 is the exponential; above 1, failures come with age")
    scale: float = parameter(Role.SCALE, "63% of values are below this, before any shift")
    shift: float = shift_parameter()

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        """Newton's method on the shape's profile score, with the logs standardised."""
        logs = np.log(values - ends["shift"])
        centre, spread = mean_and_sd(logs, weights)
        z = (logs - centre) / spread
        below_top, k = z - z[-1], 1.28
        for _ in range(60):
            tilted = weights * np.exp(k * below_top)
            total, moment = float(tilted.sum()), tilted * z
            mean = float(moment.sum()) / total
            step = (mean - 1 / k) / (float(moment @ z) / total - mean * mean + 1 / (k * k))
            k = max(k - step, k / 3)
            if abs(step) < 1e-6 * k:  # the next step would be its square
                break
        log_scale = z[-1] + math.log(weights @ np.exp(k * below_top)) / k
        return cls(k / spread, math.exp(centre + spread * log_scale), ends["shift"])

    def moments(self) -> Moments:
        if self.shape > 50:
            excess = numerics.by_quadrature(
                lambda u: np.expm1(np.log(np.logaddexp(0, u)) / self.shape)
            )
            return excess.scaled(self.shift + self.scale, self.scale)
        logs = [math.lgamma(1 + k / self.shape) for k in (1, 2, 3, 4)]
        return numerics.from_log_moments(logs).scaled(self.shift, self.scale)

    def peak(self) -> float | None:
        k = self.shape
        return self.shift + self.scale * math.pow(1 - 1 / k, 1 / k) if k > 1 else None

    def _hazard(self, x: FloatArray) -> FloatArray:
        """The cumulative hazard."""
        return ((x - self.shift) / self.scale) ** self.shape

    def _logpdf(self, x: FloatArray) -> FloatArray:
        rise = special.xlogy(self.shape - 1, (x - self.shift) / self.scale)
        return rise - self._hazard(x) + math.log(self.shape / self.scale)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return -np.expm1(-self._hazard(x))

    def _sf(self, x: FloatArray) -> FloatArray:
        return np.exp(-self._hazard(x))

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.shift + self.scale * (-np.log1p(-p)) ** (1 / self.shape)
