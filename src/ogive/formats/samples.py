"""Writing numbers as CSV, a block at a time."""

import csv
import io
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.formats.atomic import replacing

Labels = Mapping[int, Sequence[str]]
"""By a column's place from 0, the texts that its values 1, 2, … stand for."""


def inert(text: str) -> str:
    """`text`, marked where a spreadsheet would otherwise run it as a formula."""
    if not text.lstrip().startswith(("=", "+", "-", "@")):
        return text
    try:
        float(text)
    except ValueError:
        return "'" + text
    return text


def csv_text(
    names: Sequence[str], blocks: Iterable[FloatArray], labels: Labels | None = None
) -> Iterator[str]:
    """A header, then each block's rows with every digit that a float holds."""
    yield _row(names) + "\n"
    cells = {place: [_row([text]) for text in texts] for place, texts in (labels or {}).items()}
    for block in blocks:
        if len(block):
            columns = [
                labelled(column, cells[place]) if place in cells else _digits(column)
                for place, column in enumerate(block.reshape(len(block), -1).T)
            ]
            yield "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def write_csv(
    path: str | os.PathLike[str],
    names: Sequence[str],
    blocks: Iterable[FloatArray],
    labels: Labels | None = None,
) -> None:
    with replacing(path) as stream:
        for text in csv_text(names, blocks, labels):
            stream.write(text.encode())


def labelled(numbers: FloatArray, labels: Sequence[str]) -> list[str]:
    return [labels[number - 1] for number in numbers.astype(np.int64).tolist()]


def _row(texts: Iterable[str]) -> str:
    row = io.StringIO()
    csv.writer(row).writerow(map(inert, texts))  # quotes either half of its own line ending
    return row.getvalue().removesuffix("\r\n")


def _digits(column: FloatArray) -> Iterator[str]:
    whole = np.abs(column).max() < 1e15 and (column == np.round(column)).all()
    return map(repr, (column.astype(np.int64) if whole else column).tolist())
