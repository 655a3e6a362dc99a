"""How far a distribution lies from the empirical CDF."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.data.steps import Steps
from ogive.core.distributions.base import Distribution

KOLMOGOROV = 1.63
"""The 1% point of √n times the largest gap, for a curve whose parameters are known."""
NEGLIGIBLE_GAP = 0.01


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
    u_right, s_right = _both_tails(distribution, steps.right)
    left = _left_edges(distribution, steps)
    jumps = bool((left == steps.right).all())
    u_left, s_left = (u_right, s_right) if jumps else _both_tails(distribution, left)
    d_left, d_right = steps.before - u_left, steps.after - u_right
    flats = slice(None) if steps.after[-1] > 1 - 1e-9 else slice(-1)
    level = np.append(steps.before, 1.0)[flats]
    u0, u1 = np.append(0.0, u_right)[flats], np.append(u_left, 1.0)[flats]
    s0, s1 = np.append(1.0, s_right)[flats], np.append(s_left, 0.0)[flats]
    cvm = _squared(level - u0, level - u1, u1 - u0).sum()
    with np.errstate(all="ignore"):
        ad = special.xlogy(level**2, u1 / u0) + special.xlogy((1 - level) ** 2, s0 / s1) - (u1 - u0)
        ad[u1 * s0 == 0] = np.where((level - u0)[u1 * s0 == 0] == 0, 0, np.inf)
        total = ad.sum()
        if not jumps:
            rises = _squared(d_left, d_right, u_right - u_left)
            cvm += rises.sum()
            total += np.nansum(4 * rises / ((u_left + u_right) * (s_left + s_right)))
    ks = max(np.abs(d_left).max(), np.abs(d_right).max())
    return Distances(
        float(ks),
        steps.size * float(cvm),
        steps.size * float(np.nan_to_num(total, nan=np.inf, posinf=np.inf)),
    )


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


def _both_tails(distribution: Distribution, x: FloatArray) -> tuple[FloatArray, FloatArray]:
    below = distribution.cdf(x)
    above = 1 - below
    if (far := above < 1e-4).any():
        above[far] = distribution.sf(x[far])
    return below, above


def _squared(start: FloatArray, end: FloatArray, width: FloatArray) -> FloatArray:
    """The integral of the square of a straight line."""
    return width * (start * start + start * end + end * end) / 3
