"""What is known of a quantity apart from its values."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Literal

from ogive.core.errors import OgiveError
from ogive.core.wording import listed, number

Kind = Literal["", "duration", "count", "measure"]
Direction = Literal["nearest", "down", "up"]
Limits = tuple[float | None, float | None]
"""A low and a high one. None says nothing of that side."""
Range = tuple[float, float]

NO_LIMITS: Limits = (None, None)
EVERYWHERE: Range = (-math.inf, math.inf)
KINDS = {
    "duration": ("Durations", "Never negative, and continuous however they were rounded"),
    "count": ("Counts or classes", "Only whole numbers can occur"),
    "measure": ("Other measurements", "Continuous, however they were rounded"),
}
DIRECTIONS = {
    "nearest": "to the nearest",
    "down": "down to a multiple of",
    "up": "up to a multiple of",
}


@dataclass(frozen=True)
class Nature:
    kind: Kind = ""
    """One of `KINDS`, or empty to let the values tell."""
    limits: Limits = NO_LIMITS
    """What no value can pass. Without a low one it is 0 for durations, or if no value is below."""
    window: Limits = NO_LIMITS
    """Values outside it occur, but were never recorded."""
    rounded: Direction = "nearest"

    def __post_init__(self) -> None:
        if self.kind not in ("", *KINDS):
            raise OgiveError(f"The kind must be {listed(list(KINDS), 'or')}; it is {self.kind!r}.")
        if self.rounded not in tuple(DIRECTIONS):
            raise OgiveError(f"Values are rounded nearest, down or up, not {self.rounded!r}.")
        object.__setattr__(self, "limits", checked_limits(self.limits, "The limits"))
        object.__setattr__(self, "window", checked_limits(self.window, "The recorded range"))


def checked_limits(limits: object, subject: str) -> Limits:
    if limits is None:
        return NO_LIMITS
    try:
        low, high = limits  # type: ignore[misc]
    except (TypeError, ValueError):
        raise OgiveError(f"{subject} must be a pair, low and high; it is {limits!r}.") from None
    ends: list[float | None] = [low, high]  # type: ignore[has-type]
    if not all(end is None or isinstance(end, Real) for end in ends):
        raise OgiveError(f"{subject} must be numbers, or None for no limit; it is {limits!r}.")
    first, second = (None if end is None else float(end) for end in ends)
    least, greatest = as_range((first, second))
    if not least < greatest:
        raise OgiveError(
            f"{subject} must run from low to high, not from {number(least)} to {number(greatest)}."
        )
    return first, second


def as_range(limits: Limits) -> Range:
    low, high = limits
    return -math.inf if low is None else low, math.inf if high is None else high


def range_in_words(low: float, high: float) -> str:
    """As in "from 8 up"."""
    if math.isinf(high):
        return f"from {number(low)} up"
    if math.isinf(low):
        return f"up to {number(high)}"
    return f"from {number(low)} to {number(high)}"
