"""What the editor reads off a curve: the chance below a value or between two, and its pins."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.readable import readable
from ogive.core.shaping.pins import Kind, Pin, spread_of
from ogive.core.wording import percent
from ogive.views.plots.layers import Band, Figure, Range
from ogive.views.shaping.figures import own_line


class Mark(NamedTuple):
    x: float
    y: float
    label: str


class PinChoice(NamedTuple):
    label: str
    kind: Kind
    percent: float
    is_set: bool
    is_possible: bool


def tidied(x: float, curve: Distribution, log: bool) -> float:
    """To the digits that a mouse can mean, so that a chance is that of the value as it reads."""
    if curve.discrete and curve.family != "discrete":
        return float(round(x))
    spread = abs(x) if log else spread_of(curve)
    return round(x, 2 - int(np.floor(np.log10(spread)))) if 0 < spread < np.inf else x


def chance_below(curve: Distribution, x: float, unit: str) -> str:
    chance = percent(round(float(curve.cdf(x)), 5))
    value = f"{readable(x, 7)} {unit}".strip()
    return f"{chance} at or below {value}" if curve.has_masses else f"{chance} below {value}"


def chance_between(curve: Distribution, ends: Range, unit: str) -> str:
    """Both ends count."""
    low, high = sorted(ends)
    chance = percent(round(float(curve.cdf(high) - curve.cdf(low) + curve.mass(low)), 5))
    return f"{chance} from {readable(low, 7)} to {readable(high, 7)} {unit}".strip()


def shaded(density: Figure, ends: Range, whole_bars: bool) -> Figure:
    if (line := own_line(density)) is None:
        return density
    low, high = min(ends) - whole_bars / 2, max(ends) + whole_bars / 2
    inside = (low <= line.x) & (line.x <= high)
    first, last = np.interp([low, high], line.x, line.y)
    x, tops = np.r_[low, line.x[inside], high], np.r_[first, line.y[inside], last]
    return replace(density, layers=(*density.layers, Band(x, np.zeros(len(x)), tops)))


def pin_marks(curve: Distribution, pins: Sequence[Pin]) -> tuple[list[Mark], list[Mark]]:
    """Stuck in the CDF, and in the density's axis."""
    labels = [f"{pin.name.removesuffix(' point')} at {readable(pin.value)}" for pin in pins]
    pairs = list(zip(pins, labels, strict=True))
    return (
        [Mark(pin.value, float(curve.cdf(pin.value)), label) for pin, label in pairs],
        [Mark(pin.value, 0.0, label) for pin, label in pairs],
    )


def pin_choices(
    curve: Distribution, pins: Sequence[Pin], percents: Sequence[float]
) -> list[PinChoice]:
    held = {(pin.kind, pin.percent) for pin in pins}
    listed = sorted({*percents, *(pin.percent for pin in pins if pin.kind == "percentile")})
    low, high = curve.support
    wanted: list[tuple[str, Kind, float, float]] = [
        ("The mean", "mean", 0.0, curve.moments().mean),
        *((f"The {readable(each)}% point", "percentile", each, 0.0) for each in listed),
        ("The low end", "low", 0.0, low),
        ("The high end", "high", 0.0, high),
    ]
    return [
        PinChoice(label, kind, each, (kind, each) in held, bool(np.isfinite(value)))
        for label, kind, each, value in wanted
    ]
