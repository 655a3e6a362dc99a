"""Writing numbers as CSV, a block at a time."""

import csv
import io
import os
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.formats.atomic import replacing


def inert(text: str) -> str:
    """`text`, marked where a spreadsheet would otherwise run it as a formula."""
    if not text.lstrip().startswith(("=", "+", "-", "@")):
        return text
    try:
        float(text)
    except ValueError:
        return "'" + text
    return text


def csv_text(names: Sequence[str], blocks: Iterable[FloatArray]) -> Iterator[str]:
    """A header, then each block's rows with every digit that a float holds."""
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(map(inert, names))
    yield header.getvalue()
    for block in blocks:
        if len(block):
            columns = map(_digits, block.reshape(len(block), -1).T)
            yield "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def write_csv(
    path: str | os.PathLike[str], names: Sequence[str], blocks: Iterable[FloatArray]
) -> None:
    with replacing(path) as stream:
        for text in csv_text(names, blocks):
            stream.write(text.encode())


def _digits(column: FloatArray) -> Iterator[str]:
    whole = np.abs(column).max() < 1e15 and (column == np.round(column)).all()
    return map(repr, (column.astype(np.int64) if whole else column).tolist())
