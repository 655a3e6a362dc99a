"""The classes of a frequency table, typed in one column as 0-5, 5 to 10 or 10+."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.table import Column, Table
from ogive.formats.tables.values.numerals import parse_number, proven_marks

_MOST_CLASSES = 1000
_LONGEST = 80
_NUMBER = r"[-−]?[$€£¥₹]?[.,]?\d+(?:(?:[.,']| (?=\d{3}\b))\d+)*"
_LOW, _HIGH = rf"(?P<low>{_NUMBER})", rf"(?P<high>{_NUMBER})"
_UNIT = r"(?: ?(?P<unit>[^\W\d_]{1,10}|[%€]))??\.?"
_BELOW = r"(?:<=?|≤|under|below|less than|up to|at most)"
_ABOVE = r"(?:>=?|≥|over|above|more than|at least)"
_BOUNDED = (
    rf"{_LOW}(?: ?%)? ?(?:[-‐‒–—−]|to|bis|\.\.) ?(?:{_BELOW} ?)?{_HIGH}{_UNIT}",
    rf"[\[(\]]{_LOW}(?:, |; ?|,){_HIGH}[\])\[]{_UNIT}",
)
_OTHERS = (
    rf"{_BELOW} ?{_HIGH}{_UNIT}",
    rf"{_HIGH}{_UNIT} (?:or|and) (?:less|fewer|under|below)",
    rf"{_ABOVE} ?{_LOW}{_UNIT}",
    rf"{_LOW} ?\+{_UNIT}",
    rf"{_LOW}{_UNIT} (?:or|and) (?:more|over|above|up)",
    rf"(?=(?P<high>{_NUMBER})){_LOW}{_UNIT}",  # a class of one value
)


class _Class(NamedTuple):
    """The ends as typed. An open end is empty."""

    low: str = ""
    high: str = ""
    unit: str = ""


def holds_intervals(column: Column) -> bool:
    """Whether most of a text column's labels are classes, and some have two ends or an open one."""
    if len(column.labels) > _MOST_CLASSES:
        return False
    classes = [found for found in map(_class_of, column.labels) if found]
    return 2 * len(classes) > len(column.labels) and any(c.low != c.high for c in classes)


def possible_marks(column: Column) -> list[DecimalMark]:
    """The decimal mark to read the classes with, or both if they give different readings."""
    classes = [found for found in map(_class_of, column.labels) if found]
    point, comma = _numbers(classes, "."), _numbers(classes, ",")
    if np.array_equal(point, comma, equal_nan=True) or (comma[0] > comma[1]).any():
        return ["."]
    if (point[0] > point[1]).any():
        return [","]
    proven = proven_marks(["\n".join(end for c in classes for end in (c.low, c.high))])
    return list(proven) if len(proven) == 1 else [".", ","]


def interval_ends(table: Table, name: str, decimal: DecimalMark) -> FloatArray:
    """Shape (2, rows): each row's lower and upper end. An open upper end is NaN."""
    column = table.column(name)
    if not holds_intervals(column):
        raise OgiveError(f"“{name}” does not hold intervals such as 0-5 or 5 to 10.")
    present = ~np.isnan(column.values)
    codes, firsts, which = np.unique(column.values[present], return_index=True, return_inverse=True)
    labels = [column.labels[int(code)] for code in codes]
    classes = [_class_of(label) or _Class() for label in labels]
    low, high = _numbers(classes, decimal)
    if (wrong := ~(low <= high) | (np.isinf(low) & np.isinf(high))).any():
        index = int(wrong.argmax())
        row, label = table.rows[present][firsts[index]], shortened(labels[index])
        raise OgiveError(
            f"Row {row} has “{label}” in “{name}”, which is not an interval such as 5-10. "
            "Correct it, or make it a missing value."
        )
    _check_one_unit(name, classes)
    low, high = _without_gaps(low, high)
    ends = np.full((2, len(table)), np.nan)
    ends[:, present] = low[which], np.where(np.isinf(high), np.nan, high)[which]
    return ends


def _class_of(label: str) -> _Class | None:
    if len(label) <= _LONGEST:
        for pattern in (*_BOUNDED, *_OTHERS):
            if match := re.fullmatch(pattern, label, re.I):
                return _Class(**match.groupdict(""))
    return None


def _numbers(classes: Sequence[_Class], decimal: DecimalMark) -> FloatArray:
    """Shape (2, classes), with infinity for an open end and NaN for an unreadable one."""
    lows = [parse_number(c.low, decimal) if c.low else -math.inf for c in classes]
    highs = [parse_number(c.high, decimal) if c.high else math.inf for c in classes]
    return np.array([lows, highs], dtype=np.float64)


def _check_one_unit(name: str, classes: Sequence[_Class]) -> None:
    units = sorted({c.unit.casefold().removesuffix("s") or "s" for c in classes if c.unit})
    if len(units) > 1:
        raise OgiveError(
            f"The intervals in “{name}” have different units, “{units[0]}” and “{units[1]}”. "
            "Type them all in one."
        )


def _without_gaps(low: FloatArray, high: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Classes such as 0-4 and 5-9 hold rounded values, so they meet at 4.5.

    Where no end is negative, the first class reaches down no further than 0.
    """
    bounded = np.isfinite(low) & np.isfinite(high)
    half = _step(np.sort(low[bounded]), np.sort(high[bounded])) / 2
    # "Over 9" starts where 5-9 ends, and "under 5" ends where it starts.
    lower = np.where(np.isinf(high) & np.isin(low, high[bounded]), low + half, low - half)
    upper = np.where(np.isinf(low) & np.isin(high, low[bounded]), high - half, high + half)
    if (low[np.isfinite(low)] >= 0).all() and (upper[np.isinf(low)] > 0).all():
        lower = np.maximum(lower, 0)
    return (_tidy(lower), _tidy(upper)) if half else (lower, upper)


def _step(lows: FloatArray, highs: FloatArray) -> float:
    """The least gap between neighbours if that is 1, 0.1, 0.01 and so on; otherwise 0."""
    gap = (lows[1:] - highs[:-1]).min(initial=math.inf)
    return next((10.0**-k for k in range(7) if math.isclose(gap, 10.0**-k, rel_tol=1e-6)), 0)


def _tidy(ends: FloatArray) -> FloatArray:
    """So that 4.9 + 0.05 and 5 − 0.05 are the same number."""
    return np.array([float(f"{end:.15g}") for end in ends])
