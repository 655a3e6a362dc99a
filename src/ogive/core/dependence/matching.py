"""NORTA's correlation matching: between the base normals' correlations and the inputs' own."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy import optimize

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.dependence import bivariate
from ogive.core.dependence.expansions import Expansion, expansion, extreme_correlations
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.roots import roots
from ogive.core.wording import listed

MEASURES = ("pearson", "spearman", "kendall", "rank")
"""Spearman's uses mid-ranks and Kendall's is τ-b; "rank" is the correlation of F(X) with G(Y)."""
_SERIES_HOLDS = 0.92
"""For two staircases, the series is good to 1e-8 within this of 0."""
_MOST_CELLS = 40_000


class Pairs:
    """For many pairs of marginals at once, the correlation that each base correlation gives."""

    def __init__(
        self,
        marginals: Sequence[Distribution],
        measure: str,
        first: IntArray,
        second: IntArray,
        names: Sequence[str] = (),
    ) -> None:
        if measure not in MEASURES:
            raise OgiveError(f"The measure must be {listed(MEASURES, 'or')}, not “{measure}”.")
        self._kendall = measure == "kendall"
        parts = [
            _expanded(d, measure, names[i] if names else str(i + 1))
            for i, d in enumerate(marginals)
        ]
        table = np.array([part.coefficients for part in parts])
        terms = np.pad(table[first] * table[second], ((0, 0), (0, 2)))
        self._exact: dict[int, Callable[[float], float]] = {}
        special = np.array([_is_rough(part) for part in parts])
        for index in np.flatnonzero(special[first] | special[second]).tolist():
            self._treat(index, parts[first[index]], parts[second[index]], terms[index])
        used = np.flatnonzero(np.abs(terms).max(axis=0, initial=0) > 1e-13).max(initial=0) + 1
        self._terms = np.ascontiguousarray(terms[:, :used].T[::-1])
        self.low, self.high = (self.achieved(np.full(len(first), end)) for end in (-1.0, 1.0))
        """The attainable range."""

    def achieved(self, base: FloatArray) -> FloatArray:
        found = self._roughly(base)
        for index, exact in self._exact.items():
            if self._kendall or abs(base[index]) > _SERIES_HOLDS:
                found[index] = exact(float(base[index]))
        return np.clip(found, -1, 1)

    def attainable(self, target: FloatArray) -> BoolArray:
        return (self.low - 1e-7 <= target) & (target <= self.high + 1e-7)

    def base(self, target: FloatArray, progress: Progress = no_progress) -> FloatArray:
        """A target beyond the attainable range gets −1 or 1."""
        ends = np.ones(len(target))
        found = roots(lambda base: self._roughly(base) - target, -ends, ends, 1e-11)
        outside = (target <= self.low + 1e-9) | (target >= self.high - 1e-9)
        for index, exact in self._exact.items():
            progress(index / len(target))
            if not outside[index] and (self._kendall or not abs(found[index]) <= _SERIES_HOLDS):
                found[index] = _inverse(exact, float(target[index]))
        return np.where(
            target == 0, 0.0, np.where(outside | np.isnan(found), np.sign(target), found)
        )

    def _roughly(self, base: FloatArray) -> FloatArray:
        if self._kendall:
            return 2 / math.pi * np.arcsin(base)
        total = np.zeros(len(base))
        for row in self._terms:
            total += row
            total *= base
        return total

    def _treat(self, index: int, first: Expansion, second: Expansion, terms: FloatArray) -> None:
        if self._kendall:
            self._exact[index] = partial(bivariate.tau_b, first, second)
        elif first.cuts is not None and second.cuts is not None:
            if len(first.cuts) * len(second.cuts) <= _MOST_CELLS:
                self._exact[index] = partial(bivariate.staircase_correlation, first, second)
        elif _is_rough(first) and _is_rough(second):
            # Two more terms take up what the series leaves out, so that it is exact at −1 and 1.
            low, high = extreme_correlations(first, second)
            odd, even = terms[::2].sum(), terms[1::2].sum()
            terms[-2] = (high - low) / 2 - odd
            terms[-1] = (high + low) / 2 - even


def all_pairs(marginals: Sequence[Distribution], measure: str, names: Sequence[str] = ()) -> Pairs:
    """In the order of `upper`."""
    first, second = np.triu_indices(len(marginals), 1)
    return Pairs(marginals, measure, first, second, names)


def same_side_chance(base: float) -> float:
    """That both fall on the same side of their medians (Sheppard's formula)."""
    return 0.5 + math.asin(base) / math.pi


def base_from_same_side(chance: float) -> float:
    if not 0 <= chance <= 1:
        raise OgiveError(f"A chance lies between 0 and 100%; {100 * chance:g}% does not.")
    return math.sin(math.pi * (chance - 0.5))


def _is_rough(part: Expansion) -> bool:
    return part.cuts is not None or part.fine is not None


def _expanded(distribution: Distribution, measure: str, name: str) -> Expansion:
    try:
        return expansion(distribution, measure)
    except OgiveError as error:
        cure = " Use Spearman’s instead." if "Pearson" in str(error) else ""
        raise OgiveError(f"Input “{name}”: {error}.{cure}") from None


def _inverse(exact: Callable[[float], float], target: float) -> float:
    return optimize.brentq(lambda base: exact(base) - target, -1, 1, xtol=1e-10)
