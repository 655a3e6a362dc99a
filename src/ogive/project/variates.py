"""Variates of a project's inputs, the same from the window and the command line."""

from collections.abc import Iterator, Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.project.model import Input

_BLOCK_CELLS = 20_000  # formatting more at once would hold the GIL for over a frame


def variate_blocks(
    inputs: Sequence[Input], count: int, seed: int, progress: Progress = no_progress
) -> Iterator[FloatArray]:
    """`count` rows with a column for each input. Each input has a stream of its own."""
    if count < 1:
        raise OgiveError(f"The number of variates must be 1 or more; it is {count}.")
    sources = [(item.required_distribution(), stream(seed, "variates", item.id)) for item in inputs]
    rows = max(1, _BLOCK_CELLS // len(sources))

    def blocks() -> Iterator[FloatArray]:
        for done in range(0, count, rows):
            progress(done / count)
            size = min(rows, count - done)
            yield np.column_stack([source.sample(size, rng) for source, rng in sources])

    return blocks()
