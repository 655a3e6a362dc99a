"""The flattest curve on a range that has a given mean and sd (Jaynes; Chick 2006, §1.1).

The log of its density is a parabola in x: a cut normal, a cut exponential, or a U.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from scipy import optimize

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution, Moments, require_order, weighted_moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_ROOTS, _WEIGHTS = (_ROOTS + 1) / 2, _WEIGHTS / 2
_NEAR_FALL, _FAR_FALL, _PANELS = 48.0, 740.0, 64
_WIDEST = 1e12
"""Of the range, in sds."""
_MOST_STEPS, _TOLERANCE = 200, 1e-9


@dataclass(frozen=True, eq=False)
class _Shape:
    """exp(slope z + bend z²) from `low` to `high`, integrated by panels where it changes little."""

    low: float
    high: float
    slope: float
    bend: float

    def log_height(self, z: FloatArray) -> FloatArray:
        return z * (self.slope + self.bend * z) - self.top

    @cached_property
    def turns(self) -> list[float]:
        """The ends, with the vertex if it lies between them."""
        vertex = -self.slope / (2 * self.bend) if self.bend else math.inf
        return [self.low, *([vertex] if self.low < vertex < self.high else []), self.high]

    @cached_property
    def top(self) -> float:
        return max(z * (self.slope + self.bend * z) for z in self.turns)

    @cached_property
    def edges(self) -> FloatArray:
        found = [floats(self.turns)]
        for left, right in pairwise(self.turns):
            rises = self.slope + self.bend * (left + right) > 0
            start, side = (right, -1) if rises else (left, 1)
            near, far = (min(self._reach(start, f), right - left) for f in (_NEAR_FALL, _FAR_FALL))
            steps = np.arange(1, _PANELS + 1) / _PANELS
            found += [start + side * near * steps, start + side * (near + (far - near) * steps)]
        return np.unique(np.clip(np.concatenate(found), self.low, self.high))

    @cached_property
    def rule(self) -> tuple[FloatArray, FloatArray]:
        """Places and their masses, a row for each panel."""
        widths = np.diff(self.edges)[:, None]
        places = self.edges[:-1, None] + widths * _ROOTS
        return places, widths * _WEIGHTS * np.exp(self.log_height(places))

    @cached_property
    def total(self) -> float:
        return float(self.rule[1].sum())

    @cached_property
    def below(self) -> FloatArray:
        """The mass up to each edge."""
        return np.append(0, np.cumsum(self.rule[1].sum(axis=1)))

    @cached_property
    def mirrored(self) -> "_Shape":
        return _Shape(-self.high, -self.low, -self.slope, self.bend)

    def cdf(self, z: FloatArray) -> FloatArray:
        panel = np.clip(np.searchsorted(self.edges, z, "right") - 1, 0, len(self.edges) - 2)
        mass = self.below[panel] + self._between(self.edges[panel], z)
        return floats(np.clip(mass / self.below[-1], 0, 1))

    def ppf(self, p: FloatArray) -> FloatArray:
        """By Newton's method, from where an exponential within the panel would put it."""
        mass = p * self.below[-1]
        panel = np.clip(np.searchsorted(self.below, mass) - 1, 0, len(self.edges) - 2)
        left, right, wanted = self.edges[panel], self.edges[panel + 1], mass - self.below[panel]
        share = np.clip(wanted / np.maximum(np.diff(self.below)[panel], 1e-320), 0, 1)
        rise = np.clip(self.log_height(right) - self.log_height(left), -30, 30)
        rise[np.abs(rise) < 1e-9] = 1e-9
        z = left + (right - left) * np.log1p(share * np.expm1(rise)) / rise
        for _ in range(3):
            density = np.maximum(np.exp(self.log_height(z)), 1e-300)
            z = np.clip(z + (wanted - self._between(left, z)) / density, left, right)
        return floats(z)

    def _between(self, left: FloatArray, right: FloatArray) -> FloatArray:
        mean = np.zeros(len(left))
        for root, weight in zip(_ROOTS, _WEIGHTS, strict=True):
            mean += weight * np.exp(self.log_height(left + (right - left) * root))
        return mean * (right - left)

    def _reach(self, start: float, fall: float) -> float:
        """How far downhill from `start` the log of the height has fallen by this much."""
        steepness = abs(self.slope + 2 * self.bend * start)
        square = steepness**2 - 4 * self.bend * fall
        return 2 * fall / (steepness + math.sqrt(square)) if square > 0 else math.inf


