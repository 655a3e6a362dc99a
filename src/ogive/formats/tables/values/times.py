"""Dates, clock times and durations as seconds, for many cells at once."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.formats.tables.options import DateOrder
from ogive.formats.tables.table import DAY
from ogive.formats.tables.values.time_spellings import AS_SHAPE, FIELDS, Form, spelling_of

ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")

_FIXED_ORDERS: dict[Form, DateOrder] = {
    Form.DAY_FIRST: "dmy",
    Form.MONTH_FIRST: "mdy",
    Form.YEAR_FIRST: "ymd",
}
_FIRST_SHORT_YEAR = 1969
# A workbook's time of 24 hours or more, unless formatted as [h]:mm, is a date soon after these.
_WORKBOOK_EPOCHS = np.array(["1899-12-31", "1904-01-01"], "datetime64[s]").astype(np.float64)


@dataclass(frozen=True)
class TimeCells:
    """Cells taken apart, before the order of day and month is known."""

    form: NDArray[np.int8]
    date_parts: NDArray[np.int16]
    """Shape (3, cells): the three numbers of a date, from left to right."""
    short_year: BoolArray
    seconds: FloatArray
    """The time without the date; NaN where it is impossible."""
    offset: NDArray[np.float32]
    """Seconds ahead of UTC; NaN where the cell does not say."""
    lacks_seconds: bool

    @property
    def is_dated(self) -> BoolArray:
        return self.form >= Form.YEAR_FIRST

    @property
    def has_open_order(self) -> BoolArray:
        return self.form >= Form.ANY_ORDER

    def times(self) -> FloatArray:
        """The cells that hold a time and no date, or only the date that a workbook adds to one."""
        times = np.where(self.is_dated, np.nan, self.seconds)
        if self.is_dated.any():
            for epoch in _WORKBOOK_EPOCHS:
                elapsed = self.timestamps("ymd") - epoch
                times = np.where((elapsed >= DAY) & (elapsed < 60 * DAY), elapsed, times)
        return times

    def timestamps(self, order: DateOrder) -> FloatArray:
        """The cells that hold a date, read in `order` where they leave it open."""
        days = np.full(len(self.form), np.nan)
        for form, its_order in {**_FIXED_ORDERS, Form.ANY_ORDER: order, Form.DOTTED: order}.items():
            if (chosen := self.form == form).any():
                parts = dict(zip(its_order, self.date_parts[:, chosen].astype(int), strict=True))
                days[chosen] = days_since_1970(parts, self.short_year[chosen])
        return np.where(self.seconds <= DAY, days * DAY + self.seconds, np.nan)


def split_times(chunk: str, dots_are_times: bool) -> TimeCells:
    """Take apart the cell on each line."""
    shapes, which = _shapes(chunk)
    spellings = [spelling_of(shape, dots_are_times) for shape in shapes]
    form, month, half_day, sign, zone_sign = np.array([s[:-1] for s in spellings]).T[:, which]
    value, length = _digit_runs(chunk, np.array([s.spans for s in spellings]), which)

    parts = np.array([value["a"], value["b"], value["c"]], dtype=np.int16)
    parts[0] += np.where(form == Form.MONTH_FIRST, month, 0)
    parts[1] += np.where(form == Form.MONTH_FIRST, 0, month)
    seconds = np.where(form == Form.UNKNOWN, np.nan, sign * _seconds(value, length, half_day))
    offset = zone_sign * (value["zone_hour"] * 3600 + value["zone_minute"] * 60)
    return TimeCells(
        form.astype(np.int8),
        parts,
        short_year=(length["a"] < 4) & (length["c"] < 4),
        seconds=seconds,
        offset=np.where(zone_sign == 0, np.nan, offset).astype(np.float32),
        lacks_seconds=not length["second"].any(),
    )


def _shapes(chunk: str) -> tuple[list[str], NDArray[np.intp]]:
    """The distinct shapes, and which of them each line has."""
    text = chunk.translate(AS_SHAPE) + "\n"
    first = text[: text.index("\n") + 1]
    if text == first * (count := len(text) // len(first)):
        return [first[:-1]], np.zeros(count, np.intp)
    lines = text.split("\n")[:-1]
    codes = {shape: code for code, shape in enumerate(dict.fromkeys(lines))}
    return list(codes), np.fromiter(map(codes.__getitem__, lines), np.intp, len(lines))


def _digit_runs(
    chunk: str, spans: IntArray, which: NDArray[np.intp]
) -> tuple[dict[str, IntArray], dict[str, IntArray]]:
    """The value of each field in each cell, and its number of digits."""
    characters = np.frombuffer(f"\n{chunk}".encode("ascii", "replace"), np.uint8)
    line_starts = np.flatnonzero(characters == ord("\n")) + 1
    values, lengths = {}, {}
    for name, (starts, ends) in zip(FIELDS, spans.transpose(1, 2, 0), strict=True):
        start, length = line_starts + starts[which], (ends - starts)[which]
        value = np.zeros(len(which), np.int64)
        for place in range((ends - starts).max()):
            digit = characters.take(start + place, mode="clip") - ord("0")
            value = np.where(place < length, value * 10 + digit, value)
        values[name], lengths[name] = value, length
    return values, lengths


def _seconds(
    value: Mapping[str, IntArray], length: Mapping[str, IntArray], half_day: IntArray
) -> FloatArray:
    possible = (value["second"] < 60) & ((value["minute"] < 60) | (length["hour"] == 0))
    # 13:00 PM is redundant but clear, and 13:00 AM is nothing.
    possible &= (half_day < 0) | (value["hour"] <= 12) | ((half_day > 0) & (value["hour"] < 24))
    hour = np.where(half_day < 0, value["hour"], value["hour"] % 12 + half_day)
    whole = value["days"] * DAY + hour * 3600 + value["minute"] * 60 + value["second"]
    return np.where(possible, whole + value["fraction"] / 10.0 ** length["fraction"], np.nan)


def days_since_1970(parts: Mapping[str, IntArray], short_year: BoolArray) -> FloatArray:
    year, month, day = parts["y"], parts["m"], parts["d"]
    year = np.where(short_year, _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % 100, year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    first, next_first = (m.astype("datetime64[D]").astype(np.int64) for m in (months, months + 1))
    possible = (year > 0) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= next_first - first)
    return np.where(possible, first + day - 1, np.nan)
