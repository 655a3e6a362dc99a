"""What to fit, and how."""

from collections.abc import Mapping
from dataclasses import dataclass, field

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

    @property
    def family_label(self) -> str:
        return "Johnson" if self.family == "johnson" else family_class(self.family).label

    @classmethod
    def usual(cls, family: str, shift: bool) -> "FitRequest":
        """By the default method, with a shift estimated if the family has one to estimate."""
        return cls(
            family, shift=shift and family != "johnson" and "shift" in family_class(family).names()
        )
