"""Tables as the sheets of an Excel workbook. Text stays text, whatever it looks like."""

import io
import math
from collections.abc import Sequence
from typing import NamedTuple

import xlsxwriter  # type: ignore[import-untyped]

from ogive.formats.atomic import Name, replacing

Cell = str | float | None
LONGEST_CELL = 32_767
_WIDEST_COLUMN = 60


class Sheet(NamedTuple):
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def write_workbook(sheets: Sequence[Sheet], path: Name) -> None:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for sheet in sheets:
            _add(book, sheet)
    with replacing(path) as stream:
        stream.write(content.getvalue())


def _add(book: xlsxwriter.Workbook, sheet: Sheet) -> None:
    page = book.add_worksheet(sheet.title)
    heading = book.add_format({"bold": True, "bottom": 1})
    text = book.add_format({"num_format": "@"})  # so that editing a cell does not make it a formula
    page.freeze_panes(1, 1)
    for column, header in enumerate(sheet.headers):
        page.write_string(0, column, header, heading)
        cells = [row[column] for row in sheet.rows]
        longest = max(len(cell) for cell in (header, *cells) if isinstance(cell, str))
        page.set_column(column, column, min(max(longest + 2, 11), _WIDEST_COLUMN))
        for row, cell in enumerate(cells, 1):
            if isinstance(cell, str):
                page.write_string(row, column, _unmarked(cell), text)
            elif cell is not None and math.isfinite(cell):
                page.write_number(row, column, cell)


def _unmarked(text: str) -> str:
    """XlsxWriter would take text within these tags for its own XML, and write it unescaped."""
    return text + " " if text.startswith("<r>") and text.endswith("</r>") else text
