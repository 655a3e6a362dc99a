"""New tables from old: columns worked out from others, subsets of rows, and yes/no flags."""

import unicodedata
from collections.abc import Collection
from dataclasses import replace
from typing import Literal

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray, frozen
from ogive.core.errors import OgiveError
from ogive.core.time_units import SECONDS_IN
from ogive.core.wording import counted, listed_rows
from ogive.formats.tables import gaps
from ogive.formats.tables.describe import cell_text, shortened, value_text
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.table import DAY, KIND_NAMES, Column, Kind, Table

End = Literal["lower", "upper"]

MAX_NUMBER_CATEGORIES = 100

_FLAGS = {
    **dict.fromkeys(("1", "1.0", "true", "t", "yes", "y", "wahr", "ja", "vrai", "oui"), 1.0),
    **dict.fromkeys(("0", "0.0", "false", "f", "no", "n", "falsch", "nein", "faux", "non"), 0.0),
}


def with_difference(
    table: Table,
    later: str,
    earlier: str,
    name: str | None = None,
    unit: str = "",
    backward: gaps.Backward = "day",
) -> Table:
    """The table with `later` − `earlier` as a last column. Clock times wrap past midnight."""
    end, start = table.column(later), table.column(earlier)
    kind, note = _difference_kind(end, start), ""
    with np.errstate(over="ignore"):
        values = _tidied(end.values - start.values, start.kind)
    if start.kind == "clock":
        values = np.where(gaps.past_midnight(values, backward), values + DAY, values)
        if slips := table.rows[values < 0].tolist():
            note = (
                f"“{later}” is before “{earlier}” in {listed_rows(slips)}, which is taken as a "
                "negative difference and not as the next day."
            )
    name = f"{later} − {earlier}" if name is None else name
    column = _made_of(end, start, name, kind, frozen(values))
    return _appended(table, replace(column, note=note), unit)


def with_time_of_day(table: Table, dates: str, times: str, name: str) -> Table:
    """The table with a column of dates and one of times joined into timestamps."""
    days, clock = table.column(dates), table.column(times)
    # Times of day are read as durations if they pass 24:00, or all lie before 1:00.
    if days.kind != "timestamp" or clock.kind not in ("clock", "duration"):
        raise OgiveError(
            f"“{dates}” holds {KIND_NAMES[days.kind]} and “{times}” holds "
            f"{KIND_NAMES[clock.kind]}. Joining takes a column of dates and one of times."
        )
    if (timed := days.values % DAY > 0).any():
        index = int(timed.argmax())
        raise OgiveError(
            f"“{dates}” has times of day already: row {table.rows[index]} has "
            f"“{cell_text(days, index)}”."
        )
    values = frozen(days.values + clock.values)
    return _appended(table, _made_of(days, clock, name, "timestamp", values), "")


def with_interval_end(
    table: Table, classes: str, end: End, decimal: DecimalMark, name: str
) -> Table:
    """The table with one end of the intervals that are typed in the column `classes`."""
    from ogive.formats.tables.values.intervals import interval_ends

    lower, upper = interval_ends(table, classes, decimal)
    return _appended(table, Column(name, "number", frozen(lower if end == "lower" else upper)), "")


def with_gaps(
    table: Table,
    moments: str,
    name: str,
    unit: str = "",
    *,
    backward: gaps.Backward = "day",
    within: str | None = None,
    keep_breaks: bool = True,
    batches: bool = False,
) -> Table:
    """The table with each row's distance from the moment before it. The earliest has none."""
    source = table.column(moments)
    line = _timeline(table, moments, backward, within)
    breaks = gaps.find_breaks(source, line)
    notes = [line.note, gaps.breaks_note(table.rows[line.order[1:][breaks]], within, keep_breaks)]
    left_out = np.zeros_like(breaks) if keep_breaks else breaks
    if batches:
        ties = (line.gaps == 0) & ~line.new_session
        notes.append(f"Gaps are between batches, without {counted(ties.sum(), 'zero')}.")
        left_out = left_out | ties
    values = np.full(len(table), np.nan)
    values[line.order[1:]] = np.where(left_out, np.nan, line.gaps)
    column = replace(
        source,
        name=name,
        kind="number" if source.kind == "number" else "duration",
        values=frozen(_tidied(values, source.kind)),
        note=" ".join(filter(None, notes)),
        vacant=int(left_out.sum()),
    )
    return _appended(table, column, unit)


def with_batch_sizes(
    table: Table, moments: str, name: str, backward: gaps.Backward, within: str | None
) -> Table:
    """The table with the number of rows that share a moment, in the first of them."""
    source = table.column(moments)
    line = _timeline(table, moments, backward, within)
    firsts, sizes = gaps.batch_sizes(line)
    values = np.full(len(table), np.nan)
    values[firsts] = sizes
    note = f"{counted(len(line.order), 'event')} came at {counted(len(firsts), 'moment')}."
    column = replace(source, name=name, kind="number", values=frozen(values), unit="")
    return _appended(table, replace(column, note=note, vacant=len(line.order) - len(firsts)), "")


def with_flag(table: Table, outcomes: str, words: Collection[str], name: str) -> Table:
    """The table with 1 where the column `outcomes` has one of the `words`, and 0 for any other."""
    source = table.column(outcomes)
    present = {value: value_text(source, value) for value in _category_values(source)}
    wanted = {word.casefold() for word in words}
    if unknown := [w for w in words if w.casefold() not in map(str.casefold, present.values())]:
        known = shortened(", ".join(present.values()), 120)
        raise OgiveError(f"Column “{outcomes}” has no “{unknown[0]}”. It has: {known}.")
    chosen = [value for value, text in present.items() if text.casefold() in wanted]
    values = np.where(np.isnan(source.values), np.nan, np.isin(source.values, chosen))
    return _appended(table, Column(name, "number", frozen(values)), "")


