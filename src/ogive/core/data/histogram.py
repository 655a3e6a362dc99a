"""Histograms whose bins respect how the data were recorded."""

import math
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample


class Histogram(NamedTuple):
    edges: FloatArray
    densities: FloatArray


def bulk(sample: Sample) -> tuple[float, float]:
    """The data's range, less any tail so long that it would squash the rest into one bar."""
    least, greatest = sample.span
    if least == greatest:
        return least - 1, greatest + 1
    first, median, third = sample.quantiles([0.02, 0.5, 0.97])
    reach = 12 * sample.spread
    return max(least, min(first, median - reach)), min(greatest, max(third, median + reach))


def histogram(sample: Sample, bins: int | None = None) -> Histogram:
    """About `bins` bins over the bulk of the data. Grouped data keep their own."""
    steps = sample.steps
    finite = np.isfinite(steps.left)
    left, right = steps.left[finite], steps.right[finite]
    if bins is None and not sample.rounding and 0 < len(left) <= 200 and (left < right).all():
        edges = np.unique([left, right])
    else:
        edges = _edges(sample, bins or automatic_bins(sample))
    return Histogram(edges, densities_between(sample, edges))


def densities_between(sample: Sample, edges: FloatArray) -> FloatArray:
    steps = sample.steps
    finite = np.isfinite(steps.left)
    left, right = steps.left[finite], steps.right[finite]
    if not len(left):
        return np.zeros(len(edges) - 1)
    knots = np.maximum.accumulate(np.column_stack([left, right]).ravel())
    reached = np.interp(edges, knots, np.column_stack([steps.before, steps.after])[finite].ravel())
    reached[edges <= knots[0]] = steps.before[finite][0]
    return np.diff(reached) / np.diff(edges)


def automatic_bins(sample: Sample) -> int:
    """Freedman and Diaconis's rule, but never fewer than √n, which would hide a second hump."""
    low, high = bulk(sample)
    size = float(sample.counts[~sample.censored].sum()) or 1.0
    width = 2.7 * (sample.spread or 1) / size ** (1 / 3)
    return round(min(max((high - low) / width, 1.2 * math.sqrt(size), 5), 60))


def _edges(sample: Sample, bins: int) -> FloatArray:
    low, high = bulk(sample)
    step = sample.rounding or recording_step(sample.values)
    if not step or (high - low) / step > 1e4 * bins:
        return np.linspace(low, high, bins + 1)
    # Whole numbers of steps, or some bins would hold more possible values than others.
    width = step * max(1, round((high - low + step) / bins / step))
    start = sample.span[0] + step * (math.floor((low - sample.span[0]) / step) - 0.5)
    return start + width * np.arange(math.floor((high - start) / width) + 2)
