"""Trying a group's models: what their vectors are really like."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import estimation, matrices, partials
from ogive.core.dependence.bezier.pair import BezierPair
from ogive.core.dependence.norta import Matched, Norta
from ogive.core.dependence.translation import Stanfield
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import stream
from ogive.project.dependence.recipe import Model, Recipe

SHOWN_POINTS = 300


@dataclass(frozen=True, eq=False)
class Trial:
    matched: Matched
    partials: FloatArray | None = None
    """None, like the rest, if the matrix has a problem."""
    achieved: FloatArray | None = None
    drawn: int = 0
    points: FloatArray | None = None
    failure: str = ""


def try_model(recipe: Recipe, seed: int, progress: Progress = no_progress) -> Trial:
    matched = recipe.matched(portion(progress, 0, 0.5))
    if recipe.group.surface:  # its target is only a report
        matched = replace(matched, problem="", repaired=None)
    if matched.problem:
        return Trial(matched)
    chosen = partials.to_partials(matched.base, recipe.group.vine)
    try:
        vectors = drawn_vectors(
            recipe, recipe.model(matched=matched), 10_000, seed, portion(progress, 0.5, 1)
        )
    except OgiveError as error:
        return Trial(matched, chosen, failure=str(error))
    achieved = estimation.sample_correlation(vectors, recipe.group.measure)
    return Trial(matched, chosen, achieved, len(vectors), vectors[:SHOWN_POINTS].copy())


def live_points(recipe: Recipe, shown: list[int], seed: int) -> FloatArray | None:
    """NORTA's vectors for a few of the inputs, at once and from the same normals each time."""
    base = matrices.symmetric(
        np.array([recipe.base_of(i, j) for i in shown for j in shown if i < j]), len(shown)
    )
    if not matrices.is_valid(base):
        return None
    marginals = tuple(recipe.marginals[index] for index in shown)
    return Norta(marginals, base).sample(SHOWN_POINTS, stream(seed, "scatter"))


def drawn_vectors(
    recipe: Recipe, model: Model, wanted: int, seed: int, progress: Progress
) -> FloatArray:
    """Fewer for many inputs, and for a vine, whose cost grows with the square of their number."""
    size = len(recipe.names)
    slow = not isinstance(model, Norta | Stanfield | BezierPair)
    count = max(SHOWN_POINTS, min(wanted, 300_000 // size**2 if slow else 2_000_000 // size))
    rng = stream(seed, "trial")
    block = max(20, 20_000 // size**2) if slow else 5000
    blocks = []
    for done in range(0, count, block):
        progress(done / count)
        blocks.append(model.sample(min(block, count - done), rng))
    return np.vstack(blocks)
