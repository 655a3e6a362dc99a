"""Variates of a project's inputs, the same from the window and the command line."""

from collections.abc import Iterator, Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence.arta import arta
from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.project.dependence.recipe import Recipe
from ogive.project.state import Input, Project

_BLOCK_CELLS = 20_000  # formatting more at once would hold the GIL for over a frame


def variate_blocks(
    project: Project,
    inputs: Sequence[Input],
    count: int,
    seed: int,
    progress: Progress = no_progress,
) -> Iterator[FloatArray]:
    """`count` rows with a column for each input.

    Each input, or group of correlated ones, has a stream of its own, so a column is the same
    whichever others are asked for.
    """
    if count < 1:
        raise OgiveError(f"The number of variates must be 1 or more; it is {count}.")
    rows = max(1, _BLOCK_CELLS // len(inputs))
    groups = {
        group.members if (group := project.group_of(item.id)) else (item.id,): item
        for item in inputs
    }
    sources = {
        members: _source(project, item, _sizes(count, rows), seed)
        for members, item in groups.items()
    }

    def blocks() -> Iterator[FloatArray]:
        for done in range(0, count, rows):
            progress(done / count)
            columns = {
                key: column
                for members, source in sources.items()
                for key, column in zip(members, next(source), strict=True)
            }
            yield np.column_stack([columns[item.id] for item in inputs])

    return blocks()


def labels_of(inputs: Sequence[Input]) -> dict[int, tuple[str, ...]]:
    """By column, for the inputs that are categories."""
    return {
        place: item.distribution.labels
        for place, item in enumerate(inputs)
        if isinstance(item.distribution, Categories)
    }


def _sizes(count: int, rows: int) -> Iterator[int]:
    return (min(rows, count - done) for done in range(0, count, rows))


def _source(project: Project, item: Input, sizes: Iterator[int], seed: int) -> Iterator[FloatArray]:
    """Blocks with a row for the input, or for each member of its group. Refusals come at once."""
    if group := project.group_of(item.id):
        model = Recipe.of(project, group).model()
        rng = stream(seed, "variates", group.id)
        return (model.sample(size, rng).T for size in sizes)
    curve, rng = item.required_distribution(), stream(seed, "variates", item.id)
    if item.autocorrelations:
        series = arta(curve, item.autocorrelations, item.autocorrelation_measure)
        return (block[None] for block in series.blocks(sizes, rng))
    return (curve.sample(size, rng)[None] for size in sizes)
