"""Making the draws of columns that share rows err together, as their estimates do.

Each draw gives every row one random weight, shared by all columns. Draws that were made exactly and
independently are then put in the order of the weighted estimates, which leaves each marginal
posterior as it was.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.posterior.composed import ComposedDraws
from ogive.core.posterior.draws import AveragedDraws, Draws, ParameterDraws
from ogive.core.posterior.evidence import Evidence
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.paired.censoring import log_likelihoods, pulls_on_mean
from ogive.core.progress import Progress

_MOST_WEIGHTS = 2000
_PROBES = 30
_LEAST_OWN = 0.05
_LEAST_FIDELITY = 0.7
"""Below this, making up for a loose pairing would mostly magnify noise."""


@dataclass(frozen=True, eq=False)
class RowWeights:
    """Many rows are dealt at random into bundles that share a weight, which keeps the variances."""

    weights: FloatArray
    bundles: IntArray
    each: float = 1.0
    """A weight's mean, which is what one row counts for."""

    @classmethod
    def drawn(
        cls, draws: int, rows: int, rng: np.random.Generator, each: float = 1.0
    ) -> "RowWeights":
        count = min(rows, _MOST_WEIGHTS)
        return cls(rng.standard_gamma(each, (draws, count)), rng.permutation(rows) % count, each)

    @classmethod
    def of_blocks(cls, draws: int, blocks: IntArray, rng: np.random.Generator) -> "RowWeights":
        """The rows of a day or batch share a weight, which varies enough to allow for few days."""
        count = min(int(blocks.max()) + 1, _MOST_WEIGHTS)
        shape = Evidence.of_independent(count).concentration / count
        each = shape * count / len(blocks)
        weights = rng.standard_gamma(shape, (draws, count)) * (each / shape)
        return cls(np.maximum(weights, 1e-200), blocks % count, each)

    def totals(self, terms: Any) -> FloatArray:
        """Each draw's weighted sums of `terms`, which has a row for each row and may be sparse."""
        rows = len(self.bundles)
        sums: Any = sparse.csr_array((np.ones(rows), (self.bundles, np.arange(rows)))) @ terms
        return floats(self.weights @ (sums if isinstance(sums, np.ndarray) else sums.toarray()))


Shared = tuple[FloatArray, RowWeights]
"""A column, with its rows' weights."""
Intervals = tuple[FloatArray, FloatArray]
"""The lower and upper ends of a censored or grouped column's cells."""


def coupled(
    marginals: Mapping[str, Draws],
    columns: Mapping[str, Shared],
    progress: Progress,
    intervals: Mapping[str, Intervals],
) -> dict[str, Draws]:
    """These columns' marginals, reordered. A Dirichlet of exact values has the weights already."""
    parts = [(name, part) for name in columns for part in _parametric_parts(marginals.get(name))]
    found: dict[str, Draws] = {
        name: _ordered_by_mean(draws, *columns[name])
        for name in columns
        if isinstance(draws := marginals.get(name), ComposedDraws)
    }
    for name, (_, upper) in intervals.items():
        if name in columns and isinstance(draws := marginals.get(name), WeightDraws):
            found[name] = _ordered_by_censored_mean(draws, *columns[name], upper)
    if not parts:
        return found
    places, goals = [], []
    for index, (name, part) in enumerate(parts):
        progress(index / len(parts))
        places.append(_whitened(part.features[:, : len(part.target.chart.free)]))
        goals.append(_goals(part, places[-1], *columns[name], intervals.get(name)))
    aims = _overshot(places, goals, [name for name, _ in parts])
    for (name, part), place, aim in zip(parts, places, aims, strict=True):
        progress(1)
        whole = found.get(name, marginals[name])
        moved = part.reordered(pairing(place, aim))
        found[name] = (
            replace(whole, parts={**whole.parts, part.target.template.family: moved})
            if isinstance(whole, AveragedDraws)
            else moved
        )
    return found


def _ordered_by_mean(draws: ComposedDraws, column: FloatArray, rows: RowWeights) -> ComposedDraws:
    pulls = np.nan_to_num(column - np.nanmean(column))[:, None]
    return draws.reordered(pairing(draws.features[:, :1], rows.totals(pulls)))


def _ordered_by_censored_mean(
    draws: WeightDraws, column: FloatArray, rows: RowWeights, upper: FloatArray
) -> WeightDraws:
    order = pairing(draws.features[:, :1], rows.totals(pulls_on_mean(column, upper)[:, None]))
    ends = (replace(e, chances=e.chances[order], scales=e.scales[order]) for e in draws.ends)
    return replace(draws, masses=draws.masses[order], ends=tuple(ends))


