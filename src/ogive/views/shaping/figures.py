"""The figures of the shape editor, whose axes hold still while a hand is at work."""

from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from ogive.core.caches import remembered
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.distributions.families.categories import Categories
from ogive.core.shaping.anatomy import Anatomy, anatomy
from ogive.views.plots.categories import category_figures
from ogive.views.plots.curves import Curve, curve_figures, over_data, trace, view_range
from ogive.views.plots.layers import Figure, Line, Range, padded
from ogive.views.plots.scales import padded_on, positions

Figures = tuple[Figure, Figure]


@dataclass(frozen=True)
class Display:
    log: bool = False
    ghost: Distribution | None = None
    """The curve from before a drag."""
    polygon: bool = False
    """Whether a Bézier's control points are joined up."""
    roomy: bool = False
    """Whether the CDF's axes reach out to those points."""


_PLAIN = Display()
_HEADROOM = 1.15
"""A density's axis leaves room to pull its peak up."""


def editor_figures(
    axis: str,
    curve: Distribution,
    sample: Sample | None,
    bins: int | None,
    before: Figures | None,
    hold: bool,
    display: Display = _PLAIN,
) -> Figures:
    """The CDF and the density.

    The axes of `before` are kept where they still serve, and always when told to `hold`.
    """
    if isinstance(curve, Categories):
        return category_figures(curve, sample, before[1].x_range if before and hold else None)
    log = display.log
    if before and hold:
        x_range, z_range = before[0].x_range, before[0].y_range
    else:
        x_range, z_range = _ranges(curve, sample, display)
        if before:
            x_range = _steady(before[0].x_range, x_range, log)
            z_range = _steady(before[0].y_range, z_range)

    def settle(wanted: Range) -> Range:
        if before and hold:
            return before[1].y_range
        roomier = wanted[0], _HEADROOM * wanted[1]
        if before and wanted[1] <= before[1].y_range[1] <= 1.4 * roomier[1]:
            return before[1].y_range
        return roomier

    cdf, pdf = curve_figures(axis, [Curve(curve)], sample, x_range, bins, settle, log)
    if over_data(curve, sample) is not curve:  # the handles belong to the whole curve
        x, levels, density = trace(curve, x_range, log)
        whole = Line(x, levels, 0, "with what goes unrecorded", dashed=True, thin=True)
        cdf = replace(cdf, layers=(*cdf.layers, whole), legend=True)
        pdf = replace(pdf, layers=(*pdf.layers, Line(x, density, dashed=True, thin=True)))
    if display.ghost:
        on_cdf, on_pdf = _ghost_lines(display.ghost, x_range, log)
        cdf, pdf = replace(_over_data(cdf, on_cdf), legend=True), _over_data(pdf, on_pdf)
    if display.polygon and (polygon := control_polygon(anatomy(curve))):
        across, up = np.array(polygon).T
        cdf = replace(cdf, layers=(*cdf.layers, Line(across, up, "guide", dashed=True, thin=True)))
    return replace(cdf, y_range=z_range), pdf


def own_line(figure: Figure) -> Line | None:
    """That of the whole curve, which is the one to grab. A line of two points is a stem."""
    lines = [layer for layer in figure.layers if isinstance(layer, Line)]
    return next((line for line in reversed(lines) if line.ink == 0 and len(line.x) > 2), None)


def control_polygon(parts: Anatomy) -> list[tuple[float, float]]:
    """A Bézier body's points, raised by the masses below them as its CDF is."""
    if not isinstance(parts.body, Bezier):
        return []
    return [(x, parts.height(x, z)) for x, z in zip(parts.body.x, parts.body.z, strict=True)]


@remembered(2)
def _ghost_lines(ghost: Distribution, x_range: Range, log: bool) -> tuple[Line, Line]:
    """Cached and in the data's ink, so that the window paints them once for a whole drag."""
    x, levels, density = trace(ghost, x_range, log)
    on_cdf = Line(x, levels, "data", "before the drag", dashed=True, thin=True)
    return on_cdf, Line(x, density, "data", dashed=True, thin=True)


def _over_data(figure: Figure, line: Line) -> Figure:
    count = len(list(takewhile(lambda layer: layer.ink == "data", figure.layers)))
    return replace(figure, layers=(*figure.layers[:count], line, *figure.layers[count:]))


def _ranges(curve: Distribution, sample: Sample | None, display: Display) -> tuple[Range, Range]:
    """Room to drag in, and for control points so long as they leave the curve a fair size."""
    log = display.log
    low, high = view_range([curve], sample, log)
    if not (polygon := control_polygon(anatomy(curve))):
        return padded_on(low, high, log), (-0.04, 1.04)
    across, up = np.array(polygon).T
    reach, rise = (0.25, 0.55) if display.roomy else (0.05, 0.1)
    x = np.clip([low, high, *across], *padded_on(low, high, log, reach))
    z = np.clip([0, 1, *up], -rise, 1 + rise)
    return padded_on(x.min(), x.max(), log), padded(z.min(), z.max(), 0.05)


def _steady(old: Range, new: Range, log: bool = False) -> Range:
    (start, stop), (low, high) = positions(old, log), positions(new, log)
    width = high - low
    holds = start <= low + 0.03 * width and stop >= high - 0.03 * width
    return old if holds and width > 0.7 * (stop - start) else new
