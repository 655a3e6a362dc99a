"""A table from columns that know their types, as those of data frames and Parquet files do."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ogive.core.arguments import plain
from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, portion
from ogive.core.wording import listed
from ogive.formats.tables.describe import value_text
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.decoding import without_invisibles
from ogive.formats.tables.files.grid import Block, Row
from ogive.formats.tables.layout.header import column_names
from ogive.formats.tables.options import ReadAs, ReadOptions
from ogive.formats.tables.sheet_table import Reading
from ogive.formats.tables.table import DAY, KIND_NAMES, Column, Kind, Table, no_column
from ogive.formats.tables.values.cells import MissingMarks, clean_text
from ogive.formats.tables.values.columns import ColumnParser
from ogive.formats.tables.values.numerals import EXACT
from ogive.formats.tables.values.raw_column import RawColumn

_BLOCK_ROWS = 5000
_EXACT_INTEGERS = 2**53
_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)


@dataclass(frozen=True)
class Typed:
    """Values as a `Column` has them, except that timestamps with a `zone` are in UTC."""

    kind: Kind
    values: FloatArray
    labels: Sequence[str] = ()
    zone: dt.tzinfo | None = None
    is_category: bool = False
    """Whether its text is known to be names, even where they look like numbers or dates."""


Loader = Callable[[], Typed | None]
"""Gives None for cells that are not single values, such as lists."""


def typed_reading(
    headings: Sequence[str],
    loaders: Sequence[Loader],
    options: ReadOptions,
    progress: Progress,
    first_row: int = 1,
) -> Reading:
    """Only the columns that are wanted are loaded."""
    _refuse_layout(options)
    names = column_names(Row(0, headings), range(len(headings)))
    by_name = dict(zip(names, loaders, strict=True))
    wanted = list(dict.fromkeys(map(clean_text, options.columns or names)))
    if unknown := [name for name in wanted if name not in by_name]:
        raise no_column(unknown[0], names)
    found: dict[str, Typed] = {}
    for done, name in enumerate(wanted):
        progress(0.5 * done / len(wanted))
        if typed := by_name[name]():
            found[name] = typed
    rows = _rows(found, first_row)
    found, notes = _on_one_clock(found)
    if nested := [f"“{name}”" for name in wanted if name not in found]:
        notes.append(f"Left out for holding lists, records or bytes: {listed(nested)}.")
    columns = []
    for done, (name, typed) in enumerate(found.items()):
        share = portion(
            progress, 0.5 + 0.5 * done / len(found), 0.5 + 0.5 * (done + 1) / len(found)
        )
        column, said = _column(name, typed, rows, options, share)
        columns.append(column)
        notes += said
    return Reading(Table(tuple(columns), rows), options, notes=tuple(notes))


def from_array(cells: NDArray[Any], missing: NDArray[np.bool_] | None = None) -> Typed | None:
    missing = np.zeros(len(cells), bool) if missing is None else missing
    kind: Kind = "number"
    if cells.dtype.kind in "iu" and _merge_as_floats(cells[~missing]):
        texts = np.where(missing, "", cells.astype(str)).tolist()
        return replace(_from_texts(texts), is_category=True)
    if cells.dtype.kind == "f" and cells.itemsize < 8:
        # Widened directly, 0.1 would be 0.10000000149 and no longer look rounded.
        distinct, places = np.unique(cells, return_inverse=True)
        values = distinct.astype(str).astype(np.float64)[places]
    elif cells.dtype.kind in "biuf":
        values = cells.astype(np.float64)
    elif cells.dtype.kind == "M":
        since = cells.astype("datetime64[us]") - np.datetime64(0, "us")
        kind, values = "timestamp", since / np.timedelta64(1, "s")
    elif cells.dtype.kind == "m":
        kind, values = "duration", plain(cells, "a column")
    else:
        objects = cells.astype(object)
        objects[missing] = None
        return from_objects(objects.tolist())
    return Typed(kind, np.where(missing, np.nan, values))


def from_objects(cells: Sequence[Any]) -> Typed | None:
    """Cells of several types are written as text, and then read as a file's would be."""
    cells = [None if _is_missing(cell) else cell for cell in cells]
    present = [cell for cell in cells if cell is not None]
    types = set(map(type, present))

    def all_are(*wanted: type) -> bool:
        return all(issubclass(each, wanted) for each in types)

    missing = np.array([cell is None for cell in cells], bool)
    if any(issubclass(each, list | tuple | dict | set | bytes | np.ndarray) for each in types):
        return None
    if types and all_are(dt.timedelta, np.timedelta64):
        return Typed("duration", np.array(plain(cells, "a column"), np.float64))
    if all_are(Integral) and all(abs(cell) < 2**63 for cell in present):
        return from_array(np.array([cell or 0 for cell in cells], np.int64), missing)
    if all_are(Real, Decimal, np.bool_):
        return Typed("number", np.array(cells, np.float64))
    if all_are(dt.date) and len({getattr(cell, "tzinfo", None) is None for cell in present}) == 1:
        seconds = [np.nan if cell is None else _seconds_since_epoch(cell) for cell in cells]
        return Typed("timestamp", np.array(seconds), zone=getattr(present[0], "tzinfo", None))
    if all_are(dt.time):
        day = _EPOCH.date()
        moments = (cell and dt.datetime.combine(day, cell, dt.UTC).timestamp() for cell in cells)
        return Typed("clock", np.array(list(moments), np.float64))
    return _from_texts([_as_text(cell) for cell in cells])


def from_codes(codes: IntArray, categories: Typed | None) -> Typed | None:
    """`codes` index the `categories`, with −1 for an empty cell."""
    if categories is None:
        return None
    return replace(categories, values=np.append(categories.values, np.nan)[codes])


