"""Cutting lines that all have the same number of plain cells, without a string for each cell."""

import re

import numpy as np
from numpy.typing import NDArray

from ogive.core.arrays import IntArray
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.grid import Block

_LINE_FEED, _QUOTE = b'\n"'
# Larger arrays of indices leave the cache, and are fetched from the system anew each time.
_GATHERED_BYTES = 15_000


def regular_block(text: str, mark: str, first: int, skippable: re.Pattern[str]) -> Block | None:
    """The lines as rows numbered from `first`, or None if they need a closer look.

    They do if `skippable` matches at the line feed before one that starts with no digit.
    """
    if not mark.isascii():
        return None
    codes = np.frombuffer(text.encode(errors="surrogatepass"), np.uint8)
    ends = np.flatnonzero((codes == ord(mark)) | (codes == _LINE_FEED))
    ends_line = codes[ends] == _LINE_FEED
    count, width = int(np.count_nonzero(ends_line)), int(ends_line.argmax()) + 1
    if len(ends) != count * width or not ends_line[width - 1 :: width].all():
        return None
    starts = np.concatenate(([0], ends[:-1] + 1))
    if '"' in text:
        quoted = (codes[starts] == _QUOTE) & (codes[ends - 1] == _QUOTE) & (ends - starts > 1)
        if np.count_nonzero(codes == _QUOTE) != 2 * np.count_nonzero(quoted):
            return None
        starts, ends = starts + quoted, ends - quoted
    leading = codes[starts[::width]]
    if ((leading < ord("0")) | (leading > ord("9"))).any() and skippable.search("\n" + text):
        return None
    limits.check_shape(count, width)
    columns = _columns(codes, starts.reshape(count, width).T, ends.reshape(count, width).T)
    return Block(np.arange(first, first + count, dtype=np.int64), columns)


def _columns(codes: NDArray[np.uint8], starts: IntArray, ends: IntArray) -> list[str]:
    """For each row of `starts` and `ends`, the cells between them with line feeds in between."""
    sizes, firsts = (ends - starts + 1).ravel(), starts.ravel()
    step = 1 + len(sizes) * _GATHERED_BYTES // len(codes)
    parts = (slice(cell, cell + step) for cell in range(0, len(sizes), step))
    cells = np.concatenate([_gathered(codes, firsts[part], sizes[part]) for part in parts])
    columns = np.split(cells, sizes.reshape(starts.shape).sum(axis=1).cumsum()[:-1])
    return [str(column[:-1].data, "utf-8", "surrogatepass") for column in columns]


def _gathered(codes: NDArray[np.uint8], starts: IntArray, sizes: IntArray) -> NDArray[np.uint8]:
    """The runs one after another, with the last byte of each made a line feed."""
    reached = sizes.cumsum()
    places = np.repeat(starts - (reached - sizes), sizes)
    places += np.arange(len(places))
    runs = codes.take(places)
    runs[reached - 1] = _LINE_FEED
    return runs
