"""Intervals for a simulation's mean response."""

import math

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.fitting.moment_matching import match_moments
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.level import USUAL_LEVEL, ends_of
from ogive.core.uncertainty.records import Interval

_BATCHES = 20


def normal_reach(level: float) -> float:
    """Half a central interval's width, in sds."""
    return round(float(special.ndtri(ends_of(level)[1])), 6)


def around(centre: float, variance: float, freedom: float, level: float = USUAL_LEVEL) -> Interval:
    reach = float(special.stdtrit(freedom, ends_of(level)[1])) * math.sqrt(variance)
    return centre - reach, centre, centre + reach


def for_mean(values: FloatArray, dependent: bool = False, level: float = USUAL_LEVEL) -> Interval:
    """The t interval, on batch means if the values follow a Markov chain."""
    centre = float(values.mean())
    if dependent and len(values) >= 2 * _BATCHES:
        values = np.array([part.mean() for part in np.array_split(values, _BATCHES)])
    return around(centre, float(values.var(ddof=1)) / len(values), len(values) - 1, level)


def direct(means: FloatArray, level: float = USUAL_LEVEL) -> Interval:
    """Akcay and Biller (2018), Algorithm 3. It is too wide while the means are noisy."""
    low, high = np.quantile(means, ends_of(level), method="inverted_cdf").tolist()
    return _extended(means, low, high, level, 1.0)


def by_percentiles(means: FloatArray, signal: float, level: float = USUAL_LEVEL) -> Interval:
    """The means' percentiles, moved inwards on the normal scale to the `signal` part of variance.

    A heavy tail, which makes moments erratic, leaves these be.
    """
    tail = float(special.ndtr(-normal_reach(level) * math.sqrt(signal)))
    low, high = np.quantile(means, [tail, 1 - tail], method="weibull").tolist()
    return _extended(means, low, high, level, signal)


def _extended(means: FloatArray, low: float, high: float, level: float, signal: float) -> Interval:
    """A level too high for so few means goes on beyond the outermost, on the normal scale."""
    reached = max(-special.ndtri(1 / (len(means) + 1)), normal_reach(USUAL_LEVEL) * signal**0.5)
    if (stretch := float(normal_reach(level) * signal**0.5 / reached)) > 1:
        middle = float(np.median(means))
        low, high = middle + stretch * (low - middle), middle + stretch * (high - middle)
    return low, float(means.mean()), high


def input_variance(cells: Cells) -> tuple[float, bool]:
    """The estimate if an F test tells it from 0, or else a 90% upper limit; and which it is."""
    freedom, between, noise = len(cells.means) - 1, cells.between, cells.noise
    if not cells.freedom_within:
        return between, False
    if not noise or special.fdtrc(freedom, cells.freedom_within, between / noise) < 0.05:
        return between - noise, True
    ratio = max(between / noise, 1.0) / float(special.fdtri(freedom, cells.freedom_within, 0.1))
    return noise * (ratio - 1), False


def clustering(cells: Cells, outer: FloatArray, level: float = USUAL_LEVEL) -> tuple[float, float]:
    """For cells nested in a few `outer` ones: the variance that their spread misses, because they
    share draws, and the freedom that gives Banerjee's weighted t. Satterthwaite's is too generous
    just when the outer cells happen to agree.
    """
    count, few = len(cells.means), len(outer)
    if few >= count or not cells.between:
        return 0.0, count - 1
    spread = float(outer.var(ddof=1)) / cells.between
    among = spread * (1 + 1 / few)
    inside = max(1 - 1 / count - spread * (1 - 1 / few), 0.0)
    upper = ends_of(level)[1]
    squares = special.stdtrit([few - 1, count - few], upper) ** 2
    t = math.sqrt(np.average(squares, weights=[among, inside]))
    return cells.between * (spread / few - 1 / count), float(special.stdtridf(upper, t))


def shape_of(cells: Cells, variance: float) -> tuple[float, float]:
    """Skewness and kurtosis of the mean response, which raw outputs would dilute.

    Products of different replications estimate its powers without bias. With under four of them,
    the noise is taken to be normal, and so to add nothing to the higher cumulants.
    """
    x = (cells.values - cells.means.mean()) / math.sqrt(variance)
    n = cells.counts.astype(np.float64)
    s1, s2, s3, s4 = (np.bincount(cells.places, x**power) for power in (1, 2, 3, 4))
    if n.min() < 4:
        means = s1 / n
        skewness = np.mean(means**3)
        kurtosis = 3 + np.mean(means**4) - 3 * np.mean(means**2) ** 2
    else:
        skewness = np.mean((s1**3 - 3 * s1 * s2 + 2 * s3) / (n * (n - 1) * (n - 2)))
        kurtosis = np.mean(
            (s1**4 - 6 * s1**2 * s2 + 3 * s2**2 + 8 * s1 * s3 - 6 * s4)
            / (n * (n - 1) * (n - 2) * (n - 3))
        )
    limited = float(np.clip(skewness, -6, 6))
    return limited, float(np.clip(kurtosis, 1.8 + 1.5 * limited**2, 120))


def johnson(
    normal: Interval, skewness: float, kurtosis: float, level: float = USUAL_LEVEL
) -> Interval:
    """The normal form's mean and spread, in a Johnson curve of this shape."""
    sd = (normal[2] - normal[1]) / normal_reach(level)
    low, high = (
        match_moments("johnson", mean=0, sd=1, skewness=skewness, kurtosis=kurtosis)
        .ppf(ends_of(level))
        .tolist()
    )
    return normal[1] + sd * low, normal[1], normal[1] + sd * high
