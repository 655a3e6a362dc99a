"""Whether groups of observations differ, and by how much. See docs/methods/groups.md."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray

FEWEST_TESTED = 5
"""A smaller group takes no part in a test."""
_MOST_CLASSES = 128
_TAIL = np.geomspace(1e-5, 0.005, 10)
_CUTS = np.concatenate([_TAIL, np.linspace(0.01, 0.99, 99), 1 - _TAIL[::-1]])
_TILTS = np.concatenate([-np.geomspace(1e-4, 30, 70), np.geomspace(1e-4, 30, 70)])
_SHARES_OF_LEVEL = {"level": 0.4, "spread": 0.2, "skew": 0.1, "tails": 0.1, "mean": 0.2}
"""Each way of differing gets this share of the test's level."""
_RANK_ASPECTS = ("level", "spread", "skew", "tails")


@dataclass(frozen=True, eq=False)
class Classes:
    """Observations sorted into classes that never part equal values."""

    of_row: IntArray
    count: int
    means: FloatArray | None = None
    """Of each class, ascending. Categories have none."""


@dataclass(frozen=True)
class Evidence:
    """A chi-squared statistic and its degrees of freedom. Those of separate strata add up."""

    statistic: float = 0.0
    freedom: int = 0

    def __add__(self, other: "Evidence") -> "Evidence":
        return Evidence(self.statistic + other.statistic, self.freedom + other.freedom)

    @property
    def p_value(self) -> float:
        return float(special.chdtrc(self.freedom, self.statistic)) if self.freedom else 1.0


def quantity_classes(values: FloatArray, weights: FloatArray) -> Classes:
    """A class for each value, or for about each percentile, with finer ones in the tails."""
    ordered = np.sort(values)
    edges = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    if len(edges) > _MOST_CLASSES:
        cuts = ordered[(_CUTS * len(ordered)).astype(int)]
        # A value that fills several percentiles, as zero may, gets a class to itself.
        after_ties = np.nextafter(cuts[1:][cuts[1:] == cuts[:-1]], np.inf)
        edges = np.unique(np.concatenate([ordered[:1], cuts, after_ties]))
    of_row = np.searchsorted(edges, values, side="right") - 1
    sizes = np.bincount(of_row, weights, len(edges))
    totals = np.bincount(of_row, weights * values, len(edges))
    return Classes(of_row, len(edges), np.divide(totals, sizes, out=edges, where=sizes > 0))


def tally(classes: Classes, groups: IntArray, count: int, weights: FloatArray) -> FloatArray:
    """A row for each group and a column for each class. Group -1 is left out."""
    cells = (groups.astype(np.int64) + 1) * classes.count + classes.of_row
    counts = np.bincount(cells, weights, (count + 1) * classes.count)
    return counts.reshape(count + 1, classes.count)[1:].astype(float)


def evidence(counts: FloatArray, means: FloatArray | None) -> dict[str, Evidence]:
    """Against one distribution for all rows, for each way in which they could differ."""
    counts = counts[counts.sum(axis=1) >= FEWEST_TESTED]
    seen = counts.sum(axis=0) > 0
    if len(counts) < 2 or seen.sum() < 2:
        return {}
    counts = counts[:, seen]
    if means is None:
        return {"shares": _of_shares(counts)}
    shares = counts.sum(axis=0) / counts.sum()
    scores = dict(zip(_RANK_ASPECTS, _rank_scores(shares), strict=False))
    scores["mean"] = _standardised(means[seen], shares)
    return {aspect: _of_scores(counts, shares, each) for aspect, each in scores.items()}


def p_values(found: dict[str, Evidence]) -> dict[str, float]:
    """Each is raised to allow for the others, so that the least is the p-value of them all."""
    shares = {aspect: _SHARES_OF_LEVEL.get(aspect, 1.0) for aspect in found}
    whole = sum(shares.values())
    return {name: min(1.0, each.p_value * whole / shares[name]) for name, each in found.items()}


def p_value(found: dict[str, Evidence]) -> float:
    return min(p_values(found).values(), default=1.0)


