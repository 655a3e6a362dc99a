"""The extended rank likelihood Gibbs sampler (Hoff 2007; Akcay and Biller 2018, Algorithm 1).

It learns a base correlation from the order of the values alone, so discrete columns do not bias
it, and it imputes empty cells as it goes.
"""

import math

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.kernels import kernel


class RankChain:
    """The prior on the covariance is inverse Wishart, with d + 2 degrees of freedom and scale I."""

    def __init__(self, data: FloatArray, rng: np.random.Generator) -> None:
        self._rng = rng
        rows, size = data.shape
        # Each column's rows in ascending order, empty ones last, with ties in random order.
        self._order = np.array([np.lexsort((rng.random(rows), column)) for column in data.T])
        ordered = np.take_along_axis(data.T, self._order, axis=1)
        self._known = np.count_nonzero(~np.isnan(ordered), axis=1).astype(np.int64)
        self._run_ends = np.array(
            [np.searchsorted(column, column, side="right") for column in ordered]
        )
        self.scores = rng.standard_normal((rows, size))
        for j, known in enumerate(self._known):
            self.scores[self._order[j, :known], j] = special.ndtri(
                np.arange(1, known + 1) / (known + 1)
            )
        self._precision = np.eye(size)

    def run(self, draws: int, thinning: int = 1) -> FloatArray:
        """The next correlation matrices, one for every `thinning` scans."""
        size = len(self._precision)
        precisions = np.empty((draws, size, size))
        _scans(
            self.scores,
            self._precision,
            self._order,
            self._known,
            self._run_ends,
            thinning,
            precisions,
            self._rng,
        )
        covariances = np.linalg.inv(precisions)
        sd = np.sqrt(np.einsum("kii->ki", covariances))
        return floats(covariances / (sd[:, :, None] * sd[:, None, :]))


@kernel
def _truncated(low: float, high: float, rng: np.random.Generator) -> float:
    """A standard normal between limits, by Robert's (1995) rejection: exact in far tails."""
    sign = 1.0
    if high < -low:
        sign, low, high = -1.0, -high, -low
    nearest = max(low, 0.0)
    if not high > low:
        return sign * low
    while True:
        if high * high - nearest * nearest < 3:
            z = low + (high - low) * rng.random()
            drop, chance = (z * z - nearest * nearest) / 2, rng.random()
            if chance <= 1 - drop or chance <= math.exp(-drop):
                return sign * z
        elif low < 0.4:
            z = rng.standard_normal()
            z = abs(z) if low >= 0 else z
            if low <= z <= high:
                return sign * z
        else:
            rate = (low + math.sqrt(low * low + 4)) / 2
            z = low + rng.standard_exponential() / rate
            if z <= high and rng.standard_exponential() >= (z - rate) ** 2 / 2:
                return sign * z


@kernel
def _update_column(
    scores: FloatArray,
    precision: FloatArray,
    j: int,
    order: IntArray,
    known: int,
    run_ends: IntArray,
    rng: np.random.Generator,
) -> None:
    """Each run of tied values is drawn between the run below it and the run above."""
    rows, size = scores.shape
    root = math.sqrt(precision[j, j])
    start, below = 0, -np.inf
    while start < rows:
        stop, above = (run_ends[start], np.inf) if start < known else (rows, np.inf)
        if start >= known:
            below = -np.inf
        if stop < known:
            for place in range(stop, run_ends[stop]):
                above = min(above, scores[order[place], j])
        highest = -np.inf
        for place in range(start, stop):
            row, pull = order[place], 0.0
            for k in range(size):
                pull += precision[j, k] * scores[row, k]
            mean = scores[row, j] - pull / precision[j, j]
            scores[row, j] = (
                mean + _truncated((below - mean) * root, (above - mean) * root, rng) / root
            )
            highest = max(highest, scores[row, j])
        start, below = stop, highest


@kernel
def _draw_precision(scores: FloatArray, precision: FloatArray, rng: np.random.Generator) -> None:
    """Wishart with the inverse of I + Z′Z = LL′ for its scale: L⁻ᵀA, A from Bartlett's
    decomposition.
    """
    rows, size = scores.shape
    lower, root = np.zeros((size, size)), np.zeros((size, size))
    for row in range(rows):
        for i in range(size):
            for j in range(i + 1):
                lower[i, j] += scores[row, i] * scores[row, j]
    for i in range(size):
        lower[i, i] += 1
        for j in range(i + 1):
            for k in range(j):
                lower[i, j] -= lower[i, k] * lower[j, k]
            lower[i, j] = math.sqrt(lower[i, i]) if i == j else lower[i, j] / lower[j, j]
            root[i, j] = (
                math.sqrt(2 * rng.standard_gamma((rows + size + 2 - i) / 2))
                if i == j
                else rng.standard_normal()
            )
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            for j in range(size):
                root[i, j] -= lower[k, i] * root[k, j]
        for j in range(size):
            root[i, j] /= lower[i, i]
    for i in range(size):
        for j in range(i + 1):
            total = 0.0
            for k in range(size):
                total += root[i, k] * root[j, k]
            precision[i, j] = precision[j, i] = total


@kernel
def _scans(
    scores: FloatArray,
    precision: FloatArray,
    order: IntArray,
    known: IntArray,
    run_ends: IntArray,
    thinning: int,
    precisions: FloatArray,
    rng: np.random.Generator,
) -> None:
    size = len(precision)
    for draw in range(len(precisions)):
        for _ in range(thinning):
            _draw_precision(scores, precision, rng)
            for j in range(size):
                _update_column(scores, precision, j, order[j], known[j], run_ends[j], rng)
        for i in range(size):
            for j in range(size):
                precisions[draw, i, j] = precision[i, j]
