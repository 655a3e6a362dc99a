"""Correlation matrices: checking, factoring and repairing them."""

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arrays import FloatArray, floats
from ogive.core.errors import OgiveError

_LEAST_EIGENVALUE = 1e-3
"""What a repair leaves, so that rounding its result does not undo it."""


def upper(matrix: FloatArray) -> FloatArray:
    """The entries above the diagonal, row by row."""
    return matrix[np.triu_indices(len(matrix), 1)]


def symmetric(entries: FloatArray, size: int) -> FloatArray:
    """The inverse of `upper`, with ones on the diagonal."""
    matrix = np.zeros((size, size))
    matrix[np.triu_indices(size, 1)] = entries
    return matrix + matrix.T + np.eye(size)


def checked_matrix(values: ArrayLike, size: int) -> FloatArray:
    """One number stands for every pair, and NaN for the entry across the diagonal."""
    try:
        matrix = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise OgiveError("The correlations must be a square table of numbers.") from None
    matrix = (
        symmetric(np.full(size * (size - 1) // 2, matrix), size) if matrix.ndim == 0 else matrix
    )
    if matrix.shape != (size, size):
        raise OgiveError(
            f"{size} inputs need a {size} × {size} matrix; this one is "
            f"{' × '.join(map(str, matrix.shape))}."
        )
    matrix = np.where(np.isnan(matrix), np.where(np.eye(size), 1, matrix.T), matrix)
    faults = {
        "is not a number from −1 to 1": ~(np.abs(matrix) <= 1 + 1e-12),
        "is on the diagonal, and must be 1": np.eye(size) * np.abs(matrix - 1) > 1e-9,
        "differs from its mirror image": np.abs(matrix - matrix.T) > 1e-9,
    }
    for fault, where in faults.items():
        if where.any():
            row, column = np.argwhere(where)[0]
            raise OgiveError(
                f"Row {row + 1}, column {column + 1} of the matrix ({matrix[row, column]:g}) "
                f"{fault}."
            )
    return symmetric(np.clip(upper(matrix), -1, 1), size)


def is_valid(matrix: FloatArray) -> bool:
    """Positive definite, or on its edge, as with a correlation of exactly 1."""
    return bool(np.linalg.eigvalsh(matrix)[0] > -1e-9)


def factor(matrix: FloatArray) -> FloatArray:
    """Lower triangular, so that an input's variates do not change when later ones do."""
    try:
        return floats(np.linalg.cholesky(matrix))
    except np.linalg.LinAlgError:
        values, vectors = np.linalg.eigh(matrix)
        triangle = np.linalg.qr((vectors * np.sqrt(np.maximum(values, 0))).T).R.T
        return floats(triangle * np.where(np.diag(triangle) < 0, -1, 1))


def nearest_valid(matrix: FloatArray) -> FloatArray:
    """In the sum of squared changes, by Higham's (2002) alternating projections."""
    current, correction = matrix.copy(), np.zeros_like(matrix)
    for _ in range(300):
        values, vectors = np.linalg.eigh(current - correction)
        definite = (vectors * np.maximum(values, _LEAST_EIGENVALUE)) @ vectors.T
        correction, current = definite - (current - correction), definite.copy()
        np.fill_diagonal(current, 1)
        if np.abs(np.diag(definite) - 1).max() < 1e-7:
            break
    return as_correlation(definite)


def as_correlation(covariance: FloatArray) -> FloatArray:
    sd = np.sqrt(np.diag(covariance))
    return symmetric(np.clip(upper(covariance / np.outer(sd, sd)), -1, 1), len(sd))
