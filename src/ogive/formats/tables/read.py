"""Reading a table from a file or from pasted text."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.formats.tables import body
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.delimited import read_text
from ogive.formats.tables.files.grid import Block, Sheet, is_blank, rows_after
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.header import Layout, column_names, find_layout, no_data_below
from ogive.formats.tables.options import DateOrder, DecimalMark, ReadOptions, check_options
from ogive.formats.tables.table import Table, no_column
from ogive.formats.tables.values.cells import MissingMarks, clean_text
from ogive.formats.tables.values.columns import ColumnParser
from ogive.formats.tables.values.raw_column import RawColumn

__all__ = ["Reading", "Source", "read_source", "read_table"]

_DETECT = ReadOptions()
_T = TypeVar("_T")


@dataclass(frozen=True)
class Reading:
    """A table, and how its file was understood."""

    table: Table
    options: ReadOptions
    """The options as resolved. Those that nothing in the file called for stay None."""
    sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences on what was skipped or assumed."""


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    dates: DateOrder | None = None,
    header_row: int | None = None,
    missing: str | float | Iterable[str | float] = (),
    columns: str | Iterable[str] | None = None,
) -> Table:
    """Read a CSV, TSV, text, Arena .dst, xlsx, xls or ods file. Options left out are detected.

    Args:
        path: The file.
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
    codes = _as_tuple(missing)
    if not all(isinstance(code, str | Real) for code in codes):
        raise OgiveError(f"The codes for missing values must be text or numbers, not {missing!r}.")
    names = None if columns is None else _as_tuple(columns)
    options = ReadOptions(
        sheet, encoding, delimiter, decimal, dates, header_row, tuple(map(str, codes)), names
    )
    check_options(options)
    return read_source(Source.from_file(path), options).table


def read_source(
    source: Source, options: ReadOptions = _DETECT, progress: Progress = no_progress
) -> Reading:
    check_options(options)
    sheet = _sheet(source, options, portion(progress, 0, 0.45))
    source.check_unchanged()
    marks = MissingMarks(options.missing)
    layout = Layout(None, 0, frozenset({0}), 1) if sheet.is_list else find_layout(sheet, marks)
    blocks, body_notes = (sheet.blocks, []) if sheet.is_list else _body(sheet, layout)
    raw_columns = [
        replace(raw, declared=dict(options.kinds).get(raw.name))
        for raw in _raw_columns(blocks, layout, marks)
    ]
    rows = np.concatenate([block.rows for block in blocks], dtype=np.int64)
    rows.flags.writeable = False
    parser = ColumnParser(raw_columns, rows, sheet.options)
    table = Table(parser.parse(_chosen(raw_columns, options), portion(progress, 0.45, 1)), rows)
    table, sum_notes = (table, []) if sheet.is_list else body.without_unlabelled_sums(table)
    resolved = replace(
        sheet.options,
        header_row=layout.header.number if layout.header else _no_header(layout),
        decimal=options.decimal or _only(parser.decimals),
        dates=options.dates or _only(parser.date_orders),
    )
    progress(1)
    notes = (*sheet.notes, *layout.notes, *body_notes, *sum_notes, *parser.notes)
    return Reading(table, resolved, sheet.sheets, notes)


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
    return read_text(source, options, progress)


def _body(sheet: Sheet, layout: Layout) -> tuple[list[Block], list[str]]:
    blocks = rows_after(sheet.blocks, layout.last_skipped)
    if not blocks:
        raise no_data_below(layout.last_skipped)
    blocks, notes = body.trimmed(blocks, layout)
    if not blocks:
        raise OgiveError("The file holds totals, but no rows of data.")
    if (delimiter := sheet.options.delimiter) in (",", " "):
        blocks = [body.with_overlong_rows_spoiled(block, layout, delimiter) for block in blocks]
    return blocks, notes


def _raw_columns(blocks: Sequence[Block], layout: Layout, marks: MissingMarks) -> list[RawColumn]:
    """The columns that have a name or some content."""
    indices = set(layout.header.filled() if layout.header else ())
    for block in blocks:
        unseen = set(range(len(block.columns))) - indices
        indices.update(index for index in unseen if not is_blank(block.columns[index]))
    if not indices:
        raise OgiveError("The file holds no data.")
    names = column_names(layout.header, ordered := sorted(indices))
    return [RawColumn(n, index, blocks, marks) for n, index in zip(names, ordered, strict=True)]


def _chosen(columns: list[RawColumn], options: ReadOptions) -> list[RawColumn]:
    if options.columns is None:
        return columns
    by_name = {column.name: column for column in columns}
    wanted = dict.fromkeys(map(clean_text, options.columns))
    for name in wanted:
        if name not in by_name:
            raise no_column(name, by_name)
    return [by_name[name] for name in wanted]


def _no_header(layout: Layout) -> int | None:
    """A header row of 0 means that data start at the top, which is not so below a title."""
    return None if layout.last_skipped else 0


def _as_tuple(value: object) -> tuple[Any, ...]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return tuple(value)
    return (value,)


def _only(values: set[_T]) -> _T | None:
    return next(iter(values)) if len(values) == 1 else None
