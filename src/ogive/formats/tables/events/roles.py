"""What the columns of an event log stand for. An empty name means that there is no such column."""

from dataclasses import dataclass
from typing import Literal

Layout = Literal["cases", "activities", "events"]
LAYOUTS: dict[Layout, str] = {
    "cases": "A case",
    "activities": "An activity",
    "events": "A start or a completion",
}
"""What one row is."""


@dataclass(frozen=True)
class Stage:
    """An activity that has columns of its own, in a log with a row for each case."""

    name: str
    start: str = ""
    end: str = ""


@dataclass(frozen=True)
class Roles:
    layout: Layout
    case: str = ""
    activity: str = ""
    start: str = ""
    end: str = ""
    """Either of these two may hold lengths instead, here and in a stage."""
    time: str = ""
    lifecycle: str = ""
    """The column that says whether a row's `time` is a start or a completion."""
    stages: tuple[Stage, ...] = ()
    arrival: str = ""
    date: str = ""
    """The day of each row, where the times are times of day."""
    resource: str = ""
    classes: str = ""

    @property
    def times(self) -> list[str]:
        """The columns of times that the layout uses."""
        by_layout = {
            "cases": [name for stage in self.stages for name in (stage.start, stage.end)],
            "activities": [self.start, self.end],
            "events": [self.time],
        }
        return [name for name in (*by_layout[self.layout], self.arrival) if name]

    @property
    def needs(self) -> list[str]:
        """Every column that has a role."""
        others = (self.case, self.activity, self.lifecycle, self.date, self.resource, self.classes)
        return [*self.times, *filter(None, others)]
