"""A curve beside its data over the range in which they were observed."""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution, weighted_moments

_MOST_STEPS = 400
_TAIL_LEVELS = (np.arange(30) + 0.5) / 30
_CELLS: WeakKeyDictionary[Sample, tuple[FloatArray, FloatArray]] = WeakKeyDictionary()


class ObservedMoments(NamedTuple):
    mean: float
    sd: float
    data_mean: float
    data_sd: float
    standard_error: float
    """Of the data's mean."""


def observed_moments(curve: Distribution, sample: Sample) -> ObservedMoments:
    """Censored, grouped or coarsely rounded data are compared with a curve recorded alike."""
    whole, data = curve.moments(), sample.moments
    widest = float((sample.upper - sample.lower).max())
    counted_exactly = curve.discrete and sample.unrounded().all_exact
    if counted_exactly or widest <= 0.3 * data.sd:
        error = data.sd / math.sqrt(max(sample.size - 1, 1))
        data_mean = data.mean - sample.offset if counted_exactly else data.mean
        return ObservedMoments(whole.mean, whole.sd, data_mean, data.sd, error)
    if sample not in _CELLS:  # every family asks
        _CELLS[sample] = _cells(sample)
    edges, reached = _CELLS[sample]
    middles = np.concatenate([edges[:1], (edges[:-1] + edges[1:]) / 2, edges[-1:]])
    if curve.discrete and not sample.rounding:
        middles = np.append(edges, edges[-1])
    data = weighted_moments(middles, np.diff(reached, prepend=0.0, append=1.0))
    alike = weighted_moments(middles, np.diff(curve.cdf(edges), prepend=0.0, append=1.0))
    if sample.censored.any():
        return ObservedMoments(alike.mean, alike.sd, data.mean, data.sd, _greenwood_error(sample))
    # What lies beyond the outermost intervals counts in full, as nothing was seen there.
    below, above = float(curve.cdf(edges[0])), float(curve.sf(edges[-1]))
    mean = alike.mean
    for share, edge, levels in (
        (below, edges[0], below * _TAIL_LEVELS),
        (above, edges[-1], 1 - above * _TAIL_LEVELS),
    ):
        if share > 1e-9:
            mean += share * float(np.mean(curve.ppf(levels) - edge))
    sd = whole.sd if whole.sd > 1.5 * alike.sd + widest / 2 else alike.sd
    return ObservedMoments(mean, sd, data.mean, data.sd, data.sd / math.sqrt(sample.size))


def _cells(sample: Sample) -> tuple[FloatArray, FloatArray]:
    """Edges that split no step of the empirical CDF, and its value at each."""
    steps = sample.steps.thinned(_MOST_STEPS)
    finite = np.isfinite(steps.left)
    left = np.where(steps.left == steps.right, np.nextafter(steps.left, -np.inf), steps.left)
    ends = sample.extent
    start = min(ends[0], sample.limits[0]) if math.isfinite(sample.limits[0]) else ends[0]
    grid = np.linspace(start if finite.all() else ends[0], ends[1], 200)
    place = np.minimum(np.searchsorted(steps.right, grid), len(left) - 1)
    between = (grid <= left[place]) | (grid > steps.right[place])
    edges = np.unique(np.concatenate([left[finite], steps.right, grid[between]]))
    slack = 1e-6 * sample.rounding
    passed = np.searchsorted(steps.right, edges + slack, side="right")
    return edges, np.append(0.0, steps.after)[passed]


def _greenwood_terms(sample: Sample) -> FloatArray:
    """What each step adds to the variance of the log of the survivors' share."""
    steps = sample.steps
    order = np.argsort(sample.values, kind="stable")
    later = np.append(np.cumsum(sample.counts[order][::-1])[::-1], 0.0)
    at_risk = np.maximum(later[np.searchsorted(sample.values[order], steps.left)], 1.0)
    hazard = steps.masses / np.maximum(1 - steps.before, 1e-12)
    return np.where(hazard < 1 - 1e-9, hazard / np.maximum(1 - hazard, 1e-9) / at_risk, 0.0)


def _greenwood_error(sample: Sample) -> float:
    steps = sample.steps
    widths = np.diff(steps.right, append=max(sample.extent[1], steps.right[-1]))
    areas = np.cumsum(((1 - steps.after) * widths)[::-1])[::-1]
    return math.sqrt(float(areas**2 @ _greenwood_terms(sample)))


def censored_gap(curve: Distribution, sample: Sample) -> float:
    """The largest gap between the CDFs, each divided by how much censoring widens its band.

    Hall and Wellner's (1980) band is Kolmogorov's where nothing is censored.
    """
    steps = sample.steps
    terms = _greenwood_terms(sample)
    widening = (1 - steps.after) * (1 + steps.size * np.cumsum(terms))
    widening = np.maximum.accumulate(np.maximum(widening, 1.0))
    before = curve.cdf(np.nextafter(steps.left, -np.inf))
    gaps = np.maximum(np.abs(before - steps.before), np.abs(curve.cdf(steps.right) - steps.after))
    return float((gaps / widening).max())
