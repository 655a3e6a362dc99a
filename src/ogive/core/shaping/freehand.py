"""The curve nearest to a density that was drawn by hand."""

import math
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.empirical import Empirical
from ogive.core.distributions.registry import FITTABLE
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.conversion import as_family

FOLLOWS_WELL = 0.02
"""The largest gap in the CDF at which the present family is kept. A hand is no steadier."""
_PIECES = 200
_SLIP = 0.03
"""A stroke that begins within this share of its length below 0 was meant to begin at 0."""


def stroke_curve(x: FloatArray, heights: FloatArray, log: bool = False) -> Empirical:
    """The area under a stroke, scaled to 1. With `log` it is the area on a log axis.

    Where the pencil went back over its own track, the last pass counts.
    """
    along = np.log(x) if log else x
    if len(x) < 2 or not np.ptp(along) > 0:
        raise OgiveError("Draw the density from one side to the other, in one stroke.")
    start, stop = float(along.min()), float(along.max())
    if not log and -_SLIP * stop < start < 0:
        start = 0.0
    edges = np.linspace(start, stop, _PIECES + 1)
    middles, tops = (edges[:-1] + edges[1:]) / 2, np.zeros(_PIECES)
    for index in range(len(x) - 1):
        leg = index + np.argsort(along[index : index + 2])
        passed = (along[leg[0]] <= middles) & (middles <= along[leg[1]])
        tops[passed] = np.interp(middles[passed], along[leg], heights[leg])
    if not len(above := np.flatnonzero(tops > 0)):
        raise OgiveError("The stroke has no area under it. Draw above the axis.")
    first, last = above[0], above[-1]
    totals = np.cumsum(np.maximum(tops[first : last + 1], 0))
    values = (np.exp(edges) if log else edges)[first : last + 2]
    return Empirical(tuple(values.tolist()), (0.0, *(totals / totals[-1]).tolist()))


def nearest_to_stroke(
    drawn: Empirical, present: Distribution, progress: Progress = no_progress
) -> tuple[Distribution, float]:
    """Of the present family if that follows well, or else a Bézier, and the gap in the CDF.

    The present masses stay. The limits go, since the stroke has ends of its own.
    """
    parts = replace(anatomy(present), low=-math.inf, high=math.inf)
    found: list[tuple[Distribution, float]] = []
    family = parts.body.family
    if family in FITTABLE and family != "bezier" and not parts.body.discrete:
        try:
            found.append(as_family(drawn, family, progress))
        except OgiveError:  # such as a gamma, for a stroke below 0
            found.clear()
    if not found or found[0][1] > FOLLOWS_WELL:
        found.append(as_family(drawn, "bezier", progress))
    body, gap = min(found, key=lambda pair: pair[1])
    return parts.with_body(body), gap