def is_worded(column: Column) -> bool:
    """Whether a column tells outcomes in words of its own, and not as yes and no."""
    return bool(column.labels) and not any(label.casefold() in _FLAGS for label in column.labels)


def with_unit(table: Table, times: str, name: str, unit: str) -> Table:
    """The table with a column of durations or clock times repeated as numbers in `unit`."""
    return _appended(table, replace(table.column(times), name=name), unit)


def unit_of(column: Column) -> str:
    """The unit of the column's values, where that is known."""
    return "s" if column.kind in ("duration", "clock", "timestamp") else column.unit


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
    places = np.flatnonzero(mask)
    rows = frozen(table.rows[places], np.int64)
    return Table(tuple(_subset(each, places, rows) for each in table.columns), rows)


def taken(table: Table, mask: BoolArray) -> Table:
    """The rows where `mask` is true. Columns keep their notes."""
    places = np.flatnonzero(mask)
    rows = frozen(table.rows[places], np.int64)
    columns = (
        replace(_subset(c, places, rows), note=c.note, vacant=c.vacant) for c in table.columns
    )
    return Table(tuple(columns), rows)


def emptied(table: Table, name: str, mask: BoolArray) -> Table:
    """The table without the values of one column where `mask` is true."""
    old = table.column(name)
    count = int(np.count_nonzero(mask & ~np.isnan(old.values)))
    new = replace(old, values=frozen(np.where(mask, np.nan, old.values)), vacant=old.vacant + count)
    return replace(table, columns=tuple(new if each is old else each for each in table.columns))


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


def _made_of(first: Column, second: Column, name: str, kind: Kind, values: FloatArray) -> Column:
    unreadable = tuple(sorted({*first.unreadable_rows, *second.unreadable_rows}))
    example = first.unreadable_example or second.unreadable_example
    return Column(name, kind, values, (), unreadable, example, first.unit or second.unit)


def _appended(table: Table, column: Column, unit: str) -> Table:
    name = column.name.strip()
    if not name:
        raise OgiveError("The new column needs a name.")
    if name in table.names:
        raise OgiveError(f"There is already a column “{name}”. Choose another name.")
    column = replace(_in_unit(column, unit) if unit else column, name=name)
    return replace(table, columns=(*table.columns, column))


def _in_unit(column: Column, unit: str) -> Column:
    if unit not in SECONDS_IN:
        raise OgiveError(f"The unit of time must be one of {', '.join(SECONDS_IN)}, not “{unit}”.")
    if column.kind not in ("duration", "clock"):
        raise OgiveError(
            f"Only durations and clock times take a unit of time, and “{column.name}” comes from "
            f"{KIND_NAMES[column.kind]}."
        )
    values = frozen(column.values / SECONDS_IN[unit])
    return replace(column, kind="number", values=values, unit=unit)


def _tidied(differences: FloatArray, of: Kind) -> FloatArray:
    differences[np.isinf(differences)] = np.nan
    if of != "number":
        # Seconds since 1970 carry rounding errors of a quarter of a microsecond.
        differences = differences.round(6)
    return differences


def _timeline(
    table: Table, moments: str, backward: gaps.Backward, within: str | None
) -> gaps.Timeline:
    source = table.column(moments)
    if source.kind == "text":
        raise OgiveError(f"“{moments}” holds text. Gaps take a column of dates, times or numbers.")
    return gaps.timeline(source, backward, None if within is None else table.column(within))


def _not_a_flag(column: Column, where: str, text: str) -> OgiveError:
    value = f"“{shortened(text)}”" if text else "something else"
    return OgiveError(
        f"Column “{column.name}” must hold 1/0, TRUE/FALSE or yes/no, but {where} has {value}."
    )


def _difference_kind(end: Column, start: Column) -> Kind:
    kinds = {end.kind, start.kind}
    if end.unit and start.unit and end.unit != start.unit:
        raise OgiveError(f"“{end.name}” is in {end.unit}, but “{start.name}” is in {start.unit}.")
    if kinds == {"number"}:
        return "number"
    # Times of day that pass 24:00 are read as durations, so the two kinds may meet.
    if kinds == {"timestamp"} or kinds <= {"clock", "duration"}:
        return "duration"
    raise OgiveError(
        f"“{end.name}” holds {KIND_NAMES[end.kind]} and “{start.name}” holds "
        f"{KIND_NAMES[start.kind]}. A difference takes two columns of numbers, dates or times."
    )


def _category_values(column: Column) -> list[float]:
    values: list[float] = np.unique(column.values[~np.isnan(column.values)]).tolist()
    return values if column.kind == "text" or len(values) <= MAX_NUMBER_CATEGORIES else []


def _subset(column: Column, places: IntArray, rows: IntArray) -> Column:
    unreadable = np.array(column.unreadable_rows, dtype=np.int64)
    kept = tuple(unreadable[np.isin(unreadable, rows)].tolist())
    # The example is the first unreadable cell, and goes when its row does.
    example = column.unreadable_example if kept[:1] == column.unreadable_rows[:1] else ""
    values = frozen(column.values[places])
    return Column(column.name, column.kind, values, column.labels, kept, example, column.unit)
