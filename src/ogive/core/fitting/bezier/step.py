"""The least of a quadratic under linear inequalities, by Goldfarb and Idnani's (1983) dual method.

Few of the hundreds of constraints ever bind, and it works only on those that do. They are the
columns of `normals`, and a point meets them if point @ normals ≥ floors.
"""

import math

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.kernels import kernel

_MET, _TOLERATED = 1e-11, 1e-9
"""The shortfall at which a constraint is left alone, and that allowed where precision runs out."""


@kernel
def constrained_step(
    point: FloatArray,
    gradient: FloatArray,
    hessian: FloatArray,
    damping: float,
    normals: FloatArray,
    floors: FloatArray,
) -> tuple[FloatArray, float]:
    """The damped quadratic's best point, and the gain that the undamped one promises there.

    The gain is NaN if none was found, which more damping will mend.
    """
    size = len(point)
    whiten = _whitener(hessian, damping)
    position, step, trial = np.empty(size), np.empty(size), np.empty(size)
    for i in range(size):
        position[i] = -_dot(whiten[i], gradient)
    binding, pulls = np.empty((size + 1, size)), np.empty(size + 1)
    axes, triangle = np.empty((size + 1, size)), np.empty((size + 1, size + 1))
    lacking = np.empty(len(floors))
    count = len(floors[:0])  # for a literal 0, numba would compile `_bind` a second time
    for _ in range(20 * size + 20):
        for i in range(size):
            step[i] = 0.0
            for j in range(i, size):
                step[i] += whiten[j, i] * position[j]
            trial[i] = point[i] + step[i]
        worst = _most_broken(trial, normals, floors, lacking)
        if not lacking[worst] > _MET:
            break
        for i in range(size):
            binding[count, i] = 0.0
            for j in range(i + 1):
                binding[count, i] += whiten[i, j] * normals[j, worst]
        count = _bind(position, lacking[worst], binding, pulls, axes, triangle, count)
        if count < 0:
            break
    if not lacking[worst] < _TOLERATED:
        return trial, math.nan
    promised = 0.0
    for i in range(size):
        promised -= step[i] * (gradient[i] + _dot(hessian[i], step) / 2)
    return trial, promised


@kernel
def _dot(first: FloatArray, second: FloatArray) -> float:
    total = 0.0
    for i in range(len(first)):
        total += first[i] * second[i]
    return total


@kernel
def _whitener(hessian: FloatArray, damping: float) -> FloatArray:
    """The inverse of the damped Hessian's lower Cholesky factor. It holds NaN if there is none."""
    size = len(hessian)
    factor, inverse = np.empty((size, size)), np.empty((size, size))
    for i in range(size):
        pivot = hessian[i, i] + damping
        for j in range(i):
            rest = hessian[i, j]
            for k in range(j):
                rest -= factor[i, k] * factor[j, k]
            factor[i, j] = rest * inverse[j, j]
            pivot -= factor[i, j] * factor[i, j]
        inverse[i, i] = 1 / math.sqrt(pivot) if pivot > 0 else math.nan
        for j in range(i):
            rest = 0.0
            for k in range(j, i):
                rest -= factor[i, k] * inverse[k, j]
            inverse[i, j], inverse[j, i] = rest * inverse[i, i], 0.0
    return inverse


@kernel
def _most_broken(
    point: FloatArray, normals: FloatArray, floors: FloatArray, lacking: FloatArray
) -> int:
    """Also fills `lacking` with every constraint's shortfall."""
    for k in range(len(floors)):
        lacking[k] = floors[k]
    for i in range(len(point)):
        coordinate = point[i]
        for k in range(len(floors)):
            lacking[k] -= coordinate * normals[i, k]
    worst, most = 0, lacking[0]
    for k in range(len(floors)):
        if lacking[k] > most:
            worst, most = k, lacking[k]
    return worst


@kernel
def _bind(
    position: FloatArray,
    lack: float,
    binding: FloatArray,
    pulls: FloatArray,
    axes: FloatArray,
    triangle: FloatArray,
    count: int,
) -> int:
    """Move onto the constraint `binding[count]`, letting go of those whose pull falls to 0.

    All is in whitened coordinates, and binding = triangle @ axes. Returns how many then bind, or
    −1 if they cannot all be met.
    """
    size, shares = len(position), np.empty(count)
    pulls[count], changed = 0.0, count
    while True:
        for row in range(changed, count + 1):
            _orthogonalise(binding, axes, triangle, row)
        length = triangle[count, count] if count < size else 0.0
        stride = lack / (length * length) if length > 0 else math.inf
        changed = count
        for j in range(count - 1, -1, -1):
            rest = triangle[count, j]
            for k in range(j + 1, count):
                rest -= triangle[k, j] * shares[k]
            shares[j] = rest / triangle[j, j]
            if shares[j] > 0 and pulls[j] < stride * shares[j]:
                stride, changed = pulls[j] / shares[j], j
        if not stride < math.inf:
            return -1
        for i in range(size):
            position[i] += stride * length * axes[count, i]
        for j in range(count):
            pulls[j] -= stride * shares[j]
        pulls[count] += stride
        if changed == count:
            return count + 1
        lack -= stride * length * length
        for j in range(changed, count):
            pulls[j] = pulls[j + 1]
            for i in range(size):
                binding[j, i] = binding[j + 1, i]
        count -= 1


@kernel
def _orthogonalise(binding: FloatArray, axes: FloatArray, triangle: FloatArray, row: int) -> None:
    """Gram-Schmidt, twice over because neighbouring constraints are all but parallel."""
    size, whole = binding.shape[1], 0.0
    for i in range(size):
        axes[row, i] = binding[row, i]
        whole += binding[row, i] * binding[row, i]
    for j in range(row):
        triangle[row, j] = 0.0
    for _ in range(2):
        for j in range(row):
            along = 0.0
            for i in range(size):
                along += axes[j, i] * axes[row, i]
            triangle[row, j] += along
            for i in range(size):
                axes[row, i] -= along * axes[j, i]
    left = _dot(axes[row], axes[row])
    triangle[row, row] = math.sqrt(left) if left > 1e-26 * whole else 0.0
    scale = 1 / triangle[row, row] if triangle[row, row] > 0 else 0.0
    for i in range(size):
        axes[row, i] *= scale
