"""The log-logistic distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions import numerics
from ogive.core.distributions.base import Moments
from ogive.core.distributions.families.normal import mean_and_sd
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.shifted import Shifted, shift_parameter


@dataclass(frozen=True)
class LogLogistic(Shifted):
    family = "loglogistic"
    label = "log-logistic"

    shape: float = parameter(Role.SHAPE, "Less gives a heavier tail; at 1 the mean is infinite")
    scale: float = parameter(Role.SCALE, "The median, before any shift")
    shift: float = shift_parameter()

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        """Newton's method for a + b·z logistic, in which the likelihood is concave."""
        logs = np.log(values - ends["shift"])
        centre, spread = mean_and_sd(logs, weights)
        z = (logs - centre) / spread
        powers = np.array([weights, weights * z, weights * z * z])
        a, b = 0.0, 1.8
        for _ in range(60):
            pull = np.tanh((a + b * z) / 2)
            pull_a, pull_b, _ = (powers @ pull).tolist()
            aa, ab, bb = (powers @ (1 - pull * pull) / 2).tolist()
            pull_b, bb = pull_b - 1 / b, bb + 1 / (b * b)
            determinant = aa * bb - ab * ab
            step_a = (bb * pull_a - ab * pull_b) / determinant
            step_b = (aa * pull_b - ab * pull_a) / determinant
            size = max(abs(step_a), 2 * abs(step_b) / b)
            a, b = a - step_a / max(size, 1), b - step_b / max(size, 1)
            if size < 1e-6:  # the next step would be its square
                break
        return cls(b / spread, math.exp(centre - spread * a / b), ends["shift"])

    def moments(self) -> Moments:
        if self.shape > 50:
            excess = numerics.by_quadrature(lambda u: np.expm1(u / self.shape))
            return excess.scaled(self.shift + self.scale, self.scale)
        angles = [k * math.pi / self.shape for k in (1, 2, 3, 4) if k < self.shape]
        logs = [math.log(angle / math.sin(angle)) for angle in angles]
        return numerics.from_log_moments(logs).scaled(self.shift, self.scale)

    def peak(self) -> float | None:
        k = self.shape
        return self.shift + self.scale * math.pow((k - 1) / (k + 1), 1 / k) if k > 1 else None

    def _logit(self, x: FloatArray) -> FloatArray:
        return self.shape * np.log((x - self.shift) / self.scale)

    def _logpdf(self, x: FloatArray) -> FloatArray:
        logs = np.log((x - self.shift) / self.scale)
        size = self.shape * np.abs(logs)
        return floats(math.log(self.shape / self.scale) - logs - size - 2 * np.log1p(np.exp(-size)))

    def _cdf(self, x: FloatArray) -> FloatArray:
        return special.expit(self._logit(x))

    def _sf(self, x: FloatArray) -> FloatArray:
        return special.expit(-self._logit(x))

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.shift + self.scale * np.exp(special.logit(p) / self.shape)
