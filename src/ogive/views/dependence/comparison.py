"""A group’s models side by side: how far each is from what it should match."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import estimation
from ogive.core.dependence.bezier.pair import BezierPair
from ogive.core.dependence.norta import Matched
from ogive.core.dependence.translation import Stanfield, column_moments
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.readable import readable
from ogive.core.wording import listed, percent
from ogive.project.dependence.recipe import MODELS, Model, Recipe
from ogive.project.dependence.surfaces import with_fitted_surface
from ogive.project.dependence.trials import SHOWN_POINTS, drawn_vectors
from ogive.views.dependence.surface import pattern_miss
from ogive.views.message import Message

_ERROR = "The largest error over the inputs, measured on generated samples"
COLUMNS = {
    "Model": "",
    **{
        f"{figure} off by": _ERROR
        for figure in ("Mean", "Sd", "Skewness", "Kurtosis", "Correlation")
    },
    "Impossible": "Samples with a negative value where the data have none or, without data, "
    "a value outside its curve’s range",
    "Remark": "",
}


@dataclass(frozen=True, eq=False)
class Contender:
    """One model beside the others."""

    cells: tuple[str, ...]
    """Its largest errors, and how often it leaves the inputs' range."""
    remark: str
    points: FloatArray | None = None
    pattern_miss: str = ""
    """Of a pair with exact data."""


def kinds_of(recipe: Recipe) -> list[str]:
    """The models that there is something to show of."""
    is_offered = {
        "vine": bool(recipe.group.tails),
        "bezier": len(recipe.names) == 2 and bool(recipe.group.surface or recipe.table),
    }
    return [kind for kind in MODELS if is_offered.get(kind, True)]


def contenders(recipe: Recipe, seed: int, progress: Progress = no_progress) -> dict[str, Contender]:
    matched, found = recipe.matched(), {}
    kinds = kinds_of(recipe)
    for index, kind in enumerate(kinds):
        share = portion(progress, index / len(kinds), (index + 1) / len(kinds))
        try:
            tried = recipe
            if kind == "bezier" and not recipe.group.surface:
                tried = replace(recipe, group=with_fitted_surface(recipe, seed, share))
            model = tried.model(kind, matched)
            vectors = drawn_vectors(recipe, model, 200_000, seed, share)
            is_judged = len(recipe.names) == 2 and recipe.has_exact_rows
            found[kind] = Contender(
                _errors(recipe, matched, vectors),
                _remark(recipe, matched, model),
                vectors[:SHOWN_POINTS].copy(),
                pattern_miss(recipe.complete_rows, vectors) if is_judged else "",
            )
        except OgiveError as error:
            found[kind] = Contender(("",) * 6, str(error))
    return found


def rows(recipe: Recipe, found: dict[str, Contender]) -> list[list[str]]:
    """The model in use is ticked."""
    table = []
    for kind, contender in found.items():
        name = MODELS[kind][0]
        if kind == recipe.group.model:
            name += " ✓"
        remark = contender.remark
        if contender.pattern_miss and kind != "stanfield":  # whose own remark fills the cell
            remark = f"Pattern off by {contender.pattern_miss}. {remark}".strip()
        table.append([name, *contender.cells, remark])
    return table


def sentence(recipe: Recipe, found: dict[str, Contender]) -> Message:
    against = "the data’s complete rows" if recipe.has_exact_rows else "the inputs’ curves"
    remark = found["stanfield"].remark
    if "bezier" in found and found["bezier"].pattern_miss and found["norta"].pattern_miss:
        remark = (
            "The share of pairs below any two percentiles is off by up to "
            f"{found['norta'].pattern_miss} under NORTA, and {found['bezier'].pattern_miss} under "
            "the Bézier surface."
        )
    return Message(f"The table gives each model’s largest errors against {against}. {remark}")


def _errors(recipe: Recipe, matched: Matched, vectors: FloatArray) -> tuple[str, ...]:
    moments, correlation = recipe.moments(matched)
    wanted, got = np.array(moments), np.array(column_moments(vectors))
    low, high = np.array([marginal.support for marginal in recipe.marginals]).T
    if (
        recipe.has_exact_rows
    ):  # the data, not the curves, then say what is possible: no negative times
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
    if isinstance(model, BezierPair):
        return f"A surface of degree {model.degree}."
    if not isinstance(model, Stanfield):
        return ""
    asked = [moments.kurtosis for moments in recipe.moments(matched)[0]]
    raised = [
        f"{name} from {readable(old, 3)} to {readable(new, 3)}"
        for name, old, new in zip(recipe.names, asked, model.kurtoses, strict=True)
        if new > old + 1e-6
    ]
    return (
        f"Stanfield’s method had to raise the kurtosis of {listed(raised)}."
        if raised
        else "Stanfield’s method matches every kurtosis too."
    )
