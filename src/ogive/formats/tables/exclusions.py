"""Rows that are left out of a table: by a rule, which also suits new data, or one by one."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import BoolArray, IntArray
from ogive.core.wording import listed
from ogive.formats.tables.describe import cell_text, shortened, value_text
from ogive.formats.tables.recipe import Subset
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
    cells: bool = False
    """Whether only the values go. Their rows then still count, as arrivals and in class mixes."""
    where: tuple[Subset, ...] = ()
    """The group that it holds for, since a time that is far out in one may be usual in another."""

    def matches(self, table: Table) -> BoolArray:
        found = self._broken(table)
        for subset in self.where:
            found &= Rule(subset.column, values=subset.keep).matches(table)
        return found

    def reason(self, table: Table) -> str:
        parts = [self, *(Rule(subset.column, values=subset.keep) for subset in self.where)]
        return listed([f"“{r.column}” is {r._condition(table.column(r.column))}" for r in parts])

    def _broken(self, table: Table) -> BoolArray:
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


def takes_cells(exclusion: Exclusion) -> bool:
    return isinstance(exclusion, Rule) and exclusion.cells


def excluded(table: Table, exclusions: Iterable[Exclusion]) -> BoolArray:
    """The rows that go whole."""
    found = np.zeros(len(table), bool)
    for exclusion in exclusions:
        if not takes_cells(exclusion):
            found |= exclusion.matches(table)
    return found


def excluded_cells(table: Table, exclusions: Iterable[Exclusion]) -> dict[str, BoolArray]:
    """For each column that loses single values, which they are."""
    found: dict[str, BoolArray] = {}
    for rule in exclusions:
        if isinstance(rule, Rule) and rule.cells:
            found[rule.column] = rule.matches(table) | found.get(rule.column, False)
    return found


def _marks(table: Table, places: IntArray, names: Sequence[str]) -> list[int]:
    columns = [table.column(name) for name in names]
    lines = ([str(table.rows[i]), *(cell_text(c, i) for c in columns)] for i in places.tolist())
    return [zlib.crc32(ascii(line).encode()) for line in lines]
