"""Making the draws of columns that share rows err together, as their estimates do.

Each draw gives every row one random weight, shared by all columns. Draws that were made exactly and
independently are then put in the order of the weighted estimates, which leaves each marginal
posterior as it was.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.posterior.draws import ParameterDraws

_MOST_WEIGHTS = 2000
_PROBES = 30


@dataclass(frozen=True, eq=False)
class RowWeights:
    """Many rows are dealt at random into bundles that share a weight, which keeps the variances."""

    weights: FloatArray
    bundles: IntArray

    @classmethod
    def drawn(cls, draws: int, rows: int, rng: np.random.Generator) -> "RowWeights":
        count = min(rows, _MOST_WEIGHTS)
        return cls(rng.standard_exponential((draws, count)), rng.permutation(rows) % count)

    def totals(self, terms: Any) -> FloatArray:
        """Each draw's weighted sums of `terms`, which has a row for each row and may be sparse."""
        rows = len(self.bundles)
        sums: Any = sparse.csr_array((np.ones(rows), (self.bundles, np.arange(rows)))) @ terms
        return floats(self.weights @ (sums if isinstance(sums, np.ndarray) else sums.toarray()))


def coupled(draws: ParameterDraws, column: FloatArray, rows: RowWeights) -> ParameterDraws:
    """A row's pull on the estimate is its score, from regressing its likelihood on some draws."""
    known, places = ~np.isnan(column), draws.coordinates
    central = np.argsort((_whitened(places) ** 2).sum(axis=1))[: max(len(places) // 3, _PROBES)]
    probes = central[:: max(1, len(central) // _PROBES)]
    logs = np.array([draws.member(k).logpdf(column[known]) for k in probes])
    logs[:, ~np.isfinite(logs).all(axis=0)] = 0
    places = _whitened(places)
    design = np.column_stack([places[probes], np.ones(len(probes))])
    pulls = np.zeros((len(column), places.shape[1]))
    pulls[known] = (np.linalg.pinv(design) @ logs)[:-1].T
    pulls[known] -= pulls[known].mean(axis=0)
    return draws.reordered(pairing(places, rows.totals(pulls)))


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
        pulls, drawn = (
            (z.sum(axis=1) ** 2 - z**2 @ mean.sum(axis=0))[:, None],
            drawn.mean(axis=1, keepdims=True),
        )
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
