"""A Bézier curve as the optimiser sees it: one vector, with derivatives and limits.

The vector holds every x and then the inner z. Values are in standard units, in which the data
run from 0 to 1.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arrays import FloatArray
from ogive.core.distributions import bernstein
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.fitting.bezier.solver import Local, squares

_ROUGHNESS_NODES = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2


def split(vector: FloatArray) -> tuple[FloatArray, FloatArray]:
    points = len(vector) // 2 + 1
    return vector[:points], np.concatenate([[0.0], vector[points:], [1.0]])


def join(x: FloatArray, z: FloatArray) -> FloatArray:
    return np.concatenate([x, z[1:-1]])


def elevated(vector: FloatArray) -> FloatArray:
    return join(*map(bernstein.elevated, split(vector)))


@dataclass(frozen=True)
class Frame:
    """The standard units and the limits of one fit."""

    origin: float
    unit: float
    spread: float
    """The width of a hump, in standard units."""
    low: tuple[float, float]
    """The range allowed to the low end, in the data's units. Equal limits lock it."""
    high: tuple[float, float]

    def standard(self, values: ArrayLike) -> FloatArray:
        return (np.asarray(values, dtype=np.float64) - self.origin) / self.unit

    def distribution(self, vector: FloatArray) -> Bezier:
        x, z = split(vector)
        x = self.origin + self.unit * x
        x[0], x[-1] = np.clip(x[0], *self.low), np.clip(x[-1], *self.high)
        return Bezier(tuple(x), tuple(z))

    def limits(self, points: int) -> tuple[FloatArray, FloatArray]:
        """Rows and floors that keep the whole curve a CDF, its density within two bounds.

        The lower bound leaves every observation possible. The upper one keeps the likelihood
        finite, which it is not as x′(t) falls to 0.
        """
        slopes = bernstein.slope_bounds(points - 1, 4)
        run, rise = np.hstack([slopes, 0 * slopes]), np.hstack([0 * slopes, slopes])
        first, last = np.eye(2 * points)[[0, points - 1]]
        densities = [rise - 1e-4 * run, run - self.spread / 50 * rise]
        rows = np.vstack([run, *densities, first, -first, last, -last])
        play = 2e-8  # the solver needs some room, even around a locked end
        ends = self.standard([*self.low, *self.high]) * [1, -1, 1, -1] - play
        floors = np.concatenate(
            [np.full(len(run), 1e-3 * self.spread), np.zeros(2 * len(run)), ends]
        )
        return np.delete(rows, [points, -1], axis=1), floors - rows[:, -1]


def cdf_at(vector: FloatArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The CDF at standard values, and its Jacobian. Moving x shifts the curve sideways."""
    x, z = split(vector)
    t = bernstein.solve(x, values)
    blend = bernstein.basis(len(x) - 1, t)
    lower = bernstein.basis(len(x) - 2, t)
    density = (lower @ np.diff(z)) / (lower @ np.diff(x)) * ((t > 0) & (t < 1))
    return blend @ z, np.hstack([-density[:, None] * blend, blend[:, 1:-1]])


def density_at(vector: FloatArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The density at standard values, and the Jacobian of its logarithm."""
    x, z = split(vector)
    t = bernstein.solve(x, values)
    first = bernstein.derivative(np.eye(len(x)))
    slopes = bernstein.basis(len(x) - 2, t) @ first
    run, rise = slopes @ x, np.maximum(slopes @ z, 1e-300)
    bend = np.zeros(len(t))  # the slope of the log density along t
    if len(x) > 2:
        bends = bernstein.basis(len(x) - 3, t) @ bernstein.derivative(first)
        bend = bends @ z / rise - bends @ x / run
    by_x = -(slopes + bend[:, None] * bernstein.basis(len(x) - 1, t)) / run[:, None]
    return rise / run, np.hstack([by_x, slopes[:, 1:-1] / rise[:, None]])


def roughness(vector: FloatArray, spread: float, weight: float) -> Local:
    """`weight` × the integrated squared second derivative of the density's square root.

    The root lets a tall peak be sharp, as real ones are, while a ripple in a tail is not.
    """
    x, z = split(vector)
    gaps, slopes = _roughness_bases(len(x))
    run = np.maximum(slopes @ x, 1e-12 * spread)  # a trial step can pile points up at an end
    density = spread * (slopes @ z) / run
    d_density = np.hstack([-density[:, None] * slopes, spread * slopes[:, 1:-1]]) / run[:, None]
    root = np.sqrt(np.maximum(density, 0) + 0.02)
    width, d_width = gaps[:, : len(x)] @ x / spread, gaps / spread
    slope = np.diff(root) / width
    d_root = d_density / (2 * root[:, None])
    d_slope = (np.diff(d_root, axis=0) - slope[:, None] * d_width) / width[:, None]
    span, d_span = (width[1:] + width[:-1]) / 2, (d_width[1:] + d_width[:-1]) / 2
    factor = np.sqrt(weight / span)
    bends = np.diff(slope) * factor
    d_bends = np.diff(d_slope, axis=0) * factor[:, None] - (bends / (2 * span))[:, None] * d_span
    return squares(bends, d_bends)


@cache
def _roughness_bases(points: int) -> tuple[FloatArray, FloatArray]:
    """Linear maps from the vector to the gaps between nodes, and from a coordinate to its slope."""
    gaps = np.diff(bernstein.basis(points - 1, _ROUGHNESS_NODES), axis=0)
    slopes = bernstein.basis(points - 2, _ROUGHNESS_NODES) @ bernstein.derivative(np.eye(points))
    return np.hstack([gaps, 0 * gaps[:, 1:-1]]), slopes
