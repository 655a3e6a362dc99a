"""Plausible Bézier curves about a fitted one.

A draw keeps x(t), and multiplies z′(t) by a polynomial with coefficients of 0 or more. That is
always a Bézier CDF, of a higher degree. It is also a mixture of known parts, so all draws' weights
are refitted at once by EM, under random weights on the data (Newton and Raftery 1994).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.sample import Sample
from ogive.core.distributions import bernstein
from ogive.core.distributions.families.bezier import MOST_POINTS, Bezier
from ogive.core.posterior.draws import Draws
from ogive.core.progress import Progress

_BINS, _EM_STEPS, _BLOCK = 200, 150, 1000
_FEWEST_PARTS = 8


@dataclass(frozen=True, eq=False, kw_only=True)
class BezierDraws(Draws):
    x: tuple[float, ...]
    z: FloatArray
    """By draw and control point."""

    def member(self, draw: int) -> Bezier:
        return Bezier(self.x, tuple(self.z[draw].tolist()))

    @cached_property
    def parameters(self) -> dict[str, FloatArray]:
        """Control points mean little one by one."""
        moments = np.array([self.member(k).moments()[:2] for k in range(len(self.z))])
        return {"mean": moments[:, 0], "sd": np.sqrt(moments[:, 1])}

    def reordered(self, order: IntArray) -> Self:
        return replace(self, z=self.z[order])


def bezier_draws(
    fitted: Bezier, sample: Sample, size: int, rng: np.random.Generator, progress: Progress
) -> BezierDraws:
    points = len(fitted.x)
    degree = min(max(2 * points - 2, _FEWEST_PARTS), MOST_POINTS - points)
    x, slopes = np.array(fitted.x), _parts(np.diff(fitted.z), degree)
    places = bernstein.Polynomial(x - x[0]).solve(np.clip(sample.values, x[0], x[-1]) - x[0])
    bins = np.minimum(places * _BINS, _BINS - 1).astype(np.int64)
    counts = np.bincount(bins, sample.counts)
    seen = counts > 0
    centres = np.bincount(bins, sample.counts * places)[seen] / counts[seen]
    masses = slopes.sum(axis=1)
    heights = bernstein.basis(degree, centres) / masses
    blocks = []
    for start in range(0, size, _BLOCK):
        weights = rng.standard_gamma(counts[seen], (min(_BLOCK, size - start), len(centres)))
        weights /= weights.sum(axis=1, keepdims=True)
        shares = np.tile(masses, (len(weights), 1))
        for _ in range(_EM_STEPS):
            progress(start / size)
            shares *= (weights / np.maximum(shares @ heights.T, 1e-300)) @ heights
        # A trace of the fit keeps z′ clear of rounding errors below 0.
        blocks.append(np.cumsum((shares / masses + 1e-6) @ slopes, axis=1))
    z = np.vstack(blocks)
    for _ in range(degree):
        x = bernstein.elevated(x)
    return BezierDraws(
        worth=sample.size,
        method="refits under random weights",
        x=tuple(x.tolist()),
        z=np.column_stack([np.zeros(size), z / z[:, -1:]]),
    )


def _parts(steps: FloatArray, degree: int) -> FloatArray:
    """The steps of z, for z′ times each Bernstein polynomial of this degree. They sum to z′'s."""
    own, total = len(steps) - 1, len(steps) - 1 + degree
    scaled = steps * special.comb(own, np.arange(own + 1)) * (own + 1) / (total + 1)
    found = np.zeros((degree + 1, total + 1))
    for part in range(degree + 1):
        found[part, part : part + own + 1] = scaled * special.comb(degree, part)
    return np.asarray(found / special.comb(total, np.arange(total + 1)))