def _parametric_parts(draws: Draws | None) -> list[ParameterDraws]:
    if isinstance(draws, AveragedDraws):
        return list(draws.parts.values())
    return [draws] if isinstance(draws, ParameterDraws) else []


def _goals(
    draws: ParameterDraws,
    places: FloatArray,
    column: FloatArray,
    rows: RowWeights,
    intervals: Intervals | None,
) -> FloatArray:
    """A row's pull on the estimate is its score, from regressing its likelihood on some draws."""
    known = ~np.isnan(column)
    central = np.argsort((places**2).sum(axis=1))[: max(len(places) // 3, _PROBES)]
    probes = central[:: max(1, len(central) // _PROBES)]
    fitting = np.linalg.pinv(np.column_stack([places[probes], np.ones(len(probes))]))[:-1]
    lower, upper = (ends[known] for ends in intervals or (column, column))
    slopes = np.zeros((places.shape[1], np.count_nonzero(known)))
    with np.errstate(invalid="ignore"):
        for probe, weights in zip(probes, fitting.T, strict=True):  # one at a time, for memory
            slopes += np.outer(weights, log_likelihoods(draws.member(probe), lower, upper))
    pulls = np.zeros((len(column), places.shape[1]))
    pulls[known] = np.where(np.isfinite(slopes).all(axis=0), slopes, 0).T
    pulls[known] -= pulls[known].mean(axis=0)
    # What no row pulls on, such as an opinion's share or a uniform's ends, keeps its own order.
    own = math.sqrt(max(1 - known.sum() / draws.worth, _LEAST_OWN**2))
    return _whitened(rows.totals(pulls) / rows.weights.std() + own * places)


def _overshot(
    places: Sequence[FloatArray], goals: Sequence[FloatArray], inputs: Sequence[str]
) -> list[FloatArray]:
    """Goals that are more correlated between inputs, by as much as pairing will take away.

    A draw lands only near its goal. The misses of two inputs are independent, so their correlation
    shrinks by the product of their fidelities, which a trial pairing measures.
    """
    fidelity = np.concatenate(
        [
            (place[pairing(place, goal)] * goal).mean(axis=0)
            for place, goal in zip(places, goals, strict=True)
        ]
    ).clip(min=_LEAST_FIDELITY)
    widths, joined = [goal.shape[1] for goal in goals], np.hstack(goals)
    owners, wanted = np.repeat(inputs, widths), joined.T @ joined / len(joined)
    raised = np.where(owners[:, None] == owners, wanted, wanted / np.outer(fidelity, fidelity))
    aims = joined @ (_power(wanted, -0.5) @ _power(raised, 0.5))
    return np.hsplit(aims, np.cumsum(widths)[:-1])


def _power(matrix: FloatArray, exponent: float) -> FloatArray:
    """Of the nearest positive definite matrix to a symmetric one."""
    values, vectors = np.linalg.eigh(matrix)
    return floats(vectors * np.maximum(values, 1e-9) ** exponent @ vectors.T)


def correlation_order(correlations: FloatArray, scores: FloatArray, rows: RowWeights) -> IntArray:
    """Pairs each correlation if there are up to three, and otherwise their average."""
    first, second = np.triu_indices(scores.shape[1], 1)
    z, mean = np.nan_to_num(scores), correlations.mean(axis=0)
    drawn = correlations[:, first, second]
    if len(first) <= 3:
        pulls = (
            z[:, first] * z[:, second]
            - mean[first, second] * (z[:, first] ** 2 + z[:, second] ** 2) / 2
        )
    else:
        pulls = (z.sum(axis=1) ** 2 - z**2 @ mean.sum(axis=0))[:, None]
        drawn = drawn.mean(axis=1, keepdims=True)
    return pairing(drawn, rows.totals(pulls - pulls.mean(axis=0)))


def pairing(points: FloatArray, goals: FloatArray) -> IntArray:
    """The order that puts each point beside a like goal, by halving both clouds axis after axis."""
    order = np.empty(len(points), dtype=np.int64)
    order[_halved(_whitened(goals))] = _halved(_whitened(points))
    return order


def _halved(points: FloatArray) -> IntArray:
    count, axes = points.shape
    order = np.arange(count)
    for level in range(1 if axes == 1 else count.bit_length()):
        cells = np.arange(count) * 2**level // count
        order = order[np.lexsort((points[order, level % axes], cells))]
    return order


def _whitened(points: FloatArray) -> FloatArray:
    """By Gram and Schmidt, so that like axes of two clouds stay alike."""
    centred = points - points.mean(axis=0)
    basis, triangle = np.linalg.qr(centred)
    return floats(basis * np.where(np.diag(triangle) < 0, -1, 1) * np.sqrt(len(points)))
