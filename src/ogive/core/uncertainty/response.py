"""A metamodel of the mean response in the factors' draws, with only the terms that it needs.

Each factor's leading features are always in it, so that a weak effect is estimated and not dropped.
Any other term must stand out from all those on offer, and predict draws that are left out.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.posterior.model import Factor
from ogive.core.uncertainty.terms import Term, bends, products, standardised, thresholds, values_of

_DRAWS_A_TERM = 8
_FEWEST_DRAWS_TO_BEND = 20
_ROUNDS, _MOST_ADDED, _TRIED = 2, 20, 8
_MOST_BENT = 10
"""Factors whose every direction is bent; the weaker ones have only their first."""
_NEGLIGIBLE = 5e-4
"""Of the variance of the means."""


@dataclass(frozen=True, eq=False)
class Response:
    terms: Sequence[Term]
    x: FloatArray
    """The terms' centred values at the simulated draws."""
    basis: FloatArray
    """Orthonormal columns that span `x`."""
    solver: FloatArray
    """Takes the means to the weights."""
    weights: FloatArray
    residuals: FloatArray

    @classmethod
    def of(cls, terms: Sequence[Term], picks: IntArray, y: FloatArray) -> "Response":
        x = values_of(terms, picks)
        x -= x.mean(axis=0)
        left, sizes, right = np.linalg.svd(x, full_matrices=False)
        kept = sizes > 3e-5 * sizes[0]
        solver = (right[kept].T / sizes[kept]) @ left[:, kept].T
        weights = solver @ y
        return cls(terms, x, left[:, kept], solver, weights, y - x @ weights)

    @property
    def freedom(self) -> int:
        return max(len(self.x) - self.basis.shape[1] - 1, 1)

    @property
    def leverages(self) -> FloatArray:
        return np.asarray((self.basis**2).sum(axis=1) + 1 / len(self.x))

    @property
    def error(self) -> FloatArray:
        """The weights' covariance. Draws may differ in their noise, as a queue's do."""
        leverages, squares = self.leverages, self.residuals**2
        pooled = max(squares.sum() / self.freedom, 1e-14 * float(np.var(self.x @ self.weights)))
        variances = squares / np.maximum(1 - leverages, 0.05) + leverages * max(pooled, 1e-300)
        return np.asarray((self.solver * variances) @ self.solver.T)

    def main_effect(self, place: int) -> FloatArray:
        """For each draw of the posterior."""
        pairs = zip(self.terms, self.weights, strict=True)
        own = [weight * term[place] for term, weight in pairs if set(term) == {place}]
        return np.asarray(np.sum(own, axis=0))


def fitted_response(factors: Mapping[int, Factor], picks: IntArray, y: FloatArray) -> Response:
    """`factors` are by their column of `picks`, and `y` is centred."""
    features = {place: list(standardised(each.features).T) for place, each in factors.items()}
    distinct = {place: len(np.unique(picks[:, place])) for place in factors}
    depth = _depth([len(own) for own in features.values()], len(y))
    terms: list[Term] = []
    plain: list[Term] = []
    bent = [place for place in factors if distinct[place] >= _FEWEST_DRAWS_TO_BEND]
    for place, own in features.items():
        count = min(depth, max(distinct[place] // 3, 1))
        terms += [{place: column} for column in own[:count]]
        if place in bent:
            plain += [{place: column} for column in (*own[count:], *thresholds(factors[place]))]
    response = Response.of(terms, picks, y)
    for _ in range(_ROUNDS if bent else 0):
        offered = plain + _curved(response, {place: features[place] for place in bent})
        if not (added := _chosen(response, offered, picks, y)):
            break
        response = Response.of([*response.terms, *added], picks, y)
    return response


def _depth(widths: Sequence[int], draws: int) -> int:
    """How many features of each factor are taken without a test."""
    for depth in range(max(widths), 1, -1):
        draws_a_term = _DRAWS_A_TERM if depth > 2 else 3
        if draws_a_term * sum(min(depth, width) for width in widths) <= draws:
            return depth
    return 1


def _curved(response: Response, features: Mapping[int, Sequence[FloatArray]]) -> list[Term]:
    """Bends and products along each factor's first features, and along its effect so far."""
    effects = {place: response.main_effect(place) for place in features}
    found: list[Term] = []
    directions = {}
    for rank, place in enumerate(sorted(features, key=lambda place: -effects[place].var())):
        first, *others = features[place]
        own = [first, standardised(effects[place]), *others[:1]]
        for direction in own if rank < _MOST_BENT else own[:1]:
            found += [{place: column} for column in bends(direction)]
        directions[place] = [*own, standardised(first**2)]
    return found + products(directions, len(response.x))


def _chosen(
    response: Response, offered: Sequence[Term], picks: IntArray, y: FloatArray
) -> list[Term]:
    """Forward selection, with the risk inflation criterion of Foster and George."""
    rest = values_of(offered, picks)
    rest -= rest.mean(axis=0)
    rest -= response.basis @ (response.basis.T @ rest)
    residuals = response.residuals
    leverages = response.leverages
    freedom = response.freedom
    hurdle = 2 * math.log(len(offered)) + 3
    added: list[Term] = []
    while len(added) < _MOST_ADDED and freedom > max(len(y) / 2, 8):
        sizes = np.einsum("ij,ij->j", rest, rest)
        # A term that the others nearly span here may still differ from them at other draws.
        gains = np.where(sizes > 1e-3 * len(y), (residuals @ rest) ** 2 / (sizes + 1e-300), 0)
        total, missed = residuals @ residuals, _left_out(residuals, leverages)
        needed = max(-total * math.expm1(-hurdle / freedom), _NEGLIGIBLE * (y @ y))
        for index in np.argsort(-gains)[:_TRIED]:
            if gains[index] <= needed:
                return added
            unit = rest[:, index] / math.sqrt(sizes[index])
            after = residuals - unit * (unit @ residuals)
            if _left_out(after, leverages + unit**2) < missed - needed / 2:
                break
        else:
            return added
        added.append(offered[index])
        residuals, leverages, freedom = after, leverages + unit**2, freedom - 1
        rest -= np.outer(unit, unit @ rest)
    return added


def _left_out(residuals: FloatArray, leverages: FloatArray) -> float:
    """The squared errors of predicting each draw from the others."""
    return float(np.sum((residuals / np.maximum(1 - leverages, 1e-6)) ** 2))
