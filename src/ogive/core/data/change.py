"""Whether a quantity differs between two periods by more than chance."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample

_LEAST_EXPECTED = 5
_MOST_LAGS = 200


class Change(NamedTuple):
    before: float
    after: float
    margin: float | None
    """Half the width of a 95% interval for the difference."""
    p_value: float | None


def holm(p_values: Sequence[float], weights: Sequence[float]) -> list[float]:
    """If nothing changed, the chance that any of these is below a level is at most that level.

    The level is shared out in proportion to the `weights`.
    """
    shares = np.asarray(weights, float)
    ratios = np.asarray(p_values, float) / shares
    order = np.argsort(ratios)
    scaled = ratios[order] * np.cumsum(shares[order][::-1])[::-1]
    adjusted = np.empty(len(order))
    adjusted[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return [float(value) for value in adjusted]


def inflation(series: FloatArray) -> float:
    """How many successive values are worth one independent value, by their ranks."""
    size = len(series)
    ranks = scipy.stats.rankdata(series) - (size + 1) / 2
    if size < 10 or not (total := float(ranks @ ranks)):
        return 1.0
    factor = 1.0
    for lag in range(1, min(size // 4, _MOST_LAGS) + 1):
        correlation = float(ranks[lag:] @ ranks[:-lag]) / total
        if correlation < (2 if lag == 1 else 0) / math.sqrt(size):
            break
        factor += 2 * correlation
    return factor


def change_of_values(old: Sample, new: Sample, factors: tuple[float, float] = (1, 1)) -> Change:
    """The lesser p-value, doubled, of a rank test of level and a test of the whole shape.

    `factors` are the samples' `inflation`. Censored samples have no means, and get a log-rank test.
    """
    if old.censored.any() or new.censored.any():
        return Change(math.nan, math.nan, None, _log_rank(old, new, max(factors)))
    means = old.moments.mean, new.moments.mean
    if old.weighted or new.weighted or min(old.size, new.size) < 2:
        return Change(*means, None, None)
    sizes = old.size / factors[0], new.size / factors[1]
    variance = sum(
        s.moments.variance / max(n - 1, 1) for s, n in zip((old, new), sizes, strict=True)
    )
    margin = float(special.stdtrit(max(min(sizes) - 1, 1), 0.975)) * math.sqrt(variance)
    first, second = _on_one_grid(old, new)
    pooled = (first * old.size + second * new.size) / (old.size + new.size)
    ranks = np.cumsum(pooled) - pooled / 2
    spread = float(pooled @ (ranks - 0.5) ** 2)
    if spread < 1e-15:
        return Change(*means, margin, 1.0)
    rarity = 1 / sizes[0] + 1 / sizes[1]
    level = 2 * special.ndtr(-abs((second - first) @ ranks) / math.sqrt(spread * rarity))
    shape = special.kolmogorov(np.abs(np.cumsum(second - first)).max() / math.sqrt(rarity))
    return Change(*means, margin, min(1.0, 2 * float(min(level, shape))))


def change_of_shares(old: FloatArray, new: FloatArray, factor: float = 1) -> tuple[int, Change]:
    """From counts by category: the one whose share changed most, and a test of them all."""
    sizes = np.array([old.sum(), new.sum()])
    first, second = old / sizes[0], new / sizes[1]
    top = int(np.argmax(np.round(np.abs(second - first), 12)))
    shares = np.array([first[top], second[top]])
    margin = 1.96 * math.sqrt(factor * float((shares * (1 - shares) / sizes).sum()))
    p_value = _homogeneity(old, new, np.full(len(old), sizes[1] / sizes.sum()), factor)
    return top, Change(float(first[top]), float(second[top]), margin, p_value)


def change_of_rate(
    counts: tuple[FloatArray, FloatArray],
    watched: tuple[FloatArray, FloatArray],
    dispersion: float,
    freedom: float,
) -> Change:
    """From counts and the time watched in the same bins of a cycle: its volume, and its pattern.

    `dispersion` is variance over mean, as estimated with `freedom` degrees of freedom.
    """
    both = (watched[0] > 0) & (watched[1] > 0)
    old, new, first, second = (values[both] for values in (*counts, *watched))
    if not (old + new).sum():
        return Change(math.nan, math.nan, None, None)
    dispersion, chance = max(dispersion, 1.0), second / (first + second)
    weights = (first + second) / (first + second).sum()
    rates = float(weights @ (old / first)), float(weights @ (new / second))
    variance = dispersion * float(weights**2 @ (old / first**2 + new / second**2))
    margin = float(special.stdtrit(freedom, 0.975)) * math.sqrt(variance)
    score = (new - (old + new) * chance).sum()
    score /= math.sqrt(dispersion * float((old + new) @ (chance * (1 - chance))))
    p_value = float(2 * special.stdtr(freedom, -abs(score)))
    if len(old) > 1 and min(rates) > 0:
        scaled = second * rates[1] / rates[0]
        pattern = _homogeneity(old, new, scaled / (first + scaled), dispersion, freedom)
        p_value = min(1.0, 2 * min(p_value, 1.0 if pattern is None else pattern))
    return Change(*rates, margin, p_value)


def change_of_correlation(old: FloatArray, new: FloatArray) -> Change:
    """Of the ranks in two columns, by Fisher's transformation."""
    pairs = old, new
    found = [float(scipy.stats.spearmanr(rows[:, 0], rows[:, 1]).statistic) for rows in pairs]
    ends = np.clip(found, -0.9999, 0.9999)
    sizes = np.array([len(rows) / min(map(inflation, rows.T)) for rows in pairs])
    variances = (1 + ends**2 / 2) / np.maximum(sizes - 3, 1)
    gap = abs(float(np.diff(np.arctanh(ends))[0])) / math.sqrt(variances.sum())
    margin = 1.96 * math.sqrt(float(variances @ (1 - ends**2) ** 2))
    return Change(found[0], found[1], margin, float(2 * special.ndtr(-gap)))


