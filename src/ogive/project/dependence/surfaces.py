"""A pair's Bézier surface: starting one, fitting it, pulling on it and giving it up."""

from dataclasses import replace
from typing import Any, cast

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import estimation, matrices
from ogive.core.dependence.bezier import fitting, shaping, surface
from ogive.core.dependence.records import Surface
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.project.dependence.edits import as_matrix
from ogive.project.dependence.recipe import Recipe
from ogive.project.state import Group


def current_weights(recipe: Recipe) -> FloatArray:
    """The pair's surface or, until it has one, the one most like its correlation."""
    _require_pair(recipe)
    return recipe.weights if recipe.group.surface else shaping.like_normal(recipe.base_of(0, 1))


def with_fitted_surface(recipe: Recipe, seed: int, progress: Progress = no_progress) -> Group:
    _require_pair(recipe)
    estimation.check_rows(recipe.rows, recipe.names)
    rng = stream(seed, "surface", recipe.group.id)
    return _with_weights(recipe, fitting.fitted_weights(recipe.cells, rng, None, progress), True)


def with_pull(recipe: Recipe, start: shaping.Spot, end: shaping.Spot) -> Group:
    """The spots are in the two inputs' probabilities."""
    return _with_weights(recipe, shaping.pulled(current_weights(recipe), start, end), False)


def with_model(recipe: Recipe, kind: str, seed: int, progress: Progress = no_progress) -> Group:
    """A pair that leaves its surface keeps the surface's correlation."""
    if kind != "bezier":
        return replace(recipe.group, model=cast(Any, kind), surface=None)
    if recipe.group.surface:
        return recipe.group
    if recipe.table and recipe.group.shares_rows:
        return with_fitted_surface(recipe, seed, progress)
    return _with_weights(recipe, current_weights(recipe), False)


def _with_weights(recipe: Recipe, weights: FloatArray, fitted: bool) -> Group:
    """Spearman's measure stays true of a surface when its continuous curves are changed."""
    correlation = round(surface.spearman(weights, recipe.marginals), 6) + 0.0
    return replace(
        recipe.group,
        model="bezier",
        surface=Surface(as_matrix(weights), fitted),
        measure="spearman",
        target=as_matrix(matrices.symmetric(np.array([correlation]), 2)),
        tails=(),
        said=(),
    )


def _require_pair(recipe: Recipe) -> None:
    if len(recipe.names) != 2:
        raise OgiveError(
            f"A Bézier surface joins two inputs, and this group has {len(recipe.names)}."
        )
