"""Draws of a vine's pair copulas, tree by tree, each pair's from its likelihood on a grid."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.partials import Vine, to_partials, tree_edges
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.dependence.vines import Shapes, bicop
from ogive.core.progress import Progress, portion

_MOST_ROWS = 3000
_GREATEST_TAU = 0.995
_SECOND_PARAMETER = {
    "t": ("freedom", np.geomspace(2.2, 46, 12)),
    "two_tailed": ("balance", np.linspace(0.04, 0.96, 12)),
}


@dataclass(frozen=True, eq=False)
class TailDraws:
    vine: Vine
    shapes: tuple[Shapes, ...]
    """For each draw."""


def tail_draws(
    data: FloatArray,
    vine: Vine,
    shapes: Shapes,
    size: int,
    rng: np.random.Generator,
    progress: Progress,
) -> tuple[FloatArray, TailDraws]:
    """Partial correlations and shapes. The prior is flat in Kendall's τ and on the second grid."""
    rows, count = data.shape
    picked = rng.choice(rows, min(rows, _MOST_ROWS), replace=False)
    later = list((scipy.stats.rankdata(data, axis=0) / (rows + 1)).T)
    earlier = list(later)
    partials = np.tile(np.eye(count), (size, 1, 1))
    drawn: list[dict[tuple[int, int], PairShape]] = [{} for _ in range(size)]
    edges = [edge for tree in range(count - 1) for edge in tree_edges(vine, count, tree)]
    for done, (i, j) in enumerate(edges):
        pair = np.asfortranarray(
            np.column_stack([later[j], (later if vine == "C" else earlier)[i]])
        )
        shape = shapes.get((i, j), PairShape())
        share = portion(progress, done / len(edges), (done + 1) / len(edges))
        options, taus, chances = _likelihood_grid(np.asfortranarray(pair[picked]), shape, share)
        option, place = np.unravel_index(
            rng.choice(chances.size, size, p=chances.ravel()), chances.shape
        )
        best, best_place = np.unravel_index(np.argmax(chances), chances.shape)
        centre = float(taus[best_place])
        offsets = taus[place] - centre + rng.uniform(-0.1, 0.1, size) / math.sqrt(len(picked))
        if len(picked) < rows:
            # The picked rows give the spread. Their own peak errs by more than all rows' spread.
            centre = _kendall(pair)
            offsets = (offsets - offsets.mean()) * math.sqrt(len(picked) / rows)
        partials[:, i, j] = partials[:, j, i] = _partial(centre + offsets)
        if shape.family != "normal":
            for own, chosen in zip(drawn, option.tolist(), strict=True):
                own[i, j] = options[chosen]
        if done + 1 < len(edges):
            copula = bicop(options[best], float(_partial(centre)))
            later[j], earlier[i] = floats(copula.hfunc2(pair)), floats(copula.hfunc1(pair))
    return partials, TailDraws(vine, tuple(drawn))


def with_prior(
    partials: FloatArray, rows: int, vine: Vine, prior: CorrelationPrior, rng: np.random.Generator
) -> FloatArray:
    first, second = np.triu_indices(len(prior.base), 1)
    expected, found = to_partials(prior.base, vine)[first, second], partials.copy()
    blended = prior.blended(partials[:, first, second], expected, rows, rng)
    found[:, first, second] = found[:, second, first] = blended
    return found


def _likelihood_grid(
    pair: FloatArray, shape: PairShape, progress: Progress
) -> tuple[list[PairShape], FloatArray, FloatArray]:
    """Shapes, values of τ, and the posterior probability of each shape with each τ."""
    options = [shape]
    if shape.family in _SECOND_PARAMETER:
        name, values = _SECOND_PARAMETER[shape.family]
        options = [replace(shape, **{name: value}) for value in values.tolist()]
    taus = _kendall(pair) + np.linspace(-4, 4, 41) / math.sqrt(len(pair))
    taus = taus[np.abs(taus) <= _GREATEST_TAU]
    heights = np.empty((len(options), len(taus)))
    for option, place in np.ndindex(heights.shape):
        progress(option / len(options))
        heights[option, place] = bicop(options[option], float(_partial(taus[place]))).loglik(pair)
    return options, taus, special.softmax(np.nan_to_num(heights, nan=-1e300))


def _kendall(pair: FloatArray) -> float:
    return float(np.clip(scipy.stats.kendalltau(*pair.T).statistic, -0.99, 0.99))


def _partial(tau: float | FloatArray) -> FloatArray:
    return floats(np.sin(np.pi / 2 * np.clip(tau, -_GREATEST_TAU, _GREATEST_TAU)))
