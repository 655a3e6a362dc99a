"""Levenberg-Marquardt steps under linear inequality constraints."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize
from scipy.linalg import lapack

from ogive.core.arrays import FloatArray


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
    objective: Objective,
    start: FloatArray,
    rows: FloatArray,
    floors: FloatArray,
    steps: int,
    tolerance: float = 1e-4,
) -> tuple[FloatArray, float]:
    """Descend from a feasible `start`, keeping rows @ point ≥ floors. Returns point and value."""
    point, here = start, objective(start)
    identity = np.eye(len(start)) * np.trace(here.hessian) / len(start)
    damping, stalled = 1e-3, 0
    for _ in range(steps):
        step = _step(here.hessian + damping * identity, here.gradient, rows, floors - rows @ point)
        there = objective(point + step) if step is not None else here
        if step is not None and there.value < here.value:
            gain = here.value - there.value
            promised = -(here.gradient @ step + step @ here.hessian @ step / 2)
            if gain > 0.6 * promised:
                damping *= 0.2
            elif gain <= 0.25 * promised:
                damping *= 2
            stalled = stalled + 1 if gain < tolerance * min(abs(there.value), 1e-4) else 0
            point, here, damping = point + step, there, max(damping, 1e-13)
        else:
            damping *= 5
        if stalled == 3 or damping > 1e4:
            break
    return point, here.value


def _step(
    hessian: FloatArray, gradient: FloatArray, rows: FloatArray, needed: FloatArray
) -> FloatArray | None:
    """Minimise the quadratic with rows @ step ≥ needed, as a least-distance problem by NNLS."""
    factor, failed = lapack.dpotrf(hessian, clean=1)
    if failed:
        return None
    whiten = lapack.dtrtri(factor)[0]
    free = -whiten @ (gradient @ whiten)
    lacking = needed - rows @ free
    if lacking.max() <= 0:
        return np.asarray(free)
    whitened = rows @ whiten
    lengths = np.sqrt(np.einsum("ij,ij->i", whitened, whitened))
    lengths[lengths == 0] = 1  # a constraint that no step can touch
    unit = (lacking / lengths).max()
    system = np.vstack([whitened.T, lacking / unit]) / lengths
    goal = np.zeros(len(system))
    goal[-1] = 1
    try:
        residual = system @ optimize.nnls(system, goal)[0] - goal
    except (RuntimeError, ValueError):  # out of iterations or precision; more damping will help
        return None
    if not residual[-1] < 0:
        return None
    step = free - whiten @ residual[:-1] * (unit / residual[-1])
    return np.asarray(step) if (needed - rows @ step).max() < 1e-9 else None
