"""Posteriors that assume no family: the Dirichlet, and its process on a fine partition."""

import numpy as np
from scipy import sparse

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.posterior.draws import WeightDraws
from ogive.core.posterior.opinions import joined
from ogive.core.posterior.paired.coupling import Shared

BASE_CELLS = 200
_MOST_ATOMS = 1000


def weight_draws(
    sample: Sample | None,
    base: Sample | None,
    discrete: bool,
    size: int,
    rng: np.random.Generator,
    shared: Shared | None = None,
) -> WeightDraws:
    """Weights that are `shared` take the place of fresh ones."""
    whole = joined(sample, base)
    if len(np.unique(whole.values)) < 2:
        raise OgiveError(
            f"Every value is {whole.values[0]:g}, so its shape has no uncertainty to show. "
            "Declare it known."
        )
    tops, atoms = _partition(whole)
    seen, censored = np.zeros((2, size, len(atoms)))
    for part in filter(None, (base, None if shared else sample)):
        cells = _cell(tops, part.values)
        for total, chosen in ((seen, ~part.censored), (censored, part.censored)):
            if chosen.any():
                total += rng.standard_gamma(
                    np.bincount(cells[chosen], part.counts[chosen], len(atoms)), total.shape
                )
    if shared:
        column, rows = shared
        known = np.flatnonzero(~np.isnan(column))
        seen += rows.totals(
            sparse.csr_array(
                (np.ones(len(known)), (known, _cell(tops, column[known]))),
                (len(column), len(atoms)),
            )
        )
    # Gamma variates of a tiny shape can all be 0; the limit is a single value with all the mass.
    empty = np.flatnonzero(seen.sum(axis=1) == 0)
    seen[empty, _cell(tops, rng.choice(whole.values, len(empty), p=whole.weights))] = 1
    masses = (
        _product_limit(seen, censored) if censored.any() else seen / seen.sum(axis=1, keepdims=True)
    )
    return WeightDraws(
        worth=whole.size,
        method="a Dirichlet" if discrete else "a Dirichlet process",
        atoms=atoms,
        masses=masses,
        discrete=discrete,
    )


def _partition(whole: Sample) -> tuple[FloatArray, FloatArray]:
    """Each cell's greatest value and its mean. Merging cells leaves a Dirichlet a Dirichlet."""
    tops = np.unique(whole.values)
    if len(tops) <= _MOST_ATOMS:
        return tops, tops
    places = (
        (len(tops) - 1) * (1 - np.cos(np.linspace(0, np.pi, _MOST_ATOMS))) / 2
    )  # finer in tails
    tops = tops[np.unique(places.round().astype(int))]
    cells = _cell(tops, whole.values)
    return tops, np.bincount(cells, whole.counts * whole.values) / np.bincount(cells, whole.counts)


def _cell(tops: FloatArray, values: FloatArray) -> IntArray:
    return np.minimum(np.searchsorted(tops, values), len(tops) - 1)


def _product_limit(seen: FloatArray, censored: FloatArray) -> FloatArray:
    """Kaplan and Meier's estimate under gamma weights is the posterior (Lo 1993).

    What survives the greatest value is put on it.
    """
    at_risk = np.cumsum((seen + censored)[:, ::-1], axis=1)[:, ::-1]
    survival = np.cumprod(1 - seen / np.maximum(at_risk, 1e-300), axis=1)
    survival[:, -1] = 0
    return np.maximum(-np.diff(survival, axis=1, prepend=1.0), 0)