def _from_texts(texts: Sequence[str]) -> Typed:
    places = {text: float(place) for place, text in enumerate(dict.fromkeys(texts))}
    values = np.fromiter(map(places.__getitem__, texts), np.float64, len(texts))
    return Typed("text", values, list(places))


def _as_text(cell: object) -> str:
    if cell is None:
        return ""
    return cell.isoformat() if isinstance(cell, dt.date | dt.time) else str(cell)


def _is_missing(cell: Any) -> bool:
    if isinstance(cell, str | np.ndarray):
        return False
    # pandas' NA will not say whether it equals itself.
    return cell is None or type(cell).__name__ == "NAType" or bool(cell != cell)


def _merge_as_floats(integers: NDArray[Any]) -> bool:
    """Long ids may differ only in digits that a float drops."""
    if not len(integers) or max(int(integers.max()), -int(integers.min())) <= _EXACT_INTEGERS:
        return False
    distinct = np.unique(integers)
    return len(np.unique(distinct.astype(np.float64))) < len(distinct)


def _seconds_since_epoch(moment: dt.date) -> float:
    if not isinstance(moment, dt.datetime):
        moment = dt.datetime.combine(moment, dt.time())
    return (moment if moment.tzinfo else moment.replace(tzinfo=dt.UTC)).timestamp()


def _refuse_layout(options: ReadOptions) -> None:
    asked = {
        "sheet": options.sheet,
        "other header row": None if options.header_row == 1 else options.header_row,
        "delimiter": options.delimiter,
        "encoding": options.encoding,
        "further table": options.table,
        f"{options.pool} to pool": options.pool,
    }
    if given := [name for name, value in asked.items() if value is not None]:
        raise OgiveError(f"A data frame or a Parquet file has no {given[0]}.")


def _rows(found: dict[str, Typed], first: int) -> IntArray:
    lengths = {len(typed.values): name for name, typed in found.items()}
    if len(lengths) > 1:
        sizes = listed([f"“{name}” has {length:,}" for length, name in lengths.items()])
        raise OgiveError(f"The columns must have the same number of rows, but {sizes}.")
    if not (count := max(lengths, default=0)):
        raise OgiveError("The table holds no data.")
    limits.check_shape(count, len(found))
    rows = np.arange(first, first + count, dtype=np.int64)
    rows.flags.writeable = False
    return rows


def _on_one_clock(found: dict[str, Typed]) -> tuple[dict[str, Typed], list[str]]:
    """The local clock of the first time, as in a text file, so that differences are true."""
    moved, notes, reference = dict(found), [], None
    for name, typed in found.items():
        moments = typed.values[~np.isnan(typed.values)]
        if not typed.zone or not len(moments):
            continue
        if reference is None:
            reference = _offset(moments[0], typed.zone)
        moved[name] = replace(typed, values=typed.values + reference, zone=None)
        _, one_a_day = np.unique(np.floor_divide(moments, DAY), return_index=True)
        checked = [*np.take(moments, one_a_day), np.max(moments)]
        if any(_offset(moment, typed.zone) != reference for moment in checked):
            notes.append(
                f"Times in “{name}” were moved to the first time's offset from UTC, "
                f"{reference / 3600:+g} h, so that differences are true."
            )
    return moved, notes


def _offset(moment: float, zone: dt.tzinfo) -> float:
    try:
        local = (_EPOCH + dt.timedelta(seconds=float(moment))).astimezone(zone)
    except (OverflowError, ValueError):  # a date such as 9999-12-31, which stands for "never"
        local = _EPOCH.astimezone(zone)
    return (local.utcoffset() or dt.timedelta()).total_seconds()


def _column(
    name: str, typed: Typed, rows: IntArray, options: ReadOptions, progress: Progress
) -> tuple[Column, list[str]]:
    marks, declared = MissingMarks(options.missing), dict(options.kinds).get(name)
    if typed.kind != "text" and declared in (None, typed.kind):
        return _as_it_is(name, typed, rows, marks), []
    read_as: ReadAs | None = declared or ("text" if typed.is_category else None)
    raw = RawColumn(name, 0, _blocks(typed, rows, read_as), marks, read_as)
    parser = ColumnParser([raw], rows, options)
    (column,) = parser.parse([raw], progress)
    if column.kind == "text" or declared or np.isnan(column.values).all():
        return column, parser.notes
    return column, [f"The text in “{name}” was read as {KIND_NAMES[column.kind]}.", *parser.notes]


def _as_it_is(name: str, typed: Typed, rows: IntArray, marks: MissingMarks) -> Column:
    endless = np.isinf(typed.values)
    coded = np.isin(typed.values, marks.numbers if typed.kind == "number" else [])
    values = np.where(endless | coded, np.nan, typed.values)
    values.flags.writeable = False
    unreadable = tuple(rows[endless].tolist())
    return Column(name, typed.kind, values, (), unreadable, "inf" if unreadable else "")


def _blocks(typed: Typed, rows: IntArray, read_as: ReadAs | None) -> list[Block]:
    distinct, places = np.unique(typed.values, return_inverse=True)
    column = Column("", typed.kind, distinct, tuple(typed.labels))
    mark = EXACT if typed.kind == "number" and read_as != "text" else ""
    texts = [value_text(column, value) for value in distinct.tolist()]
    texts = [text and mark + without_invisibles(" ".join(text.split())) for text in texts]
    # One long text, repeated, takes next to no room until it is written out.
    limits.check_unpacked(int(np.array(list(map(len, texts)))[places].sum()))
    cells = np.array(texts, object)[places]
    parts = (slice(start, start + _BLOCK_ROWS) for start in range(0, len(rows), _BLOCK_ROWS))
    return [Block(rows[part], ["\n".join(cells[part])]) for part in parts]
