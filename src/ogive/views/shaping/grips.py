"""The handles of a curve on each plot, and the curve that moving one gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.distributions.families.categories import Categories
from ogive.core.shaping import control_points, humps, markers
from ogive.core.shaping.anatomy import Anatomy, anatomy
from ogive.core.shaping.categories import with_probability
from ogive.core.wording import number
from ogive.views.plots.categories import shown_categories
from ogive.views.plots.layers import Range
from ogive.views.plots.scales import plotted_height
from ogive.views.plots.stems import stem_scale

_LEAST_CHANCE = 0.001
"""A drag leaves a mass, and the rest, this much, so that there is something to drag back."""


@dataclass(frozen=True)
class Grip:
    x: float
    y: float
    label: str
    name: str
    """For the undo step."""
    moved_to: Callable[[float, float], Distribution]
    shape: Literal["square", "circle"] = "circle"
    quiet: bool = False
    """Whether it stays in the background, as an inner control point does."""


Grips = tuple[list[Grip], list[Grip]]


def grips(curve: Distribution, density_range: Range, log: bool = False) -> Grips:
    """Those on the CDF, a Bézier's points first, and those on the density."""
    if isinstance(curve, Categories):
        shown = shown_categories(curve)
        return [], [_category(curve, place, row) for row, place in enumerate(shown)]
    parts = anatomy(curve)
    if isinstance(parts.body, Bezier):
        on_cdf = [_point(parts, parts.body, index) for index in range(len(parts.body.x))]
        on_pdf: list[Grip] = []
    elif found := humps.humps(parts.body):
        on_cdf, on_pdf = _of_humps(parts, found)
    else:
        on_cdf, on_pdf = _of_markers(parts)
    if log:  # where the mode is not at the peak that shows
        kept = [grip for grip in on_pdf if grip.label != "mode"]
        on_pdf = [replace(grip, y=plotted_height(grip.x, grip.y, log)) for grip in kept]
    for side, height in (("low", 0.0), ("high", 1.0)):
        if math.isfinite(getattr(parts, side)):
            on_cdf.append(_limit(parts, side, height))
            on_pdf.append(_limit(parts, side, 0.0))
    for value in parts.masses:
        if curve.discrete:
            on_pdf.append(_chance(parts, value, float(curve.mass(value)), 1.0))
        else:
            scale = stem_scale(density_range)
            on_pdf.append(_chance(parts, value, scale * parts.masses[value], scale))
            on_cdf.append(_place(parts, value, float(curve.cdf(value) - curve.mass(value) / 2)))
    return on_cdf, on_pdf


def _category(table: Categories, place: int, row: int) -> Grip:
    def moved_to(x: float, _: float) -> Distribution:
        return with_probability(table, place, min(max(x / 100, 0), 1 - _LEAST_CHANCE))

    name = f"the probability of “{table.labels[place]}”"
    return Grip(100 * table.probabilities[place], -row, "", name, moved_to)


def _point(parts: Anatomy, body: Bezier, index: int) -> Grip:
    start = body.x[index]

    def moved_to(x: float, y: float) -> Distribution:
        return parts.with_body(control_points.moved(body, index, x, parts.level(start, y)))

    height = parts.height(start, body.z[index])
    is_inner = 0 < index < len(body.x) - 1
    return Grip(start, height, str(index), f"point {index}", moved_to, "square", is_inner)


def _of_markers(parts: Anatomy) -> Grips:
    """The body's own, where they lie within the limits."""
    found = [m for m in markers.markers(parts.body) if parts.low < m.x < parts.high]
    on_cdf = [_marker(parts, m, parts.height(m.x, m.p)) for m in found if m.kind != "mode"]
    on_pdf = [
        _marker(parts, m, _density(parts, m.x) if m.kind == "mode" else 0.0)
        for m in found
        if m.kind != "quantile"
    ]
    return on_cdf, on_pdf


