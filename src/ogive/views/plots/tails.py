"""When a long tail calls for a log axis, and the range and the bins on one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.data.histogram import densities_between
from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.views.plots.layers import Bars, Figure, Range
from ogive.views.plots.scales import evenly, padded_on

_LONG = 15
"""The 99th percentile over the median. An exponential's is 6.6, and a lognormal's e^(2.33 σ)."""


def allows_log(distributions: Sequence[Distribution], sample: Sample | None) -> bool:
    """Whether the data, or without data the curves, are positive amounts. Data may have zeros."""
    if any(found.discrete or isinstance(found, Categories) for found in distributions):
        return False
    if sample:
        if sample.labels or not np.all((sample.values > 0) | sample.recorded_as(0)):
            return False
        least, greatest = _positive_span(sample)
        return least < greatest
    return bool(distributions) and all(found.ppf([0.002])[0] > 0 for found in distributions)


def has_long_tail(distributions: Sequence[Distribution], sample: Sample | None) -> bool:
    """Whether a plain axis would squeeze half of the chance into its first few pixels."""
    if not allows_log(distributions, sample):
        return False
    levels = np.array([0.5, 0.99])
    if sample:
        zeros = zero_share(sample)
        pairs = [sample.quantiles(zeros + (1 - zeros) * levels)]
    else:
        pairs = [found.ppf(levels) for found in distributions]
    return any(far / _LONG > median for median, far in pairs)


def zero_share(sample: Sample) -> float:
    """Of the data, which a log axis has no place for."""
    return float(sample.counts[sample.values <= 0].sum() / sample.size)


def on_best_axis(
    draw: Callable[[bool], Figure], distributions: Sequence[Distribution], sample: Sample | None
) -> Figure:
    """`draw(log)`, with a log axis for a long tail. A plot's menu can switch it."""
    if not allows_log(distributions, sample):
        return draw(False)
    return replace(draw(has_long_tail(distributions, sample)), redrawn=draw)


def log_range(distributions: Sequence[Distribution], sample: Sample | None) -> Range:
    """All of the data or, without any, all but the far tails of each curve."""
    ends = [end for end in _positive_span(sample) if end > 0] if sample else []
    if len(ends) < 2:
        for found in distributions:
            low, first, third, high = found.ppf([0.002, 0.25, 0.75, 0.998]).tolist()
            ends += [max(low, first / 300), first, third, min(high, third * 1e4)]
    ends = [min(max(end, 1e-150), 1e150) for end in ends if end > 0]
    return padded_on(min(ends, default=1.0), max(ends, default=10.0), True)


def _positive_span(sample: Sample) -> Range:
    greatest = sample.span[1]
    return float(sample.values.min(initial=greatest, where=sample.values > 0)), greatest


def log_bars(sample: Sample, bins: int | None) -> Bars:
    """Bins that look equally wide, with heights in chance per decade."""
    positive = sample.values[sample.values > 0]
    if not len(positive):
        return Bars(np.array([1.0, 10.0]), np.zeros(1))
    least = float(positive.min())
    greatest = max(sample.span[1], float(positive.max()))
    count = bins or round(min(max(1.2 * math.sqrt(sample.size), 5), 50))
    edges = evenly(padded_on(least, greatest, True, 1e-6), count + 1, True)
    step = sample.rounding or recording_step(sample.values)
    if step and step < 2 * least:
        # Between values that can be recorded, or the narrow bins would be full and empty by turns.
        steps = np.append(
            np.floor((edges[:-1] - least) / step + 0.5), (greatest - least) / step + 1
        )
        edges = least + step * (np.unique(np.round(steps)) - 0.5)
    chances = densities_between(sample, edges) * np.diff(edges)
    return Bars(edges, chances / np.diff(np.log10(edges)))
