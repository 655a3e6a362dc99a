"""Draws that assume no family: random weights on the values seen, and tails beyond them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, floats
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.discrete import Discrete
from ogive.core.distributions.families.empirical import Empirical
from ogive.core.distributions.families.pool import with_masses
from ogive.core.posterior.draws import Draws

# An exponential with mean 1, in flat pieces.
_TAIL_KNOTS = np.array([0, 0.3, 0.7, 1.2, 1.9, 2.9, 4.3, 6.5])
_TAIL_CHANCES = np.diff(np.expm1(-_TAIL_KNOTS)) / np.expm1(-_TAIL_KNOTS[-1])


@dataclass(frozen=True, eq=False)
class OpenEnd:
    """What each draw puts beyond the outermost value on one side."""

    side: int
    """1 above, and −1 below."""
    start: float
    room: float
    """From there to the input's limit."""
    chances: FloatArray
    scales: FloatArray

    @cached_property
    def knots(self) -> FloatArray:
        """For each draw, outwards. Near a limit the tail bends towards it."""
        reach = self.scales[:, None] * _TAIL_KNOTS
        if np.isfinite(self.room):
            reach = self.room * -np.expm1(-reach / self.room)
        return floats(self.start + self.side * reach)

    def points(self, discrete: bool) -> FloatArray:
        """For each draw, the middle of each piece, or the whole number past it."""
        middles = (self.knots[:, :-1] + self.knots[:, 1:]) / 2
        if not discrete:
            return middles
        steps = np.minimum(np.ceil(np.abs(middles - self.start)), np.floor(self.room))
        return floats(self.start + self.side * steps)

    def means(self, discrete: bool) -> FloatArray:
        return floats(self.points(discrete) @ _TAIL_CHANCES)


@dataclass(frozen=True, eq=False, kw_only=True)
class WeightDraws(Draws):
    """An atom that is not `tied` is spread over its cell, in two flat pieces that keep its mean."""

    atoms: FloatArray
    masses: FloatArray
    """By draw and atom. With the open ends' chances, each row sums to 1."""
    discrete: bool
    tied: BoolArray
    edges: FloatArray
    """Of the atoms' cells."""
    ends: tuple[OpenEnd, ...] = ()
    labels: tuple[str, ...] = ()

    @cached_property
    def parameters(self) -> dict[str, FloatArray]:
        if self.labels:
            return {self.labels[int(a) - 1]: self.masses[:, i] for i, a in enumerate(self.atoms)}
        centre, first, second = self._moments
        return {"mean": centre + first, "sd": np.sqrt(np.maximum(second - first**2, 0))}

    @cached_property
    def features(self) -> FloatArray:
        """Moments, the tails' weights and smooth trends along the ranks: a response is linear in
        them.
        """
        usual = self.masses.mean(axis=0)
        if self.labels:
            return self.masses[:, np.argsort(-usual)[: min(len(usual) - 1, 10)]]
        ranks = (2 * np.cumsum(usual) - usual) / usual.sum() - 1
        trends = self.masses @ np.polynomial.legendre.legvander(ranks, 6)[:, 1:]
        tails = []
        for side in (1, -1) if self.ends and len(usual) > 20 else ():
            outer = self.masses @ (side * ranks > 0.92)
            tails.append(outer + sum(end.chances for end in self.ends if end.side == side))
        found = np.column_stack([*self._moments[1:], *tails, trends])
        return floats(found[:, : max(len(self.atoms) - 1 + len(self.ends), 1)])

    def member(self, draw: int) -> Distribution:
        masses = self.masses[draw]
        if self.labels:
            chances = np.bincount(self.atoms.astype(int) - 1, masses, len(self.labels))
            return Categories(self.labels, tuple(chances.tolist()))
        if self.discrete:
            return self._table(draw)
        x, pieces = self._pieces(draw)
        if not pieces.sum() > 1e-12:
            return self._table(draw)
        reached = np.cumsum(pieces)
        rest = Empirical.through(x, np.concatenate([[0.0], reached / reached[-1]]))
        tied = zip(self.atoms[self.tied].tolist(), masses[self.tied].tolist(), strict=True)
        return with_masses(dict(tied), rest)

    @cached_property
    def _moments(self) -> tuple[float, FloatArray, FloatArray]:
        """A centre, and each draw's first two moments about it."""
        centre = float(self.masses.mean(axis=0) @ self.atoms)
        first, second = (self.masses @ (self.atoms - centre) ** power for power in (1, 2))
        for end in self.ends:
            offsets = end.points(self.discrete) - centre
            first = first + end.chances * (offsets @ _TAIL_CHANCES)
            second = second + end.chances * (offsets**2 @ _TAIL_CHANCES)
        return centre, first, second

    def _table(self, draw: int) -> Discrete:
        values, masses = [self.atoms], [self.masses[draw]]
        for end in self.ends:
            if end.chances[draw]:
                values.append(self._points[end.side][draw])
                masses.append(end.chances[draw] * _TAIL_CHANCES)
        distinct, places = np.unique(np.concatenate(values), return_inverse=True)
        chances = np.bincount(places, np.concatenate(masses))
        return Discrete(tuple(distinct.tolist()), tuple(chances.tolist()))

    @cached_property
    def _points(self) -> dict[int, FloatArray]:
        return {end.side: end.points(self.discrete) for end in self.ends}

    @cached_property
    def _cells(self) -> tuple[FloatArray, FloatArray]:
        """The knots of all cells, and the share of each piece in its atom's mass."""
        starts, stops = self.edges[:-1], self.edges[1:]
        below = np.clip((stops - self.atoms) / (stops - starts), 1e-6, 1 - 1e-6)
        knots = np.column_stack([starts, stops - below * (stops - starts)])
        shares = np.column_stack([below, 1 - below]) * ~self.tied[:, None]
        return np.append(knots, stops[-1]), shares

    def _pieces(self, draw: int) -> tuple[FloatArray, FloatArray]:
        """The knots of what is spread, and the mass between each two."""
        x, shares = self._cells
        pieces = (shares * self.masses[draw, :, None]).ravel()
        for end in self.ends:
            if not (chance := end.chances[draw]):
                continue
            knots, chances = end.knots[draw], chance * _TAIL_CHANCES
            if end.side > 0:
                x, pieces = np.append(x, knots), np.concatenate([pieces, [0.0], chances])
            else:
                x = np.append(knots[::-1], x)
                pieces = np.concatenate([chances[::-1], [0.0], pieces])
        # A tail starts on the last edge, and values a few bits apart leave no room for a piece.
        kept = np.flatnonzero(np.append(True, np.diff(np.maximum.accumulate(x)) > 0))
        return x[kept], np.add.reduceat(pieces, kept[:-1]) if len(kept) > 1 else np.zeros(0)
