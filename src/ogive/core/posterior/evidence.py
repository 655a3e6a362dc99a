"""How many independent values some data are worth, when they come in days or follow one another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import linalg, special

from ogive.core.arguments import unmasked
from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.categories import text_numbers
from ogive.core.errors import OgiveError

_Z = 1.959964
_FEWEST_IN_A_SERIES = 30
_ALARM = 0.01
"""How often independent values are taken for a series, which only widens their intervals."""
_LEAST_INFLATION = 1.25


@dataclass(frozen=True)
class Evidence:
    worth: float
    """As so many independent values."""
    freedom: float
    """The degrees of freedom with which their variance is known."""

    @classmethod
    def of_independent(cls, count: float) -> "Evidence":
        return cls(count, count - 1)

    @property
    def concentration(self) -> float:
        """The total of Dirichlet weights under which a mean varies as its t interval says."""
        widening = float(special.stdtrit(max(self.freedom, 1), 0.975)) / _Z
        return max((self.worth - 1) / widening**2 - 1, 0.5)


def series_inflation(autocorrelations: Sequence[float]) -> float:
    """The variance of a long mean over that of independent values, from all lags.

    Lags beyond those given follow from the autoregression that has them.
    """
    lags = np.array(autocorrelations, dtype=np.float64)
    try:
        weights = linalg.solve_toeplitz(np.append(1.0, lags[:-1]), lags)
    except linalg.LinAlgError:
        return math.inf
    left = max(1 - float(weights @ lags), 0.0)
    return left / max((1 - float(weights.sum())) ** 2, 1e-12)


def series_evidence(values: FloatArray) -> Evidence | None:
    """From the values in their order. None if they look independent, or are sorted."""
    size, steps = len(values), np.diff(values)
    if size < _FEWEST_IN_A_SERIES or (steps >= 0).all() or (steps <= 0).all():
        return None
    ranks = _autocorrelations(scipy.stats.rankdata(values))
    if not _is_dependent(ranks, size):
        return None
    # Geyer's rule ends the window where neighbouring lags first sum to nothing. Noise ends it too
    # soon as often as not, so it is stretched by half.
    pairs = ranks[: size // 4 * 2].reshape(-1, 2).sum(axis=1)
    ended = np.flatnonzero(pairs <= 0)
    window = min(3 * int(ended[0] if len(ended) else len(pairs)), size // 4)
    found = max(_windowed(ranks, window), _windowed(_autocorrelations(values), window))
    if found < _LEAST_INFLATION:
        return None
    return Evidence(max(size / found, 3.0), max(size / (2 * window + 1), 2.0))


def block_numbers(labels: ArrayLike, rows: FloatArray) -> IntArray:
    """Numbers from 0 for the blocks that hold a value. A row without a label is its own block."""
    labels = unmasked(labels)
    numbers = np.asarray(labels)
    if numbers.dtype.kind not in "fiu" or numbers.ndim != 1:
        numbers = text_numbers(labels)[0]
    if len(numbers) != len(rows):
        raise OgiveError(f"There are {len(numbers):,} labels of blocks for {len(rows):,} values.")
    numbers = np.where(np.isnan(numbers), -1.0 - np.arange(len(rows)), numbers)
    given = ~np.isnan(rows)
    found = np.zeros(len(rows), dtype=np.int64)
    found[given] = np.unique(numbers[given], return_inverse=True)[1]
    if not found.any():
        raise OgiveError(
            "All values are from one day or batch, which shows nothing of how those vary."
        )
    return found


def block_evidence(values: FloatArray, blocks: IntArray) -> Evidence:
    """By the variance of the blocks' totals about what their sizes lead one to expect."""
    deviations = values - values.mean()
    totals = np.bincount(blocks, deviations)
    count = len(np.unique(blocks))
    spread = float(totals @ totals) * count / max(count - 1, 1)
    inflation = spread / (float(deviations @ deviations) or 1.0)
    return Evidence(max(len(values) / max(inflation, 1.0), 2.0), count - 1)


def blocks_differ(values: FloatArray, blocks: IntArray) -> bool:
    """Whether Kruskal and Wallis's test finds a difference, and it is large enough to matter."""
    _, blocks, sizes = np.unique(blocks, return_inverse=True, return_counts=True)
    if not 2 < len(sizes) <= len(values) / 2:
        return False
    ranks = scipy.stats.rankdata(values) - (len(values) + 1) / 2
    between = float((np.bincount(blocks, ranks) ** 2 / sizes).sum()) / (float(ranks.var()) or 1.0)
    freedom = len(sizes) - 1
    return bool(special.chdtrc(freedom, between) < 0.05 and between > _LEAST_INFLATION * freedom)


def _autocorrelations(values: FloatArray) -> FloatArray:
    """From lag 0."""
    spectrum = np.fft.rfft(values - values.mean(), 2 * len(values))
    products = np.fft.irfft(np.abs(spectrum) ** 2)[: len(values)]
    return np.asarray(products / products[0])


def _is_dependent(autocorrelations: FloatArray, size: int) -> bool:
    """Whether the first lag, or a tapered sum of more, is above 0 beyond chance."""
    reaches = [reach for reach in (1, 5, 20) if reach <= size // 8]
    for reach in reaches:
        taper = 1 - np.arange(reach) / reach
        total = float(taper @ (autocorrelations[1 : reach + 1] + 1 / size))
        if total * math.sqrt(size / (taper @ taper)) > -special.ndtri(_ALARM):
            return True
    return False


def _windowed(autocorrelations: FloatArray, window: int) -> float:
    """The largest inflation that a window up to this gives, less the bias of an estimated mean."""
    reach = np.arange(1, max(window, 1) + 1)
    sums = 1 + 2 * np.cumsum(autocorrelations[reach])
    return float((sums / (1 - (2 * reach + 1) / len(autocorrelations))).max())
