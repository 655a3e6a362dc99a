"""Johnson's translation system: Z = γ + δ·g((X − ξ)/λ) is normal (Kuhl et al. 2006, §2.2)."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.distributions.families.normal import mean_and_sd, standard_logpdf
from ogive.core.distributions.johnson_moments import (
    bounded_moments,
    lognormal_moments,
    unbounded_moments,
)
from ogive.core.distributions.parameters import Role, parameter


@dataclass(frozen=True)
class Johnson(Distribution):
    gamma: float = parameter(Role.REAL, "Shape: sets the direction and amount of skew", "γ")
    delta: float = parameter(Role.SHAPE, "Shape: more makes the curve more like a normal", "δ")
    location: float = parameter(Role.LOCATION, "Location", "ξ")
    scale: float = parameter(Role.SCALE, "Scale", "λ")

    @classmethod
    def placement(cls) -> tuple[str, ...]:
        return "location", "scale"

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        """Given ξ and λ, the translated values are normal."""
        location, scale = ends["location"], ends["scale"]
        mean, sd = mean_and_sd(cls._translate((values - location) / scale), weights)
        return cls(-mean / sd, 1 / sd, location, scale)

    @staticmethod
    @abstractmethod
    def _translate(y: FloatArray) -> FloatArray:
        """The function g."""

    @staticmethod
    @abstractmethod
    def _untranslate(u: FloatArray) -> FloatArray:
        """Its inverse."""

    @staticmethod
    @abstractmethod
    def _log_slope(y: FloatArray) -> FloatArray:
        """ln g′."""

    def _score(self, x: FloatArray) -> FloatArray:
        """The normal score, signed so that it rises with x."""
        score = self.gamma + self.delta * self._translate((x - self.location) / self.scale)
        return score if self.scale > 0 else -score

    def _logpdf(self, x: FloatArray) -> FloatArray:
        slope = self._log_slope((x - self.location) / self.scale)
        return standard_logpdf(self._score(x)) + slope + math.log(self.delta / abs(self.scale))

    def _cdf(self, x: FloatArray) -> FloatArray:
        return special.ndtr(self._score(x))

    def _sf(self, x: FloatArray) -> FloatArray:
        return special.ndtr(-self._score(x))

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.from_scores(special.ndtri(p))

    def from_scores(self, z: FloatArray) -> FloatArray:
        score = math.copysign(1, self.scale) * z
        return self.location + self.scale * self._untranslate((score - self.gamma) / self.delta)


@dataclass(frozen=True)
class JohnsonSB(Johnson):
    family = "johnson_sb"
    label = "Johnson SB"

    location: float = parameter(Role.LOW, "The least possible value", "ξ")
    scale: float = parameter(Role.WIDTH, "The distance from the least to the greatest value", "λ")

    @property
    def support(self) -> tuple[float, float]:
        return self.location, self.location + self.scale

    def moments(self) -> Moments:
        return bounded_moments(self.gamma, self.delta).scaled(self.location, self.scale)

    def peak(self) -> float | None:
        """With u = logit(y), the density turns where tanh(u/2) = δγ + δ²u."""
        offset, slope = self.delta * self.gamma, self.delta**2
        if slope < 0.5:
            turn = 2 * math.acosh(1 / math.sqrt(2 * slope))
            if abs(offset) < math.tanh(turn / 2) - slope * turn:
                return None  # two humps
        reach = (2 + abs(offset)) / slope
        u = scipy.optimize.brentq(lambda u: math.tanh(u / 2) - offset - slope * u, -reach, reach)
        return self.location + self.scale * float(special.expit(u))

    @staticmethod
    def _translate(y: FloatArray) -> FloatArray:
        return special.logit(np.minimum(y, 1.0))  # rounding can put the high end past 1

    @staticmethod
    def _untranslate(u: FloatArray) -> FloatArray:
        return special.expit(u)

    @staticmethod
    def _log_slope(y: FloatArray) -> FloatArray:
        return -np.log(y * (1 - y))  # the paper misprints g′


@dataclass(frozen=True)
class JohnsonSU(Johnson):
    family = "johnson_su"
    label = "Johnson SU"

    @property
    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def moments(self) -> Moments:
        return unbounded_moments(self.gamma, self.delta).scaled(self.location, self.scale)

    def peak(self) -> float:
        offset, slope = self.delta * self.gamma, self.delta**2
        reach = (2 + abs(offset)) / slope
        u = scipy.optimize.brentq(lambda u: math.tanh(u) + offset + slope * u, -reach, reach)
        return self.location + self.scale * math.sinh(max(-700, min(u, 700)))

    @staticmethod
    def _translate(y: FloatArray) -> FloatArray:
        return np.arcsinh(y)

    @staticmethod
    def _untranslate(u: FloatArray) -> FloatArray:
        return np.sinh(u)

    @staticmethod
    def _log_slope(y: FloatArray) -> FloatArray:
        return -0.5 * np.log1p(y * y)


@dataclass(frozen=True)
class JohnsonSL(Johnson):
    """The size of λ duplicates γ, so fits set λ to 1, or to −1 for a tail to the left."""

    family = "johnson_sl"
    label = "Johnson SL"

    location: float = parameter(Role.LOW, "The end of the support", "ξ")
    scale: float = parameter(Role.DIRECTION, "Scale: negative puts the tail on the left", "λ")

    @property
    def support(self) -> tuple[float, float]:
        return (self.location, math.inf) if self.scale > 0 else (-math.inf, self.location)

    def moments(self) -> Moments:
        standard = lognormal_moments(-self.gamma / self.delta, 1 / self.delta)
        return standard.scaled(self.location, self.scale)

    def peak(self) -> float:
        exponent = -self.gamma / self.delta - self.delta**-2
        return self.location + self.scale * math.exp(min(exponent, 700))

    @staticmethod
    def _translate(y: FloatArray) -> FloatArray:
        return np.log(y)

    @staticmethod
    def _untranslate(u: FloatArray) -> FloatArray:
        return np.exp(u)

    @staticmethod
    def _log_slope(y: FloatArray) -> FloatArray:
        return -np.log(y)
