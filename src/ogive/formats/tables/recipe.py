"""What was done to a table after reading it, kept so that it can be done to a new reading."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from ogive.formats.tables import derive
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.table import Table


@dataclass(frozen=True)
class NewColumn:
    """A column worked out from `source`. If no way is given, it is `source` itself in `unit`."""

    name: str
    source: str
    minus: str | None = None
    gaps: bool = False
    unit: str = ""
    plus: str | None = None
    """The column of times of day that complete the dates in `source`."""
    end: derive.End | None = None
    """Which end to take of the intervals in `source`, which are typed with the mark `decimal`."""
    decimal: DecimalMark = "."

    def named_for(self, table: Table) -> "NewColumn":
        """With a name that says what it is, and that the table does not have yet."""
        if self.minus is not None:
            stem = f"{self.source} − {self.minus}"
        elif self.plus is not None:
            stem = f"{self.source} + {self.plus}"
        elif self.end:
            stem = f"{self.source} {'from' if self.end == 'lower' else 'to'}"
        else:
            stem = f"gaps in {self.source}" if self.gaps else f"{self.source} in {self.unit}"
        names = (stem if copy == 1 else f"{stem} ({copy})" for copy in count(1))
        return replace(self, name=next(name for name in names if name not in table.names))

    def apply(self, table: Table) -> Table:
        if self.minus is not None:
            return derive.with_difference(table, self.source, self.minus, self.name, self.unit)
        if self.plus is not None:
            return derive.with_time_of_day(table, self.source, self.plus, self.name)
        if self.end:
            return derive.with_interval_end(table, self.source, self.end, self.decimal, self.name)
        add = derive.with_gaps if self.gaps else derive.with_unit
        return add(table, self.source, self.name, self.unit)


@dataclass(frozen=True)
class Subset:
    """The rows whose cell in `column` is one of `keep`."""

    column: str
    keep: tuple[str, ...]

    def apply(self, table: Table) -> Table:
        return derive.filtered(table, self.column, self.keep)


Step = NewColumn | Subset


def followed(table: Table, steps: Iterable[Step]) -> Table:
    for step in steps:
        table = step.apply(table)
    return table