def _on_one_grid(old: Sample, new: Sample) -> tuple[FloatArray, FloatArray]:
    values = np.concatenate([sample.values - sample.offset for sample in (old, new)])
    grid, places = np.unique(values, return_inverse=True)
    cut = len(old.values)
    first = np.bincount(places[:cut], old.weights, len(grid)).astype(float)
    return first, np.bincount(places[cut:], new.weights, len(grid)).astype(float)


def _homogeneity(
    old: FloatArray, new: FloatArray, chance: FloatArray, dispersion: float, freedom: float = 1e9
) -> float | None:
    """Pearson's test that each cell's `chance` of being new holds. Rare cells count as one."""
    totals = old + new
    excess, variance = new - totals * chance, totals * chance * (1 - chance)
    common = totals * np.minimum(chance, 1 - chance) >= _LEAST_EXPECTED
    terms = list(excess[common] ** 2 / variance[common])
    if variance[~common].sum() >= 1:
        terms.append(excess[~common].sum() ** 2 / variance[~common].sum())
    if len(terms) < 2:
        return 1.0 if np.count_nonzero(totals) == 1 else None
    cells = len(terms) - 1
    return float(special.fdtrc(cells, freedom, sum(terms) / dispersion / cells))


def _log_rank(old: Sample, new: Sample, factor: float) -> float | None:
    if old.weighted or new.weighted:
        return None
    samples = []
    for sample in (old, new):
        counts = sample.counts.astype(int)
        values, censored = np.repeat(sample.values, counts), np.repeat(sample.censored, counts)
        samples.append(scipy.stats.CensoredData.right_censored(values, censored))
    score = float(scipy.stats.logrank(samples[0], samples[1]).statistic)
    return (
        float(2 * special.ndtr(-abs(score) / math.sqrt(factor))) if math.isfinite(score) else None
    )
