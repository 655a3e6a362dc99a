"""Masses beside a density, as stems. A chance is no density, so they have a scale of their own."""

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool
from ogive.core.readable import readable
from ogive.core.wording import percent
from ogive.views.plots.captions import Room
from ogive.views.plots.layers import Caption, Ink, Layer, Line, Points, Range

_MOST_CAPTIONS = 6


def stem_masses(curve: Distribution) -> dict[float, float]:
    """The masses that stand beside a density. A count's are bars instead."""
    return curve.masses if isinstance(curve, Pool) and not curve.discrete else {}


def stem_scale(y_range: Range) -> float:
    """The height of a certain value, which leaves room for its caption."""
    return 0.92 * y_range[1]


def mass_text(value: float, chance: float) -> str:
    digits = 2 if chance < 0.99 else 4
    return f"{percent(chance, digits)} at {readable(value)}"


def stems(masses: dict[float, float], ink: Ink, y_range: Range) -> list[Layer]:
    x = np.array(list(masses))
    y = stem_scale(y_range) * np.array(list(masses.values()))
    lines = [Line(np.array([a, a]), np.array([0, b]), ink) for a, b in zip(x, y, strict=True)]
    return [*lines, Points(x, y, ink, size=8)]


def data_marks(shares: dict[float, float], y_range: Range) -> Points:
    """Larger than a stem's head, so that they show around one that agrees."""
    heights = stem_scale(y_range) * np.array(list(shares.values()))
    return Points(np.array(list(shares)), heights, "guide", size=13)


def zeros_caption(share: float, room: Room, x_range: Range, y_range: Range) -> Caption:
    """At the left edge of a log axis, beyond which the zeros lie."""
    return room.near(x_range[0], 0.88 * y_range[1], f"← data: {mass_text(0, share)}", "text")


def captions(
    masses: dict[float, float], room: Room, x_range: Range, y_range: Range
) -> list[Caption]:
    """Of the largest masses in view."""
    in_view = [value for value in masses if x_range[0] <= value <= x_range[1]]
    for value in in_view:
        room.keep_clear(value, stem_scale(y_range) * masses[value])
    return [
        room.near(
            value, stem_scale(y_range) * masses[value], mass_text(value, masses[value]), "text"
        )
        for value in sorted(sorted(in_view, key=masses.__getitem__)[-_MOST_CAPTIONS:])
    ]
