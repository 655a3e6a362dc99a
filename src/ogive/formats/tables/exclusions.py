"""Rows that are left out of a table: by a rule, which also suits new data, or one by one."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import BoolArray, IntArray
from ogive.core.wording import listed
from ogive.formats.tables.describe import cell_text, shortened, value_text
from ogive.formats.tables.table import Column, Table


@dataclass(frozen=True)
class Rule:
    """Leaves out the rows whose cell is one of `values` or, with none, beyond `low` or `high`.

    An empty cell breaks no rule.
    """

    column: str
    low: float | None = None
    high: float | None = None
    inside: bool = False
    """Whether it is the rows from `low` to `high` that go."""
    values: tuple[str, ...] = ()

    def matches(self, table: Table) -> BoolArray:
        column = table.column(self.column)
        if self.values:
            present = np.unique(column.values[~np.isnan(column.values)]).tolist()
            wanted = set(self.values)
            return np.isin(column.values, [v for v in present if value_text(column, v) in wanted])
        values = table[self.column]
        low = -np.inf if self.low is None else self.low
        high = np.inf if self.high is None else self.high
        if self.inside:
            return (values >= low) & (values <= high)
        return (values < low) | (values > high)

    def reason(self, table: Table) -> str:
        return f"“{self.column}” is {self._condition(table.column(self.column))}"

    def _condition(self, column: Column) -> str:
        if self.values:
            return shortened(" or ".join(self.values), 80)
        if (self.low, self.high, self.inside) == (0, None, False):
            return "negative"
        if not self.inside:
            is_time = column.kind in ("timestamp", "clock")
            words = ("before", "after") if is_time else ("below", "above")
        else:
            words = "at least", "at most"
        ends = [
            f"{word} {value_text(column, end)} {column.unit}".rstrip()
            for word, end in zip(words, (self.low, self.high), strict=True)
            if end is not None
        ]
        return listed(ends) if self.inside else " or ".join(ends)


@dataclass(frozen=True)
class Picked:
    """Leaves out rows by their numbers in the file."""

    rows: tuple[int, ...]
    columns: tuple[str, ...] = ()
    marks: tuple[int, ...] = ()
    """Checksums of the rows' cells in `columns`, where numbers repeat, as in pooled sheets."""

    @classmethod
    def at(cls, table: Table, places: IntArray, columns: Sequence[str] = ()) -> "Picked":
        marks = _marks(table, places, columns) if columns else []
        return cls(tuple(table.rows[places].tolist()), tuple(columns), tuple(marks))

    def matches(self, table: Table) -> BoolArray:
        found = np.isin(table.rows, self.rows)
        if self.marks:
            places = np.flatnonzero(found)
            found[places] = np.isin(_marks(table, places, self.columns), self.marks)
        return found

    def reason(self, table: Table) -> str:
        return "Picked by hand"


Exclusion = Rule | Picked


def excluded(table: Table, exclusions: Iterable[Exclusion]) -> BoolArray:
    found = np.zeros(len(table), bool)
    for exclusion in exclusions:
        found |= exclusion.matches(table)
    return found


def _marks(table: Table, places: IntArray, names: Sequence[str]) -> list[int]:
    columns = [table.column(name) for name in names]
    lines = ([str(table.rows[i]), *(cell_text(c, i) for c in columns)] for i in places.tolist())
    return [zlib.crc32(ascii(line).encode()) for line in lines]
