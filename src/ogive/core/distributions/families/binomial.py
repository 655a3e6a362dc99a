"""The binomial distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Moments
from ogive.core.distributions.counting import Counting
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError


@dataclass(frozen=True)
class Binomial(Counting):
    family = "binomial"
    label = "binomial"

    trials: int = parameter(Role.WHOLE, "The number of trials")
    p: float = parameter(Role.PROBABILITY, "The chance that one succeeds")

    def _check(self) -> None:
        if self.trials < 1:
            raise OgiveError(f"The binomial’s trials must be 1 or more; it is {self.trials}.")

    @classmethod
    def placement(cls) -> tuple[str, ...]:
        return ("trials",)

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        return cls(int(ends["trials"]), float(weights @ values) / ends["trials"])

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, float(self.trials)

    def moments(self) -> Moments:
        variance = self.trials * self.p * (1 - self.p)
        skewness = (1 - 2 * self.p) / math.sqrt(variance)
        return Moments(self.trials * self.p, variance, skewness, 3 + 1 / variance - 6 / self.trials)

    def _log_mass(self, k: FloatArray) -> FloatArray:
        n = self.trials
        ways = -special.betaln(k + 1, n - k + 1) - math.log(n + 1)
        return ways + k * math.log(self.p) + (n - k) * math.log1p(-self.p)

    def _through(self, k: FloatArray) -> FloatArray:
        return np.where(k < self.trials, special.betaincc(k + 1, self.trials - k, self.p), 1.0)

    def _beyond(self, k: FloatArray) -> FloatArray:
        return np.where(k < self.trials, special.betainc(k + 1, self.trials - k, self.p), 0.0)
