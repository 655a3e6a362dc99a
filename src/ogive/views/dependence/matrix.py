"""What the Matrix tab shows of a group, and what is said of its trial."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.dependence.matching import same_side_chance
from ogive.core.wording import counted, number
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
    if kind == "target":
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


def sentence(recipe: Recipe, trial: Trial | None) -> Message:
    if recipe.group.model in ("johnson", "stanfield") and recipe.table:
        return Message(
            "This model takes its correlations from the data, so the targets here have no "
            "effect on it.",
            "warning",
        )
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
