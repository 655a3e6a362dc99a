"""The extended rank likelihood Gibbs sampler (Hoff 2007; Akcay and Biller 2018, Algorithm 1).

It learns a base correlation from the order of the values alone, so discrete columns do not bias
it, and it imputes empty and censored cells as it goes.
"""

import math

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.kernels import kernel


class RankChain:
    """One cell's score lies below another's wherever their values or `bounds` say that it must."""

    def __init__(
        self,
        data: FloatArray,
        rng: np.random.Generator,
        bounds: Bounds | None = None,
        prior: CorrelationPrior | None = None,
    ) -> None:
        self._rng = rng
        rows, size = data.shape
        self._rescales = prior is not None
        self._prior = prior or CorrelationPrior.vague(size)
        bounds = bounds or Bounds.exact(data)
        self._known = np.count_nonzero(~np.isnan(bounds.lower), axis=0).astype(np.int64)
        columns = zip(bounds.starts.T, bounds.upper.T, strict=True)
        self._orders = np.array([_orders(starts, ends, rng) for starts, ends in columns])
        self.scores = rng.standard_normal((rows, size))
        for j, known in enumerate(self._known):
            order = self._orders[j, 0, :known]
            if bounds.is_vague(j):
                # Exact values hem each other in, so their scores must start near the truth.
                low, high = bounds.levels(j)
                levels = low + (high - low) * rng.random(rows)
                order = order[np.argsort(levels[order], kind="stable")]
            self.scores[order, j] = special.ndtri(np.arange(1, known + 1) / (known + 1))
        self._precision = np.eye(size)

    def run(self, draws: int, thinning: int = 1) -> FloatArray:
        """The next correlation matrices, one for every `thinning` scans."""
        size = len(self._precision)
        precisions = np.empty((draws, size, size))
        _scans(
            self.scores,
            self._precision,
            self._orders,
            self._known,
            self._prior.scale,
            float(self._prior.freedom),
            self._rescales,
            thinning,
            precisions,
            self._rng,
        )
        covariances = np.linalg.inv(precisions)
        sd = np.sqrt(np.einsum("kii->ki", covariances))
        return floats(covariances / (sd[:, :, None] * sd[:, None, :]))


def _orders(starts: FloatArray, ends: FloatArray, rng: np.random.Generator) -> IntArray:
    """A column's rows by their least possible value, and by their greatest, with empty ones last.

    Then, for each row in the first order, how many of the second lie surely below it, and the
    place in the first from which all lie surely above it.
    """
    by_start = np.lexsort((rng.random(len(starts)), starts))
    by_end = np.argsort(ends, kind="stable")
    below = np.searchsorted(ends[by_end], starts[by_start])
    above = np.searchsorted(starts[by_start], ends[by_start], side="right")
    return np.array([by_start, by_end, below, above])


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
    orders: IntArray,
    known: int,
    rng: np.random.Generator,
) -> None:
    """In ascending order, so that all below a cell are already drawn, and none above it is."""
    rows, size = scores.shape
    root = math.sqrt(precision[j, j])
    least_from = np.full(rows + 1, np.inf)
    for place in range(known - 1, -1, -1):
        least_from[place] = min(least_from[place + 1], scores[orders[0, place], j])
    passed, below = 0, -np.inf
    for place in range(rows):
        if place >= known:
            below = -np.inf
        while place < known and passed < orders[2, place]:
            below = max(below, scores[orders[1, passed], j])
            passed += 1
        row, above, pull = orders[0, place], least_from[orders[3, place]], 0.0
        for k in range(size):
            pull += precision[j, k] * scores[row, k]
        mean = scores[row, j] - pull / precision[j, j]
        scores[row, j] = mean + _truncated((below - mean) * root, (above - mean) * root, rng) / root


@kernel
def _draw_precision(
    scores: FloatArray,
    precision: FloatArray,
    scale: FloatArray,
    freedom: float,
    rng: np.random.Generator,
) -> None:
    """Wishart with the inverse of `scale` + Z′Z = LL′ for its scale: L⁻ᵀA, A from Bartlett's
    decomposition.
    """
    rows, size = scores.shape
    lower, root = np.zeros((size, size)), np.zeros((size, size))
    for row in range(rows):
        for i in range(size):
            for j in range(i + 1):
                lower[i, j] += scores[row, i] * scores[row, j]
    for i in range(size):
        for j in range(i + 1):
            lower[i, j] += scale[i, j]
            for k in range(j):
                lower[i, j] -= lower[i, k] * lower[j, k]
            lower[i, j] = math.sqrt(lower[i, i]) if i == j else lower[i, j] / lower[j, j]
            root[i, j] = (
                math.sqrt(2 * rng.standard_gamma((rows + freedom - i) / 2))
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
def _rescale(
    scores: FloatArray,
    precision: FloatArray,
    j: int,
    scale: FloatArray,
    freedom: float,
    rng: np.random.Generator,
) -> None:
    """Metropolis steps on a column's spread, of which only the prior says anything.

    Scans hardly change it, yet it decides how a firm prior weighs against the rows.
    """
    own, others, factor = scale[j, j] * precision[j, j], 0.0, 1.0
    for k in range(len(precision)):
        if k != j:
            others += scale[j, k] * precision[j, k]
    for _ in range(4):
        step = rng.standard_normal() / math.sqrt(freedom)
        tried = factor * math.exp(step)
        gain = freedom * step - own * (tried**2 - factor**2) / 2 - others * (tried - factor)
        if -rng.standard_exponential() < gain:
            factor = tried
    for k in range(len(precision)):
        precision[j, k] *= factor
        precision[k, j] *= factor
    for row in range(len(scores)):
        scores[row, j] /= factor


@kernel
def _scans(
    scores: FloatArray,
    precision: FloatArray,
    orders: IntArray,
    known: IntArray,
    scale: FloatArray,
    freedom: float,
    rescales: bool,
    thinning: int,
    precisions: FloatArray,
    rng: np.random.Generator,
) -> None:
    size = len(precision)
    for draw in range(len(precisions)):
        for _ in range(thinning):
            _draw_precision(scores, precision, scale, freedom, rng)
            for j in range(size):
                if rescales:
                    _rescale(scores, precision, j, scale, freedom, rng)
                _update_column(scores, precision, j, orders[j], known[j], rng)
        for i in range(size):
            for j in range(size):
                precisions[draw, i, j] = precision[i, j]
