"""The columns of a log that sort its cases or visits into a few categories."""

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.formats.tables.table import Column

_MOST_TEXTS, _MOST_CODES = 50, 12


def holds_categories(column: Column) -> bool:
    if column.kind not in ("text", "number"):
        return False
    most = _MOST_TEXTS if column.kind == "text" else _MOST_CODES
    given = column.values[~np.isnan(column.values)]
    if len(np.unique(given[:2000])) > most:
        return False
    distinct = np.unique(given)
    return 2 <= len(distinct) <= min(most, len(given) / 2) and not (distinct % 1).any()


def of_cases(cells: FloatArray, case: IntArray) -> tuple[FloatArray, int]:
    """Each case's first value, and how many cases have another too. Visits are sorted by case."""
    given = np.flatnonzero(~np.isnan(cells))
    heads = given[np.diff(case[given], prepend=-1) > 0]
    values = np.full(case[-1] + 1, np.nan)
    values[case[heads]] = cells[heads]
    return values, len(np.unique(case[given][cells[given] != values[case[given]]]))
