"""Draws of a vine's pair copulas, tree by tree, each pair's from its likelihood on a grid."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special, stats

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.partials import Vine, tree_edges
from ogive.core.dependence.vines import Shapes, bicop
from ogive.core.progress import Progress

_MOST_ROWS = 3000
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
    rows = rng.choice(data, min(len(data), _MOST_ROWS), replace=False)
    count, weight = rows.shape[1], len(data) / len(rows)
    later = list((stats.rankdata(rows, axis=0) / (len(rows) + 1)).T)
    earlier = list(later)
    partials = np.tile(np.eye(count), (size, 1, 1))
    drawn: list[dict[tuple[int, int], PairShape]] = [{} for _ in range(size)]
    edges = [edge for tree in range(count - 1) for edge in tree_edges(vine, count, tree)]
    for done, (i, j) in enumerate(edges):
        pair = np.asfortranarray(
            np.column_stack([later[j], (later if vine == "C" else earlier)[i]])
        )
        shape = shapes.get((i, j), PairShape())
        name, values = _SECOND_PARAMETER.get(shape.family, ("freedom", np.array([shape.freedom])))
        options = [replace(shape, **{name: value}) for value in values.tolist()]
        taus = float(stats.kendalltau(*pair.T).statistic) + np.linspace(-4, 4, 41) / math.sqrt(
            len(data)
        )
        taus = taus[np.abs(taus) < 0.995] if np.abs(taus).min() < 0.99 else np.sign(taus[:1]) * 0.99
        heights = np.empty((len(options), len(taus)))
        for place in np.ndindex(heights.shape):
            progress(done / len(edges))
            heights[place] = bicop(options[place[0]], _partial(float(taus[place[1]]))).loglik(pair)
        chances = special.softmax(weight * np.nan_to_num(heights, nan=-1e300).ravel())
        option, place_of_tau = np.divmod(rng.choice(len(chances), size, p=chances), len(taus))
        tau = taus[place_of_tau] + rng.uniform(-0.1, 0.1, size) / math.sqrt(len(data))
        partials[:, i, j] = partials[:, j, i] = np.sin(np.pi / 2 * np.clip(tau, -0.995, 0.995))
        if shape.family != "normal":
            for own, chosen in zip(drawn, option.tolist(), strict=True):
                own[i, j] = options[chosen]
        best, best_tau = divmod(int(np.argmax(chances)), len(taus))
        copula = bicop(options[best], _partial(taus[best_tau]))
        later[j], earlier[i] = floats(copula.hfunc2(pair)), floats(copula.hfunc1(pair))
    return partials, TailDraws(vine, tuple(drawn))


def _partial(tau: float) -> float:
    return math.sin(math.pi * tau / 2)
