"""A later file's rows beside an earlier file's: matching columns, finding repeats, and joining."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import BoolArray, IntArray, frozen
from ogive.formats.tables.describe import value_text
from ogive.formats.tables.pooling import Part, pooled
from ogive.formats.tables.table import Table

_LEAST_RUN = 20
"""So many equal rows in the same order are no coincidence."""


def spelled_as(table: Table, earlier: Table) -> Table:
    """Columns whose names differ only in case take the earlier spelling."""
    names = {n.casefold(): n for n in earlier.names if n not in table.names}
    columns = (replace(c, name=names.pop(c.name.casefold(), c.name)) for c in table.columns)
    return replace(table, columns=tuple(columns))


def numbered_after(table: Table, earlier: Table) -> Table:
    """As if its rows were pasted under the others, so that no number is used twice."""
    shift = int(earlier.rows.max(initial=0)) + 1 - int(table.rows.min())
    columns = tuple(
        replace(c, unreadable_rows=tuple(row + shift for row in c.unreadable_rows))
        for c in table.columns
    )
    return Table(columns, frozen(table.rows + shift, np.int64))


def joined(earlier: Table, later: Table) -> Table:
    both = pooled([Part("the earlier rows", earlier), Part("the new file", later)], "File")
    return replace(both, columns=both.columns[:-1])


def repeated_rows(earlier: Table, later: Table) -> BoolArray:
    """The later rows that are earlier ones again.

    Equal rows may be chance, unless they have moments in time, or go on for a long run.
    """
    shared = [name for name in earlier.names if name in later.names]
    codes = _row_codes(joined(earlier, later), shared)
    old, new = codes[: len(earlier)], codes[len(earlier) :]
    is_timed = any(earlier.column(name).kind == "timestamp" for name in shared)
    if is_timed and len(np.unique(old)) >= 0.99 * len(old):
        return np.isin(new, old)
    found = np.zeros(len(new), bool)
    least = min(_LEAST_RUN, len(old))
    if not least:
        return found
    for start in np.flatnonzero(old[: len(old) - least + 1] == new[0]).tolist():
        length = min(len(old) - start, len(new))
        run = old[start : start + length]
        starts_alike = length >= least and np.array_equal(run[:least], new[:least])
        if starts_alike and np.array_equal(run, new[:length]) and (start == 0 or np.ptp(run)):
            found[:length] = True
            break
    return found


def overlap_in_time(earlier: Table, later: Table) -> str:
    """A sentence, if the first column of dates has later rows within the earlier ones' span."""
    for old in earlier.columns:
        if old.kind != "timestamp" or old.name not in later.names or np.isnan(old.values).all():
            continue
        first, last = float(np.nanmin(old.values)), float(np.nanmax(old.values))
        values = later.column(old.name).values
        if count := int(((values > first) & (values < last)).sum()):
            return (
                f"In {count:,} of the added rows “{old.name}” lies within the time that the "
                f"earlier rows cover, {value_text(old, first)} to {value_text(old, last)}. If they "
                "are the same events, they now count twice."
            )
        break
    return ""


def _row_codes(table: Table, names: list[str]) -> IntArray:
    codes = np.zeros(len(table), np.int64)
    for name in names:
        cells = np.unique(table.column(name).values, return_inverse=True)[1]
        codes = np.unique(codes * (len(table) + 1) + cells, return_inverse=True)[1]
    return codes
