"""Trying a group's models: what their vectors are really like."""

from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import estimation, matrices, partials
from ogive.core.dependence.norta import Matched, Norta
from ogive.core.dependence.translation import Stanfield, column_moments
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import stream
from ogive.core.wording import listed, number, percent
from ogive.project.vectors import MODELS, Model, Recipe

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


@dataclass(frozen=True, eq=False)
class Contender:
    """One model beside the others."""

    cells: tuple[str, ...]
    """Its largest errors, and how often it leaves the inputs' range."""
    remark: str
    points: FloatArray | None = None


def try_model(recipe: Recipe, seed: int, progress: Progress = no_progress) -> Trial:
    matched = recipe.matched(portion(progress, 0, 0.5))
    if matched.problem:
        return Trial(matched)
    chosen = partials.to_partials(matched.base, recipe.vector.vine)
    try:
        vectors = _drawn(
            recipe, recipe.model(matched=matched), 10_000, seed, portion(progress, 0.5, 1)
        )
    except OgiveError as error:
        return Trial(matched, chosen, failure=str(error))
    achieved = estimation.sample_correlation(vectors, recipe.vector.measure)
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


def contenders(recipe: Recipe, seed: int, progress: Progress = no_progress) -> dict[str, Contender]:
    matched, found = recipe.matched(), {}
    kinds = [kind for kind in MODELS if kind != "vine" or recipe.vector.tails]
    for index, kind in enumerate(kinds):
        try:
            model = recipe.model(kind, matched)
            vectors = _drawn(
                recipe,
                model,
                200_000,
                seed,
                portion(progress, index / len(kinds), (index + 1) / len(kinds)),
            )
            found[kind] = Contender(
                _errors(recipe, matched, vectors),
                _remark(recipe, matched, model),
                vectors[:SHOWN_POINTS].copy(),
            )
        except OgiveError as error:
            found[kind] = Contender(("",) * 6, str(error))
    return found


def _drawn(recipe: Recipe, model: Model, wanted: int, seed: int, progress: Progress) -> FloatArray:
    """Fewer for many inputs, and for a vine, whose cost grows with the square of their number."""
    size = len(recipe.names)
    slow = not isinstance(model, Norta | Stanfield)
    count = max(SHOWN_POINTS, min(wanted, 300_000 // size**2 if slow else 2_000_000 // size))
    rng, block, blocks = stream(seed, "trial"), max(20, 20_000 // size**2) if slow else 5000, []
    for done in range(0, count, block):
        progress(done / count)
        blocks.append(model.sample(min(block, count - done), rng))
    return np.vstack(blocks)


def _errors(recipe: Recipe, matched: Matched, vectors: FloatArray) -> tuple[str, ...]:
    moments, correlation = recipe.moments(matched)
    wanted, got = np.array(moments), np.array(column_moments(vectors))
    low, high = np.array([marginal.support for marginal in recipe.marginals]).T
    if recipe.table:  # the data, not the curves, then say what is possible: no negative times
        low, high = np.where(recipe.complete_rows.min(axis=0) >= 0, 0, -np.inf), np.inf
    with np.errstate(invalid="ignore"):
        misses = np.abs(got - wanted).max(axis=0)
    return (
        f"{(np.abs(got[:, 0] - wanted[:, 0]) / np.sqrt(wanted[:, 1])).max():.2f} sd",
        f"{np.abs(np.sqrt(got[:, 1] / wanted[:, 1]) - 1).max():.0%}",
        f"{misses[2]:.2f}",
        f"{misses[3]:.2f}",
        f"{np.abs(estimation.sample_correlation(vectors, 'pearson') - correlation).max():.2f}",
        percent(((vectors < low) | (vectors > high)).any(axis=1).mean(), 2),
    )


def _remark(recipe: Recipe, matched: Matched, model: Model) -> str:
    if not isinstance(model, Stanfield):
        return ""
    asked = [moments.kurtosis for moments in recipe.moments(matched)[0]]
    raised = [
        f"{name} from {number(old, 3)} to {number(new, 3)}"
        for name, old, new in zip(recipe.names, asked, model.kurtoses, strict=True)
        if new > old + 1e-6
    ]
    return (
        f"Stanfield’s method had to raise the kurtosis of {listed(raised)}."
        if raised
        else "Stanfield’s method matches every kurtosis too."
    )
