"""Times that were not typed as times: 12.30, 250317, 08:00–08:59, and 2:35 for minutes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray, IntArray, frozen
from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.options import DateOrder, ReadAs
from ogive.formats.tables.table import DAY, Column, Kind
from ogive.formats.tables.values.times import ORDERS, days_since_1970, split_times

_FIRST = 1000
_MOST_SLIPS = 0.05
_MOMENT = re.compile(
    r"(^|[\W_])(in|out|start\w*|end(e|ed)?|begin\w*|finish\w*|arriv\w*|depart\w*|left|joined"
    r"|served|entry|exit|clock|uhrzeit|ankunft|time of day|hh?[.:]mm)($|[\W_])|^time$",
    re.I,
)
_AMOUNT = re.compile(r"dur|wait|delay|inter|gap|rate|\bin (?!time)\w|\((s|sec|min|h)\w*\)", re.I)
_DATE = re.compile(r"(^|[\W_])(date|day|datum|fecha|(yy)?yymmdd|timestamp)($|[\W_])|date$", re.I)
_MINUTES = re.compile(r"(?<![a-z:.])(mm?|mins?) ?: ?(ss?|secs?)\b", re.I)
_TIME = r"\d\d?:\d\d(?: ?[ap]\.?m\.?)?"
_SLOT = re.compile(rf"({_TIME}) ?(?:[-‐‒–—−]|to|bis) ?({_TIME})", re.I)
_SLOT_NAME = re.compile(r"slot|interval|period|hour|time", re.I)
_DOTTED = "clock times (12.30 is 12:30)"
_ORDER_WORDS = {"ymd": "year, month, day", "dmy": "day, month, year", "mdy": "month, day, year"}


class Unmasked(NamedTuple):
    column: Column
    how: str
    """Completes "Read … as"."""


def unmasked_columns(columns: Sequence[Column], dates: DateOrder | None) -> dict[str, Unmasked]:
    """Where one column plainly holds dotted clock times, less evidence does for the others."""
    found = {c.name: each for c in columns if (each := _unmasked(c, dates))}
    if any(each.how == _DOTTED for each in found.values()):
        found |= {c.name: _as_clock(c) for c in columns if _names_a_moment(c) and may_be_dotted(c)}
    return found


def _unmasked(column: Column, dates: DateOrder | None) -> Unmasked | None:
    """The column as the times that it very likely holds."""
    if column.kind == "text":
        return _slots(column)
    if column.kind in ("clock", "duration") and _MINUTES.search(column.name):
        present = column.values[~np.isnan(column.values)]
        if len(present) and not (present % 60).any() and present.max() >= 3600:
            minutes = replace(column, kind="duration", values=frozen(column.values / 60))
            return Unmasked(minutes, "minutes:seconds, as the name says")
    if column.kind != "number":
        return None
    if _DATE.search(column.name) and (found := _compact_dates(column.values, dates, False)):
        dated = replace(column, kind="timestamp", values=frozen(found[0]))
        return Unmasked(dated, f"dates ({_ORDER_WORDS[found[1]]})")
    if _names_a_moment(column) and _dotted_evidence(column) >= 10:
        return _as_clock(column)
    return None


def with_slips(before: Column, after: Column, rows: IntArray) -> Column:
    """The times, with the values that could be none reported as unreadable."""
    lost = np.isnan(after.values) & ~np.isnan(before.values)
    if not lost.any():
        return after
    unreadable = tuple(sorted({*before.unreadable_rows, *rows[lost].tolist()}))
    example = before.unreadable_example or cell_text(before, int(lost.argmax()))
    return replace(after, unreadable_rows=unreadable, unreadable_example=example)


def may_be_dotted(column: Column) -> bool:
    """Whether 12.30 might be a time in this column, though too little shows it."""
    return column.kind == "number" and _dotted_evidence(column) >= (
        3 if _names_a_moment(column) else 14
    )


def declared_times(
    values: FloatArray, declared: ReadAs, dates: DateOrder | None
) -> tuple[Kind, FloatArray]:
    """Numbers as the times that the user says they are. Infinity marks those that cannot be."""
    kind: Kind = "clock" if declared == "clock" else "duration"
    with np.errstate(over="ignore", invalid="ignore"):
        if declared == "timestamp":
            found = _compact_dates(values, dates, True)
            kind, times = "timestamp", found[0] if found else np.full(len(values), np.nan)
        elif declared == "clock":
            is_military = not (values % 1 > 0).any() and (values > 24).any()  # as in 930 and 1245
            times = _clock(values / 100 if is_military else values)
        else:
            times = _dotted(values) / (60 if declared == "minutes" else 1)
    return kind, np.where(np.isnan(times) & ~np.isnan(values), np.inf, times)


def _as_clock(column: Column) -> Unmasked:
    return Unmasked(replace(column, kind="clock", values=frozen(_clock(column.values))), _DOTTED)


def _names_a_moment(column: Column) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.name)
    return bool(_MOMENT.search(spaced)) and not _AMOUNT.search(spaced)


def _dotted(values: FloatArray) -> FloatArray:
    hours, minutes = np.divmod((values * 100).round(6), 100)
    is_time = (values >= 0) & (minutes < 60) & (minutes % 1 == 0)
    return np.where(is_time, hours * 3600 + minutes * 60, np.nan)


def _clock(values: FloatArray) -> FloatArray:
    return _dotted(np.where((values >= 0) & (values <= 24), values, np.nan))


def _dotted_evidence(column: Column) -> int:
    """How many different values have a fraction below .60, as 3 in 5 have by chance."""
    for values in (column.values[:_FIRST], column.values):
        given = values[~np.isnan(values)]
        present = given[~np.isnan(_clock(given))]
        if not len(present) or len(present) < (1 - _MOST_SLIPS) * len(given):
            return 0
    minutes = _dotted(present) % 3600 / 60
    if len(np.unique(present // 1)) < 2 or minutes.max() < 30:
        return 0
    distinct = len(np.unique(present[minutes > 0]))
    # Halves and quarters recur, so they count once.
    return min(distinct, 2 * len(np.unique(minutes[minutes > 0])))


def _compact_dates(
    values: FloatArray, asked: DateOrder | None, is_declared: bool
) -> tuple[FloatArray, DateOrder] | None:
    """Of the orders that make most values dates, the one that puts them closest together."""
    is_digits = (values >= 10_100) & (values < 1e14) & (np.floor(values) == values)
    present = np.count_nonzero(~np.isnan(values))
    if not is_digits.any() or (not is_declared and is_digits.sum() < 0.95 * present):
        return None
    numbers, which = np.unique(values[is_digits].astype(np.int64), return_inverse=True)
    # Five digits are more often a spreadsheet's count of days than a date without its first zero.
    is_serial = numbers[-1] < 100_000
    is_month = (np.isin(numbers // 10_000, (19, 20)) & (numbers % 100 <= 12)).all()  # as in 201203
    if (is_serial or is_month) and not (is_declared or asked):
        return None
    readings = {order: _as_dates(numbers, order)[which] for order in ([asked] if asked else ORDERS)}
    possible = [order for order, found in readings.items() if not np.isnan(found).all()]
    if not possible:
        return None

    def misfit(order: DateOrder) -> tuple[int, float, bool]:
        found = readings[order]
        return int(np.isnan(found).sum()), np.nanmax(found) - np.nanmin(found), order != "ymd"

    order = min(possible, key=misfit)
    result = np.full(len(values), np.nan)
    result[is_digits] = readings[order]
    is_whole = np.count_nonzero(~np.isnan(result)) == present
    return (result, order) if is_whole or is_declared else None


def _as_dates(numbers: IntArray, order: DateOrder) -> FloatArray:
    """Six or eight digits of a date, which hhmm or hhmmss may follow after eight."""
    seconds = np.zeros(len(numbers))
    if numbers[0] >= 10**11:
        numbers, clock = np.divmod(numbers * (100 if numbers[-1] < 10**12 else 1), 10**6)
        hour, minute, second = clock // 10_000, clock // 100 % 100, clock % 100
        is_time = (hour < 24) & (minute < 60) & (second < 60)
        seconds = np.where(is_time, hour * 3600 + minute * 60 + second, np.nan)
    is_short, parts = numbers < 1_000_000, {}
    for letter in reversed(order):
        size = np.where(is_short, 100, 10_000) if letter == "y" else 100
        numbers, parts[letter] = np.divmod(numbers, size)
    is_date = (numbers == 0) & (is_short | ((parts["y"] >= 1800) & (parts["y"] < 2200)))
    return np.where(is_date, days_since_1970(parts, is_short) * DAY + seconds, np.nan)


def _slots(column: Column) -> Unmasked | None:
    """A few slots that recur, such as shifts, are categories."""
    labels = column.labels
    if len(labels) < 3 or not all(map(_SLOT.fullmatch, labels)):
        return None
    present = ~np.isnan(column.values)
    if present.sum() > len(labels) and not (len(labels) > 4 and _SLOT_NAME.search(column.name)):
        return None
    pairs = [match.groups() for match in map(_SLOT.fullmatch, labels) if match]
    starts = split_times("\n".join(_start(*pair) for pair in pairs), False).times()
    if np.isnan(starts).any():
        return None
    values = np.full(len(present), np.nan)
    values[present] = starts[column.values[present].astype(np.intp)]
    return Unmasked(Column(column.name, "clock", frozen(values)), "the start of each time slot")


def _start(start: str, end: str) -> str:
    """In "1:00-2:00 pm" the start has the end's half of the day, and in "11:00-12:00 pm" not."""
    half = re.search("[ap]", end, re.I)
    if not half or re.search("[ap]", start, re.I):
        return start
    first, last = (int(time.partition(":")[0]) % 12 for time in (start, end))
    is_pm = (half[0].lower() == "p") == (first <= last)
    return f"{start} {'pm' if is_pm else 'am'}"
