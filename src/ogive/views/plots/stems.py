"""Masses beside a density, as stems. A chance is no density, so they have a scale of their own."""

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool
from ogive.core.wording import number, percent
from ogive.views.plots.layers import Caption, Ink, Layer, Line, Points, Range
from ogive.views.plots.scales import position, positions, value_at

_MOST_CAPTIONS = 6
_CAPTION_WIDTH, _CAPTION_HEIGHT = 0.24, 0.05
"""As shares of the plot."""


def stem_masses(curve: Distribution) -> dict[float, float]:
    """The masses that stand beside a density. A count's are bars instead."""
    return curve.masses if isinstance(curve, Pool) and not curve.discrete else {}


def stem_scale(y_range: Range) -> float:
    """The height of a certain value, which leaves room for its caption."""
    return 0.92 * y_range[1]


def mass_text(value: float, chance: float) -> str:
    digits = 2 if chance < 0.99 else 4
    return f"{percent(chance, digits)} at {number(value)}"


def stems(masses: dict[float, float], ink: Ink, y_range: Range) -> list[Layer]:
    x, y = np.array(list(masses)), stem_scale(y_range) * np.array(list(masses.values()))
    lines = [Line(np.array([a, a]), np.array([0, b]), ink) for a, b in zip(x, y, strict=True)]
    return [*lines, Points(x, y, ink, size=8)]


def data_marks(shares: dict[float, float], y_range: Range) -> Points:
    """Larger than a stem's head, so that they show around one that agrees."""
    heights = stem_scale(y_range) * np.array(list(shares.values()))
    return Points(np.array(list(shares)), heights, "guide", size=13)


def captions(
    masses: dict[float, float], x_range: Range, y_range: Range, log: bool = False
) -> list[Caption]:
    """Of the largest masses in view, each within the plot and clear of the others."""
    start, stop = positions(x_range, log)
    width, line = _CAPTION_WIDTH * (stop - start), _CAPTION_HEIGHT * y_range[1]
    in_view = [value for value in masses if x_range[0] <= value <= x_range[1]]
    placed: list[Caption] = []
    for value in sorted(sorted(in_view, key=masses.__getitem__)[-_MOST_CAPTIONS:]):
        x = min(max(position(value, log), start + width / 2), stop - width / 2)
        y = stem_scale(y_range) * masses[value] + line
        while any(
            abs(position(c.x, log) - x) < width and abs(c.y - y) < 0.99 * line for c in placed
        ):
            y += line
        placed.append(Caption(value_at(x, log), y, mass_text(value, masses[value]), "text"))
    return placed
