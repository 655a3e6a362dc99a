"""Turning columns of text into values, with what the whole file shows of its conventions."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.options import Ambiguous, DateOrder, DecimalMark, ReadOptions
from ogive.formats.tables.table import DAY, Column, Kind
from ogive.formats.tables.values.cells import clean_text
from ogive.formats.tables.values.date_order import order_question, possible_orders
from ogive.formats.tables.values.disguised import declared_times
from ogive.formats.tables.values.numerals import parse_number, parse_numbers
from ogive.formats.tables.values.raw_column import RawColumn
from ogive.formats.tables.values.time_spellings import Form
from ogive.formats.tables.values.times import ORDERS, TimeCells, split_times

# Programs that separate columns with these write decimal points and no thousands separators.
_PLAIN_DELIMITERS = (",", "", " ", "|")
# Sums in these are written with a decimal point, or else never with three decimals.
_POINTED_CURRENCIES = "$£¥₹"
_TIME_NAME = re.compile(r"time|zeit|heure|hora|ora\b|tijd|klo|tid", re.I)
_DURATION_NAME = re.compile(r"dur(ation|ée|aci|ata)|dauer|elapsed|length|wait|delay", re.I)


class ColumnParser:
    """Parses the columns of one file, and gathers what it learned along the way.

    Until a column is finished, NaN marks a missing cell and infinity an unreadable one.
    """

    def __init__(self, columns: Sequence[RawColumn], rows: IntArray, options: ReadOptions) -> None:
        self._columns, self._rows, self._options = columns, rows, options
        self._reference_offset: float | None = None
        self.decimals = set[DecimalMark]()
        self.date_orders = set[DateOrder]()
        self.notes = list[str]()

    def parse(self, chosen: Sequence[RawColumn], progress: Progress) -> tuple[Column, ...]:
        parsed = []
        for done, raw in enumerate(chosen):
            share = portion(progress, done / len(chosen), (done + 1) / len(chosen))
            parsed.append(self._column(raw, share))
            if raw.kind != "time":  # whose text may yet settle the order of another's dates
                raw.discard_text()
        return tuple(parsed)

    def _column(self, raw: RawColumn, progress: Progress) -> Column:
        if raw.kind == "text":
            return _text_column(raw, progress)
        holds_numbers = raw.declared and replace(raw, declared=None).kind == "number"
        if raw.kind == "time" and not holds_numbers:
            return self._time_column(raw, progress)
        decimal, is_missing = self._decimal_mark(raw), raw.marks.among_values
        values = raw.joined(parse_numbers(c, decimal, is_missing) for c in raw.batches(progress))
        values[np.isin(values, raw.marks.numbers)] = np.nan
        if raw.kind == "time" and raw.declared:
            return self._finished(raw, *declared_times(values, raw.declared, self._options.dates))
        return self._finished(raw, "number", values)

    def _finished(self, raw: RawColumn, kind: Kind, values: FloatArray) -> Column:
        unreadable = np.flatnonzero(np.isinf(values))
        example = shortened(raw.cell(int(unreadable[0]))[1]) if len(unreadable) else ""
        values[unreadable] = np.nan
        values.flags.writeable = False
        return Column(raw.name, kind, values, (), tuple(self._rows[unreadable].tolist()), example)

    def _decimal_mark(self, raw: RawColumn) -> DecimalMark:
        if self._options.decimal:
            return self._options.decimal
        marks = raw.decimal_marks
        if len(marks) != 1:
            if (doubtful := raw.first_doubtful_number()) is None:
                return "."
            marks = marks or self._marks_from_elsewhere(raw, doubtful[1])
            if len(marks) != 1:
                raise _decimal_question(raw.name, *doubtful)
        self.decimals |= marks
        return next(iter(marks))

    def _marks_from_elsewhere(self, raw: RawColumn, doubtful: str) -> set[DecimalMark]:
        if "," in doubtful and any(sign in doubtful for sign in _POINTED_CURRENCIES):
            return {"."}
        marks = {mark for column in self._columns for mark in column.decimal_marks}
        is_plain = self._options.delimiter in _PLAIN_DELIMITERS and "€" not in doubtful
        if is_plain and not any("," in chunk for chunk in raw.chunks()):
            marks.add(".")
        return marks

    def _time_column(self, raw: RawColumn, progress: Progress) -> Column:
        chunks = _time_cells(raw, portion(progress, 0, 0.7))
        dated = sum(np.count_nonzero(cells.is_dated) for cells in chunks)
        kind: Kind = "timestamp"
        mostly_dated = 2 * dated >= sum(np.count_nonzero(cells.form) for cells in chunks)
        if raw.declared == "timestamp" or (mostly_dated and not raw.declared):
            order = self._date_order(raw, chunks)
            parts = [cells.timestamps(order) - self._zone_shift(raw, cells) for cells in chunks]
        elif raw.declared == "minutes":
            parts, kind = [_as_minutes(raw, cells) for cells in chunks], "duration"
        else:
            parts = [cells.times() for cells in chunks]
            kind = self._clock_or_duration(raw, chunks)
        for values, chunk in zip(parts, raw.batches(portion(progress, 0.7, 1)), strict=True):
            _mark_unreadable(values, chunk, raw)
        return self._finished(raw, kind, np.concatenate(parts))

    def _date_order(self, raw: RawColumn, chunks: Sequence[TimeCells]) -> DateOrder:
        if self._options.dates:
            return self._options.dates
        orders = possible_orders(chunks)
        if len(orders) > 1:
            others = (c for c in self._columns if c.kind == "time" and c is not raw)
            found = (possible_orders(_time_cells(other, no_progress)) for other in others)
            settled = {order[0] for order in found if len(order) == 1}
            if len(settled) == 1 and settled <= set(orders):
                orders = list(settled)
            elif question := order_question(raw, chunks, orders):
                raise question
        if len(orders) == 1:
            self.date_orders.add(orders[0])
        return orders[0] if orders else ORDERS[0]

    def _zone_shift(self, raw: RawColumn, cells: TimeCells) -> FloatArray:
        """What puts all times on the clock of the first, so that differences are true."""
        offsets = cells.offset.astype(np.float64)
        if self._reference_offset is None and not np.isnan(offsets).all():
            self._reference_offset = float(offsets[~np.isnan(offsets)][0])
        shift = np.nan_to_num(offsets - (self._reference_offset or 0))
        note = f"Times in “{raw.name}” were moved to the time zone of the file's first time."
        if shift.any() and note not in self.notes:
            self.notes.append(note)
        return shift

    def _clock_or_duration(self, raw: RawColumn, chunks: Sequence[TimeCells]) -> Kind:
        if raw.declared == "clock" or raw.declared == "duration":
            return raw.declared
        latest = max(np.nan_to_num(cells.times()).max() for cells in chunks)
        is_marked = any((cells.form == Form.DURATION).any() for cells in chunks)
        if not (is_marked or _DURATION_NAME.search(raw.name) or not 3600 <= latest <= DAY):
            return "clock"
        if all(cells.lacks_seconds for cells in chunks):
            self.notes.append(f"“{raw.name}” was read as hours:minutes, not minutes:seconds.")
        return "duration"


def _text_column(raw: RawColumn, progress: Progress) -> Column:
    labels = dict[str, int]()

    def coded(chunk: str) -> FloatArray:
        cells = chunk.split("\n")
        codes = dict.fromkeys(cells, math.nan)
        for cell in codes:
            if not raw.marks.among_text(cell):
                codes[cell] = labels.setdefault(clean_text(cell), len(labels))
        return np.fromiter(map(codes.__getitem__, cells), np.float64, len(cells))

    values = raw.joined(map(coded, raw.batches(progress)))
    values.flags.writeable = False
    return Column(raw.name, "text", values, tuple(labels))


def _as_minutes(raw: RawColumn, cells: TimeCells) -> FloatArray:
    # A workbook stores 2:35 as 2:35:00.
    if not cells.lacks_seconds and (cells.times() % 60 > 0).any():
        raise OgiveError(f"“{raw.name}” has times with seconds of their own, such as 0:12:34.")
    return cells.times() / 60


def _time_cells(raw: RawColumn, progress: Progress) -> list[TimeCells]:
    dots_are_times = _dots_are_times(raw)
    return [split_times(chunk, dots_are_times) for chunk in raw.batches(progress)]


def _dots_are_times(raw: RawColumn) -> bool:
    """Whether 18.00.00 is a time in this column. Where both readings work, the name decides."""
    sample = "\n".join(raw.sample)
    as_times = np.count_nonzero(split_times(sample, True).times() <= DAY)
    as_dates = np.count_nonzero(~np.isnan(split_times(sample, False).timestamps("dmy")))
    if as_times == as_dates:
        return bool(_TIME_NAME.search(raw.name)) and "dat" not in raw.name.lower()
    return bool(as_times > as_dates)


def _mark_unreadable(values: FloatArray, chunk: str, raw: RawColumn) -> None:
    """Tell missing times from unreadable ones, and apply codes such as 00:00 for "missing"."""
    if raw.marks.has_time_codes or np.isnan(values).any():
        cells = chunk.split("\n")
        lines = np.flatnonzero(np.isnan(values) | raw.marks.has_time_codes).tolist()
        values[np.isnan(values)] = np.inf
        missing = set(filter(raw.marks.among_values, {cells[line] for line in lines}))
        values[[line for line in lines if cells[line] in missing]] = np.nan


def _decimal_question(name: str, row: int, text: str) -> Ambiguous:
    point, comma = (f"{parse_number(text, mark) or 0:g}" for mark in (".", ","))
    return Ambiguous(
        f"Row {row} has “{shortened(text)}” in column “{name}”, which is {point} with a decimal "
        f"point but {comma} with a decimal comma.",
        "decimal",
        ((".", f"Decimal point: {point}"), (",", f"Decimal comma: {comma}")),
    )
