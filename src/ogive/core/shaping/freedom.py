"""The ways in which a curve's body can give when it is pulled at one place."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.chart import Chart
from ogive.core.distributions.families.discrete import Discrete
from ogive.core.distributions.families.empirical import Empirical
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.families.truncated import Truncated
from ogive.core.distributions.parameters import Role
from ogive.core.shaping.humps import rebalanced
from ogive.core.shaping.pins import spread_of
from ogive.core.shaping.rescaling import stretched

_SHAPING = (Role.SHAPE, Role.REAL, Role.LOCATION, Role.SCALE, Role.PROBABILITY)
_PLACING = (Role.LOW, Role.INSIDE, Role.HIGH)
_BUMP = 0.12
"""How far a pull on a table reaches, in probability."""


@dataclass(frozen=True)
class Freedom:
    """Coordinates of about unit size that are all 0 for the body as it is."""

    size: int
    body: Callable[[FloatArray], Distribution]


@dataclass(frozen=True)
class HumpFreedom(Freedom):
    """Of a mixture: the coordinates of one hump, and last the log of its odds."""

    hump: Freedom
    share: Callable[[FloatArray], float]


def freedom_of(body: Distribution, x: float, held_ends: Collection[str] = ()) -> Freedom:
    if isinstance(body, Pool):
        return _of_nearest_hump(body, x, held_ends)
    if isinstance(body, Truncated):
        inner = freedom_of(body.curve, x, held_ends)
        return Freedom(inner.size, lambda vector: body.changed(curve=inner.body(vector)))
    if isinstance(body, Empirical | Discrete):
        return _of_table(body, x)
    free = [p.name for p in body.declared() if p.role in _SHAPING]
    if free:
        return _of_parameters(body, free)
    free = [p.name for p in body.declared() if p.role in _PLACING and p.name not in held_ends]
    if body.peak() is None and "mode" in free:  # a right triangle stays one
        free.remove("mode")
    return _of_corners(body, free) if free else _of_place_and_width(body)


def _of_parameters(body: Distribution, free: list[str]) -> Freedom:
    """Where a family has shapes, its ends stay: they have handles of their own."""
    median = float(body.ppf(0.5))
    chart = Chart(type(body), body.parameters, free, (median, median), spread_of(body))
    start = chart.encode(body.parameters)
    # A narrow curve far from 0 is thrown off by the least change of its scale.
    x = body.ppf([0.25, 0.75])
    moves = [chart.decode(start + step).cdf(x) - body.cdf(x) for step in 1e-7 * np.eye(len(free))]
    units = 1 / np.maximum(np.abs(moves).max(axis=1) * 1e7, 1.0)
    return Freedom(len(free), lambda vector: chart.decode(start + units * vector))


def _of_corners(body: Distribution, free: list[str]) -> Freedom:
    """A uniform's or a triangle's. The mode keeps its share of the way between the ends."""
    spread, (low, high) = spread_of(body), body.support

    def moved(vector: FloatArray) -> Distribution:
        values = body.parameters
        for name, step in zip(free, vector.tolist(), strict=True):
            values[name] += spread * step
        if "mode" in values:
            share = (values["mode"] - low) / (high - low)
            values["mode"] = float(np.interp(share, [0, 1], [values["low"], values["high"]]))
        return body.changed(**values)

    return Freedom(len(free), moved)


def _of_place_and_width(body: Distribution) -> Freedom:
    median, spread = float(body.ppf(0.5)), spread_of(body)

    def moved(vector: FloatArray) -> Distribution:
        factor = math.exp(vector[1])
        return stretched(body, median * (1 - factor) + spread * float(vector[0]), factor)

    return Freedom(0, lambda _: body) if body.discrete else Freedom(2, moved)


def _of_nearest_hump(pool: Pool, x: float, held_ends: Collection[str]) -> Freedom:
    """The hump that has most of the density at x gives, and so does its share."""
    curves = [part for part, _ in pool.parts]
    shares = [share for _, share in pool.parts]
    heights = [share * float(part.pdf(x)) for part, share in pool.parts]
    if not max(heights) > 0:
        heights = [-abs(float(part.ppf(0.5)) - x) for part in curves]
    index = int(np.argmax(heights))
    inner = freedom_of(curves[index], x, held_ends)
    odds = shares[index] / max(1 - shares[index], 1e-12)

    def share(vector: FloatArray) -> float:
        new_odds = odds * math.exp(vector[-1])
        return new_odds / (1 + new_odds)

    def body(vector: FloatArray) -> Distribution:
        parts = (*curves[:index], inner.body(vector[:-1]), *curves[index + 1 :])
        return Pool(parts, rebalanced(shares, index, share(vector)))

    return HumpFreedom(inner.size + 1, body, inner, share)


def _of_table(table: Empirical | Discrete, x: float) -> Freedom:
    """The values stay, and their chances are tilted: near x, and broadly for the pins' sake."""
    if isinstance(table, Empirical):
        values, reached = np.array(table.values), np.array(table.cumulative)
        masses, levels = np.diff(reached), (reached[:-1] + reached[1:]) / 2
        near = (levels - float(table.cdf(x))) / _BUMP
        bump = np.exp(-near * near / 2)
        local = [bump, near * bump]
    else:
        values, masses = np.array(table.values), np.array(table.probabilities)
        levels = table.cdf(values) - masses / 2
        nearest = int(np.argmin(np.abs(values - x)))
        after = np.where(values > values[nearest], values, np.inf)
        local = [values == values[nearest], values == after.min()]
    tilts = np.column_stack([*local, 2 * levels - 1, (2 * levels - 1) ** 2]).astype(np.float64)

    def body(vector: FloatArray) -> Distribution:
        chances = masses * np.exp(tilts @ vector)
        if isinstance(table, Discrete):
            return Discrete(table.values, tuple((chances / chances.sum()).tolist()))
        totals = np.cumsum(chances)
        return Empirical(table.values, (0.0, *(totals / totals[-1]).tolist()))

    return Freedom(tilts.shape[1], body)
