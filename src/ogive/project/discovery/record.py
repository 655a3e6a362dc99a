"""Which input plays which part in the process behind a log."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Draw:
    """Where a value comes from. With neither field, the log does not tell."""

    input: str = ""
    """An input's id."""
    only: str = ""
    """The one activity that was ever seen here, or `LEAVES`."""


@dataclass(frozen=True)
class Quantity:
    overall: Draw = field(default_factory=Draw)
    by_class: Mapping[str, Draw] = field(default_factory=dict)
    """Empty where the classes do not differ. Those of one pool share an input."""

    def of(self, kind: str) -> Draw:
        return self.by_class.get(kind, self.overall)


@dataclass(frozen=True)
class Activity:
    name: str
    visits: int
    duration: Quantity
    routing: Quantity


@dataclass(frozen=True)
class Discovery:
    """An id is empty where there is no such thing."""

    dataset: str
    """The id of the table of visits."""
    unit: str
    classes: tuple[str, ...]
    arrivals: str
    """The id of the arrival process, which is of batches if there is a `batch_size`."""
    batch_size: str
    class_mix: str
    first_activity: Quantity
    activities: tuple[Activity, ...]
    """In the order in which cases tend to reach them, rare ones last."""
    notes: tuple[str, ...]
