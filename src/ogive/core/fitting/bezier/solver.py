"""Levenberg-Marquardt steps under linear inequality constraints."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.fitting.bezier.step import constrained_step


class Local(NamedTuple):
    """An objective's value and gradient, with a positive semi-definite stand-in for its Hessian."""

    value: float
    gradient: FloatArray
    hessian: FloatArray

    def plus(self, other: "Local") -> "Local":
        return Local(
            self.value + other.value, self.gradient + other.gradient, self.hessian + other.hessian
        )


Objective = Callable[[FloatArray], Local]


def squares(residuals: FloatArray, jacobian: FloatArray) -> Local:
    """The Gauss-Newton model of a sum of squares."""
    return Local(float(residuals @ residuals), 2 * residuals @ jacobian, 2 * jacobian.T @ jacobian)


def minimise(
    objective: Callable[[FloatArray], tuple[float, FloatArray, FloatArray]],
    start: FloatArray,
    rows: FloatArray,
    floors: FloatArray,
    steps: int,
    tolerance: float = 1e-4,
) -> tuple[FloatArray, float]:
    """Descend from a feasible `start`, keeping rows @ point ≥ floors. Returns point and value."""
    point, normals = np.array(start, dtype=np.float64), np.ascontiguousarray(rows.T)
    value, gradient, hessian = objective(point)
    unit = float(hessian.trace()) / len(point)
    damping, stalled = 1e-3, 0
    for _ in range(steps):
        trial, promised = constrained_step(
            point, gradient, hessian, damping * unit, normals, floors
        )
        there = None if math.isnan(promised) else objective(trial)
        if there and there[0] < value:
            gain = value - there[0]
            point, (value, gradient, hessian) = trial, there
            if gain > 0.6 * promised:
                damping = max(0.2 * damping, 1e-13)
            elif gain <= 0.25 * promised:
                damping *= 2
            stalled = stalled + 1 if gain < tolerance * min(abs(value), 1e-4) else 0
        else:
            damping *= 5
        if stalled == 3 or damping > 1e4:
            break
    return point, value
