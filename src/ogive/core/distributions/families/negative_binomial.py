"""The negative binomial distribution, which counts failures."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Moments
from ogive.core.distributions.counting import Counting
from ogive.core.distributions.families.normal import mean_and_sd
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError


@dataclass(frozen=True)
class NegativeBinomial(Counting):
    family = "negative_binomial"
    label = "negative binomial"

    successes: float = parameter(Role.SHAPE, "The successes waited for, which need not be whole")
    p: float = parameter(Role.PROBABILITY, "The chance that a trial succeeds")

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        mean, sd = mean_and_sd(values, weights)

        def score(log_size: float) -> float:
            size = math.exp(log_size)
            rise = float(weights @ special.digamma(values + size) - special.digamma(size))
            return rise - math.log1p(mean / size)

        # Far beyond the moment estimate the score is lost in rounding error.
        top = math.log(30 * mean * mean / (sd * sd - mean)) if sd * sd > mean * (1 + 1e-4) else None
        if top is None or score(top) >= 0:
            raise OgiveError(
                "The data vary no more than a Poisson does, so the negative binomial runs away "
                "towards it. Use the Poisson."
            )
        size = math.exp(scipy.optimize.brentq(score, -25, top))
        return cls(size, size / (size + mean))

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def moments(self) -> Moments:
        p, failures = self.p, self.successes * (1 - self.p)
        kurtosis = 3 + 6 / self.successes + p * p / failures
        return Moments(failures / p, failures / (p * p), (2 - p) / math.sqrt(failures), kurtosis)

    def _log_mass(self, k: FloatArray) -> FloatArray:
        r = self.successes
        ways = -special.betaln(r, k + 1) - np.log(k + r)
        return ways + r * math.log(self.p) + k * math.log1p(-self.p)

    def _through(self, k: FloatArray) -> FloatArray:
        return special.betainc(self.successes, k + 1, self.p)

    def _beyond(self, k: FloatArray) -> FloatArray:
        return special.betaincc(self.successes, k + 1, self.p)
