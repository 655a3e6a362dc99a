"""A curve cut to limits: what lay beyond them is shared out in proportion."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution, Moments, pooled_moments, weighted_moments
from ogive.core.distributions.families.discrete import Tabled
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError
from ogive.core.wording import number

LEAST_KEPT = 1e-9
_MOST_COUNTS = 1_000_000


@dataclass(frozen=True)
class Truncated(Distribution):
    """`Distribution.cut` also cuts tables and pools, which stay tables and pools."""

    family = "truncated"
    label = "cut curve"

    curve: Distribution = parameter(Role.CURVE, "The curve before it was cut")
    low: float = parameter(Role.LIMIT, "No value is below this", default=-math.inf)
    high: float = parameter(Role.LIMIT, "No value is above this", default=math.inf)

    def _check(self) -> None:
        curve = self.curve
        if not isinstance(curve, Distribution):
            raise OgiveError(f"The curve to cut must be a distribution; it is {curve!r}.")
        if isinstance(curve, Tabled) or curve.family == "pool":
            raise OgiveError(f"Cut the {curve.label} with its own cut(low, high).")
        if not self.low < self.high:
            raise OgiveError(
                f"The low limit ({self.low:g}) must be below the high ({self.high:g})."
            )
        if not self.kept >= LEAST_KEPT:
            raise OgiveError(
                f"Next to none of the {curve.label} lies between the low limit, "
                f"{number(self.low)}, and the high, {number(self.high)}."
            )
        object.__setattr__(self, "discrete", curve.discrete)
        object.__setattr__(self, "label", f"{curve.label} {self.limits_in_words}")

    @property
    def limits_in_words(self) -> str:
        if self.curve.discrete and (self.low, self.high) == (1, math.inf):
            return "without zeros"
        ends = [number(end) for end in (self.low, self.high) if math.isfinite(end)]
        return f"cut at {' and '.join(ends)}" if ends else "left whole"

    @cached_property
    def below(self) -> float:
        """The share of the curve that is cut off at the low limit."""
        return float(self.curve.cdf(self._just_below))

    @cached_property
    def above(self) -> float:
        return float(self.curve.sf(self.high))

    @cached_property
    def kept(self) -> float:
        return share_between(self.curve, self.low, self.high)

    @property
    def _just_below(self) -> float:
        return math.nextafter(self.low, -math.inf)

    @cached_property
    def support(self) -> tuple[float, float]:
        low = max(self.low, self.curve.support[0])
        high = min(self.high, self.curve.support[1])
        return (float(np.ceil(low)), float(np.floor(high))) if self.discrete else (low, high)

    def moments(self) -> Moments:
        low, high = self.support
        if self.discrete and (last := float(self.ppf(1 - 1e-15))) - low < _MOST_COUNTS:
            counts = np.arange(low, last + 1)
            return weighted_moments(counts, self.pdf(counts))
        whole = self.curve.moments()
        if math.isfinite(high) or whole.kurtosis < 10:
            return self._moments_between(self.below, self.kept)
        # A heavy tail reaches beyond any quadrature, so the part that was cut is taken away.
        if not self.below:
            return whole
        parts = [whole, self._moments_between(0.0, self.below)]
        return pooled_moments(np.array([1, -self.below]) / self.kept, parts)

    def _moments_between(self, start: float, share: float) -> Moments:
        """Of the curve's values from the level `start` to `start + share`."""
        logits = np.linspace(-36, 36, 1441)
        levels = np.clip(start + share * special.expit(logits), 1e-300, 1 - 2e-16)
        return weighted_moments(self.curve.ppf(levels), 1 / np.cosh(logits / 2) ** 2)

    def peak(self) -> float | None:
        mode = self.curve.peak()
        return mode if mode is not None and self.low < mode < self.high else None

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return self.curve.logpdf(x) - math.log(self.kept)

    def _cdf(self, x: FloatArray) -> FloatArray:
        if self.below > 0.5:  # the upper tail has kept its digits
            return floats(np.clip(1 - self._sf(x), 0, 1))
        return floats(np.clip((self.curve.cdf(x) - self.below) / self.kept, 0, 1))

    def _sf(self, x: FloatArray) -> FloatArray:
        if self.above > 0.5:
            return floats(np.clip(1 - self._cdf(x), 0, 1))
        return floats(np.clip((self.curve.sf(x) - self.above) / self.kept, 0, 1))

    def _ppf(self, p: FloatArray) -> FloatArray:
        levels = np.clip(self.below + p * self.kept, 1e-300, 1 - 2e-16)
        return floats(np.clip(self.curve.inner_quantiles(levels), *self.support))


def share_between(curve: Distribution, low: float, high: float) -> float:
    """P(low ≤ X ≤ high)."""
    ends = np.array([math.nextafter(low, -math.inf), high])
    below, through = curve.cdf(ends).tolist()
    if below > 0.5:
        beyond_low, beyond_high = curve.sf(ends).tolist()
        return float(beyond_low - beyond_high)
    return float(through - below)
