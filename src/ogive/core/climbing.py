"""Newton's method for a log-likelihood of a few bounded coordinates.

Likelihoods with free ends have long curved ridges and plateaus, on which scipy's quasi-Newton
methods stop early or take thousands of steps. Differences taken along the last Hessian's own axes
are accurate there, and a step that is doubled while it pays crosses a plateau at once.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray

Height = Callable[[FloatArray], float]
_PROBE = 0.03
"""A difference spans this share of a standard error, and at most this much of a coordinate."""
_LONGEST_STEP = 2.0


class Summit(NamedTuple):
    point: FloatArray
    height: float
    settled: bool
    """False if the surface was too rough to be sure."""


def climb(
    height: Height, start: FloatArray, lower: FloatArray, upper: FloatArray, tolerance: float = 1e-7
) -> Summit:
    """`height` is −∞ where impossible, and must be defined a little beyond the bounds."""
    point = np.clip(start, lower, upper)
    here = height(point)
    moving, axes = np.ones(len(point), dtype=bool), np.eye(len(point)) * 1e-3
    for _ in range(60):
        if not moving.any() or not math.isfinite(here):
            return Summit(point, here, math.isfinite(here))
        gradient, hessian = _differences(height, point, here, axes)
        if not np.isfinite(hessian).all():
            if np.abs(axes).max() < 1e-8:
                break
            axes = axes / 30
            continue
        curvatures, turn = np.linalg.eigh(-hessian)
        curvatures = np.maximum(np.abs(curvatures), 1e-14)
        axes = axes @ turn
        slopes = gradient @ turn
        lengths = np.abs(axes).max(axis=0)
        longest = _LONGEST_STEP / lengths
        strides = (slopes / curvatures).clip(-longest, longest)
        step, promised = axes @ strides, float(slopes @ strides) / 2
        axes = axes * np.minimum(_PROBE / np.sqrt(curvatures), _PROBE / lengths)
        blocked = moving & (((point <= lower) & (step < 0)) | ((point >= upper) & (step > 0)))
        if blocked.any():
            moving &= ~blocked
            axes = np.eye(len(point))[:, moving] * 1e-3
            continue
        point, gain = _advance(height, point, here, step, promised, (lower, upper))
        here += gain
        if promised < tolerance or gain < tolerance / 10:
            return Summit(point, here, promised < 1e-3)
    return Summit(point, here, False)


def _differences(
    height: Height, point: FloatArray, here: float, axes: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Gradient and Hessian in the units of the axes."""
    steps = list(axes.T)
    forward = list(point + axes.T)
    ahead = [height(each) for each in forward]
    behind = [height(each) for each in point - axes.T]
    hessian = np.diag([a + b - 2 * here for a, b in zip(ahead, behind, strict=True)])
    for i in range(len(steps)):
        for j in range(i):
            both = height(forward[i] + steps[j])
            hessian[i, j] = hessian[j, i] = both - ahead[i] - ahead[j] + here
    return np.array([(a - b) / 2 for a, b in zip(ahead, behind, strict=True)]), hessian


def _advance(
    height: Height,
    point: FloatArray,
    here: float,
    step: FloatArray,
    promised: float,
    bounds: tuple[FloatArray, FloatArray],
) -> tuple[FloatArray, float]:
    """Shorten the step until it gains, or lengthen it while it gains more than was promised."""
    best, gain, size = point, 0.0, 1.0
    for _ in range(12 if promised > 1e-6 else 1):
        trial = (point + size * step).clip(*bounds)
        found = height(trial) - here
        if found > gain:
            best, gain = trial, found
            if size < 1 or gain < 1.1 * promised:
                break
            size *= 2
        elif gain > 0:
            break
        else:
            size /= 3
    return best, gain


def spread_at(height: Height, point: FloatArray, axes: FloatArray) -> FloatArray | None:
    """A square root of the inverse of −height's Hessian, or None where `point` is no summit.

    `axes` is a first guess at it.
    """
    here = height(point)
    for _ in range(4):
        hessian = _differences(height, point, here, _PROBE * axes)[1] / _PROBE**2
        if not np.isfinite(hessian).all():
            axes = axes / 30
            continue
        curvatures, turn = np.linalg.eigh(-hessian)
        axes = axes @ turn / np.sqrt(np.maximum(np.abs(curvatures), 1e-3))
        if curvatures.min() > 0.5 and curvatures.max() < 2:
            return np.asarray(axes)
    return None
