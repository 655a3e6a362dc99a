"""What was done to a table after reading it, kept so that it can be done to a new reading."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from ogive.formats.tables import derive
from ogive.formats.tables.events.visits import Visits
from ogive.formats.tables.gaps import Backward, likely_backward, session_column
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.table import Table


@dataclass(frozen=True)
class NewColumn:
    """A column worked out from `source`. If no way is given, it is `source` itself in `unit`.

    The defaults are how projects saved without these fields were worked out. New differences and
    gaps come from `difference_step` and `gaps_step`.
    """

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
    backward: Backward = "day"
    within: str | None = None
    """The column that names the session of each moment."""
    keep_breaks: bool = True
    batches: bool = False
    """Equal moments are one batch. The column holds its size, or with `gaps` the time before it."""
    equals: tuple[str, ...] = ()
    """The words in `source` that become 1. The others become 0."""

    @property
    def needs(self) -> list[str]:
        """The columns that it is made from."""
        return [name for name in (self.source, self.minus, self.plus, self.within) if name]

    @property
    def is_span_of_source(self) -> bool:
        """Whether it is the time until `source`, or `source` itself in another unit."""
        return not (self.gaps or self.batches or self.plus or self.end or self.equals)

    def named_for(self, table: Table) -> "NewColumn":
        """With a name that says what it is, and that the table does not have yet."""
        if self.minus is not None:
            stem = f"{self.source} − {self.minus}"
        elif self.plus is not None:
            stem = f"{self.source} + {self.plus}"
        elif self.end:
            stem = f"{self.source} {'from' if self.end == 'lower' else 'to'}"
        elif self.equals:
            stem = f"{self.source} is {' or '.join(self.equals)}"
        elif self.batches:
            stem = f"{'gaps between batches' if self.gaps else 'batch size'} in {self.source}"
        else:
            stem = f"gaps in {self.source}" if self.gaps else f"{self.source} in {self.unit}"
        names = (stem if copy == 1 else f"{stem} ({copy})" for copy in count(1))
        return replace(self, name=next(name for name in names if name not in table.names))

    def apply(self, table: Table) -> Table:
        if self.minus is not None:
            return derive.with_difference(
                table, self.source, self.minus, self.name, self.unit, self.backward
            )
        if self.plus is not None:
            return derive.with_time_of_day(table, self.source, self.plus, self.name)
        if self.end:
            return derive.with_interval_end(table, self.source, self.end, self.decimal, self.name)
        if self.equals:
            return derive.with_flag(table, self.source, self.equals, self.name)
        if self.gaps:
            return derive.with_gaps(
                table,
                self.source,
                self.name,
                self.unit,
                backward=self.backward,
                within=self.within,
                keep_breaks=self.keep_breaks,
                batches=self.batches,
            )
        if self.batches:
            return derive.with_batch_sizes(
                table, self.source, self.name, self.backward, self.within
            )
        return derive.with_unit(table, self.source, self.name, self.unit)


def difference_step(later: str, earlier: str, unit: str = "") -> NewColumn:
    return NewColumn("", later, earlier, unit=unit, backward="judge")


def gaps_step(table: Table, moments: str, unit: str = "") -> NewColumn:
    """Gaps without breaks, in the sessions and the order that the table suggests."""
    within = session_column(table, moments)
    backward = "judge" if within else likely_backward(table, moments)
    return NewColumn(
        "", moments, gaps=True, unit=unit, backward=backward, within=within, keep_breaks=False
    )


def batch_step(table: Table, moments: str) -> NewColumn:
    return replace(gaps_step(table, moments), gaps=False, batches=True)


@dataclass(frozen=True)
class Subset:
    """The rows whose cell in `column` is one of `keep`."""

    column: str
    keep: tuple[str, ...]

    def apply(self, table: Table) -> Table:
        return derive.filtered(table, self.column, self.keep)


Step = NewColumn | Subset | Visits


def followed(table: Table, steps: Iterable[Step]) -> Table:
    for step in steps:
        table = step.apply(table)
    return table
