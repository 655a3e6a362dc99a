"""Tables that stand one below another on a sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ogive.formats.tables.files.grid import Row, Sheet
from ogive.formats.tables.layout.header import Layout, stands_for_value
from ogive.formats.tables.values.cells import cell_kind, clean_text, is_value

MOST_ROWS = 100_000
"""Longer files come from programs, which write one table and no sums."""
_MOST_TITLES = 3


def stacked_tables(sheet: Sheet, layout: Layout) -> list[Sheet]:
    """The sheet cut above each further header, or above the titles over that."""
    size = sum(len(block.rows) for block in sheet.blocks)
    if not (layout.header and layout.value_columns) or size > MOST_ROWS:
        return [sheet]
    if not _may_be_stacked(sheet, layout, layout.header):
        return [sheet]
    rows = [r for block in sheet.blocks for r in block.to_rows() if r.number > layout.last_skipped]
    starts, index = [], 1
    while index < len(rows):
        if length := _heading_length(rows, index, layout, layout.header):
            starts.append(rows[index].number)
        index += length + 1
    if not starts:
        return [sheet]
    below = replace(sheet, options=replace(sheet.options, header_row=None), notes=())
    ends = pairwise([0, *starts, rows[-1].number + 1])
    return [_between(below if first else sheet, first, end) for first, end in ends]


def title_of(sheet: Sheet, layout: Layout) -> str:
    """The one cell that stands first above the header, if there is one."""
    first = sheet.blocks[0].to_rows(slice(1))[0]
    is_title = layout.header and first.number < layout.header.number and len(first.filled()) == 1
    return clean_text(first.cell(first.filled()[0])) if is_title else ""


def _may_be_stacked(sheet: Sheet, layout: Layout, header: Row) -> bool:
    numbers = np.concatenate([block.rows for block in sheet.blocks])
    if (np.diff(numbers[numbers > layout.last_skipped]) > 1).any():
        return True
    index = min(layout.value_columns)
    line = f"\n{header.cell(index)}\n"
    return sum(f"\n{block.column(index)}\n".count(line) for block in sheet.blocks) > 1


def _heading_length(rows: Sequence[Row], start: int, layout: Layout, first: Row) -> int:
    """How many rows of titles and names start a further table here; 0 if none does."""
    blanks = rows[start].number - rows[start - 1].number - 1
    if not blanks and not any(_repeats(row, first) for row in rows[start : start + 2]):
        return 0
    nearby = rows[start : start + _MOST_TITLES + 3]
    length = next((n for n, row in enumerate(nearby) if any(map(is_value, row.cells))), 0)
    if not length:
        return 0
    header, data = nearby[length - 1], nearby[length]
    if _repeats(header, first):
        return length
    valued = [index for index in data.filled() if is_value(data.cell(index))]
    names = [header.cell(index) for index in valued]
    if not blanks or any(cell_kind(name) != "text" or stands_for_value(name) for name in names):
        return 0
    # One word among values, after an empty row, may only be a remark such as "absent".
    is_plain = blanks > 1 or length > 1 or len(set(names)) > 1
    return length if is_plain or _words(header) & _words(first) else 0


def _repeats(row: Row, header: Row) -> bool:
    return all(row.cell(index) == header.cell(index) for index in header.filled() or [0])


def _words(row: Row) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", " ".join(row.cells).casefold()))


def _between(sheet: Sheet, first: int, end: int) -> Sheet:
    parts = (b.without(b.rows[(b.rows < first) | (b.rows >= end)]) for b in sheet.blocks)
    return replace(sheet, blocks=[part for part in parts if part])
