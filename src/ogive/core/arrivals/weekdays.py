"""Borrowing the shape of the day among the days of a cycle.

A few weeks leave each hour's rate noisy, and noise in a rate makes queues longer. So each day is
drawn towards the days' common shape, as far as their differences could be chance.
"""

import numpy as np

from ogive.core.arrays import FloatArray, floats

_FEWEST_FREEDOMS = 12
_DOUBT = 0.5
"""Standard errors that are added to the days' differences, lest real ones be smoothed away."""


def with_shared_shape(
    drawn: FloatArray, counts: FloatArray, exposure: FloatArray, edges: FloatArray, day: float
) -> FloatArray:
    """`drawn` has each interval's rate by draw, from its own count. Days keep their totals."""
    days, widths = round(edges[-1] / day), np.diff(edges)
    if days < 2 or len(widths) % days or not exposure.all() or not counts.any():
        return drawn
    widths = widths.reshape(days, -1)
    if not np.allclose(widths, widths[0]) or not np.isclose(widths[0].sum(), day):
        return drawn
    cycles = exposure.reshape(days, -1) / widths
    seen, draws = counts.reshape(days, -1) / cycles, drawn.reshape(-1, *widths.shape) * widths
    usual, shared = _alike(seen, cycles), _alike(draws, cycles)
    kept = _signal_shares(seen * cycles, usual * cycles)
    own = seen - usual
    found = np.maximum(shared + kept * own + np.sqrt(kept) * (draws - shared - own), 0)
    totals = np.maximum(found.sum(axis=2, keepdims=True), 1e-300)
    found *= draws.sum(axis=2, keepdims=True) / totals
    return floats((found / widths).reshape(drawn.shape))


def _alike(arrivals: FloatArray, cycles: FloatArray) -> FloatArray:
    """By day and interval, with the days' own totals and one shape."""
    shape = (arrivals * cycles.mean(axis=1, keepdims=True)).sum(axis=-2, keepdims=True)
    shape /= np.maximum(shape.sum(axis=-1, keepdims=True), 1e-300)
    return floats(arrivals.sum(axis=-1, keepdims=True) * shape)


def _signal_shares(counts: FloatArray, expected: FloatArray) -> FloatArray:
    """Of each count's departure from the common shape, the part that is taken to be real.

    It is judged for each day alone too, so that one odd day among like ones keeps its shape.
    """
    days, intervals = (np.count_nonzero(expected.any(axis=axis)) for axis in (1, 0))
    if (freedoms := (days - 1) * (intervals - 1)) < _FEWEST_FREEDOMS:
        return np.ones(counts.shape)
    squares = (counts - expected) ** 2 / np.maximum(expected, 1e-300)
    free_share = freedoms / (days * intervals)
    excess = squares.sum() - freedoms + _DOUBT * np.sqrt(2 * freedoms)
    variance = max(excess, 0) / (free_share * expected.sum())
    by_day = squares.sum(axis=1) - freedoms / days
    stands_out = by_day > 2 * np.sqrt(2 * freedoms / days)
    own = stands_out * by_day / np.maximum(free_share * expected.sum(axis=1), 1e-300)
    signal = np.maximum(own, variance)[:, None] * expected
    return floats(signal / (1 + signal))
