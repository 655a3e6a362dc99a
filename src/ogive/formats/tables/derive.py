"""New tables from old: differences of columns, subsets of rows, and yes/no flags."""

import unicodedata
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray, frozen
from ogive.core.errors import OgiveError
from ogive.formats.tables.describe import cell_text, shortened, value_text
from ogive.formats.tables.table import Column, Kind, Table

MAX_NUMBER_CATEGORIES = 100

_DAY = 86_400.0
_KIND_WORDS = {
    "number": "numbers",
    "timestamp": "dates",
    "clock": "clock times",
    "duration": "durations",
    "text": "text",
}
_FLAGS = {
    **dict.fromkeys(("1", "1.0", "true", "t", "yes", "y", "wahr", "ja", "vrai", "oui"), 1.0),
    **dict.fromkeys(("0", "0.0", "false", "f", "no", "n", "falsch", "nein", "faux", "non"), 0.0),
}


def with_difference(table: Table, later: str, earlier: str, name: str | None = None) -> Table:
    """The table with `later` − `earlier` as a last column. Clock times wrap past midnight."""
    end, start = table.column(later), table.column(earlier)
    kind = _difference_kind(end, start)
    name = f"{later} − {earlier}" if name is None else name.strip()
    if not name:
        raise OgiveError("The new column needs a name.")
    if name in table.names:
        raise OgiveError(f"There is already a column “{name}”. Choose another name.")
    with np.errstate(over="ignore"):
        values = end.values - start.values
    values[np.isinf(values)] = np.nan
    if kind == "duration":
        # Seconds since 1970 carry rounding errors of a quarter of a microsecond.
        values = values.round(6)
    if start.kind == "clock":
        values = np.where(values < 0, values + _DAY, values)
    unreadable = tuple(sorted({*end.unreadable_rows, *start.unreadable_rows}))
    example = end.unreadable_example or start.unreadable_example
    column = Column(name, kind, frozen(values), (), unreadable, example)
    return replace(table, columns=(*table.columns, column))


def categories(column: Column) -> list[str]:
    """The values that rows can be chosen by; none if the column has too many distinct numbers."""
    return [value_text(column, value) for value in _category_values(column)]


def filtered(table: Table, column: str, keep: Collection[str]) -> Table:
    """The rows whose cell in `column` is one of the categories in `keep`."""
    chooser = table.column(column)
    present = {value: value_text(chooser, value) for value in _category_values(chooser)}
    if not present:
        raise OgiveError(
            f"Column “{column}” has no categories to choose rows by. That takes text, or at most "
            f"{MAX_NUMBER_CATEGORIES} different values."
        )
    wanted = {unicodedata.normalize("NFC", k) for k in ([keep] if isinstance(keep, str) else keep)}
    if not wanted:
        raise OgiveError(f"Choose at least one category of “{column}” to keep.")
    if unknown := wanted.difference(present.values()):
        known = shortened(", ".join(present.values()), 120)
        raise OgiveError(f"Column “{column}” has no “{min(unknown)}”. It has: {known}.")
    mask = np.isin(chooser.values, [value for value, text in present.items() if text in wanted])
    rows = frozen(table.rows[mask], np.int64)
    return Table(tuple(_subset(each, mask, rows) for each in table.columns), rows)


def as_flags(column: Column, rows: IntArray | None = None) -> FloatArray:
    """1, 0 or NaN from 1/0, TRUE/FALSE or yes/no.

    Given the table's `rows`, a refusal names the row of the file rather than of the data.
    """
    present = ~np.isnan(column.values)
    flags = np.full(len(present), np.nan)
    if column.kind == "text":
        meanings = np.array([_FLAGS.get(label.casefold(), np.nan) for label in column.labels])
        flags[present] = meanings[column.values[present].astype(np.intp)]
    elif column.kind == "number":
        flags = np.where(np.isin(column.values, (0, 1)), column.values, np.nan)
    if column.unreadable_rows:
        raise _not_a_flag(column, f"row {column.unreadable_rows[0]}", column.unreadable_example)
    if (wrong := present & np.isnan(flags)).any():
        index = int(wrong.argmax())
        where = f"data row {index + 1}" if rows is None else f"row {rows[index]}"
        raise _not_a_flag(column, where, cell_text(column, index))
    return frozen(flags)


def _not_a_flag(column: Column, where: str, text: str) -> OgiveError:
    value = f"“{shortened(text)}”" if text else "something else"
    return OgiveError(
        f"Column “{column.name}” must hold 1/0, TRUE/FALSE or yes/no, but {where} has {value}."
    )


def _difference_kind(end: Column, start: Column) -> Kind:
    kinds = {end.kind, start.kind}
    if kinds == {"number"}:
        return "number"
    # Times of day that pass 24:00 are read as durations, so the two kinds may meet.
    if kinds == {"timestamp"} or kinds <= {"clock", "duration"}:
        return "duration"
    raise OgiveError(
        f"“{end.name}” holds {_KIND_WORDS[end.kind]} and “{start.name}” holds "
        f"{_KIND_WORDS[start.kind]}. A difference takes two columns of numbers, dates or times."
    )


def _category_values(column: Column) -> list[float]:
    values: list[float] = np.unique(column.values[~np.isnan(column.values)]).tolist()
    return values if column.kind == "text" or len(values) <= MAX_NUMBER_CATEGORIES else []


def _subset(column: Column, mask: BoolArray, rows: IntArray) -> Column:
    unreadable = np.array(column.unreadable_rows, dtype=np.int64)
    kept = tuple(unreadable[np.isin(unreadable, rows)].tolist())
    # The example is the first unreadable cell, and goes when its row does.
    example = column.unreadable_example if kept[:1] == column.unreadable_rows[:1] else ""
    values = frozen(column.values[mask])
    return replace(column, values=values, unreadable_rows=kept, unreadable_example=example)
