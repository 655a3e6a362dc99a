"""ARTA: an autoregression of normals, carried to a marginal (Cario and Nelson 1996)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from scipy import linalg

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.matching import Pairs
from ogive.core.dependence.score_maps import score_map
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.wording import number

MOST_LAGS = 20


class ArtaConflict(OgiveError):
    def __init__(self, message: str, nearest: FloatArray) -> None:
        super().__init__(message)
        self.nearest = nearest
        """Autocorrelations close by that can be had."""


@dataclass(frozen=True, eq=False)
class Arta:
    marginal: Distribution
    measure: str
    base: FloatArray
    """The normals' autocorrelations, from lag 1."""

    def autocorrelations(self, lags: int) -> FloatArray:
        """The series' own, including those beyond the ones that were set."""
        weights, base = self._weights(), self.base.tolist()
        while len(base) < lags:
            base.append(float(weights @ base[: -len(weights) - 1 : -1]))
        return lag_pairs(self.marginal, self.measure, lags).achieved(np.array(base[:lags]))

    def blocks(
        self, sizes: Iterator[int], rng: np.random.Generator, tabulated: bool = True
    ) -> Iterator[FloatArray]:
        """Successive stretches of one series, stationary from its first value."""
        weights = self._weights()
        past = np.linalg.cholesky(
            linalg.toeplitz(np.append(1, self.base[:-1]))
        ) @ rng.standard_normal(len(weights))
        feedback = np.append(1, -weights)
        noise = [float(np.sqrt(1 - weights @ self.base))]
        state = scipy.signal.lfiltic(noise, feedback, past)
        for size in sizes:
            scores, state = scipy.signal.lfilter(
                noise, feedback, rng.standard_normal(size), zi=state
            )
            yield (score_map(self.marginal) if tabulated else self.marginal.from_scores)(scores)

    def sample(self, size: int, rng: np.random.Generator, tabulated: bool = True) -> FloatArray:
        return next(self.blocks(iter([size]), rng, tabulated))

    def _weights(self) -> FloatArray:
        return linalg.solve_toeplitz(np.append(1, self.base[:-1]), self.base)


def lag_pairs(marginal: Distribution, measure: str, lags: int) -> Pairs:
    same = np.zeros(lags, dtype=np.int64)
    return Pairs([marginal], measure, same, same, [marginal.label])


def arta(marginal: Distribution, autocorrelations: Sequence[float], measure: str) -> Arta:
    target = np.array(autocorrelations, dtype=np.float64)
    pairs = lag_pairs(marginal, measure, len(target))
    base = pairs.base(target)
    stationary = _stationary(base)
    if not pairs.attainable(target).all():
        lag = int(np.argmin(pairs.attainable(target)))
        text = (
            f"Lag {lag + 1} cannot have an autocorrelation of {number(target[lag])}: with this "
            f"distribution it lies between {number(pairs.low[lag])} and 1."
        )
    elif np.abs(stationary - base).max() > 1e-9:
        lag = int(np.argmax(np.abs(stationary - base) > 1e-9))
        text = (
            f"No stationary series has these autocorrelations: lag {lag + 1} contradicts the lags "
            "before it, or makes the series certain."
        )
    else:
        return Arta(marginal, measure, base)
    raise ArtaConflict(text, pairs.achieved(_stationary(base, 0.95)))


def observed_autocorrelations(series: FloatArray, measure: str, lags: int) -> FloatArray:
    values = series if measure == "pearson" else scipy.stats.rankdata(series)
    values = values - values.mean()
    return floats(
        np.array([values[lag:] @ values[:-lag] for lag in range(1, lags + 1)]) / (values @ values)
    )


def suggested_order(series: FloatArray) -> int:
    """The autoregression of the ranks that BIC prefers, of order 1 or more."""
    observed = observed_autocorrelations(
        series, "spearman", max(1, min(MOST_LAGS, len(series) // 5))
    )
    left = np.cumsum(np.log1p(-(_durbin_levinson(observed, 0.999)[1] ** 2)))
    return 1 + int(np.argmin(len(series) * left + np.log(len(series)) * np.arange(len(left))))


def _stationary(base: FloatArray, limit: float = 0.99999) -> FloatArray:
    return _durbin_levinson(base, limit)[0]


def _durbin_levinson(base: FloatArray, limit: float) -> tuple[FloatArray, FloatArray]:
    """Autocorrelations and partial ones, each lag moved just enough to keep its partial within
    `limit`.
    """
    kept = base.copy()
    partials = np.zeros(len(base))
    weights = np.zeros(0)
    variance = 1.0
    for lag in range(len(base)):
        predicted = float(weights @ kept[:lag][::-1])
        partials[lag] = min(max((kept[lag] - predicted) / variance, -limit), limit)
        kept[lag] = predicted + partials[lag] * variance
        weights = np.append(weights - partials[lag] * weights[::-1], partials[lag])
        variance *= 1 - partials[lag] ** 2
    return kept, partials
