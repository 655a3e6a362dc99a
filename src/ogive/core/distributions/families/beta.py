"""The generalised beta distribution (Kuhl et al. 2006, §2.1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.distributions import numerics
from ogive.core.distributions.base import Distribution, Moments, require_order
from ogive.core.distributions.families.normal import mean_and_sd
from ogive.core.distributions.parameters import Role, parameter


@dataclass(frozen=True)
class Beta(Distribution):
    family = "beta"
    label = "beta"

    alpha: float = parameter(Role.SHAPE, "First shape: more moves weight off the low end", "α")
    beta: float = parameter(Role.SHAPE, "Second shape: more moves weight off the high end", "β")
    low: float = parameter(Role.LOW, "The least possible value", default=0.0)
    high: float = parameter(Role.HIGH, "The greatest possible value", default=1.0)

    def _check(self) -> None:
        require_order(self.label, self.low, self.high)

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        low, high = ends["low"], ends["high"]
        below, above = (values - low) / (high - low), (high - values) / (high - low)
        return cls(*likeliest_shapes(below, above, weights), low, high)

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def moments(self) -> Moments:
        a, b = self.alpha, self.beta
        total = a + b
        variance = a * b / (total * total * (total + 1))
        skewness = 2 * (b - a) * math.sqrt(total + 1) / ((total + 2) * math.sqrt(a * b))
        excess = 6 * ((a - b) ** 2 * (total + 1) / (a * b) - total - 2) / (total + 2) / (total + 3)
        return Moments(a / total, variance, skewness, 3 + excess).scaled(self.low, self._width)

    def peak(self) -> float | None:
        if min(self.alpha, self.beta) <= 1:
            return None
        return self.low + self._width * (self.alpha - 1) / (self.alpha + self.beta - 2)

    @property
    def _width(self) -> float:
        return self.high - self.low

    def _logpdf(self, x: FloatArray) -> FloatArray:
        y, rest = (x - self.low) / self._width, (self.high - x) / self._width
        return standard_beta_logpdf(self.alpha, self.beta, y, rest) - math.log(self._width)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return special.betainc(self.alpha, self.beta, (x - self.low) / self._width)

    def _sf(self, x: FloatArray) -> FloatArray:
        return special.betainc(self.beta, self.alpha, (self.high - x) / self._width)

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.low + self._width * special.betaincinv(self.alpha, self.beta, p)


def standard_beta_logpdf(a: float, b: float, y: FloatArray, rest: FloatArray) -> FloatArray:
    """`rest` is 1 − y, computed without cancellation."""
    if min(a, b) < numerics.LARGE_SHAPE:
        log_y, log_rest = _logs(y, rest)
        powers = (a - 1) * log_y if a != 1 else np.zeros(len(y))
        return powers + ((b - 1) * log_rest if b != 1 else 0) - float(special.betaln(a, b))
    total = a + b
    excess = y * total - a if a < b else b - rest * total
    remainders = [numerics.stirling_remainder(shape) for shape in (total, -a, -b)]
    constant = math.log(a * b / (2 * math.pi * total)) / 2 + sum(remainders)
    return (
        constant
        - a * numerics.deviance(excess / a)
        - b * numerics.deviance(-excess / b)
        - np.log(y * rest)
    )


def _logs(y: FloatArray, rest: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Of y and 1 − y, each from the smaller of the two where the other has lost its digits."""
    log_y = np.log1p(-rest) if rest.max() < 0.01 else np.log(y)
    return log_y, np.log1p(-y) if y.max() < 0.01 else np.log(rest)


def matching_shapes(mean: float, sd: float) -> tuple[float, float]:
    """The shapes of the beta on [0, 1] with this mean and sd (equation 5)."""
    total = mean * (1 - mean) / (sd * sd) - 1
    return mean * total, (1 - mean) * total


def likeliest_shapes(y: FloatArray, rest: FloatArray, weights: FloatArray) -> tuple[float, float]:
    """Newton's method on the score equations; `rest` is 1 − y, computed without cancellation."""
    log_y, log_rest = (float(weights @ logs) for logs in _logs(y, rest))
    a, b = (max(shape, 1e-3) for shape in matching_shapes(*mean_and_sd(y, weights)))
    for _ in range(50 if min(a, b) < 1e5 else 0):  # so near a normal, moments are as good
        points = np.array([a, b, a + b])
        psi_a, psi_b, psi_sum = special.digamma(points).tolist()
        slope_a, slope_b, shared = special.zeta(2, points).tolist()  # the trigamma function
        score_a, score_b = log_y - psi_a + psi_sum, log_rest - psi_b + psi_sum
        determinant = slope_a * slope_b - shared * (slope_a + slope_b)
        if not determinant > 0:
            break
        step_a = ((slope_b - shared) * score_a + shared * score_b) / determinant
        step_b = ((slope_a - shared) * score_b + shared * score_a) / determinant
        damping = max(1.0, -step_a / (0.8 * a), -step_b / (0.8 * b))  # stay positive
        a, b = a + step_a / damping, b + step_b / damping
        if max(abs(step_a) / a, abs(step_b) / b) < 1e-5:  # the next step would be its square
            break
    return a, b
