"""The table that every reader returns and every project keeps."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.reprs import summary

Kind = Literal["number", "timestamp", "clock", "duration", "text"]
KIND_NAMES = {
    "number": "numbers",
    "timestamp": "dates",
    "clock": "clock times",
    "duration": "durations",
    "text": "text",
}
DAY = 86_400


@dataclass(frozen=True, eq=False)
class Column:
    """One column, as floats with NaN where a cell is empty or unreadable.

    Timestamps count seconds from 1970-01-01 00:00 on the file's own clock, clock times count
    seconds from midnight, and a text column holds indices into `labels`.
    """

    name: str
    kind: Kind
    values: FloatArray
    labels: tuple[str, ...] = ()
    unreadable_rows: tuple[int, ...] = ()
    """Rows of the file whose cell held something other than a value or a mark for "missing"."""
    unreadable_example: str = ""
    unit: str = ""
    """Of numbers that were worked out from times."""
    note: str = ""
    """What was assumed or left out in working the column out."""
    vacant: int = 0
    """How many rows the `note` accounts for having no value."""

    def __repr__(self) -> str:
        return summary(self, name=self.name, kind=self.kind, rows=len(self.values))


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length with distinct names."""

    columns: tuple[Column, ...]
    rows: IntArray
    """Each row's number in the file, counted from 1 as an editor or spreadsheet shows it."""

    def __repr__(self) -> str:
        return summary(
            self, rows=len(self), columns={each.name: each.kind for each in self.columns}
        )

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def __len__(self) -> int:
        return len(self.rows)

    def column(self, name: str) -> Column:
        for column in self.columns:
            if column.name == name:
                return column
        raise no_column(name, self.names)

    def __getitem__(self, name: str) -> FloatArray:
        column = self.column(name)
        if column.kind == "text":
            example = f" (such as “{column.labels[0]}”)" if column.labels else ""
            raise OgiveError(f"Column “{name}” holds text{example}, not numbers.")
        return column.values


def no_column(name: str, names: Iterable[str]) -> OgiveError:
    return OgiveError(f"There is no column “{name}”. The columns are: {', '.join(names)}.")
