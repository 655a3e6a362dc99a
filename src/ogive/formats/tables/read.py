"""Reading a table from a file or from pasted text."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, get_args

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.wording import counted, listed
from ogive.formats.tables import pairing, pooling
from ogive.formats.tables.describe import skipped_cells
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.delimited import read_text
from ogive.formats.tables.files.frames import is_frame, read_frame
from ogive.formats.tables.files.grid import Sheet
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.files.xes import is_xes, read_xes
from ogive.formats.tables.options import (
    GUESSES,
    Alternative,
    Ambiguous,
    DateOrder,
    DecimalMark,
    Guess,
    ReadAs,
    ReadOptions,
    check_options,
)
from ogive.formats.tables.sheet_table import Reading, read_sheet
from ogive.formats.tables.table import Table
from ogive.formats.tables.values.cells import clean_text

__all__ = ["Reading", "Source", "read_source", "read_table"]

_DETECT = ReadOptions()


@dataclass(frozen=True, eq=False, repr=False)
class NotedTable(Table):
    """A table with what a script's author should know of how it was read."""

    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        plain = repr(Table(self.columns, self.rows))
        return f"{plain}  # see .notes" if self.notes else plain


def read_table(
    path: str | os.PathLike[str] | Any,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    dates: DateOrder | None = None,
    header_row: int | None = None,
    missing: str | float | Iterable[str | float] = (),
    columns: str | Iterable[str] | None = None,
    holds: Mapping[str, ReadAs] | None = None,
    no_guess: Guess | Iterable[Guess] = (),
) -> NotedTable:
    """Read a CSV, TSV, text, Arena .dst, XES, Parquet, xlsx, xls or ods file, or a data frame.

    Options are detected. The result's `notes` say what was guessed or left out.

    Args:
        path: The file; or a frame of pandas, polars or Arrow; or a dictionary of columns.
        sheet: The name of a worksheet; by default the first with data.
        encoding: The encoding of a text file, such as "cp1252".
        delimiter: What separates columns: a character, " " for runs of blanks, "" for nothing.
        decimal: "." or ",", to settle numbers such as 1,234.
        dates: "dmy", "mdy" or "ymd", to settle dates such as 03/04/2025.
        header_row: The row of the column names, counted from 1; 0 if there is none.
        missing: One or more codes that stand for a missing value, such as -200.
        columns: The names of the only columns to read.

    Raises:
        OgiveError: If the file cannot be read, or could be read in more than one way.
    """
    options = script_options(
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        dates=dates,
        header_row=header_row,
        missing=missing,
        columns=columns,
        holds=holds,
        no_guess=no_guess,
    )
    if is_frame(path):
        return noted(read_frame(path, options), options)
    return noted(read_source(Source.from_file(path), options), options)


def script_options(
    missing: object = (),
    columns: object = None,
    holds: Mapping[str, ReadAs] | None = None,
    no_guess: object = (),
    **plain: Any,
) -> ReadOptions:
    """From the keywords of `read_table`."""
    if unknown := set(plain) - {"sheet", "encoding", "delimiter", "decimal", "dates", "header_row"}:
        raise OgiveError(f"“{min(unknown)}” is not an option for reading a table.")
    codes, guesses = _as_tuple(missing), _as_tuple(no_guess)
    if not all(isinstance(code, str | Real) for code in codes):
        raise OgiveError(f"The codes for missing values must be text or numbers, not {missing!r}.")
    if not all(guess in GUESSES for guess in guesses):
        raise OgiveError(f"“no_guess” takes {listed(GUESSES, 'or')}, not {no_guess!r}.")
    kinds, holds = get_args(ReadAs), holds or {}
    if not isinstance(holds, Mapping) or not all(kind in kinds for kind in holds.values()):
        raise OgiveError(f"“holds” maps columns to {listed(kinds, 'or')}; it is {holds!r}.")
    options = ReadOptions(
        missing=tuple(map(str, codes)),
        columns=None if columns is None else _as_tuple(columns),
        kinds=tuple(holds.items()),
        plain=guesses,
        **plain,
    )
    check_options(options)
    return options


