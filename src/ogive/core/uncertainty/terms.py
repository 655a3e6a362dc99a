"""The terms that a mean response may be built from: features, their bends, and their products."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.posterior.model import Factor
from ogive.core.posterior.nonparametric.weights import WeightDraws

Term = Mapping[int, FloatArray]
"""A product with one standardised column for each factor in it, by the factor's place.

Columns have a value for each draw of the posterior. Since they are centred, terms of different sets
of factors are uncorrelated when the factors are drawn independently.
"""

_KNOTS = np.array([0.03, 0.1, 0.22, 0.36, 0.5, 0.64, 0.78, 0.9, 0.97])
_THRESHOLDS = 40
_MOST_CELLS = 2_000_000
"""Of the table of products by simulated draws."""
_MOST_FOR_TRIPLES = 8


def standardised(columns: FloatArray) -> FloatArray:
    spread = columns.std(axis=0)
    return np.asarray((columns - columns.mean(axis=0)) / np.where(spread > 0, spread, 1))


def values_of(terms: Sequence[Term], picks: IntArray) -> FloatArray:
    """By row of `picks` and term."""
    found = np.ones((len(terms), len(picks)))
    for row, term in zip(found, terms, strict=True):
        for place, column in term.items():
            row *= column[picks[:, place]]
    return found.T


def covariance(terms: Sequence[Term]) -> FloatArray:
    """Of terms in the same factors, if those are drawn independently."""
    found = np.ones((len(terms), len(terms)))
    for place in terms[0]:
        columns = np.array([term[place] for term in terms])
        found *= columns @ columns.T / columns.shape[1]
    return found


def thresholds(factor: Factor) -> list[FloatArray]:
    """Each draw's mass below various values, and beyond the data: what a tail's chance follows."""
    if not isinstance(factor, WeightDraws):
        return []
    if factor.labels:
        return list(standardised(factor.masses).T)
    steps = (1 - np.cos(np.linspace(0, np.pi, _THRESHOLDS))) / 2  # finer in the tails
    places = np.unique(np.round(steps * (len(factor.atoms) - 1)).astype(int))
    below = np.cumsum(factor.masses, axis=1)[:, places]
    tails = []
    for end in factor.ends:
        tails += [end.chances, end.chances * end.scales]
        if end.side < 0:
            below += end.chances[:, None]
    columns = np.column_stack([below, *tails])
    return list(standardised(columns[:, np.ptp(columns, axis=0) > 1e-9]).T)


def bends(direction: FloatArray) -> list[FloatArray]:
    """Its square, and hinges and bumps along it, which stay tame beyond the simulated draws."""
    offsets = direction[:, None] - np.quantile(direction, _KNOTS)
    bumps = np.exp(-2 * offsets**2)
    hinges = np.hypot(offsets, 0.25)
    return list(standardised(np.column_stack([direction**2, hinges, bumps])).T)


def products(directions: Mapping[int, Sequence[FloatArray]], rows: int) -> list[Term]:
    """Within and across factors. Earlier factors and directions come first if not all fit."""
    ranked = [
        (place, own[level])
        for level in range(max(map(len, directions.values()), default=0))
        for place, own in directions.items()
        if level < len(own)
    ]
    most = min(max(math.isqrt(2 * _MOST_CELLS // rows), 8), 64)
    found: list[Term] = []
    for (place, column), (other_place, other) in combinations(ranked[:most], 2):
        if place == other_place:
            found.append({place: standardised(column * other)})
        else:
            found.append({place: column, other_place: other})
    leading = ranked[: min(len(directions), _MOST_FOR_TRIPLES)]
    return found + [dict(three) for three in combinations(leading, 3)]
