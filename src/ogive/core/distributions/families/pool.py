"""The linear pool: a weighted mixture of several experts' curves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError
from ogive.core.roots import roots


@dataclass(frozen=True)
class Pool(Distribution):
    family = "pool"
    label = "pool"

    components: tuple[Distribution, ...] = parameter(Role.CURVES, "The curves that are pooled")
    weights: tuple[float, ...] = parameter(Role.LIST, "Their weights, which need not sum to 1")

    def _check(self) -> None:
        if not all(
            isinstance(part, Distribution) and not part.discrete for part in self.components
        ):
            raise OgiveError("A pool’s components must be continuous distributions.")
        if (
            len(self.weights) != len(self.components)
            or min(self.weights) < 0
            or not any(self.weights)
        ):
            raise OgiveError(
                "A pool needs one weight for each curve: weights of 0 or more, not all 0."
            )

    @cached_property
    def _parts(self) -> list[tuple[Distribution, float]]:
        total = math.fsum(self.weights)
        return [
            (part, weight / total)
            for part, weight in zip(self.components, self.weights, strict=True)
            if weight
        ]

    @property
    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(part.support for part, _ in self._parts), strict=True)
        return min(lows), max(highs)

    def moments(self) -> Moments:
        weights = np.array([weight for _, weight in self._parts])
        means, variances, skewnesses, kurtoses = np.array(
            [part.moments() for part, _ in self._parts]
        ).T
        with np.errstate(all="ignore"):
            mean = weights @ means
            off, thirds = means - mean, skewnesses * variances**1.5
            variance = weights @ (variances + off**2)
            third = weights @ (thirds + 3 * variances * off + off**3)
            fourth = weights @ (
                kurtoses * variances**2 + 4 * thirds * off + 6 * variances * off**2 + off**4
            )
            found = np.array([mean, variance, third / variance**1.5, fourth / variance**2])
        return Moments(*np.where(np.isnan(found), np.inf, found).tolist())

    def _mixed(self, of: Callable[[Distribution], FloatArray]) -> FloatArray:
        return floats(sum(weight * of(part) for part, weight in self._parts))

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return np.log(self._mixed(lambda part: part.pdf(x)))

    def _cdf(self, x: FloatArray) -> FloatArray:
        return np.minimum(self._mixed(lambda part: part.cdf(x)), 1.0)

    def _sf(self, x: FloatArray) -> FloatArray:
        return np.minimum(self._mixed(lambda part: part.sf(x)), 1.0)

    @cached_property
    def _brackets(self) -> tuple[FloatArray, FloatArray]:
        """Values near enough together that a root between two is found in a few steps."""
        levels = np.append([1e-300, 1 - 1e-16], special.ndtr(np.linspace(-8, 8, 129)))
        x = np.unique([part.ppf(levels) for part, _ in self._parts])
        x = x[np.isfinite(x)]
        return x, np.maximum.accumulate(self.cdf(x))

    def _ppf(self, p: FloatArray) -> FloatArray:
        x, reached = self._brackets
        above = np.clip(np.searchsorted(reached, p), 1, len(x) - 1)
        found = roots(lambda trial: self.cdf(trial) - p, x[above - 1], x[above], 1e-10)
        return np.where(np.isnan(found), np.where(p < 0.5, x[above - 1], x[above]), found)
