"""A matrix pasted from a spreadsheet or a paper."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.core.wording import parse_number


def parse_matrix(text: str, names: Sequence[str]) -> FloatArray:
    """NaN where a triangle is left out. Headings that are the inputs' names give the order."""
    lines = [line for line in text.splitlines() if line.strip()]
    spaced = all(re.search(r"[^,\s] +\S", line) for line in lines[1:] or lines)
    separator = (
        "\t" if "\t" in text else ";" if ";" in text else None if spaced or "," not in text else ","
    )
    cells = [[cell.strip() for cell in line.split(separator)] for line in lines]
    headings = (
        [cell for cell in cells.pop(0) if cell]
        if cells and not any(map(_is_number, cells[0]))
        else []
    )
    if cells and all(row[0] and not _is_number(row[0]) for row in cells):
        headings, cells = (
            headings[-len(cells) :] or [row[0] for row in cells],
            [row[1:] for row in cells],
        )
    size = len(names)
    if len(cells) != size or any(any(row[size:]) for row in cells):
        raise OgiveError(
            f"{size} inputs need a {size} × {size} matrix, and the clipboard holds {len(cells)} "
            f"rows of up to {max(map(len, cells), default=0)} cells."
        )
    matrix = np.full((size, size), math.nan)
    for index, row in enumerate(cells):
        start = (
            index if len(row) == size - index and len(cells[0]) == size else 0
        )  # an upper triangle, flush left
        matrix[index, start : start + len(row[:size])] = [
            parse_number(cell) if cell else math.nan for cell in row[:size]
        ]
    if sorted(headings) == sorted(names):
        order = [headings.index(name) for name in names]
        return matrix[np.ix_(order, order)]
    return matrix


def _is_number(cell: str) -> bool:
    try:
        parse_number(cell)
    except OgiveError:
        return False
    return True
