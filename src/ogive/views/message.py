"""The one sentence at the foot of the window."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Level = Literal["info", "warning", "error"]
Offers = tuple[tuple[str, Callable[[], object]], ...]


@dataclass(frozen=True)
class Message:
    text: str
    level: Level = "info"
    offers: Offers = ()
    """Buttons that cure the problem or take the next step."""
