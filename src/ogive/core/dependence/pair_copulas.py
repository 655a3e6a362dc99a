"""The families that a vine's pair can take, as a project keeps them."""

from dataclasses import dataclass
from typing import Literal

Family = Literal["normal", "t", "clayton", "gumbel", "two_tailed"]
FAMILIES: dict[Family, tuple[str, str]] = {
    "normal": ("normal", "Extremes do not go together; this is NORTA’s"),
    "t": ("t", "Extremes go together in both tails alike, more so with few degrees of freedom"),
    "clayton": ("Clayton", "Low extremes go together"),
    "gumbel": ("Gumbel", "High extremes go together"),
    "two_tailed": ("two-tailed", "Joe’s BB1: each tail has its own strength"),
}


@dataclass(frozen=True)
class PairShape:
    """Its strength is not kept here: it has the Kendall's τ of the pair's partial correlation."""

    family: Family = "normal"
    flipped: bool = False
    """Whether the tails are swapped."""
    freedom: float = 4.0
    """The t's degrees of freedom, from 2 to 50."""
    balance: float = 0.5
    """The two-tailed family's place between Clayton, at 0, and Gumbel, at 1."""
