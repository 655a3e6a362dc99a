"""Deciding whether 03/04/2025 is in March or in April."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from ogive.formats.tables.options import Ambiguous, DateOrder
from ogive.formats.tables.table import DAY
from ogive.formats.tables.values.raw_column import RawColumn
from ogive.formats.tables.values.time_spellings import Form
from ogive.formats.tables.values.times import ORDERS, TimeCells

_ORDER_WORDS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}


def possible_orders(chunks: Sequence[TimeCells]) -> list[DateOrder]:
    """The orders that the dates allow; none if no date leaves its order open."""
    chunks = [cells for cells in chunks if cells.has_open_order.any()]
    if not chunks:
        return []
    orders = ORDERS if _year_may_be_first(chunks) else ORDERS[:2]
    counts = np.zeros((len(orders), len(orders)), dtype=np.int64)
    for cells in chunks:
        valid = np.array([~np.isnan(cells.timestamps(order)) for order in orders])
        counts += (valid[:, None] & ~valid[None, :]).sum(axis=2)
    # counts[i, j] dates are possible in order i but not in j. One typing slip must not decide
    # against thousands, so an order is ruled out only by a clear majority.
    is_beaten = [row.any() for row in 4 * counts < counts.T]
    possible = [order for order, beaten in zip(orders, is_beaten, strict=True) if not beaten]
    is_dotted = not any((cells.form == Form.ANY_ORDER).any() for cells in chunks)
    return ["dmy"] if is_dotted and "dmy" in possible else possible or list(orders)


def order_question(
    raw: RawColumn, chunks: Sequence[TimeCells], orders: Sequence[DateOrder]
) -> Ambiguous | None:
    """What to ask about the first date that the orders disagree on, if there is one."""
    passed = 0
    for cells in chunks:
        readings = np.array([cells.timestamps(order) for order in orders])
        comparable = np.nan_to_num(readings, nan=np.inf)
        if (differs := (comparable != comparable[0]).any(axis=0)).any():
            line = int(differs.argmax())
            row, text = raw.cell(passed + line)
            labels = map(_label, orders, readings[:, line].tolist())
            return Ambiguous(
                f"Row {row} has the date “{text}” in column “{raw.name}”, and the file does not "
                "show which number is the day and which is the month.",
                "dates",
                tuple(zip(orders, labels, strict=True)),
            )
        passed += len(cells.form)
    return None


def _year_may_be_first(chunks: Sequence[TimeCells]) -> bool:
    """A two-digit year is taken to be last, unless the last number varies more than the first."""
    if not all(cells.short_year[cells.has_open_order].all() for cells in chunks):
        return False
    parts = np.concatenate([cells.date_parts[:, cells.has_open_order] for cells in chunks], axis=1)
    first, _, last = (np.count_nonzero(np.bincount(part)) for part in parts)
    return bool(last > first or parts[0].max() > 31)


def _label(order: DateOrder, seconds: float) -> str:
    if np.isnan(seconds):
        return _ORDER_WORDS[order]
    day = datetime(1970, 1, 1) + timedelta(days=min(seconds // DAY, 2_932_896))
    return f"{_ORDER_WORDS[order]}: {day.day} {day:%B} {day.year}"
