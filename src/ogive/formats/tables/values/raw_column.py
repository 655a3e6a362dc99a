"""A column as text, and the evidence that it gives about itself."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.progress import Progress, no_progress
from ogive.formats.memory import release_freed_memory
from ogive.formats.tables.files.grid import Block, is_blank
from ogive.formats.tables.options import DecimalMark, ReadAs
from ogive.formats.tables.values.cells import CellKind, MissingMarks, cell_kind
from ogive.formats.tables.values.numerals import first_doubtful, proven_marks

_SAMPLED_CHUNKS = 8
_SAMPLED_CELLS = 60
_BATCH_CHARACTERS = 80_000


@dataclass(frozen=True)
class RawColumn:
    name: str
    index: int
    blocks: Sequence[Block]
    marks: MissingMarks
    declared: ReadAs | None = None

    def chunks(self, progress: Progress = no_progress) -> Iterator[str]:
        for done, block in enumerate(self.blocks):
            progress(done / len(self.blocks))
            yield block.column(self.index)

    def batches(self, progress: Progress) -> Iterator[str]:
        """The chunks joined into runs long enough to repay the set-up of array operations."""
        batch, size = list[str](), 0
        for chunk in self.chunks(progress):
            if size > _BATCH_CHARACTERS:
                yield "\n".join(batch)
                batch, size = [], 0
            batch.append(chunk)
            size += len(chunk) + 1
        yield "\n".join(batch)

    def joined(self, parts: Iterable[FloatArray]) -> FloatArray:
        """The values of all chunks in one array, without holding the parts as well."""
        values, start = np.empty(sum(len(block.rows) for block in self.blocks)), 0
        for part in parts:
            values[start : start + len(part)] = part
            start += len(part)
        return values

    def discard_text(self) -> None:
        """Make room for the next column. Only `kind` and `decimal_marks` can be asked after it."""
        _ = self.kind, self.decimal_marks
        size = sum(map(len, self.chunks()))
        for block in self.blocks:
            if self.index < len(block.columns):
                block.columns[self.index] = ""
        release_freed_memory(size)

    def cell(self, position: int) -> tuple[int, str]:
        """The row of the file and the text of the cell at this position in the column."""
        for block in self.blocks:
            if position < len(block.rows):
                text = block.column(self.index).split("\n")[position]
                return int(block.rows[position]), text.strip()
            position -= len(block.rows)
        raise IndexError(position)

    @cached_property
    def sample(self) -> list[str]:
        """Cells that are not missing, from all along the column."""
        chunks = [chunk for chunk in self.chunks() if not is_blank(chunk)]
        cells, found = list[str](), 0
        step = max(1, len(chunks) // _SAMPLED_CHUNKS)
        for position in sorted(range(len(chunks)), key=lambda position: position % step):
            present = self._present_cells(chunks[position])
            cells += _scattered(present)
            found += bool(present)
            if found == _SAMPLED_CHUNKS:
                break
        return cells

    @cached_property
    def kind(self) -> CellKind:
        """What at least half the cells are. A column with nothing in it counts as numbers."""
        if self.declared == "number" or self.declared == "text":
            return self.declared
        if self.declared:
            return "time"
        kinds = Counter(cell_kind(cell, self.marks) for cell in self.sample)
        if kinds["text"] > kinds["number"] + kinds["time"]:
            return "text"
        return "time" if kinds["time"] > kinds["number"] else "number"

    @cached_property
    def decimal_marks(self) -> set[DecimalMark]:
        return proven_marks(self.chunks()) if self.kind == "number" else set()

    def first_doubtful_number(self) -> tuple[int, str] | None:
        """The first cell whose value depends on the decimal mark, with its row of the file."""
        passed = 0
        for block in self.blocks:
            if (line := first_doubtful(block.column(self.index))) is not None:
                return self.cell(passed + line)
            passed += len(block.rows)
        return None

    def _present_cells(self, chunk: str) -> list[str]:
        cells = chunk.split("\n")
        # Only a cell that recurs can crowd out the others.
        common = [cell for cell, _ in Counter(cells).most_common(12)]
        missing = {cell for cell in common if self.marks.among_values(cell)}
        return [cell for cell in cells if cell not in missing] if missing else cells


def _scattered(cells: list[str]) -> list[str]:
    """Some of the cells, at steps of the golden ratio so as not to beat with a regular pattern."""
    if len(cells) <= _SAMPLED_CELLS:
        return cells
    return [cells[int(step * 0.6180339887 % 1 * len(cells))] for step in range(_SAMPLED_CELLS)]