def noted(reading: Reading, asked: ReadOptions) -> NotedTable:
    table = reading.table
    for name, _ in asked.kinds:
        table.column(name)
    unreadable = (column.name for column in table.columns if column.unreadable_rows)
    notes = [
        *reading.notes,
        *filter(None, map(_as_keyword, reading.alternatives)),
        *(f"“{name}”: {skipped_cells(table, name)}" for name in unreadable),
    ]
    return NotedTable(table.columns, table.rows, tuple(notes))


def _as_keyword(way: Alternative) -> str:
    if way.option == "kinds":
        return f"{way.label}: holds={dict.fromkeys(way.columns, way.value)!r}."
    return f"{way.label}: no_guess={way.value!r}." if way.option == "plain" else ""


def read_source(
    source: Source, options: ReadOptions = _DETECT, progress: Progress = no_progress
) -> Reading:
    check_options(options)
    # Columns of a pooled or paired table are known only once it is made.
    is_reshaped = options.pool or options.pair is not None
    whole = replace(options, columns=None) if is_reshaped else options
    if source.is_parquet:
        from ogive.formats.tables.files.parquet import read_parquet

        reading = read_parquet(source.content[:], whole, progress)
        source.check_unchanged()
    elif options.pool == "sheets":
        reading = _pooled_sheets(source, whole, progress)
    else:
        sheet = _sheet(source, whole, portion(progress, 0, 0.45))
        source.check_unchanged()
        reading = read_sheet(sheet, portion(progress, 0.45, 1))
        if len(reading.sheets) > 1 and not options.pool:
            pool = Alternative("Pool the sheets with these columns", "pool", "sheets")
            reading = reading.saying("", pool)
    if options.pair is not None:
        table, notes = pairing.paired(reading.table, options.pair)
        reading = replace(reading, table=table, notes=(*reading.notes, *notes))
    elif stages := pairing.lifecycle_column(reading.table):
        reading = reading.saying(
            f"“{stages.name}” marks starts and completions, which can be paired into durations.",
            Alternative("Pair start and complete rows", "pair"),
        )
    progress(1)
    if options.columns is None:
        return reading
    names = dict.fromkeys(map(clean_text, options.columns))
    columns = tuple(map(reading.table.column, names))
    return replace(reading, table=replace(reading.table, columns=columns))


def _pooled_sheets(source: Source, options: ReadOptions, progress: Progress) -> Reading:
    """The sheets that have the columns of the one that would be read alone."""
    from ogive.formats.tables.files.workbooks import read_sheets

    if not source.is_workbook:
        raise OgiveError(f"“{source.name}” is a text file, so it has no sheets to pool.")
    sheet = _sheet(source, options, portion(progress, 0, 0.2))
    first = read_sheet(replace(sheet, notes=()), no_progress)
    parts, notes = [], []
    for other in read_sheets(source.content[:], options, portion(progress, 0.2, 1)):
        name = other.options.sheet or ""
        try:
            reading = read_sheet(other, no_progress)
        except Ambiguous as doubt:
            raise Ambiguous(f"Sheet “{name}”: {doubt}", doubt.option, doubt.choices) from None
        except OgiveError:  # a cover page, say, which is reported among those left out
            continue
        if pooling.are_alike(first.table, reading.table):
            parts.append(pooling.Part(name, reading.table))
            notes += [f"{name}: {note}" for note in reading.notes]
    if not parts:
        raise OgiveError(f"No visible sheet has the columns of “{sheet.options.sheet}”.")
    summary = f"Pooled {counted(len(parts), 'sheet')}."
    if left := [f"“{name}”" for name in sheet.sheets if name not in dict(parts)]:
        summary += f" Left out as hidden or having other columns: {listed(left)}."
    return replace(first, table=pooling.pooled(parts, "Sheet"), notes=(summary, *notes))


def _sheet(source: Source, options: ReadOptions, progress: Progress) -> Sheet:
    """The content decides the format, since files are often misnamed."""
    limits.check_bytes(len(source.content))
    if not source.content:
        raise OgiveError(f"“{source.name}” is empty.")
    if source.is_workbook:
        from ogive.formats.tables.files.workbooks import read_workbook

        return read_workbook(source.content[:], options, progress)
    if options.sheet is not None:
        raise OgiveError(f"“{source.name}” is a text file, so it has no sheet “{options.sheet}”.")
    if is_xes(source.content):
        return read_xes(source.content, options, progress)
    return read_text(source, options, progress)


def _as_tuple(value: object) -> tuple[Any, ...]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return tuple(value)
    return (value,)
