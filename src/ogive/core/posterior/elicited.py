"""Posteriors that experts give in place of data."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.discrete import Discrete
from ogive.core.distributions.families.pool import Pool
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.draws import Draws


@dataclass(frozen=True, eq=False, kw_only=True)
class ExpertDraws(Draws):
    """Each draw is one expert's curve."""

    curves: tuple[Distribution, ...]
    chosen: IntArray

    def member(self, draw: int) -> Distribution:
        return self.curves[int(self.chosen[draw])]

    @cached_property
    def parameters(self) -> dict[str, FloatArray]:
        table = np.array([curve.ppf([0.5, 0.9]) for curve in self.curves])[self.chosen]
        return {"median": table[:, 0], "90th percentile": table[:, 1]}


@dataclass(frozen=True, eq=False, kw_only=True)
class NumberDraws(Draws):
    """Each draw is one number, which every case of a run then has."""

    values: FloatArray

    def member(self, draw: int) -> Distribution:
        return Discrete((float(self.values[draw]),), (1.0,))

    @property
    def parameters(self) -> dict[str, FloatArray]:
        return {"value": self.values}


@dataclass(frozen=True, eq=False, kw_only=True)
class ShareDraws(Draws):
    labels: tuple[str, ...]
    shares: FloatArray

    def member(self, draw: int) -> Distribution:
        return Categories(self.labels, tuple(self.shares[draw].tolist()))

    @property
    def parameters(self) -> dict[str, FloatArray]:
        return dict(zip(self.labels, self.shares.T, strict=True))

    @property
    def features(self) -> FloatArray:
        return self.shares[:, :-1]  # the last follows from the rest


def elicited_kinds(curve: Distribution, belief: Belief) -> list[str]:
    """Those that still hold: a curve that was replaced is no longer the experts'."""
    if not belief.weights:
        return []
    if isinstance(curve, Categories):
        means = mean_shares(belief.dirichlets, belief.weights) if belief.dirichlets else ()
        is_theirs = len(means) == len(curve.labels) and np.allclose(means, curve.probabilities)
        return ["shares"] if is_theirs else []
    if isinstance(curve, Pool) and len(curve.weights) > 1 and curve.weights == belief.weights:
        return ["experts", "unknown"]
    return ["unknown"]


def mean_shares(
    dirichlets: tuple[tuple[float, ...], ...], weights: tuple[float, ...]
) -> tuple[float, ...]:
    alphas = np.array(dirichlets)
    return tuple(np.average(alphas / alphas.sum(axis=1)[:, None], 0, weights).tolist())


def elicited_draws(
    kind: str, curve: Distribution, belief: Belief, size: int, rng: np.random.Generator
) -> Draws:
    if kind == "unknown":
        return NumberDraws(worth=1, method="the experts’ curve", values=curve.sample(size, rng))
    weights = np.array(belief.weights) / sum(belief.weights)
    chosen = rng.choice(len(weights), size, p=weights)
    if isinstance(curve, Pool):
        method = "one expert’s curve a draw"
        return ExpertDraws(worth=1, method=method, curves=curve.components, chosen=chosen)
    assert isinstance(curve, Categories)
    return ShareDraws(
        worth=float(weights @ np.sum(belief.dirichlets, axis=1)),
        method="the experts’ Dirichlets",
        labels=curve.labels,
        shares=np.array([rng.dirichlet(belief.dirichlets[expert]) for expert in chosen]),
    )
