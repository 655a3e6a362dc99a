"""Each factor's share of the input variance, from an additive metamodel of the mean response.

The metamodel is fitted on the joint draws, where regression gives an unread input no weight however
it is correlated with the others. Its terms' separate variances are those under independently
permuted draws, so the shares do not depend on any order.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.posterior.model import Factor, GroupPosterior
from ogive.core.randomness import stream

_DRAWS_A_TERM = 6


@dataclass(frozen=True)
class Shares:
    shares: dict[str, float]
    errors: dict[str, float]
    pairs: dict[str, float]
    joint_variance: float
    shared_data: float


def shares_of(
    factors: Mapping[str, Factor], picks: IntArray, means: FloatArray, unread: Collection[str] = ()
) -> Shares | None:
    """None while there are too few draws for the factors."""
    read = [(place, name) for place, name in enumerate(factors) if name not in unread]
    if not read or len(means) < 2 * len(read) + 8:
        return None
    terms = _terms({name: factors[name] for _, name in read}, len(means))
    x = np.hstack([terms[name][picks[:, place]] for place, name in read])
    x, y = x - x.mean(axis=0), means - means.mean()
    inverse = np.linalg.pinv(x.T @ x, 1e-9, hermitian=True)
    weights, freedom = inverse @ (x.T @ y), max(len(y) - x.shape[1] - 1, 1)
    error = inverse * max(((y - x @ weights) ** 2).sum() / freedom, 1e-14 * y.var(), 1e-300)
    trials = stream(0, "shares").multivariate_normal(
        weights, error, 300, method="eigh", check_valid="ignore"
    )
    ends = np.cumsum([0, *(terms[name].shape[1] for _, name in read)])
    variances, scatter, chances, pairs = [], [], [], {}
    for (_, name), start, stop in zip(read, ends, ends[1:], strict=False):
        own, spread = slice(start, stop), np.atleast_2d(np.cov(terms[name].T))
        bias = float(np.sum(spread * error[own, own]))
        variances.append(max(float(weights[own] @ spread @ weights[own]) - bias, 0.0))
        scatter.append(np.einsum("ki,ij,kj->k", trials[:, own], spread, trials[:, own]))
        ratio = (
            weights[own]
            @ np.linalg.pinv(error[own, own], hermitian=True)
            @ weights[own]
            / (stop - start)
        )
        chances.append(float(special.fdtrc(stop - start, freedom, ratio)))
        if (
            isinstance(group := factors[name], GroupPosterior)
            and len(group.parameters) <= stop - start
        ):
            pairs[name] = _pair_parts(group, weights[own], spread)
    found = np.array(variances)
    # What could be noise and is also small is nothing; dropping a large one would inflate the rest.
    kept = np.where((np.array(chances) > 0.001) & (found < 0.01 * found.sum()), 0, found)
    fractions = _fractions([name for _, name in read], kept)
    trial_shares = scatter / np.maximum(np.sum(scatter, axis=0), 1e-300)
    errors = dict(zip(fractions, trial_shares.std(axis=1).tolist(), strict=True))
    together = np.atleast_2d(np.cov(x.T))
    joint = float(weights @ together @ weights - np.sum(together * error))
    return Shares(
        {name: fractions.get(name, 0.0) for name in factors},
        {name: errors.get(name, 0.0) for name in factors},
        {
            pair: part * fractions[name]
            for name, parts in pairs.items()
            for pair, part in parts.items()
        },
        joint,
        joint - float(found.sum()),
    )


def _pair_parts(group: GroupPosterior, weights: FloatArray, spread: FloatArray) -> dict[str, float]:
    """How a group's share divides among its correlations, which are its first terms."""
    parts = np.maximum(weights * (spread @ weights), 0)
    return _fractions(group.parameters, parts[: len(group.parameters)])


def _fractions(names: Iterable[str], parts: FloatArray) -> dict[str, float]:
    return dict(zip(names, (parts / (parts.sum() or 1)).tolist(), strict=True))


def _terms(factors: Mapping[str, Factor], draws: int) -> dict[str, FloatArray]:
    """Each factor's standardised features, then products of the first two, as draws allow."""
    every = {}
    for name, factor in factors.items():
        plain = standardised(factor.features)
        first = plain[:, : 0 if isinstance(factor, GroupPosterior) else 2]
        every[name] = np.hstack(
            [
                plain,
                standardised(
                    (first[:, :, None] * first[:, None])[:, *np.triu_indices(first.shape[1])]
                ),
            ]
        )
    depth = max(terms.shape[1] for terms in every.values())
    while (
        depth > 1
        and sum(min(depth, terms.shape[1]) for terms in every.values())
        * (_DRAWS_A_TERM if depth > 2 else 3)
        > draws
    ):
        depth -= 1
    return {name: terms[:, :depth] for name, terms in every.items()}


def standardised(columns: FloatArray) -> FloatArray:
    spread = columns.std(axis=0)
    return np.asarray((columns - columns.mean(axis=0)) / np.where(spread > 0, spread, 1))
