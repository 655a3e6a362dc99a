"""The triangular distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution, Moments, require_order
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError


@dataclass(frozen=True)
class Triangular(Distribution):
    family = "triangular"
    label = "triangular"

    low: float = parameter(Role.LOW, "The least possible value")
    mode: float = parameter(Role.INSIDE, "The most likely value")
    high: float = parameter(Role.HIGH, "The greatest possible value")

    def _check(self) -> None:
        require_order(self.label, self.low, self.high)
        if not self.low <= self.mode <= self.high:
            raise OgiveError(
                f"The triangular’s mode ({self.mode:g}) must lie from {self.low:g} to "
                f"{self.high:g}."
            )

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        """The likeliest mode is an observation or an end (Oliver 1972), so each is tried."""
        low, high = ends["low"], ends["high"]
        rise = np.log((values - low) / (high - low))
        fall = np.log((high - values) / (high - low))
        share, rises, falls = np.cumsum([weights, weights * rise, weights * fall], axis=1)
        inside = rises - share * rise + falls[-1] - falls - (1 - share) * fall
        best = int(np.argmax(inside))
        _, mode = max((inside[best], values[best]), (falls[-1], low), (rises[-1], high))
        return cls(low, mode, high)

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def moments(self) -> Moments:
        c = self._turn
        spread = 1 - c + c * c
        skewness = math.sqrt(2) * (1 - 2 * c) * (1 + c) * (2 - c) / (5 * math.pow(spread, 1.5))
        return Moments((1 + c) / 3, spread / 18, skewness, 2.4).scaled(
            self.low, self.high - self.low
        )

    def peak(self) -> float | None:
        return self.mode if self.low < self.mode < self.high else None

    @property
    def _turn(self) -> float:
        """The CDF at the mode."""
        return (self.mode - self.low) / (self.high - self.low)

    def _height(self, x: FloatArray) -> FloatArray:
        """As a share of the peak's. A side of no width gives 0/0, which fmin passes over."""
        return np.fmin(
            (x - self.low) / (self.mode - self.low), (self.high - x) / (self.high - self.mode)
        )

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return np.log(2 * self._height(x) / (self.high - self.low))

    def _cdf(self, x: FloatArray) -> FloatArray:
        share = self._height(x) / (self.high - self.low)
        return np.where(x < self.mode, share * (x - self.low), 1 - share * (self.high - x))

    def _sf(self, x: FloatArray) -> FloatArray:
        share = self._height(x) / (self.high - self.low)
        return np.where(x < self.mode, 1 - share * (x - self.low), share * (self.high - x))

    def _ppf(self, p: FloatArray) -> FloatArray:
        c, width = self._turn, self.high - self.low
        return np.where(
            p < c, self.low + width * np.sqrt(p * c), self.high - width * np.sqrt((1 - p) * (1 - c))
        )
