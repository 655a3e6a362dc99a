"""The figures of the shape editor, whose axes hold still while a hand is at work."""

from dataclasses import replace

import numpy as np

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.views.plots.curves import Curve, curve_figures, view_range
from ogive.views.plots.layers import Figure, Line, Range, padded

Figures = tuple[Figure, Figure]


def editor_figures(
    axis: str,
    curve: Distribution,
    sample: Sample | None,
    bins: int | None,
    before: Figures | None,
    hold: bool,
) -> Figures:
    """The CDF, with a Bézier's control polygon, and the density.

    The axes of `before` are kept where they still serve, and always when told to `hold`.
    """
    if before and hold:
        x_range, z_range = before[0].x_range, before[0].y_range
    else:
        x_range, z_range = _ranges(curve, sample)
        if before:
            x_range = _steady(before[0].x_range, x_range)
            z_range = _steady(before[0].y_range, z_range)
    cdf, pdf = curve_figures(axis, [Curve(curve)], sample, x_range, bins)
    layers = cdf.layers
    if isinstance(curve, Bezier):
        layers += (Line(np.array(curve.x), np.array(curve.z), "guide", dashed=True, thin=True),)
    if before:
        pdf = replace(
            pdf, y_range=before[1].y_range if hold else _steady(before[1].y_range, pdf.y_range)
        )
    return replace(cdf, layers=layers, y_range=z_range), pdf


def _ranges(curve: Distribution, sample: Sample | None) -> tuple[Range, Range]:
    """Room to drag in, and for control points so long as they leave the curve a fair size."""
    low, high = view_range([curve], sample)
    if not isinstance(curve, Bezier):
        return padded(low, high), (-0.04, 1.04)
    reach = (high - low) / 4
    x = np.clip([low, high, *curve.x], low - reach, high + reach)
    z = np.clip(curve.z, -0.55, 1.55)
    return padded(x.min(), x.max()), padded(z.min(), z.max(), 0.07)


def _steady(old: Range, new: Range) -> Range:
    width = new[1] - new[0]
    holds = old[0] <= new[0] + 0.03 * width and old[1] >= new[1] - 0.03 * width
    return old if holds and width > 0.7 * (old[1] - old[0]) else new
