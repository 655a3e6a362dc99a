"""What pairing needs to know of a column whose cells are censored or grouped."""

from collections.abc import Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.dependence.bounds import Bounds
from ogive.core.distributions.base import Distribution


def tallied_bounds(rows: FloatArray, samples: Sequence[Sample | None]) -> Bounds | None:
    """Where only the samples say how many of each value are censored: the first so many rows."""
    upper = rows.copy()
    for j, sample in enumerate(samples):
        if sample is not None:
            stops = (sample.values - sample.offset)[sample.censored]
            for stop, count in zip(stops, sample.counts[sample.censored], strict=True):
                upper[np.flatnonzero(np.isclose(rows[:, j], stop, 1e-12, 0))[: int(count)], j] = (
                    np.inf
                )
    return Bounds(rows, upper) if np.isinf(upper).any() else None


def log_likelihoods(curve: Distribution, lower: FloatArray, upper: FloatArray) -> FloatArray:
    found, vague = np.array(curve.logpdf(lower)), lower < upper
    with np.errstate(divide="ignore"):
        found[vague] = np.log(curve.sf(lower[vague]) - curve.sf(upper[vague]))
    return found


def pulls_on_mean(values: FloatArray, upper: FloatArray) -> FloatArray:
    """Each row's influence on the area under Kaplan and Meier's curve. An empty cell has none."""
    known = ~np.isnan(values)
    times, places, counts = np.unique(values[known], return_inverse=True, return_counts=True)
    ended = np.isfinite(upper[known])
    at_risk = np.cumsum(counts[::-1])[::-1]
    hazards = np.bincount(places, ended, len(times)) / at_risk
    areas = np.cumprod(1 - hazards) * np.diff(times, append=times[-1])
    stakes = np.cumsum(areas[::-1])[::-1] / np.maximum(at_risk * (1 - hazards), 1)
    pulls = np.zeros(len(values))
    pulls[known] = np.cumsum(stakes * hazards)[places] - ended * stakes[places]
    return pulls
