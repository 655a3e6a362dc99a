"""What to fit, and how."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ogive.core.data.nature import NO_LIMITS, Limits
from ogive.core.distributions.registry import family_class


@dataclass(frozen=True)
class FitRequest:
    family: str
    """A family's name, or "johnson" to let the fit pick the subfamily."""
    method: str | None = None
    """None stands for the family's default."""
    fixed: Mapping[str, float] = field(default_factory=dict)
    shift: bool = False
    points: int | None = None
    humps: int = 1
    """With 2 or 3, a mixture of that many members of the family."""
    masses: tuple[float, ...] = ()
    """The values that get a chance of their own. The family is fitted to the others."""
    limits: Limits = NO_LIMITS
    """Where the curve is cut."""
    tail: bool = False
    """Whether an empirical curve keeps the data's mean, and reaches beyond their greatest value."""

    @property
    def is_plain(self) -> bool:
        """Whether the answer is just a member of the family."""
        return self.humps == 1 and not (self.masses or self.tail) and self.limits == NO_LIMITS

    @property
    def family_label(self) -> str:
        return "Johnson" if self.family == "johnson" else family_class(self.family).label

    @classmethod
    def usual(cls, family: str, shift: bool) -> "FitRequest":
        """By the default method, with a shift estimated if the family has one to estimate."""
        return cls(
            family, shift=shift and family != "johnson" and "shift" in family_class(family).names()
        )
