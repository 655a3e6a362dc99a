"""What a figure is made of."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ogive.core.arrays import FloatArray

Ink = int | Literal["data", "guide", "text"]
"""A series' number, 0 being the input's own curve, or one of the neutral inks."""
Cycle = Literal["day", "week", "days"] | None
Range = tuple[float, float]
SERIES = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#5c2bb3",
    "#a45427",
    "#8c564b",
    "#3d3d3d",
)
"""The series' colours on white."""
UNDER_OPACITY = 0.16
"""Of the tint under a filled line."""
FAINT_OPACITY = 0.5


@dataclass(frozen=True, eq=False)
class Line:
    x: FloatArray
    y: FloatArray
    ink: Ink = 0
    label: str = ""
    dashed: bool = False
    thin: bool = False
    faint: bool = False
    """Whether it is translucent, to stay behind the line that matters."""
    filled: bool = False
    """Whether the area between it and 0 is tinted, as under a density."""


@dataclass(frozen=True, eq=False)
class Bars:
    edges: FloatArray
    heights: FloatArray
    ink: Ink = "data"
    label: str = ""


@dataclass(frozen=True, eq=False)
class Band:
    x: FloatArray
    low: FloatArray
    high: FloatArray
    ink: Ink = 0
    label: str = ""


@dataclass(frozen=True, eq=False)
class Points:
    x: FloatArray
    y: FloatArray
    ink: Ink = 0
    label: str = ""
    size: float = 4
    """In pixels or, if negative, in units of the vertical axis."""


@dataclass(frozen=True, eq=False)
class Caption:
    """Words centred on a point."""

    x: float
    y: float
    text: str
    ink: Ink = "guide"
    label: str = ""
    backed: bool = False
    """Whether it hides what is behind it, as when it sits on the line that it names."""


@dataclass(frozen=True, eq=False)
class Spans:
    """Horizontal bars."""

    y: FloatArray
    low: FloatArray
    high: FloatArray
    ink: Ink = 0
    label: str = ""
    height: float = 0.6


Layer = Line | Bars | Band | Points | Caption | Spans


class Tick(NamedTuple):
    value: float
    text: str
    ruled: bool = True
    """Whether it has a line of the grid."""


@dataclass(frozen=True)
class Figure:
    title: str
    x_label: str
    y_label: str
    layers: tuple[Layer, ...]
    """From back to front."""
    x_range: Range
    y_range: Range
    legend: bool = False
    bare: bool = False
    """Whether it is a diagram, without axes."""
    rows: tuple[str, ...] = ()
    """Names for the heights 0, −1, −2 and so on, in place of numbers."""
    x_log: bool = False
    """The layers and `x_range` hold plain values even so."""
    x_cycle: Cycle = None
    """If set, x is in hours from a midnight, and reads as days and clock times."""
    x_marks: tuple[Tick, ...] = ()
    y_marks: tuple[Tick, ...] = ()
    """In place of the ticks that the ranges would get."""
    redrawn: Callable[[bool], "Figure"] | None = field(default=None, compare=False)
    """Draws it with or without a log axis, if both make sense."""

    @property
    def x_title(self) -> str:
        return f"{self.x_label}, log scale" if self.x_log and self.x_label else self.x_label


def blank(title: str, reason: str) -> Figure:
    return Figure(title, "", "", (Caption(0.5, 0.5, reason),), (0, 1), (0, 1), bare=True)


def padded(low: float, high: float, share: float = 0.04) -> Range:
    margin = share * (high - low) or max(0.5, 1e-6 * abs(low))  # far out, 0.5 is rounded away
    return low - margin, high + margin
