"""Samples of text: each different text is a category."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.nature import Nature
from ogive.core.data.sample import Sample, make_sample
from ogive.core.errors import OgiveError

MOST_CATEGORIES = 500


def category_sample(
    places: FloatArray,
    labels: Sequence[str],
    counts: ArrayLike | None = None,
    rows: IntArray | None = None,
) -> Sample:
    """`places` index `labels`, with NaN for an empty cell. Labels that never occur are dropped."""
    numbers, used = category_numbers(places, labels)
    if len(used) > MOST_CATEGORIES:
        raise OgiveError(
            f"There are {len(used):,} different texts, which is too many for categories: the most "
            f"is {MOST_CATEGORIES}. They may be names or ids."
        )
    sample = make_sample(numbers, counts=counts, rows=rows)
    return replace(sample, labels=used, nature=Nature("count"))


def category_numbers(
    places: FloatArray, labels: Sequence[str]
) -> tuple[FloatArray, tuple[str, ...]]:
    """Each row's number, counted from 1 through the labels that occur, in alphabetical order."""
    given = ~np.isnan(places)
    occurring = np.unique(places[given]).astype(int).tolist()
    occurring.sort(key=lambda place: (labels[place].casefold(), labels[place]))
    numbering = np.zeros(len(labels))
    numbering[occurring] = np.arange(1, len(occurring) + 1)
    numbers = np.full(len(places), np.nan)
    numbers[given] = numbering[places[given].astype(int)]
    return numbers, tuple(labels[place] for place in occurring)


def text_sample(values: ArrayLike, counts: ArrayLike | None = None) -> Sample:
    numbers, labels = text_numbers(values)
    return category_sample(numbers - 1, labels, counts)


def text_numbers(values: ArrayLike) -> tuple[FloatArray, tuple[str, ...]]:
    """None, NaN and empty text are empty cells."""
    cells = np.asarray(values, dtype=object)
    if cells.ndim != 1:
        raise OgiveError(f"“values” must be one column; its shape is {cells.shape}.")
    texts = ["" if cell is None or cell != cell else str(cell) for cell in cells]
    labels = sorted(set(texts) - {""})
    places = {label: float(place) for place, label in enumerate(labels)}
    return category_numbers(np.array([places.get(text, np.nan) for text in texts]), labels)


def holds_words(values: ArrayLike) -> bool:
    """Whether every cell is text that is no number, or is empty."""
    if isinstance(values, np.ndarray) and values.dtype.kind not in "OUST":
        return False
    cells = np.asarray(values, dtype=object)
    filled = {cell for cell in cells.flat if isinstance(cell, str) and cell}
    others = (cell for cell in cells.flat if not isinstance(cell, str))
    if cells.ndim != 1 or any(cell is not None and not _is_nan(cell) for cell in others):
        return False
    return bool(filled) and not any(map(_is_number, filled))


def _is_nan(cell: object) -> bool:
    return isinstance(cell, float) and bool(np.isnan(cell))


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True