def _marker(parts: Anatomy, marker: markers.Marker, height: float) -> Grip:
    latest = None

    def moved_to(x: float, _: float) -> Distribution:
        nonlocal latest
        latest = markers.dragged(parts.body, marker, x, latest)
        return parts.with_body(latest)

    label, name = marker.label, f"the {marker.label}"
    if marker.kind == "quantile":
        name += " point"
        if parts.is_cut:
            label += " uncut"
        elif parts.masses:
            label += " of rest"
    is_end = marker.kind in ("low", "high")
    return Grip(marker.x, height, label, name, moved_to, "square" if is_end else "circle")


def _of_humps(parts: Anatomy, found: list[humps.Hump]) -> Grips:
    order = sorted(range(len(found)), key=lambda index: found[index].mean)
    on_cdf, level = [], 0.0
    for left, right in pairwise(order):
        level += found[left].share
        on_cdf.append(_share(parts, found, left, right, level))
    return on_cdf, [grip for index in range(len(found)) for grip in _hump(parts, found, index)]


def _share(parts: Anatomy, found: list[humps.Hump], left: int, right: int, level: float) -> Grip:
    """It sits where the CDF has climbed through the humps on its left."""
    x = float(parts.body.ppf(min(level, 1 - 1e-12)))

    def moved_to(_: float, y: float) -> Distribution:
        return parts.with_body(humps.with_transfer(found, left, right, parts.level(x, y) - level))

    label = f"share {left + 1}"
    return Grip(x, parts.height(x, level), label, f"hump {left + 1}’s share", moved_to)


def _hump(parts: Anatomy, found: list[humps.Hump], index: int) -> list[Grip]:
    hump, count = found[index], index + 1
    least = hump.sd / 50

    def centred(x: float, _: float) -> Distribution:
        mean = max(x, min(hump.floor + least, hump.mean))
        return parts.with_body(humps.with_moments(found, index, mean, hump.sd))

    def spread(x: float, _: float) -> Distribution:
        sd = max(x - hump.mean, least)
        return parts.with_body(humps.with_moments(found, index, hump.mean, sd))

    return [
        Grip(x, _density(parts, x), f"{noun} {count}", f"hump {count}’s {noun}", moved_to)
        for x, noun, moved_to in (
            (hump.mean, "mean", centred),
            (hump.mean + hump.sd, "spread", spread),
        )
    ]


def _density(parts: Anatomy, x: float) -> float:
    return parts.share * float(parts.rest.pdf(x))


def _limit(parts: Anatomy, side: str, height: float) -> Grip:
    def moved_to(x: float, _: float) -> Distribution:
        x = float(round(x)) if parts.body.discrete else x
        if side == "low":
            return parts.with_limits(x, parts.high)
        return parts.with_limits(parts.low, x)

    x = getattr(parts, side)
    return Grip(x, height, f"{side} cut", f"the {side} limit", moved_to, "square")


def _chance(parts: Anatomy, value: float, height: float, scale: float) -> Grip:
    """`scale` is the height of a chance of 1."""
    old = parts.masses[value]
    slope = scale * (1 - float(parts.rest.mass(value)))  # a count has some there of its own

    def moved_to(_: float, y: float) -> Distribution:
        chance = old + (y - height) / slope
        most = old + max(parts.share - _LEAST_CHANCE, 0)
        return parts.with_chance(value, min(max(chance, min(old, _LEAST_CHANCE)), most))

    label = "extra" if parts.body.discrete else ""  # a stem has its caption
    return Grip(value, height, label, f"the chance of {number(value)}", moved_to)


def _place(parts: Anatomy, value: float, height: float) -> Grip:
    def moved_to(x: float, _: float) -> Distribution:
        low, high = min(parts.low, value), max(parts.high, value)
        return parts.with_place(value, min(max(x, low), high))

    return Grip(value, height, f"at {number(value)}", "a mass", moved_to, "square")
