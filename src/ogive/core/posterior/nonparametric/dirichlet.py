"""Posteriors that assume no family: the Dirichlet, and its process on a fine partition."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.data.masses import masses_of
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.posterior.nonparametric.open_ends import balanced, open_ends
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.opinions import joined
from ogive.core.posterior.paired.coupling import Shared

BASE_CELLS = 200
_MOST_ATOMS, _MOST_OPEN_ATOMS = 1000, 250
_MOST_TIES = 50


@dataclass(frozen=True)
class Weighing:
    """How the values are given their random weights."""

    discrete: bool
    each: float = 1.0
    """The shape of one observation's gamma weight, which is less the less it tells."""
    is_open: bool = False
    """Whether draws may reach beyond the data."""
    is_closed_list: bool = False
    """Whether the values are classes, of which there are no others."""


def weight_draws(
    sample: Sample | None,
    base: Sample | None,
    weighing: Weighing,
    size: int,
    rng: np.random.Generator,
    shared: Shared | None = None,
) -> WeightDraws:
    """Weights that are `shared` take the place of fresh ones."""
    tied_values = _tied_values(sample)
    if sample:
        sample = _with_masses_as_recorded(sample, tied_values, weighing.discrete)
    whole = joined(sample, base)
    if len(np.unique(whole.values)) < 2:
        raise OgiveError(
            f"Every value is {whole.values[0]:g}, so its shape has no uncertainty to show. "
            "Declare it known."
        )
    most = _MOST_OPEN_ATOMS if weighing.is_open and not weighing.discrete else _MOST_ATOMS
    tops, atoms = _partition(whole, tied_values, most, weighing.discrete)
    seen, censored = _fresh_weights(base, 1.0, tops, size, rng)
    if shared and sample:
        seen += _shared_weights(shared, sample, tops) * (weighing.each / shared[1].each)
    else:
        more = _fresh_weights(sample, weighing.each, tops, size, rng)
        seen, censored = seen + more[0], censored + more[1]
    if (
        weighing.is_open and weighing.is_closed_list
    ):  # Jeffreys' prior, lest a rare class be too sure
        seen += rng.standard_gamma(min(0.5, 2 / len(atoms)) * weighing.each, seen.shape)
    # Gamma variates of a tiny shape can all be 0; the limit is a single value with all the mass.
    empty = np.flatnonzero(seen.sum(axis=1) == 0)
    seen[empty, _cell(tops, rng.choice(whole.values, len(empty), p=whole.weights))] = 1
    tied = np.isin(atoms, tied_values)
    found = WeightDraws(
        worth=whole.size,
        method="a Dirichlet" if weighing.discrete else "a Dirichlet process",
        atoms=atoms,
        masses=seen,
        discrete=weighing.discrete,
        tied=tied,
        edges=_edges(atoms, tied, whole, weighing.is_open),
        labels=whole.labels,
    )
    if sample and weighing.is_open and not weighing.is_closed_list:
        return _opened(found, censored, sample, weighing.each, rng)
    masses = _product_limit(seen, censored, np.zeros(size))
    masses[:, -1] += 1 - masses.sum(axis=1)  # what survives the greatest value is put on it
    return replace(found, masses=np.maximum(masses, 0))


def _opened(
    closed: WeightDraws, censored: FloatArray, sample: Sample, each: float, rng: np.random.Generator
) -> WeightDraws:
    """An imagined observation above outlasts all the others, and one below comes before them."""
    ends, seen = open_ends(sample, closed, rng), closed.masses
    if not censored.any():
        seen = balanced(seen, closed, ends, each)
    weights = {end.side: each * end.chances for end in ends}
    none = np.zeros(len(seen))
    first = np.column_stack([weights.get(-1, none), seen])
    masses = _product_limit(first, np.column_stack([none, censored]), weights.get(1, none))
    chances = {-1: masses[:, 0], 1: np.maximum(1 - masses.sum(axis=1), 0)}
    chances[1] = np.where(chances[1] > 1e-12, chances[1], 0.0)
    if 1 not in weights:
        masses[:, -1] += chances[1]
    return replace(
        closed,
        method=f"{closed.method} with open tails" if ends else closed.method,
        masses=masses[:, 1:],
        ends=tuple(replace(end, chances=chances[end.side]) for end in ends),
    )


