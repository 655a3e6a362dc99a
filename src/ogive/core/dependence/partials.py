"""Partial correlations on a vine. Any values between −1 and 1 give a valid matrix.

Entry (i, j), with i < j, is conditioned on the inputs before i in a C-vine, and on those between
i and j in a D-vine.
"""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.matrices import as_correlation, factor, symmetric, upper

Vine = Literal["C", "D"]


def given(vine: Vine, first: int, second: int) -> range:
    """The inputs that a pair is conditioned on. Their number is that of its tree, from 0."""
    return range(first) if vine == "C" else range(first + 1, second)


def tree_edges(vine: Vine, size: int, tree: int) -> list[tuple[int, int]]:
    return [(tree if vine == "C" else j - tree - 1, j) for j in range(tree + 1, size)]


def to_partials(correlation: FloatArray, vine: Vine) -> FloatArray:
    rows, size = factor(correlation), len(correlation)
    found = np.zeros((size, size))
    if vine == "C":
        left = np.sqrt(np.cumsum(rows[:, ::-1] ** 2, axis=1)[:, ::-1])
        found = (rows / np.maximum(left, 1e-7)).T
    else:
        _lattice(size, lambda j, _: rows[j], found)
    return symmetric(np.clip(upper(found), -1, 1), size)


def from_partials(partials: FloatArray, vine: Vine) -> FloatArray:
    size = len(partials)
    if vine == "C":
        below = np.tril(partials)
        left = np.cumprod(np.sqrt(1 - np.tril(partials, -1) ** 2), axis=1)
        rows = below * np.hstack([np.ones((size, 1)), left[:, :-1]])
    else:

        def placed(j: int, residuals: FloatArray) -> FloatArray:
            nearest_first = np.append(partials[:j, j][::-1], 1.0)
            left = np.cumprod(np.append(1.0, np.sqrt(1 - nearest_first[:-1] ** 2)))
            return floats((nearest_first * left) @ np.vstack([residuals[::-1], np.eye(size)[j]]))

        rows = _lattice(size, placed, np.zeros((size, size)))
    # Not by BLAS, whose threads a running job can keep for 30 ms of a slider's step.
    return as_correlation(np.einsum("ik,jk->ij", rows, rows))


def _lattice(
    size: int, place: Callable[[int, FloatArray], FloatArray], partials: FloatArray
) -> FloatArray:
    """Inputs as unit vectors, whose cosines are correlations. Fills in the D-vine's `partials`.

    Before j is placed, residual i is the part of input i that inputs i + 1 to j − 1 leave.
    """
    rows, residuals = np.zeros((size, size)), np.zeros((size, size))
    for j in range(size):
        forward = rows[j] = residuals[j] = place(j, residuals[:j])
        for i in range(j - 1, -1, -1):
            rho = partials[i, j] = float(residuals[i] @ forward)
            left = math.sqrt(max(1 - rho * rho, 1e-14))
            backward = (residuals[i] - rho * forward) / left
            forward = (forward - rho * residuals[i]) / left
            residuals[i] = backward
    return rows
