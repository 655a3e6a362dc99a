"""Draws of a correlation from so many rows that no draw can afford to visit them all."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.dependence.rank_likelihood import RankChain
from ogive.core.posterior.chains import CHAINS, Diagnosis, Watch
from ogive.core.posterior.paired.correlations import THINNING, rank_draws
from ogive.core.progress import Progress, portion

MANY_ROWS = 10_000
_KNOTS, _MODES, _BLOCK = 100, 5, 20_000


def compressed_scores(
    scores: Callable[[int, FloatArray], FloatArray],
    rows: FloatArray,
    draws: int,
    progress: Progress,
) -> Callable[[int], FloatArray]:
    """For each draw, a few rows with the cross-products of all the rows' normal scores.

    A column's scores differ from draw to draw by a smooth function of its value. A few principal
    modes span those functions, so only the modes' cross-products need the rows.
    """
    normals = np.linspace(-1, 1, _KNOTS) * special.ndtri(1 - 1 / len(rows))
    knots = np.quantile(rows, special.ndtr(normals), axis=0)
    weights = np.exp(-(normals**2) / 4)
    changes = np.empty((rows.shape[1], draws, _KNOTS))
    for draw in range(draws):
        progress(draw / draws / 2)
        changes[:, draw] = scores(draw, knots).T * weights
    changes -= changes[:, :1].copy()
    modes = np.linalg.svd(changes, full_matrices=False)[2][:, :_MODES]
    loads = np.concatenate([np.ones((len(changes), draws, 1)), changes @ modes.mT], axis=2)
    products = np.zeros((loads[:, 0].size,) * 2)
    for start in range(0, len(rows), _BLOCK):
        progress(0.5 + start / len(rows) / 2)
        block, terms = rows[start : start + _BLOCK], []
        for j, first in enumerate(scores(0, block).T):
            terms += [first, *(np.interp(block[:, j], knots[:, j], m / weights) for m in modes[j])]
        products += (stacked := np.array(terms)) @ stacked.T
    values, vectors = np.linalg.eigh(products)
    root = (vectors * np.sqrt(values.clip(min=0))).T.reshape(len(values), len(loads), -1)
    return lambda draw: floats(np.einsum("rjm,jm->rj", root, loads[:, draw]))


def rank_draws_of_many(
    rows: FloatArray,
    names: Sequence[str],
    size: int,
    rng: np.random.Generator,
    progress: Progress,
    watch: Watch,
    bounds: Bounds | None = None,
    prior: CorrelationPrior | None = None,
) -> tuple[FloatArray, Diagnosis]:
    """The draws of some rows, narrowed to suit them all, and centred by one short chain on all."""
    some = rng.choice(len(rows), MANY_ROWS // 2, replace=False)
    drawn, diagnosis = rank_draws(
        rows[some],
        names,
        size,
        rng,
        portion(progress, 0, 0.3),
        watch,
        bounds and bounds.of_rows(some),
        prior and prior.for_share(len(some) / len(rows)),
    )
    # The chain forgets as fast on all the rows as on some.
    memory = THINNING * CHAINS * diagnosis.steps / diagnosis.effective.min()
    averaged = int(np.clip(2 * memory, 10, 200))
    chain, centre = RankChain(rows, rng, bounds, prior), np.zeros_like(drawn[0])
    for scan in range(3 * averaged):
        progress(0.3 + 0.7 * scan / (3 * averaged))
        centre += chain.run(1)[0] * (scan >= 2 * averaged)
    narrowed = np.sqrt(len(some) / len(rows)) * (drawn - drawn.mean(axis=0))
    return floats(centre / averaged + narrowed), diagnosis
