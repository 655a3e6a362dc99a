"""Each factor's Shapley share of the input variance, from a metamodel of the mean response.

The metamodel is fitted on the joint draws, where regression gives an unread input no weight however
it is correlated with the others. Its parts' variances are those under independently permuted draws,
and an interaction's is divided equally among its factors, so the shares depend on no order.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.posterior.model import Factor, GroupPosterior
from ogive.core.randomness import stream
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.records import Findings
from ogive.core.uncertainty.response import Response, fitted_response
from ogive.core.uncertainty.terms import covariance, values_of

_TRIALS = 300
_BEYOND_NOISE = 2.5
"""Standard errors."""


@dataclass(frozen=True)
class Shares:
    shares: dict[str, float]
    errors: dict[str, float]
    pairs: dict[str, float]
    explained: float
    shared_data: float


def shares_of(
    factors: Mapping[str, Factor], picks: IntArray, cells: Cells, unread: Collection[str] = ()
) -> Shares | None:
    """None while there are too few draws for the factors."""
    names = {place: name for place, name in enumerate(factors) if name not in unread}
    if not names or len(cells.means) < 2 * len(names) + 8:
        return None
    read = {place: factors[name] for place, name in names.items()}
    scale = math.sqrt(cells.between)
    response = fitted_response(read, picks, (cells.means - cells.means.mean()) / scale)
    error = response.error
    variances, trials = _shapley_variances(response, error, list(read))
    together = response.x.T @ response.x / (len(picks) - 1)
    joint = float(response.weights @ together @ response.weights - np.sum(together * error))
    misfit, is_real = _misfit(response, cells)
    missed = misfit / (misfit + max(joint, 0.0)) if misfit else 0.0
    # What could be noise and is also small is nothing; dropping a large one would inflate the rest.
    stray = np.array([_could_be_noise(response, error, place) for place in read])
    shares = _fractions(np.where(stray & (variances < 0.01 * variances.sum()), 0, variances))
    if is_real and not shares.any():
        shares = np.full(len(read), 1 / len(read))
    errors = _errors(shares, trials, missed)
    pairs: dict[str, float] = {}
    for (place, factor), share in zip(read.items(), shares.tolist(), strict=True):
        if isinstance(factor, GroupPosterior):
            pairs |= _pair_shares(factor, response, place, share)
    none = dict.fromkeys(factors, 0.0)
    return Shares(
        none | dict(zip(names.values(), shares.tolist(), strict=True)),
        none | dict(zip(names.values(), errors.tolist(), strict=True)),
        pairs,
        1 - missed if is_real else 1.0,
        (joint - float(variances.sum())) * cells.between,
    )


def contenders(found: Findings) -> list[str]:
    """The factors that may have the greatest share, greatest first. One alone is the culprit.

    They are those whose share is within two standard errors of each of the leader's.
    """
    shares, errors = found.shares, found.share_errors
    if not any(shares.values()):
        return []
    ranked = sorted(shares, key=lambda name: -shares[name])
    floor = shares[ranked[0]] - 2 * errors[ranked[0]]
    possible = (name for name in ranked if shares[name] or errors[name])
    return [name for name in possible if shares[name] + 2 * errors[name] >= floor]


def _shapley_variances(
    response: Response, error: FloatArray, places: list[int]
) -> tuple[FloatArray, FloatArray]:
    """Each factor's, less what estimation noise adds; and as they might have come out, by trial."""
    rng = stream(0, "shares")
    tried = rng.multivariate_normal(
        response.weights, error, _TRIALS, method="eigh", check_valid="ignore"
    )
    parts: dict[frozenset[int], list[int]] = {}
    for index, term in enumerate(response.terms):
        parts.setdefault(frozenset(term), []).append(index)
    draws = len(response.terms[0][places[0]])
    apart = np.column_stack([rng.permutation(draws) for _ in range(max(places) + 1)])
    variances, trials = np.zeros(len(places)), np.zeros((len(places), _TRIALS))
    for members, own in parts.items():
        terms, weights = [response.terms[index] for index in own], response.weights[own]
        spread = covariance(terms)
        bias = np.sum(spread * error[np.ix_(own, own)])
        # The posterior's draws are themselves a sample, which even a perfect fit cannot mend.
        lengths = [len(terms[0].get(place, apart)) for place in range(apart.shape[1])]
        squares = (values_of(terms, apart % lengths) @ weights) ** 2
        doubt = squares.std() / (squares.mean() or 1) / math.sqrt(draws)
        scatter = ((tried[:, own] @ spread) * tried[:, own]).sum(axis=1) - 2 * bias
        rows = [places.index(place) for place in members]
        variances[rows] += (weights @ spread @ weights - bias) / len(rows)
        trials[rows] += scatter * rng.lognormal(0, doubt, _TRIALS) / len(rows)
    return np.maximum(variances, 0), np.maximum(trials, 0)


def _misfit(response: Response, cells: Cells) -> tuple[float, bool]:
    """The residual variance beyond the runs' noise, over the means'; and whether it is real."""
    if not cells.freedom_within:
        return 0.0, False
    freedoms = cells.counts - 1
    within = np.where(freedoms > 0, cells.squares / np.maximum(freedoms, 1), cells.within)
    noises = within / cells.counts / cells.between * (1 - response.leverages)
    excess = float(response.residuals @ response.residuals - noises.sum())
    by_chance = math.sqrt(2 * np.sum(noises**2 * (freedoms + 1) / (freedoms + 2)))
    misfit = excess / response.freedom
    if misfit < 1e-9:
        return 0.0, False
    return misfit, excess > _BEYOND_NOISE * by_chance


def _errors(shares: FloatArray, trials: FloatArray, missed: float) -> FloatArray:
    """What the metamodel `missed` may be divided among the factors in any way."""
    count, totals = len(shares), trials.sum(axis=0)
    tried = np.where(totals > 0, trials / np.maximum(totals, 1e-300), 1 / count)
    anyhow = (count - 1) / (count**2 * (count + 1)) + (shares - 1 / count) ** 2
    return np.asarray(np.sqrt(((tried - shares[:, None]) ** 2).mean(axis=1) + missed**2 * anyhow))


def _could_be_noise(response: Response, error: FloatArray, place: int) -> bool:
    own = [index for index, term in enumerate(response.terms) if place in term]
    weights = response.weights[own]
    ratio = weights @ np.linalg.pinv(error[np.ix_(own, own)], hermitian=True) @ weights / len(own)
    return not special.fdtrc(len(own), response.freedom, ratio) < 0.001


def _pair_shares(
    group: GroupPosterior, response: Response, place: int, share: float
) -> dict[str, float]:
    """How a group's share divides among its correlations, if each is a feature of its own."""
    if group.features.shape[1] < len(group.parameters):
        return {}
    effect = response.main_effect(place)
    pairs = group.features - group.features.mean(axis=0)
    slopes = np.linalg.lstsq(pairs, effect)[0]
    parts = _fractions(np.maximum(slopes * (effect @ pairs), 0))
    return dict(zip(group.parameters, (share * parts).tolist(), strict=True))


def _fractions(parts: FloatArray) -> FloatArray:
    return np.asarray(parts / (parts.sum() or 1))
