"""Cells as text, before anything is known of what they mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arrays import IntArray
from ogive.formats.tables.files import limits
from ogive.formats.tables.options import ReadOptions

# Stray separators, left by a second program that saved the file, count as nothing.
BLANKS = " \t\n\f\xa0\u202f\u3000,;"


class Row(NamedTuple):
    number: int
    cells: Sequence[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def filled(self) -> list[int]:
        """The positions of the cells that are not blank."""
        return [index for index, cell in enumerate(self.cells) if not is_blank(cell)]


@dataclass(frozen=True)
class Block:
    """Some consecutive rows, never none.

    Each column is one string with a cell on each line, which takes a tenth of the memory of a
    list of cells and can be searched in one call.
    """

    rows: IntArray
    columns: list[str]

    @classmethod
    def from_rows(cls, numbers: ArrayLike, rows: Sequence[Sequence[str]]) -> "Block":
        """From rows of any lengths, whose cells hold no line feeds."""
        limits.check_shape(len(rows), max(map(len, rows)))
        columns = ["\n".join(column) for column in zip_longest(*rows, fillvalue="")]
        return cls(np.asarray(numbers, dtype=np.int64), columns)

    def column(self, index: int) -> str:
        return self.columns[index] if index < len(self.columns) else "\n" * (len(self.rows) - 1)

    def to_rows(self, part: slice = slice(None)) -> list[Row]:
        columns = [column.split("\n")[part] for column in self.columns]
        return list(map(Row, self.rows[part].tolist(), zip(*columns, strict=True)))

    def without(self, numbers: ArrayLike) -> "Block | None":
        """The block without the given rows of the file, or None if nothing is left."""
        kept = np.flatnonzero(~np.isin(self.rows, numbers)).tolist()
        if len(kept) in (0, len(self.rows)):
            return self if kept else None
        columns = ["\n".join(map(c.split("\n").__getitem__, kept)) for c in self.columns]
        return Block(self.rows[kept], columns)


@dataclass(frozen=True)
class Sheet:
    """All that a text file or a worksheet holds, less its blank rows and comments."""

    blocks: list[Block]
    options: ReadOptions
    """The options with what is known so far filled in."""
    sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    comments: Sequence[Row] = ()
    is_list: bool = False
    """Whether the cells form one column without a header, several to a row of the file."""
    is_log: bool = False
    """Whether every row below the first is known to be an event."""


def is_blank(text: str) -> bool:
    return not text.strip(BLANKS)


def collected(blocks: Iterable[Block]) -> list[Block]:
    """The blocks in a list, refused as soon as they pass the limits."""
    result, rows, width = [], 0, 0
    for block in blocks:
        rows, width = rows + len(block.rows), max(width, len(block.columns))
        limits.check_shape(rows, width)
        result.append(block)
    return result


def first_rows(blocks: Sequence[Block], count: int) -> list[Row]:
    rows: list[Row] = []
    for block in blocks:
        if len(rows) < count:
            rows += block.to_rows(slice(count - len(rows)))
    return rows


def last_rows(blocks: Sequence[Block], count: int) -> list[Row]:
    rows: list[Row] = []
    for block in reversed(blocks):
        if len(rows) < count:
            rows = block.to_rows(slice(len(rows) - count, None)) + rows
    return rows


def without_rows(blocks: Sequence[Block], numbers: Sequence[int]) -> list[Block]:
    unwanted = np.array(numbers, dtype=np.int64)
    return [kept for block in blocks if (kept := block.without(unwanted))]


def rows_after(blocks: Sequence[Block], number: int) -> list[Block]:
    trimmed = (b if b.rows[0] > number else b.without(b.rows[b.rows <= number]) for b in blocks)
    return [block for block in trimmed if block]
