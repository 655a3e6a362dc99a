"""The one sentence at the foot of the window."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Message:
    text: str
    level: Literal["info", "warning", "error"] = "info"
    offers: tuple[tuple[str, Callable[[], object]], ...] = ()
    """Buttons that cure the problem or take the next step."""
