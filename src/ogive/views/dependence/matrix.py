"""What the Matrix tab shows of a group, and what is said of its trial."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.dependence.matching import same_side_chance
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, number
from ogive.project.dependence.doubts import expert_conflict, missed_turn
from ogive.project.dependence.expectations import expectation_of
from ogive.project.dependence.recipe import Recipe
from ogive.project.dependence.trials import Trial
from ogive.views.message import Message

MEASURES = (
    ("pearson", "values (Pearson)", "The usual correlation, of the values themselves"),
    ("spearman", "ranks (Spearman)", "The correlation of the ranks, which outliers do not sway"),
    ("kendall", "order (Kendall)", "How much more often two rows agree in order than disagree"),
)
KINDS = (
    ("target", "What you ask for", "The target correlations. Type in a cell to change it."),
    ("base", "Behind the scenes", "The base correlations that the underlying normals need"),
    ("achieved", "What samples give", "Measured on generated samples, so a little noisy"),
    ("low", "Least possible", "The lowest correlation that each pair’s curves allow"),
    ("high", "Most possible", "The highest correlation that each pair’s curves allow"),
    (
        "prior",
        "What an expert expects",
        "The prior: correlations believed before any data, and the rows of data that this is worth",
    ),
)


@dataclass(frozen=True, eq=False)
class Cells:
    values: FloatArray
    """NaN where there is nothing to show yet."""
    editable: bool = False
    proposed: FloatArray | None = None
    wrong: BoolArray | None = None

    def text(self, row: int, column: int) -> str:
        """A proposed value is shown under one that it differs from."""
        value = self.values[row, column]
        if row == column:
            return "1"
        if np.isnan(value):
            return ""
        text = f"{value:.2f}"
        if self.wrong is not None and self.wrong[row, column]:
            text = f"⚠ {text}"
        if self.proposed is not None and abs(self.proposed[row, column] - value) >= 0.005:
            text += f"\n→ {self.proposed[row, column]:.2f}"
        return text


@dataclass(frozen=True)
class PairFacts:
    least: float
    most: float
    same_side: str
    """In percent."""
    summary: str


def cells(recipe: Recipe, trial: Trial | None, kind: str) -> Cells:
    """`kind` is one of `KINDS`."""
    if kind == "prior":
        return Cells(np.array(expectation_of(recipe.group).target), not recipe.group.surface)
    if kind == "target":
        if recipe.group.surface:
            return Cells(recipe.target)
        if trial is None:
            return Cells(recipe.target, True)
        return Cells(recipe.target, True, trial.matched.repaired, trial.matched.unattainable)
    values = None
    if trial:
        values = trial.achieved if kind == "achieved" else getattr(trial.matched, kind)
    return Cells(np.full_like(recipe.target, np.nan) if values is None else values)


def pair_facts(recipe: Recipe, trial: Trial | None, first: int, second: int) -> PairFacts:
    pair = recipe.pair(first, second)
    base = recipe.base_of(first, second)
    least, most = pair.low[0], pair.high[0]
    summary = f"These curves allow {number(least, 3)} to {number(most, 3)}"
    if trial and trial.achieved is not None:
        summary += f"; samples give {trial.achieved[first, second]:.3f}"
    if recipe.group.measure == "pearson":  # an estimate goes by ranks, and may be far from this
        observed = recipe.observed_pearson(first, second)
        if observed is not None:
            summary += f"; the data’s own {observed:.3f}"
    return PairFacts(least, most, f"{100 * same_side_chance(base):.1f}", summary)


def problem(recipe: Recipe, trial: Trial, take: Callable[[FloatArray], object]) -> Message | None:
    """Why no vectors can be drawn, if none can. `take` makes a matrix the target."""
    if (repaired := trial.matched.repaired) is not None:
        change = number(abs(repaired - recipe.target).max(), 2)
        return Message(
            f"{trial.matched.problem} Arrows in the matrix mark the nearest valid one, at "
            f"most {change} away.",
            "error",
            (("Take the nearest", partial(take, repaired)),),
        )
    return Message(trial.failure, "error") if trial.failure else None


def prior_sentence(recipe: Recipe) -> Message:
    if recipe.group.surface:
        return Message("A Bézier surface is taken as known, so an expert’s matrix has no effect.")
    if not (expected := recipe.group.prior):
        return Message(
            "No expert’s matrix is in use. Type or paste one here, or say how many rows of data "
            "the one shown is worth."
        )
    try:
        _ = recipe.prior
    except OgiveError as error:
        return Message(str(error), "error")
    start = f"These {expected.measure.title()} correlations count"
    if not (recipe.table and recipe.group.shares_rows):
        return Message(
            f"{start} as {counted(expected.worth, 'row')}. There are no paired data, so studies "
            "draw the correlations from this alone. Written samples follow “What you ask for”."
        )
    rows = np.count_nonzero((~np.isnan(recipe.rows)).sum(axis=1) > 1)
    weighing = f"{start} as {counted(expected.worth, 'row')} beside the data’s {rows:,}"
    if conflict := expert_conflict(recipe):
        return Message(f"{weighing}. {conflict} Check the matrix, or lower its worth.", "warning")
    return Message(f"{weighing}, in the posterior and in “Estimate from the data”.")


def sentence(recipe: Recipe, trial: Trial | None) -> Message:
    if recipe.group.surface:
        return Message(
            "This pair is drawn by its Bézier surface, whose rank correlation is shown here. "
            "Change it on the Pattern tab."
        )
    if recipe.group.model in ("johnson", "stanfield") and recipe.has_exact_rows:
        return Message(
            "This model takes its correlations from the data, so the targets here have no "
            "effect on it.",
            "warning",
        )
    if turn := missed_turn(recipe):
        return Message(turn, "warning")
    if not (recipe.target - np.eye(len(recipe.target))).any():
        return Message(
            "These inputs are still independent. Type a correlation, drag the slider, or "
            "estimate them from data."
        )
    if not trial or trial.achieved is None:
        return Message("")
    miss = number(np.abs(trial.achieved - recipe.target).max(), 2)
    how = (
        "The model meets every target"
        if recipe.group.model == "norta"
        else "This model is not bound to the targets"
    )
    return Message(
        f"{how}; in {counted(trial.drawn, 'generated sample')}, no correlation was more than "
        f"{miss} from its own."
    )
