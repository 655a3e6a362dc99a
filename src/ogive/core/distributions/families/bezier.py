"""The Bézier distribution of Wagner and Wilson (Kuhl et al. 2006, §2.3)."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions import bernstein
from ogive.core.distributions.base import Distribution, Moments, require_order, weighted_moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError

MOST_POINTS = 30


@dataclass(frozen=True)
class Bezier(Distribution):
    """Its CDF is the curve (x(t), z(t)). The control points need not be ordered."""

    family = "bezier"
    label = "Bézier"

    x: tuple[float, ...] = parameter(Role.LIST, "The control points’ values")
    z: tuple[float, ...] = parameter(Role.LIST, "The control points’ cumulative probabilities")

    def _check(self) -> None:
        if len(self.x) != len(self.z):
            raise OgiveError(f"The Bézier has {len(self.x)} values of x but {len(self.z)} of z.")
        if not 2 <= len(self.x) <= MOST_POINTS:
            raise OgiveError(f"A Bézier has 2 to {MOST_POINTS} control points, not {len(self.x)}.")
        if self.z[0] != 0 or self.z[-1] != 1:
            raise OgiveError("A Bézier’s first point must have z = 0 and its last z = 1.")
        require_moderate(*self.x, *self.z)
        require_order(self.label, self.x[0], self.x[-1])
        if not bernstein.never_decreases(self._offsets.coefficients + self.x[0]):
            raise OgiveError("These control points make no CDF: the curve turns back to the left.")
        if not bernstein.never_decreases(self._heights.coefficients):
            raise OgiveError("These control points make no CDF: the curve falls in places.")

    @cached_property
    def _offsets(self) -> bernstein.Polynomial:
        """x measured from the low end, which keeps its digits when that end is far from 0."""
        return bernstein.Polynomial(np.array(self.x, dtype=np.float64) - self.x[0])

    @cached_property
    def _heights(self) -> bernstein.Polynomial:
        return bernstein.Polynomial(np.array(self.z))

    @property
    def support(self) -> tuple[float, float]:
        return self.x[0], self.x[-1]

    def moments(self) -> Moments:
        t, weights = exact_rule(len(self.x) - 1)
        masses = weights * self._heights.slope_at(t)
        return weighted_moments(self._offsets.at(t), masses).scaled(self.x[0], 1)

    def trace(self, t: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Values, CDF and density along the curve, which needs no root finding."""
        return self.x[0] + self._offsets.at(t), self._heights.at(t), self._density(t)

    def _density(self, t: FloatArray) -> FloatArray:
        t = np.minimum(np.maximum(t, 1e-12), 1 - 1e-12)  # both slopes can vanish at an end
        rise, run = self._heights.slope_at(t), self._offsets.slope_at(t)
        return np.maximum(rise, 0) / np.maximum(run, 1e-300)

    def _logpdf(self, x: FloatArray) -> FloatArray:
        return np.log(self._density(self._offsets.solve(x - self.x[0])))

    def _cdf(self, x: FloatArray) -> FloatArray:
        t = self._offsets.solve(x - self.x[0])
        return np.minimum(np.maximum(self._heights.at(t), 0.0), 1.0)

    def _ppf(self, p: FloatArray) -> FloatArray:
        return self.x[0] + self._offsets.at(self._heights.solve(p))


def require_moderate(*coordinates: float) -> None:
    """Refuse those whose multiples and squares would overflow."""
    if abs(largest := max(coordinates, key=abs)) > 1e100:
        raise OgiveError(f"A control point must lie within 1e100 of 0; {largest:g} does not.")


@cache
def exact_rule(degree: int) -> tuple[FloatArray, FloatArray]:
    """Gauss-Legendre nodes on [0, 1], enough for x(t)⁴z′(t), which has degree 5n − 1."""
    nodes, weights = np.polynomial.legendre.leggauss(5 * degree // 2 + 1)
    return (nodes + 1) / 2, weights / 2
