"""What the checks of a column of data found."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    check: str
    level: Literal["fine", "note", "problem"]
    text: str


@dataclass(frozen=True)
class Checks:
    findings: tuple[Finding, ...] = ()
    autocorrelations: tuple[float, ...] = ()
    """Of the values' ranks, from lag 1."""
    noise: float = 0.0
    """95% of an independent sample's autocorrelations are within this of 0."""
    trend: float = 0.0
    """Spearman's correlation with the order of observation."""

    def problem(self, check: str) -> Finding | None:
        return next((f for f in self.findings if f.check == check and f.level == "problem"), None)
