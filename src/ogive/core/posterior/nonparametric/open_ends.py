"""Imagined observations beyond the data, for the values that a sample was too small to show.

The constants were set on eight truths of 50 values, as a balance of coverage against width.
"""

import math

import numpy as np
from scipy import optimize

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.fitting.methods.tailed import late_mean_life
from ogive.core.posterior.nonparametric.weights import OpenEnd, WeightDraws

_SHARE_OF_DRAWS = 0.28
"""The others stay within the data, which may as well have gone too far as not."""
_OBSERVATIONS = 1.6
_SCALE_IN_SDS = 1.9
_SCALE_DOUBT = 0.5
"""The sd of the log of a tail's scale from draw to draw."""
_MOST_THINNING = 0.3
_A_WALL = 5
"""An outermost value that was seen so often is a limit, and not the start of a tail."""


def open_ends(sample: Sample, closed: WeightDraws, rng: np.random.Generator) -> list[OpenEnd]:
    """Their chances are still weights, on the scale of one observation's."""
    size, found = len(closed.masses), []
    for side in (1, -1):
        places = closed.atoms if closed.discrete else closed.edges
        start = float(places[-1 if side > 0 else 0])
        room = side * (sample.limits[side > 0] - start)
        weights = rng.standard_gamma(_OBSERVATIONS, size) * (rng.random(size) < _SHARE_OF_DRAWS)
        doubt = np.exp(_SCALE_DOUBT * rng.standard_normal(size))
        if not room > 0 or (closed.discrete and room < 1):
            continue
        at_end = sample.values == sample.span[side > 0]
        if side > 0 and sample.censored[at_end].any():
            scale = _survivors_scale(sample)
            scales = np.where(weights > 0, max(scale, _scale(sample, side)), scale)
            found.append(OpenEnd(side, start, room, weights, scales * doubt))
        elif sample.weighted or sample.counts[at_end].sum() < _A_WALL:
            found.append(OpenEnd(side, start, room, weights, _scale(sample, side) * doubt))
    return found


def balanced(
    weights: FloatArray, closed: WeightDraws, ends: list[OpenEnd], each: float
) -> FloatArray:
    """The weights, thinned towards one end in the draws that are not open there, by as much as
    the open ones add to the mean.

    The data's mean is unbiased, and a lean that is harmless in one input adds up over many.
    """
    usual = weights.mean(axis=0)
    offsets = closed.atoms - usual @ closed.atoms / usual.sum()
    centre = float(closed.atoms[0] - offsets[0])
    lean = each * sum(
        float(np.mean(end.chances * (end.means(closed.discrete) - centre))) for end in ends
    )
    end = next((end for end in ends if end.side * lean > 0), None)
    if end is None or end.chances.all():
        return weights
    others = end.chances == 0
    squares = np.maximum(end.side * offsets, 0) ** 2 / (usual @ offsets**2 / usual.sum())

    def excess(rate: float) -> float:
        removed = -float(usual @ (np.expm1(-rate * squares) * offsets)) * float(others.mean())
        return end.side * (removed - lean)

    rate = (
        optimize.brentq(excess, 0, _MOST_THINNING) if excess(_MOST_THINNING) > 0 else _MOST_THINNING
    )
    return np.where(others[:, None], weights * np.exp(-rate * squares), weights)


def _scale(sample: Sample, side: int) -> float:
    """A multiple of the sd, or the mean excess of the outermost √n values if that is more."""
    count = math.sqrt(sample.size)
    levels = (np.arange(math.ceil(count) + 1) + 0.5) / sample.size
    outer = side * sample.quantiles(np.clip(1 - levels if side > 0 else levels, 0, 1))
    scale = max(_SCALE_IN_SDS * sample.moments.sd, float(outer[:-1].mean() - outer[-1]))
    # Censoring cuts the longest values short, so the data show less of a tail than there is.
    seen = float(sample.weights[~sample.censored].sum())
    return scale / max(seen, 0.5) ** 2 if side > 0 else scale


def _survivors_scale(sample: Sample) -> float:
    if len(sample.steps.after) < 2:
        return float(sample.counts @ np.abs(sample.values))
    return late_mean_life(sample)
