"""How a log of times is cut into cycles, and when the doors are open."""

from dataclasses import dataclass
from typing import Literal

Cycle = Literal["day", "week", "custom", "none"]
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True)
class Calendar:
    """Dated logs are measured in hours and have opening hours; others keep their own unit."""

    cycle: Cycle = "day"
    dated: bool = True
    opens: float = 0.0
    closes: float = 24.0
    """Hours from midnight, past 24 for a night. Without dates: where the whole log starts and ends.
    """
    weekdays: tuple[int, ...] = (0, 1, 2, 3, 4, 5, 6)
    length: float = 1.0
    """Of a custom cycle: in open days if the log is dated."""
