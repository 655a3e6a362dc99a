"""The figures of the shape editor, whose axes hold still while a hand is at work."""

from dataclasses import replace

import numpy as np

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.distributions.families.categories import Categories
from ogive.core.shaping.anatomy import Anatomy, anatomy
from ogive.views.plots.categories import category_figures
from ogive.views.plots.curves import Curve, curve_figures, over_data, trace, view_range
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
    if isinstance(curve, Categories):
        return category_figures(curve, sample, before[1].x_range if before and hold else None)
    if before and hold:
        x_range, z_range = before[0].x_range, before[0].y_range
    else:
        x_range, z_range = _ranges(curve, sample)
        if before:
            x_range = _steady(before[0].x_range, x_range)
            z_range = _steady(before[0].y_range, z_range)

    def settle(wanted: Range) -> Range:
        if not before:
            return wanted
        return before[1].y_range if hold else _steady(before[1].y_range, wanted)

    cdf, pdf = curve_figures(axis, [Curve(curve)], sample, x_range, bins, settle)
    layers = cdf.layers
    if over_data(curve, sample) is not curve:  # the handles belong to the whole curve
        x, levels, density = trace(curve, x_range)
        layers += (Line(x, levels, 0, "with what goes unrecorded", dashed=True, thin=True),)
        pdf = replace(pdf, layers=(*pdf.layers, Line(x, density, dashed=True, thin=True)))
        cdf = replace(cdf, legend="low right")
    if polygon := control_polygon(anatomy(curve)):
        across, up = np.array(polygon).T
        layers += (Line(across, up, "guide", dashed=True, thin=True),)
    return replace(cdf, layers=layers, y_range=z_range), pdf


def control_polygon(parts: Anatomy) -> list[tuple[float, float]]:
    """A Bézier body's points, raised by the masses below them as its CDF is."""
    if not isinstance(parts.body, Bezier):
        return []
    return [(x, parts.height(x, z)) for x, z in zip(parts.body.x, parts.body.z, strict=True)]


def _ranges(curve: Distribution, sample: Sample | None) -> tuple[Range, Range]:
    """Room to drag in, and for control points so long as they leave the curve a fair size."""
    low, high = view_range([curve], sample)
    if not (polygon := control_polygon(anatomy(curve))):
        return padded(low, high), (-0.04, 1.04)
    reach = (high - low) / 4
    across, up = np.array(polygon).T
    x = np.clip([low, high, *across], low - reach, high + reach)
    z = np.clip([0, 1, *up], -0.55, 1.55)
    return padded(x.min(), x.max()), padded(z.min(), z.max(), 0.07)


def _steady(old: Range, new: Range) -> Range:
    width = new[1] - new[0]
    holds = old[0] <= new[0] + 0.03 * width and old[1] >= new[1] - 0.03 * width
    return old if holds and width > 0.7 * (old[1] - old[0]) else new
