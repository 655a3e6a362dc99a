"""The cells of a file of judgements, and the numbers in them."""

import math
from collections.abc import Iterable

from ogive.core.commas import with_decimal_point
from ogive.core.errors import OgiveError
from ogive.core.progress import no_progress
from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.files.delimited import read_text
from ogive.formats.tables.files.grid import Row, Sheet, first_rows
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import DecimalMark, ReadOptions
from ogive.formats.tables.read import read_source
from ogive.formats.tables.values import numerals
from ogive.formats.tables.values.cells import USUAL_MARKS

_MOST_ROWS = 5_000
_LARGEST = 1e50


def sheets_of(source: Source) -> dict[str, list[Row]]:
    """The rows of each visible sheet, by its name. A text file's one sheet has none."""
    if not source.content:
        raise OgiveError("The file is empty.")
    if source.is_parquet:
        table = read_source(source).table
        lines = range(min(len(table), _MOST_ROWS + 1))
        rows = [Row(i + 2, [cell_text(column, i) for column in table.columns]) for i in lines]
        return {"": _limited([Row(1, table.names), *rows])}
    if source.is_workbook:
        from ogive.formats.tables.files.workbooks import read_sheets

        sheets = read_sheets(source.content[:], ReadOptions(), no_progress)
        return {sheet.options.sheet or "": _rows(sheet) for sheet in sheets}
    return {"": _rows(read_text(source, ReadOptions(), no_progress))}


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The one that the numbers are seen to use, which settles what 1,500 and 1.500 mean."""
    marks = numerals.proven_marks(["\n".join(cells)])
    return marks.pop() if len(marks) == 1 else None


def number_in(cell: str, mark: DecimalMark | None = None) -> float | None:
    """None if it is blank. A percent sign is passed over. "1,500" needs the `mark`."""
    if USUAL_MARKS.among_values(cell):
        return None
    if mark is None:
        with_decimal_point(cell.strip().removesuffix("%"))  # raises if it is ambiguous
    value = numerals.parse_number(cell, mark or ".")
    if value is None or not math.isfinite(value):
        raise OgiveError(f"“{cell.strip()[:40]}” is not a number.")
    if abs(value) > _LARGEST:
        raise OgiveError(f"{value:g} is too large to work with.")
    return value


def _rows(sheet: Sheet) -> list[Row]:
    return _limited(first_rows(sheet.blocks, _MOST_ROWS + 1))


def _limited(rows: list[Row]) -> list[Row]:
    if len(rows) > _MOST_ROWS:
        raise OgiveError(f"It has over {_MOST_ROWS:,} rows, too many for experts’ judgements.")
    return rows
