"""Cells, and what became of them, in words."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from ogive.core.wording import counted, listed_rows
from ogive.formats.tables.table import Column, Table

_EPOCH = datetime(1970, 1, 1)


def cell_text(column: Column, index: int) -> str:
    """The cell as a table shows it; "" where it has no value."""
    return value_text(column, float(column.values[index]))


def value_text(column: Column, value: float) -> str:
    """One of the column's values as a table shows it."""
    if math.isnan(value):
        return ""
    if column.kind == "text":
        return column.labels[int(value)]
    if column.kind == "number" or math.isinf(value):
        return f"{value + 0.0:.15g}"
    if column.kind == "timestamp":
        return _timestamp_text(value)
    return _time_text(value, hour_digits=2 if column.kind == "clock" else 1)


def skipped_cells(
    table: Table, name: str, needs: Sequence[str | None] = (), gaps: bool = False
) -> str:
    """Sentences on the rows of a column that give no value, or "" if all give one.

    A row also `needs` a value in those other columns. A column of `gaps` always lacks its first.
    """
    column = table.column(name)
    lacking = np.isnan(column.values)
    rows = table.rows[lacking]
    is_unreadable = np.isin(rows, column.unreadable_rows)
    empty, unreadable = rows[~is_unreadable].tolist(), rows[is_unreadable].tolist()
    parts = []
    if column.vacant:
        if (unexplained := len(empty) - gaps - column.vacant) > 0:
            parts.append(counted(unexplained, "empty cell"))
    elif len(empty) > gaps:
        if gaps:
            what = f"{counted(len(empty), 'row')} without a gap"
        else:
            what = counted(len(empty), "empty cell")
        parts.append(f"{what} ({listed_rows(empty)})")
    if unreadable:
        example = f", such as “{column.unreadable_example}”" if column.unreadable_example else ""
        where = listed_rows(unreadable)
        parts.append(f"{counted(len(unreadable), 'unreadable cell')} ({where}{example})")
    for other in filter(None, needs):
        if lost := table.rows[np.isnan(table.column(other).values) & ~lacking].tolist():
            parts.append(f"{counted(len(lost), 'row')} without “{other}” ({listed_rows(lost)})")
    return f"Skipped {' and '.join(parts)}." if parts else ""


def shortened(text: str, length: int = 40) -> str:
    """Text from a file, fit to be quoted in a one-line message."""
    words = " ".join(text[: 4 * length].split())
    return words if len(words) <= length else words[: length - 1] + "…"


def _timestamp_text(seconds: float) -> str:
    try:
        moment = _EPOCH + timedelta(milliseconds=round(seconds * 1000))
    except OverflowError:
        return f"{seconds:.15g}"
    return moment.isoformat(" ", "milliseconds").removesuffix(".000")


def _time_text(seconds: float, hour_digits: int) -> str:
    minutes, milliseconds = divmod(round(abs(seconds) * 1000), 60_000)
    hours, minutes = divmod(minutes, 60)
    text = f"{hours:0{hour_digits}}:{minutes:02}:{milliseconds / 1000:06.3f}"
    return ("-" if seconds < 0 else "") + text.rstrip("0").removesuffix(".")
