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
from ogive.core.fitting.bezier import residuals
from ogive.core.fitting.bezier.solver import Local, squares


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
        x[0] = min(max(x[0], self.low[0]), self.low[1])
        x[-1] = min(max(x[-1], self.high[0]), self.high[1])
        return Bezier(tuple(x.tolist()), tuple(z.tolist()))

    def limits(self, points: int) -> tuple[FloatArray, FloatArray]:
        """Rows and floors that keep the whole curve a CDF, its density within two bounds.

        The lower bound leaves every observation possible. The upper one keeps the likelihood
        finite, which it is not as x′(t) falls to 0.
        """
        fixed, by_spread = _limit_columns(points)
        columns = fixed + self.spread * by_spread
        floors = -columns[-1]
        floors[: (len(floors) - 4) // 3] += 1e-3 * self.spread
        play = 2e-8  # the solver needs some room, even around a locked end
        floors[-4:] = self.standard([*self.low, *self.high]) * [1, -1, 1, -1] - play
        return columns[:-1].T, floors


@cache
def _limit_columns(points: int) -> tuple[FloatArray, FloatArray]:
    """The limits on the vector and then the last z: a fixed part, and one per unit of spread."""
    slopes = bernstein.slope_bounds(points - 1, 4)
    run, rise = np.hstack([slopes, 0 * slopes]), np.hstack([0 * slopes, slopes])
    first, last = np.eye(2 * points)[[0, points - 1]]
    fixed = np.vstack([run, rise - 1e-4 * run, run, first, -first, last, -last])
    by_spread = np.zeros_like(fixed)
    by_spread[2 * len(run) : -4] = -rise / 50
    return np.delete(fixed, points, axis=1).T.copy(), np.delete(by_spread, points, axis=1).T.copy()


def cdf_at(vector: FloatArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The CDF at standard values, and its Jacobian."""
    nodes = residuals.at_nodes(residuals.node_bases(len(vector) // 2 + 1), vector)
    targets = np.array([values, np.zeros(len(values)), np.ones(len(values))])
    table = residuals.gap_table(nodes, targets, vector)
    return table[-1], table[:-1].T


def density_at(vector: FloatArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The density at standard values, and the Jacobian of its logarithm."""
    x, z = split(vector)
    t = bernstein.Polynomial(x).solve(values)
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
    bases = residuals.node_bases(len(vector) // 2 + 1)
    nodes = residuals.at_nodes(bases, vector)
    table = residuals.bend_table(bases, nodes, float(spread), float(weight))
    return squares(table[-1], table[:-1].T)