def p_value_within(strata: FloatArray, means: FloatArray | None) -> float:
    """Whether groups differ within any stratum, given a table of counts for each."""
    total: dict[str, Evidence] = {}
    for counts in strata:
        for aspect, each in evidence(counts, means).items():
            total[aspect] = total.get(aspect, Evidence()) + each
    return p_value(total)


def explained(counts: FloatArray, means: FloatArray | None) -> float:
    """The share of the ranks' variance, or of categories' entropy, less what chance explains."""
    counts = counts[counts.sum(axis=1) > 0][:, counts.sum(axis=0) > 0]
    size, (groups, classes) = counts.sum(), counts.shape
    if groups < 2 or classes < 2 or size <= groups:
        return 0.0
    shares = counts.sum(axis=0) / size
    if means is None:
        whole, by_chance = 2 * size * special.entr(shares).sum(), (groups - 1) * (classes - 1)
        found = _deviance(counts)
    else:
        whole, by_chance = size - 1, groups - 1
        sums = counts @ _rank_scores(shares)[0]
        found = (sums**2 / counts.sum(axis=1)).sum() * (size - 1) / size
    if whole <= by_chance:
        return 0.0
    return float(np.clip((found - by_chance) / (whole - by_chance), 0, 1))


def share_gaps(one: FloatArray, others: FloatArray, means: FloatArray | None) -> FloatArray:
    """The most that the share of any range of values, or set of categories, differs."""
    gaps = others / others.sum(axis=1, keepdims=True) - one / one.sum()
    if means is None:
        return np.asarray(np.abs(gaps).sum(axis=1) / 2)
    return np.asarray(np.ptp(np.cumsum(gaps, axis=1), axis=1))


def mean_gap(pair: FloatArray, means: FloatArray) -> float:
    """The difference of two groups' means, over the usual size of a value."""
    shares = pair / pair.sum(axis=1, keepdims=True)
    usual = float((shares @ np.abs(means)).mean())
    return float(np.ptp(shares @ means)) / usual if usual else 0.0


def _rank_scores(shares: FloatArray) -> FloatArray:
    """Polynomials in the mid-ranks, of degree 1 up, orthonormal under these shares."""
    ranks = 2 * np.cumsum(shares) - shares - 1
    root = np.sqrt(shares)[:, None]
    powers = np.vander(ranks, min(len(shares), len(_RANK_ASPECTS) + 1), increasing=True)
    return np.asarray((np.linalg.qr(root * powers)[0] / root).T[1:])


def _standardised(values: FloatArray, shares: FloatArray) -> FloatArray:
    centred = values - shares @ values
    centred = centred / np.abs(centred).max()
    return np.asarray(centred / np.sqrt(shares @ centred**2))


def _of_scores(counts: FloatArray, shares: FloatArray, scores: FloatArray) -> Evidence:
    """By exponential tilting, since with many zeros or an outlier a mean score is not normal."""
    sizes = counts.sum(axis=1)
    powers = np.outer(_TILTS, scores)
    top = powers.max(axis=1)
    cumulants = top + np.log(np.exp(powers - top[:, None]) @ shares)
    rates = (np.outer(counts @ scores / sizes, _TILTS) - cumulants).max(axis=1)
    return Evidence(float(2 * sizes @ np.maximum(rates, 0)), len(counts) - 1)


def _of_shares(counts: FloatArray) -> Evidence:
    """The likelihood-ratio test with Williams's correction, the rarest categories joined."""
    size, totals = counts.sum(), counts.sum(axis=0)
    rare = totals < 2 * len(counts)
    if 1 < rare.sum() < len(rare):
        counts = np.column_stack([counts[:, ~rare], counts[:, rare].sum(axis=1)])
    freedom = (counts.shape[0] - 1) * (counts.shape[1] - 1)
    rows, columns = (size * (1 / counts.sum(axis=axis)).sum() - 1 for axis in (1, 0))
    return Evidence(_deviance(counts) / (1 + rows * columns / (6 * size * freedom)), freedom)


def _deviance(counts: FloatArray) -> float:
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    return max(0.0, float(2 * special.rel_entr(counts, expected).sum()))
