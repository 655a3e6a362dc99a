"""Means, standard deviations and the like that stand under the data without a label."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.formats.tables.layout.stacked import MOST_ROWS
from ogive.formats.tables.table import Column, Table

_MOST_SUMMARIES = 8
_FEWEST_VALUES = 4


def summary_rows(table: Table) -> int:
    """How many of the last rows hold only statistics of those above, a mean or spread included."""
    if len(table) > MOST_ROWS:
        return 0
    counts = range(min(_MOST_SUMMARIES, len(table) - _FEWEST_VALUES), 0, -1)
    return next((count for count in counts if _are_summaries(table, count)), 0)


def without_last(table: Table, count: int) -> Table:
    gone = table.rows[-count:].tolist()
    columns = tuple(
        replace(
            column,
            values=column.values[:-count],
            unreadable_rows=tuple(row for row in column.unreadable_rows if row not in gone),
        )
        for column in table.columns
    )
    return Table(columns, table.rows[:-count])


def _are_summaries(table: Table, count: int) -> bool:
    filled = [c for c in table.columns if not np.isnan(c.values[-count:]).all()]
    if not filled or any(column.kind not in ("number", "duration") for column in filled):
        return False
    is_apart = table.rows[-count] > table.rows[-count - 1] + 1 and np.ptp(np.diff(table.rows)) > 0
    lacks_id = any(
        np.isnan(c.values[-count:]).all() and not np.isnan(c.values[:-count]).any()
        for c in table.columns
    )
    is_telling = False
    for column in filled:
        found = _match(column, count, bool(is_apart or lacks_id))
        if found is None:
            return False
        is_telling |= found
    return is_telling


def _match(column: Column, count: int, is_set_off: bool) -> bool | None:
    """None if a last value is no statistic; else whether one is a mean or spread beyond chance."""
    above, last = (v[~np.isnan(v)] for v in (column.values[:-count], column.values[-count:]))
    if len(above) < _FEWEST_VALUES or not np.abs(above).max() < 1e100 or np.ptp(above) == 0:
        return None
    places, is_telling = _decimals(above[:1000]), False
    telling = np.array([above.mean(), above.std(ddof=1), above.std(), above.var(ddof=1)])
    plain = [above.sum(), above.min(), above.max(), np.median(above), len(above), np.ptp(above)]
    for value in last:
        own = _decimals(np.array([value]))
        tolerance = 0.5001 * 10.0**-own + 1e-12 * abs(value)
        distance = np.abs(telling - value).min()
        # An ordinary last value may lie near the mean, but it has no more digits than the others.
        is_exact = distance <= 1e-9 * abs(value)
        if distance <= tolerance and (own > places or (is_set_off and (is_exact or own > 0))):
            is_telling = True
        elif distance > tolerance and not np.isclose(plain, value, rtol=1e-9, atol=0).any():
            return None
    return is_telling


def _decimals(values: FloatArray) -> int:
    with np.errstate(over="ignore", invalid="ignore"):
        return next((n for n in range(9) if (values.round(n) == values).all()), 9)
