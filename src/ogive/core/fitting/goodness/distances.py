"""How far a distribution lies from the empirical CDF."""

import math
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.steps import Steps
from ogive.core.distributions.base import Distribution

KOLMOGOROV = 1.63
"""The 1% point of √n times the largest gap, for a curve whose parameters are known."""
NEGLIGIBLE_GAP = 0.01
_BLOCK = 12_000
"""Steps taken at once. Longer arrays cost more to allocate than to compute with."""
_Tails = tuple[FloatArray, FloatArray]
"""The chances below and above each of some values."""


def is_misfit(gap: float, size: float) -> bool:
    """Whether a gap between CDFs is both beyond chance and large enough to matter."""
    return gap > max(KOLMOGOROV / math.sqrt(size), 3 * NEGLIGIBLE_GAP)


class Distances(NamedTuple):
    """Kolmogorov-Smirnov D, Cramér-von Mises W² and Anderson-Darling A², all unmodified."""

    ks: float
    cvm: float
    ad: float


def distances(distribution: Distribution, steps: Steps) -> Distances:
    """The defining integrals, so that ties, intervals and censoring need no formulas of their own.

    On the scale u = F(x) the empirical CDF is flat between steps, and is taken as straight
    across a step that is an interval. Under censoring the integrals stop at the last step.
    """
    if not len(steps.after):
        return Distances(np.nan, np.nan, np.nan)
    left = _left_edges(distribution, steps)
    jumps = bool((left == steps.right).all())
    tails, sums = (0.0, 1.0), []
    for first in range(0, len(left), _BLOCK):
        block = slice(first, first + _BLOCK)
        at_right = _both_tails(distribution, steps.right[block])
        at_left = at_right if jumps else _both_tails(distribution, left[block])
        to_the_end = block.stop >= len(left) and steps.after[-1] > 1 - 1e-9
        cvm, ad = _over_flats(steps.before[block], tails, at_left, at_right, to_the_end)
        d_left = steps.before[block] - at_left[0]
        d_right = steps.after[block] - at_right[0]
        if not jumps:
            (u_left, s_left), (u_right, s_right) = at_left, at_right
            rises = _squared(d_left, d_right, u_right - u_left)
            cvm += rises.sum()
            with np.errstate(all="ignore"):
                ad += np.nansum(4 * rises / ((u_left + u_right) * (s_left + s_right)))
        sums.append((max(np.abs(d_left).max(), np.abs(d_right).max()), cvm, ad))
        tails = at_right[0][-1], at_right[1][-1]
    gaps, cvms, ads = np.array(sums).T
    total = float(ads.sum())
    return Distances(
        float(gaps.max()),
        steps.size * float(cvms.sum()),
        math.inf if math.isnan(total) else steps.size * total,
    )


def _over_flats(
    before: FloatArray,
    start: tuple[float, float],
    at_left: _Tails,
    at_right: _Tails,
    to_the_end: bool,
) -> tuple[float, float]:
    """Both integrals over the flat before each step, from where the tails are `start`."""
    flats = slice(None) if to_the_end else slice(-1)
    level = np.append(before, 1.0)[flats]
    u0 = np.append(start[0], at_right[0])[flats]
    u1 = np.append(at_left[0], 1.0)[flats]
    s0 = np.append(start[1], at_right[1])[flats]
    s1 = np.append(at_left[1], 0.0)[flats]
    with np.errstate(all="ignore"):
        ad = _times_log(level, u1 / u0) + _times_log(1 - level, s0 / s1) - (u1 - u0)
        outside = np.flatnonzero(u1 * s0 == 0)
        ad[outside] = np.where(level[outside] == u0[outside], 0, np.inf)
        return float(_squared(level - u0, level - u1, u1 - u0).sum()), float(ad.sum())


def largest_gap(distribution: Distribution, steps: Steps) -> float:
    """The Kolmogorov-Smirnov distance alone, fast enough to follow a drag on a million values.

    Both CDFs rise, so the ends of a run of steps bound the gap inside it. Only runs that could
    hold a larger gap than has been seen are opened, which leaves the result exact.
    """
    count, left = len(steps.after), _left_edges(distribution, steps)
    stride = 1
    while count > 400 * stride:
        stride *= 8
    first, gap = np.arange(0, count, stride), 0.0
    while len(first):
        last = np.minimum(first + stride, count) - 1
        cdf = distribution.cdf(np.concatenate([left[first], steps.right[last]]))
        start, end = cdf[: len(first)], cdf[len(first) :]
        before, after = steps.before[first], steps.after[last]
        gap = max(gap, np.abs(start - before).max(), np.abs(end - after).max())
        if stride == 1:
            break
        stride //= 8
        first = first[np.maximum(after - start, end - before) > gap]
        first = (first[:, None] + stride * np.arange(8)).ravel()
        first = first[first < count]
    return float(gap)


def _left_edges(distribution: Distribution, steps: Steps) -> FloatArray:
    """A CDF that jumps where the data's does is compared from just before."""
    if not distribution.has_masses:
        return steps.left
    return np.where(steps.left == steps.right, np.nextafter(steps.left, -np.inf), steps.left)


def _both_tails(distribution: Distribution, x: FloatArray) -> _Tails:
    below = distribution.cdf(x)
    above = 1 - below
    if (far := above < 1e-4).any():
        above[far] = distribution.sf(x[far])
    return below, above


def _times_log(level: FloatArray, ratio: FloatArray) -> FloatArray:
    """level² ln(ratio), which is 0 where the level is. It overwrites `ratio`."""
    ratio[level == 0] = 1
    np.log(ratio, out=ratio)
    ratio *= level
    ratio *= level
    return ratio


def _squared(start: FloatArray, end: FloatArray, width: FloatArray) -> FloatArray:
    """The integral of the square of a straight line."""
    return width * (start * start + start * end + end * end) / 3
