"""What the user has chosen about the project's report."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReportSettings:
    title: str = ""
