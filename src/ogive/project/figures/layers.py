"""What a figure is made of."""

from dataclasses import dataclass
from typing import Literal

from ogive.core.arrays import FloatArray

Ink = int | Literal["data", "guide"]
"""A series' number, 0 being the input's own curve, or one of the two neutral inks."""
Corner = Literal["left", "right"] | None
Range = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Line:
    x: FloatArray
    y: FloatArray
    ink: Ink = 0
    label: str = ""
    dashed: bool = False
    thin: bool = False


@dataclass(frozen=True, eq=False)
class Bars:
    edges: FloatArray
    heights: FloatArray
    ink: Ink = "data"
    label: str = ""


Layer = Line | Bars


@dataclass(frozen=True)
class Figure:
    title: str
    x_label: str
    y_label: str
    layers: tuple[Layer, ...]
    """From back to front."""
    x_range: Range
    y_range: Range
    legend: Corner = None


def padded(low: float, high: float, share: float = 0.04) -> Range:
    margin = share * (high - low) or 0.5
    return low - margin, high + margin
