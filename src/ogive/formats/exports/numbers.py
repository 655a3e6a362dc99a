"""Numbers as other programs read them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ogive.core.errors import OgiveError

DIGITS = 10


def plain(value: float, digits: int = DIGITS) -> str:
    """Always with a point, so that Java takes it for a real, and never with an exponent."""
    if not math.isfinite(value):
        raise OgiveError("These numbers are too large or too small to write. Change their unit.")
    return np.format_float_positional(float(value) + 0.0, digits, fractional=False, trim="0")


def joined(values: Iterable[float], between: str = ", ") -> str:
    return between.join(map(plain, values))


def interleaved(first: Iterable[float], second: Iterable[float]) -> str:
    return ", ".join(f"{plain(a)},{plain(b)}" for a, b in zip(first, second, strict=True))


def rows(*columns: Iterable[float]) -> str:
    """With tabs between, to paste into a table."""
    return "\n".join(joined(row, "\t") for row in zip(*columns, strict=True))


@dataclass(frozen=True)
class Term:
    """A number in a template. `{x:i}` makes it whole, and `{x:u}` gives it the unit.

    `{x:t}` is "x times" with the unit, if there is a unit; `{x:p}` is "x plus", unless x is 0.
    """

    value: float
    unit: str = ""
    digits: int = DIGITS

    def __format__(self, style: str) -> str:
        if style == "t":
            return f"{self:u}*" if self.unit else ""
        if style == "p":
            return f"{self:u} + " if self.value else ""
        text = str(round(self.value)) if style == "i" else plain(self.value, self.digits)
        if style == "u":
            text += self.unit
        return f"({text})" if self.value < 0 else text
