"""A matrix pasted from a spreadsheet or a paper."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.core.wording import parse_number
from ogive.formats.tables.files.decoding import without_invisibles


def parse_matrix(text: str, names: Sequence[str]) -> FloatArray:
    """NaN where a triangle is left out. Headings that are the inputs' names give the order."""
    cells = _cells(without_invisibles(text))
    headings = []
    if cells and not any(map(_is_number, cells[0])):
        headings = [cell for cell in cells.pop(0) if cell]
    if cells and all(row[0] and not _is_number(row[0]) for row in cells):
        headings = headings[-len(cells) :] or [row[0] for row in cells]
        cells = [row[1:] for row in cells]
    size = len(names)
    if len(cells) != size or any(any(row[size:]) for row in cells):
        raise OgiveError(
            f"{size} inputs need a {size} × {size} matrix, and the clipboard holds {len(cells)} "
            f"rows of up to {max(map(len, cells), default=0)} cells."
        )
    matrix = np.full((size, size), math.nan)
    for index, row in enumerate(cells):
        is_upper_flush_left = len(row) == size - index and len(cells[0]) == size
        start = index if is_upper_flush_left else 0
        matrix[index, start : start + len(row[:size])] = [
            _correlation(cell) if cell else math.nan for cell in row[:size]
        ]
    order = _order(headings, names)
    return matrix[np.ix_(order, order)]


def _cells(text: str) -> list[list[str]]:
    if text.lstrip().startswith("[["):  # as Python and numpy print one
        text = "\n".join(
            row.replace(",", " ") for row in re.findall(r"\[([^][]*)\]", " ".join(text.split()))
        )
    text = re.sub(r"(?<=\d)\*+", "", text)  # a paper's marks of significance
    lines = [line for line in text.splitlines() if re.search(r"[^\s,;]", line)]
    separator = _separator(text, lines)
    return [[cell.strip().strip('"') for cell in line.split(separator)] for line in lines]


def _separator(text: str, lines: Sequence[str]) -> str | None:
    """None stands for any white space."""
    if "\t" in text:
        return "\t"
    if ";" in text:
        return ";"
    spaced = all(re.search(r"[^,\s] +\S", line) for line in lines[1:] or lines)
    return None if spaced or "," not in text else ","


def _order(headings: Sequence[str], names: Sequence[str]) -> list[int]:
    """Each input's row. Headings that name none of them leave the order as it is."""
    if sorted(headings) != sorted(names):
        headings, names = ([word.casefold() for word in words] for words in (headings, names))
    if sorted(headings) == sorted(set(names)):
        return [headings.index(name) for name in names]
    if misplaced := _misplaced(headings, names):
        raise OgiveError(
            f"“{misplaced[0]}” is in another place in the matrix than here, and not every "
            "heading is an input’s name. Rename or reorder them."
        )
    return list(range(len(names)))


def _misplaced(headings: Sequence[str], names: Sequence[str]) -> list[str]:
    if len(headings) == len(names):
        pairs = zip(headings, names, strict=True)
        return [heading for heading, name in pairs if heading in names and heading != name]
    # Some are missing, or were parted at their spaces, so only their order can be judged.
    line = f" {' '.join(headings)} "
    named = [name for name in names if f" {name} " in line]
    as_written = sorted(named, key=lambda name: line.index(f" {name} "))
    return [found for found, name in zip(as_written, named, strict=True) if found != name]


def _correlation(cell: str) -> float:
    """No correlation is in the thousands, so "1,000" is 1."""
    return parse_number(cell.replace(",", "."))


def _is_number(cell: str) -> bool:
    try:
        _correlation(cell)
    except OgiveError:
        return False
    return True
