"""Betas and Johnson SBs on [0, 1], many at a time, and the paths that hold one judgement.

Fixing one judgement leaves a line of curves. Each path gives that line's two shapes against a
position t from 0 to 1, and NaN where there is no curve.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy import optimize, special

from ogive.core.arrays import BoolArray, FloatArray, floats
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.beta import Beta
from ogive.core.distributions.families.johnson import JohnsonSB
from ogive.core.roots import roots

Shapes = tuple[FloatArray, FloatArray]
_SCORES = np.linspace(-8, 9, 137)
_MASSES = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_LEAST_DELTA = 0.12
"""The trapezoid rule on those scores is good to 1e-8 down to this δ, already nearly two spikes."""


def _between(low: float, high: float, t: FloatArray) -> FloatArray:
    return floats(np.exp(np.log(low) + t * np.log(high / low)))


class UnitFamily(ABC):
    path_order: tuple[str, ...]
    """The judgements whose paths are simplest come first; "" stands for any quantile."""

    @abstractmethod
    def path(self, key: str, value: float, t: FloatArray) -> Shapes: ...

    @abstractmethod
    def placed(self, first: float, second: float, low: float, high: float) -> Distribution: ...

    @abstractmethod
    def _special(self, key: str, shapes: Shapes) -> FloatArray:
        """The mode, mean or sd."""

    @abstractmethod
    def _quantile(self, level: float, shapes: Shapes) -> FloatArray: ...

    def measure(self, key: str, shapes: Shapes) -> FloatArray:
        if key == "width":
            return self._quantile(0.975, shapes) - self._quantile(0.025, shapes)
        if key in ("mode", "mean", "sd"):
            return self._special(key, shapes)
        return self._quantile(float(key), shapes)


class UnitBeta(UnitFamily):
    path_order = ("mode", "mean", "", "sd")

    def path(self, key: str, value: float, t: FloatArray) -> Shapes:
        if key == "mode":
            total = _between(1e-7, 1e8, t)
            return 1 + value * total, 1 + (1 - value) * total
        if key == "mean":
            total = _between(1e-3, 1e8, t)
            return value * total, (1 - value) * total
        if key == "sd":
            reach = np.sqrt(0.25 - value * value) if value < 0.5 else np.nan
            mean = 0.5 + reach * np.tanh(8 * (2 * t - 1))
            total = mean * (1 - mean) / (value * value) - 1
            return mean * total, (1 - mean) * total
        beta = _between(1e-2, 1e7, t)
        return special.btdtria(float(key), beta, value), beta

    def placed(self, first: float, second: float, low: float, high: float) -> Distribution:
        return Beta(first, second, low, high)

    def _special(self, key: str, shapes: Shapes) -> FloatArray:
        a, b = shapes
        if key == "mode":
            return np.where((a > 1) & (b > 1), (a - 1) / (a + b - 2), np.nan)
        return a / (a + b) if key == "mean" else np.sqrt(a * b / (a + b + 1)) / (a + b)

    def _quantile(self, level: float, shapes: Shapes) -> FloatArray:
        return floats(special.betaincinv(*shapes, level))


class UnitJohnson(UnitFamily):
    path_order = ("mode", "", "mean", "width", "sd")

    def path(self, key: str, value: float, t: FloatArray) -> Shapes:
        if key in ("sd", "width"):
            return self._spread_path(key, value, t)
        delta, logit = _between(_LEAST_DELTA, 1e4, t), float(special.logit(value))
        if key == "mode":
            delta = _between(max(_least_unimodal_delta(value), _LEAST_DELTA), 1e4, t)
            return (2 * value - 1) / delta - delta * logit, delta
        if key == "mean":
            # γ is −δ·logit for a narrow curve and −Φ⁻¹ for two spikes; their sum bounds it.
            far = -delta * logit - special.ndtri(value)
            low = np.minimum(far, -delta * logit) - 0.1
            high = np.maximum(far, -delta * logit) + 0.1
            return roots(
                lambda gamma: self._special("mean", (gamma, delta)) - value, low, high
            ), delta
        return special.ndtri(float(key)) - delta * logit, delta

    def placed(self, first: float, second: float, low: float, high: float) -> Distribution:
        return JohnsonSB(first + 0.0, second, low, high - low)

    def _spread_path(self, key: str, value: float, t: FloatArray) -> Shapes:
        """Along the median's logit, with the δ that gives the spread."""
        centre = np.sinh(4 * (2 * t - 1))

        if key == "width":  # which is sinh s/(cosh centre + cosh s), with s = z₀.₉₇₅/δ
            lean = value * np.cosh(centre)
            delta = special.ndtri(0.975) / np.log(
                (lean + np.sqrt(lean * lean + 1 - value * value)) / (1 - value)
            )
            delta = np.where(delta >= _LEAST_DELTA, delta, np.nan)
            return -centre * delta, delta

        def miss(log_delta: FloatArray) -> FloatArray:
            return self.measure(key, (-centre * np.exp(log_delta), np.exp(log_delta))) - value

        delta = np.exp(roots(miss, np.full(len(t), np.log(_LEAST_DELTA)), np.full(len(t), 10.0)))
        return -centre * delta, delta

    def _special(self, key: str, shapes: Shapes) -> FloatArray:
        gamma, delta = shapes
        if key == "mode":
            offset, slope = delta * gamma, delta * delta
            reach = (2 + np.abs(offset)) / slope
            u = roots(lambda u: np.tanh(u / 2) - offset - slope * u, -reach, reach)
            return np.where(_has_two_humps(offset, slope), np.nan, special.expit(u))
        # Mirrored so that the long tail is always on the right, where the scores reach further.
        y = special.expit((_SCORES - np.abs(gamma)[:, None]) / delta[:, None])
        mean = y @ _MASSES
        if key == "mean":
            return floats(np.where(gamma < 0, 1 - mean, mean))
        return floats(np.sqrt((y - mean[:, None]) ** 2 @ _MASSES))

    def _quantile(self, level: float, shapes: Shapes) -> FloatArray:
        return special.expit((special.ndtri(level) - shapes[0]) / shapes[1])


def _has_two_humps(offset: FloatArray, slope: FloatArray) -> BoolArray:
    turn = 2 * np.arccosh(np.maximum(1 / np.sqrt(2 * slope), 1))
    return np.asarray(np.abs(offset) < np.tanh(turn / 2) - slope * turn)


def _least_unimodal_delta(mode: float) -> float:
    """Below this, an SB whose density turns at `mode` has a second hump."""
    u = abs(float(special.logit(mode)))
    if u < 1e-3:
        return math.sqrt(0.5) * (1 + 1e-6)

    def overshoot(turn: float) -> float:
        """Of the tangent to tanh(u/2) at −turn, past the curve at u."""
        return (u + turn) / (2 * math.cosh(turn / 2) ** 2) - math.tanh(turn / 2) - math.tanh(u / 2)

    turn = optimize.brentq(overshoot, 0, u)
    return (1 + 1e-6) / (math.sqrt(2) * math.cosh(turn / 2))


UNIT_FAMILIES = {"beta": UnitBeta(), "johnson_sb": UnitJohnson()}