@dataclass(frozen=True)
class MaximumEntropy(Distribution):
    family = "maximum_entropy"
    label = "maximum-entropy curve"

    low: float = parameter(Role.LOW, "The least possible value")
    high: float = parameter(Role.HIGH, "The greatest possible value")
    mean: float = parameter(Role.LOCATION, "The average value")
    sd: float = parameter(Role.SCALE, "The standard deviation")

    def _check(self) -> None:
        require_order(self.label, self.low, self.high)
        if not self.low < self.mean < self.high:
            raise OgiveError(f"The mean ({self.mean:g}) must lie between the low and high ends.")
        if not self.sd < (most := greatest_sd(self.low, self.high, self.mean)):
            raise OgiveError(f"With these ends and this mean, the sd must be under {most:g}.")
        if not self.high - self.low < _WIDEST * self.sd:
            raise OgiveError(f"The sd ({self.sd:g}) is too small beside the range.")
        self._shape  # noqa: B018 (it refuses what cannot be solved)

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        moments = weighted_moments(values, weights)
        return cls(ends["low"], ends["high"], moments.mean, moments.sd)

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def moments(self) -> Moments:
        places, masses = self._shape.rule
        _, _, skewness, kurtosis = weighted_moments(places.ravel(), masses.ravel())
        return Moments(self.mean, self.sd * self.sd, skewness, kurtosis)

    def peak(self) -> float | None:
        turns = self._shape.turns
        return self.mean + self.sd * turns[1] if len(turns) == 3 and self._shape.bend < 0 else None

    @property
    def is_hollow(self) -> bool:
        """Whether the density rises towards both ends, by more than rounding."""
        turns = self._shape.turns
        left, *middle, right = self._shape.log_height(floats(turns)).tolist()
        return bool(middle) and min(left, right) > middle[0] + 0.1

    @cached_property
    def _shape(self) -> _Shape:
        with np.errstate(all="ignore"):
            return _solved((self.low - self.mean) / self.sd, (self.high - self.mean) / self.sd)

    def _logpdf(self, x: FloatArray) -> FloatArray:
        heights = self._shape.log_height((x - self.mean) / self.sd)
        return heights - math.log(self._shape.total) - math.log(self.sd)

    def _cdf(self, x: FloatArray) -> FloatArray:
        return self._shape.cdf((x - self.mean) / self.sd)

    def _sf(self, x: FloatArray) -> FloatArray:
        return self._shape.mirrored.cdf((self.mean - x) / self.sd)

    def _ppf(self, p: FloatArray) -> FloatArray:
        z, upper = np.empty(len(p)), p > 0.5
        z[~upper] = self._shape.ppf(p[~upper])
        z[upper] = -self._shape.mirrored.ppf(1 - p[upper])
        return floats(np.clip(self.mean + self.sd * z, self.low, self.high))


def greatest_sd(low: float, high: float, mean: float) -> float:
    """That of values which are all at the two ends, less any rounding."""
    return math.sqrt(mean - low) * math.sqrt(high - mean) * (1 - 1e-12)


def flattest_sd(low: float, high: float, mean: float) -> float:
    """The sd that gives the most entropy: that of the cut exponential with this mean."""
    nearest = min(mean - low, high - mean)
    share = nearest / (high - low)
    if share < 0.02:  # the far end is over 50 means away
        return nearest
    if share > 0.499:
        return (high - low) * math.sqrt(1 / 12 - 0.6 * (0.5 - share) ** 2)
    rate = optimize.brentq(lambda r: 1 / r - 1 / math.expm1(r) - share, 0.01, 60, xtol=1e-14)
    return (high - low) * math.sqrt(1 / rate**2 - 0.25 / math.sinh(rate / 2) ** 2)


def _solved(low: float, high: float) -> _Shape:
    """The shape with mean 0 and variance 1, by Newton's method on the convex dual."""

    def dual(shape: _Shape) -> float:
        return math.log(shape.total or math.inf) + shape.top - shape.bend

    slope = 1 / low if -low < high else 1 / high
    shape = min(_Shape(low, high, 0.0, -0.5), _Shape(low, high, slope, 0.0), key=dual)
    for _ in range(_MOST_STEPS):
        places, masses = (each.ravel() for each in shape.rule)
        powers, chances = np.array([places, places * places - 1]), masses / shape.total
        miss = powers @ chances
        if np.abs(miss).max() < _TOLERANCE:
            return shape
        if not np.isfinite(miss).all():
            break
        centred = powers - miss[:, None]
        try:
            step = np.linalg.solve((centred * chances) @ centred.T, -miss)
        except np.linalg.LinAlgError:
            break
        for halvings in range(60):
            slope, bend = (step / 2**halvings).tolist()
            tried = _Shape(low, high, shape.slope + slope, shape.bend + bend)
            if dual(tried) <= dual(shape) + 1e-14 * (1 + abs(shape.top) + abs(shape.bend)):
                break
        shape = tried
    raise OgiveError(
        "This sd needs a spike at an end that is too sharp to compute. Try a smaller sd, or a "
        "narrower range."
    )
