"""Headers that are not one row of words: numbers as names, values among names, and two rows."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.formats.tables.files.grid import Row, Sheet, first_rows, is_blank
from ogive.formats.tables.layout.header import Layout, stands_for_value
from ogive.formats.tables.values.cells import cell_kind, clean_text, is_value
from ogive.formats.tables.values.numerals import EXACT, parse_number

_SAMPLE_CELLS = 10_000
_YEAR = re.compile(r"\s*(19|20)\d\d\s*")


def reconsidered(sheet: Sheet, layout: Layout) -> tuple[Layout, str]:
    """The layout with a likelier header and a sentence on that, or as it was and ""."""
    rows = first_rows(sheet.blocks, max(20, min(200, _SAMPLE_CELLS // layout.width)))
    below = [row for row in rows if row.number > layout.last_skipped]
    header = layout.header
    if len(below) < 3 or sheet.options.delimiter == " ":
        return layout, ""
    if header is None:
        if not _is_header_of_numbers(below[0], below[1:], layout):
            return layout, ""
        found = replace(layout, header=below[0], last_skipped=below[0].number)
        return found, f"The numbers in row {below[0].number} were taken as names."
    if unnamed := _first_values(header, below, layout):
        return _with_first_values(layout, header, unnamed)
    above = next((row for row in rows if row.number == header.number - 1), None)
    if above and _are_two_tiers(above, header):
        return _joined(layout, above, header)
    is_next = below[0].number == header.number + 1 and not any(map(is_value, below[0].cells))
    if is_next and _holds_subheadings(header, below[0], layout):
        return _joined(replace(layout, last_skipped=below[0].number), header, below[0])
    return layout, ""


def _is_header_of_numbers(row: Row, below: Sequence[Row], layout: Layout) -> bool:
    places = [index for index in row.filled() if cell_kind(row.cell(index)) == "number"]
    numbers = _numbers(row, places)
    if len(places) < 2 or not (np.diff(numbers) > 0).all():
        return False
    if sum(bool((np.diff(_numbers(other, places)) > 0).all()) for other in below) > len(below) / 2:
        return False
    words = [index for index in row.filled() if cell_kind(row.cell(index)) == "text"]
    if any(i in layout.value_columns and not stands_for_value(row.cell(i)) for i in words):
        return True
    # A workbook tells numbers that were typed as text from those that were not.
    stored = [
        any(other.cell(index).startswith(EXACT) for index in places) for other in (row, *below)
    ]
    if not stored[0] and all(stored[1:]):
        return True
    counting = [bool((np.diff(_numbers(other, places)) == 1).all()) for other in (row, *below)]
    lowest = min(np.nanmin([np.inf, *_numbers(other, places)]) for other in below)
    is_unlike = len(places) >= 5 or lowest > numbers[-1]
    return len(places) >= 3 and counting[0] and not any(counting[1:]) and is_unlike


def _numbers(row: Row, places: Sequence[int]) -> list[float]:
    parsed = (parse_number(row.cell(index), ".") for index in places)
    return [np.nan if number is None or np.isinf(number) else number for number in parsed]


def _first_values(header: Row, below: Sequence[Row], layout: Layout) -> list[int]:
    """The columns whose cell in the header is their first value."""
    filled = header.filled()
    if not layout.value_columns:
        recurs = len(filled) == 1 and any(
            r.cell(filled[0]) == header.cell(filled[0]) for r in below
        )
        return filled if recurs and layout.width == 1 else []
    named = [index for index in filled if cell_kind(header.cell(index)) == "text"]
    values = [index for index in filled if is_value(header.cell(index))]
    if not (named and values) or any(_YEAR.fullmatch(header.cell(index)) for index in values):
        return []
    used = {index for row in (header, *below) for index in row.filled()}
    outlasts = all(is_blank(row.cell(index)) for row in below[-2:] for index in named)

    def stands_apart(index: int) -> bool:
        return all(set(range(*sorted((index, other)))) - used for other in named)

    return [i for i in values if i in layout.value_columns and (outlasts or stands_apart(i))]


def _with_first_values(layout: Layout, header: Row, unnamed: list[int]) -> tuple[Layout, str]:
    cells = list(enumerate(header.cells))
    names = Row(header.number, ["" if index in unnamed else cell for index, cell in cells])
    values = Row(header.number, [cell if index in unnamed else "" for index, cell in cells])
    example = clean_text(header.cell(unnamed[0]))
    note = f"“{example}” in row {header.number} was taken as a value, not as a name."
    return replace(layout, header=names, first_values=values), note


def _are_two_tiers(upper: Row, lower: Row) -> bool:
    """Names that repeat need the groups above them."""
    names = [clean_text(lower.cell(index)) for index in lower.filled()]
    is_setting = any(cell.rstrip().endswith((":", "=")) for cell in upper.cells)
    return len(upper.filled()) > 1 and len(set(names)) < len(names) and not is_setting


def _holds_subheadings(upper: Row, lower: Row, layout: Layout) -> bool:
    """A merged cell leaves a blank above its second subheading."""
    words = [i for i in lower.filled() if i in layout.value_columns]
    if len(words) < 2 or any(stands_for_value(lower.cell(index)) for index in words):
        return False
    return any(is_blank(upper.cell(index)) and index - 1 in words for index in words)


def _joined(layout: Layout, upper: Row, lower: Row) -> tuple[Layout, str]:
    groups, names, group = [], [], ""
    for index in range(max(len(upper.cells), len(lower.cells))):
        name = "" if is_blank(lower.cell(index)) else clean_text(lower.cell(index))
        if not is_blank(upper.cell(index)):
            group = clean_text(upper.cell(index))
        elif not name:
            group = ""
        groups.append(group if name else "")
        names.append(f"{group} {name}".strip())
        group = group if name else ""
    if layout.header is not upper:
        titles = [number for number in layout.titles if number != upper.number]
        layout = replace(layout, titles=tuple(titles))
    joined = replace(
        layout,
        header=Row(lower.number, names),
        width=max(layout.width, max(lower.filled()) + 1),
        groups=tuple(groups),
        single_header=layout.header,
    )
    return joined, f"Rows {upper.number} and {lower.number} were joined into the names."
