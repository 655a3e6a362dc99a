"""What a data set keeps of the new files that it was given."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Appended:
    """A file whose rows were put under the others. They are numbered on from those."""

    name: str
    first_row: int


@dataclass(frozen=True)
class Move:
    """How one quantity differs between the earlier rows and the new ones."""

    name: str
    measure: Literal["mean", "rate", "share", "correlation"]
    unit: str = ""
    """For a share, the category whose share changed most."""
    sizes: tuple[float, float] = (0, 0)
    before: float | None = None
    after: float | None = None
    margin: float | None = None
    """Half the width of a 95% interval for the difference."""
    p_value: float | None = None
    """Allowing for all the comparisons that were made with it. None if it could not be tested."""
    x: tuple[float, ...] = ()
    old: tuple[float, ...] = ()
    new: tuple[float, ...] = ()
    """For a picture: heights between the edges `x`, or the shares of the `labels`."""
    labels: tuple[str, ...] = ()
    cycle: Literal["day", "week", ""] = ""
    curve: str = ""
    """What became of the input's curve."""

    @property
    def moved(self) -> bool:
        return self.p_value is not None and self.p_value < 0.05


@dataclass(frozen=True)
class Renewal:
    """The last time that new data came."""

    file: str
    appended: bool
    rows: int
    moves: tuple[Move, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