def _tied_values(sample: Sample | None) -> FloatArray:
    """The values that stay masses: those beyond chance, and any tie that no rounding explains."""
    if sample is None:
        return np.zeros(0)
    repeated = (sample.exact | sample.recorded_as(0)) & (sample.counts > 1) & (not sample.weighted)
    commonest = np.argsort(-sample.counts[repeated], kind="stable")[:_MOST_TIES]
    ties = sample.values[repeated][commonest] if not sample.rounding else np.zeros(0)
    return np.union1d(ties, masses_of(sample))


def _with_masses_as_recorded(sample: Sample, tied: FloatArray, discrete: bool) -> Sample:
    """A value that was rounded down stands at its interval's middle, but a mass is where it is."""
    if not sample.offset:
        return sample
    exact = np.any([sample.recorded_as(value) for value in tied.tolist()], axis=0) | discrete
    return replace(sample, values=sample.values - sample.offset * exact)


def _fresh_weights(
    part: Sample | None, each: float, tops: FloatArray, size: int, rng: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """By draw and cell, of the values that were seen and of those that were censored."""
    seen, censored = np.zeros((2, size, len(tops)))
    if part is None:
        return seen, censored
    cells = _cell(tops, part.values)
    for total, chosen in ((seen, ~part.censored), (censored, part.censored)):
        if chosen.any():
            shapes = np.bincount(cells[chosen], each * part.counts[chosen], len(tops))
            total += rng.standard_gamma(shapes, total.shape)
    return seen, censored


def _shared_weights(shared: Shared, sample: Sample, tops: FloatArray) -> FloatArray:
    column, rows = shared
    known = np.flatnonzero(~np.isnan(column))
    values = column[known]
    if sample.offset:
        values = np.where(np.isin(values, sample.values), values, values + sample.offset)
    cells = _cell(tops, values)
    return rows.totals(
        sparse.csr_array((np.ones(len(known)), (known, cells)), (len(column), len(tops)))
    )


def _partition(
    whole: Sample, tied: FloatArray, most: int, discrete: bool
) -> tuple[FloatArray, FloatArray]:
    """Each cell's greatest value and its mean. Merging cells leaves a Dirichlet a Dirichlet."""
    distinct = np.unique(whole.values)
    if len(distinct) <= most:
        return distinct, distinct
    spaced = (len(distinct) - 1) * (1 - np.cos(np.linspace(0, np.pi, most))) / 2  # finer in tails
    own = np.searchsorted(distinct, tied).clip(max=len(distinct) - 1)  # a mass is a cell by itself
    places = np.concatenate([spaced.round().astype(int), own, np.maximum(own - 1, 0)])
    places = np.unique(places)
    tops = distinct[places]
    cells = _cell(tops, whole.values)
    means = np.bincount(cells, whole.counts * whole.values) / np.bincount(cells, whole.counts)
    if discrete and whole.whole:
        means = np.round(means)
    return tops, np.where(np.diff(places, prepend=-1) == 1, tops, means)


def _edges(atoms: FloatArray, tied: BoolArray, whole: Sample, is_open: bool) -> FloatArray:
    """Midway between atoms. The outermost have a sliver, or with open ends as much as inwards."""
    inner = (atoms[:-1] + atoms[1:]) / 2
    reach = np.array([inner[0] - atoms[0], atoms[-1] - inner[-1]])
    if is_open:
        room = np.array([atoms[0] - whole.limits[0], whole.limits[1] - atoms[-1]])
        spacing = whole.moments.sd / math.sqrt(len(atoms))
        reach = np.minimum(np.minimum(reach, spacing), np.maximum(room, 0) / 2) * ~tied[[0, -1]]
    else:
        reach = np.zeros(2)
    return np.concatenate([[atoms[0] - reach[0]], inner, [atoms[-1] + reach[1]]])


def _cell(tops: FloatArray, values: FloatArray) -> IntArray:
    return np.minimum(np.searchsorted(tops, values), len(tops) - 1)


def _product_limit(seen: FloatArray, censored: FloatArray, beyond: FloatArray) -> FloatArray:
    """Kaplan and Meier's estimate under gamma weights is the posterior (Lo 1993)."""
    if not censored.any():
        return np.asarray(seen / (seen.sum(axis=1) + beyond)[:, None])
    at_risk = np.cumsum((seen + censored)[:, ::-1], axis=1)[:, ::-1] + beyond[:, None]
    survival = np.cumprod(1 - seen / np.maximum(at_risk, 1e-300), axis=1)
    return np.maximum(-np.diff(survival, axis=1, prepend=1.0), 0)
