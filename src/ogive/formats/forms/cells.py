"""The cells of a file of judgements, and the numbers in them."""

import math

from ogive.core import wording
from ogive.core.commas import AmbiguousNumber
from ogive.core.errors import OgiveError
from ogive.core.progress import no_progress
from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.files.delimited import read_text
from ogive.formats.tables.files.grid import Row, Sheet, first_rows
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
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


def number_in(cell: str) -> float | None:
    """None if it is blank. A sign of percent is passed over, and "1,500" refused as ambiguous."""
    if USUAL_MARKS.among_values(cell):
        return None
    try:
        value: float | None = wording.parse_number(cell.strip().removesuffix("%"))
    except AmbiguousNumber:
        raise
    except OgiveError:
        value = numerals.parse_number(cell, ".")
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
