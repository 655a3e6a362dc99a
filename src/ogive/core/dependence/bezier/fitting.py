"""A surface's weights by the EM algorithm on ranks, and its degree by cross-validation."""

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence.bezier.surface import MOST_DEGREE, balanced, basis_between
from ogive.core.dependence.bounds import Bounds
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress

DEGREES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, MOST_DEGREE)
FEWEST_ROWS = 10
_MOST_ROWS, _MOST_TRIED_ROWS = 50_000, 3000
_FOLDS, _FEWEST_STEPS = 5, 30
_IMAGINED_ROWS = 0.5
"""Spread evenly, so that no place is impossible."""


def fitted_weights(
    cells: Bounds,
    rng: np.random.Generator,
    degree: int | None = None,
    progress: Progress = no_progress,
) -> FloatArray:
    """Of the rows that have both cells."""
    both = np.flatnonzero(~np.isnan(cells.lower).any(axis=1))
    if len(both) < FEWEST_ROWS:
        raise OgiveError(
            f"A Bézier surface needs {FEWEST_ROWS} rows with both values; there are {len(both)}."
        )
    cells = cells.of_rows(rng.permutation(both)[:_MOST_ROWS])
    levels = np.array([cells.levels(0), cells.levels(1)])
    degree = degree or _validated_degree(levels[:, :, :_MOST_TRIED_ROWS], progress)
    return balanced(_climbed(*_bases(degree, levels)))


def _validated_degree(levels: FloatArray, progress: Progress) -> int:
    """The one that makes rows left out of the fit likeliest. Independence, degree 1, scores 0."""
    folds = np.arange(levels.shape[2]) % _FOLDS
    scores = np.zeros(len(DEGREES))
    for place, degree in enumerate(DEGREES[1:], 1):
        first, second = _bases(degree, levels)
        for fold in range(_FOLDS):
            progress((place + fold / _FOLDS) / len(DEGREES))
            out = folds == fold
            weights = _climbed(first[~out], second[~out])
            scores[place] += np.log((first[out] @ weights * second[out]).sum(axis=1)).sum()
    return DEGREES[int(scores.argmax())]


def _bases(degree: int, levels: FloatArray) -> list[FloatArray]:
    return [basis_between(degree, low, high) for low, high in levels]


def _climbed(first: FloatArray, second: FloatArray) -> FloatArray:
    """From independence. Stopping after a set number of steps keeps the surface smooth."""
    degree = first.shape[1]
    weights = np.full((degree, degree), 1 / degree**2)
    for _ in range(max(_FEWEST_STEPS, 360 // degree)):  # broad betas overlap, and settle slowly
        heights = np.einsum("ij,ij->i", first @ weights, second)
        counts = weights * (first.T @ (second / heights[:, None]))
        weights = balanced(counts + _IMAGINED_ROWS / degree**2, 1e-4)
    return weights
