"""Where a group's data contradict its model or its expert. Each is a sentence, or empty."""

from contextlib import suppress

import numpy as np
import scipy

from ogive.core.arrays import FloatArray, floats
from ogive.core.caches import remembered
from ogive.core.dependence.turns import Turn, clearest_turn
from ogive.core.errors import OgiveError
from ogive.formats.tables.table import Table
from ogive.project.dependence.recipe import Recipe, cells_of
from ogive.project.state import DataLink

_MOST_ROWS, _FEWEST_ROWS = 2000, 10
_FALSE_ALARMS = 0.002
_LEAST_GAP = 0.15


def missed_turn(recipe: Recipe) -> str:
    if recipe.group.surface or recipe.bounds or not (table := _paired_table(recipe)):
        return ""
    if not (turn := _turn(table, recipe.links)):
        return ""
    cure = "The Correlation page’s Pattern tab can fit it."
    if len(recipe.names) > 2:
        cure = "The Correlation page’s Pattern tab can fit it, in a group of these two alone."
    return (
        f"In the data “{recipe.names[turn.turning]}” is {'least' if turn.dips else 'greatest'} "
        f"where “{recipe.names[turn.along]}” is middling, which no correlation can say. {cure}"
    )


def expert_conflict(recipe: Recipe) -> str:
    """The posterior would settle, sure of itself, on a value that neither believes."""
    if not (table := _paired_table(recipe)) or not (prior := recipe.prior):
        return ""
    count, seen = _rank_correlations(table, recipe.links)
    if count < _FEWEST_ROWS:
        return ""
    expected = 6 / np.pi * np.arcsin(prior.base / 2)
    # Ties and censoring weaken a rank correlation, so there a weaker one proves nothing.
    smooth = np.array([not (curve.has_masses or recipe.bounds) for curve in recipe.marginals])
    is_stronger = abs(seen) > np.sign(seen) * expected
    is_telling = np.outer(smooth, smooth) | (is_stronger & (abs(seen) > _LEAST_GAP))
    compared = np.triu(is_telling, 1) & (abs(seen - expected) > _LEAST_GAP)
    fisher = np.arctanh(np.clip([seen, expected], -0.999, 0.999))
    gaps = np.where(compared, abs(fisher[0] - fisher[1]), 0)
    size, error = len(smooth), np.sqrt(1.06 / (count - 3) + 1 / prior.worth)
    if gaps.max() < error * scipy.stats.norm.isf(_FALSE_ALARMS / (size * (size - 1))):
        return ""
    first, second = divmod(int(gaps.argmax()), size)
    return (
        f"The expert and the data disagree on “{recipe.names[first]}” and "
        f"“{recipe.names[second]}”: a rank correlation of {expected[first, second]:.2f} against "
        f"{seen[first, second]:.2f}. What lies between may suit neither."
    )


def _paired_table(recipe: Recipe) -> Table | None:
    return recipe.table if recipe.group.shares_rows else None


def _some_rows(table: Table, links: tuple[DataLink, ...]) -> FloatArray:
    """Complete ones, spread through the table. A censored cell takes its middle rank."""
    cells = cells_of(table, links)
    complete = np.flatnonzero(~np.isnan(cells.lower).any(axis=1))
    cells = cells.of_rows(complete[:: 1 + len(complete) // _MOST_ROWS])
    rows = cells.lower.copy()
    for column in filter(cells.is_vague, range(len(links))):
        with suppress(OgiveError):  # too few exact values to estimate the column's CDF
            rows[:, column] = np.mean(cells.levels(column), axis=0)
    return rows


@remembered(4)
def _turn(table: Table, links: tuple[DataLink, ...]) -> Turn | None:
    return clearest_turn(_some_rows(table, links))


@remembered(4)
def _rank_correlations(table: Table, links: tuple[DataLink, ...]) -> tuple[int, FloatArray]:
    """With the number of rows that they rest on."""
    rows = _some_rows(table, links)
    if len(rows) < _FEWEST_ROWS:
        return len(rows), np.eye(len(links))
    with np.errstate(all="ignore"):
        return len(rows), floats(np.corrcoef(scipy.stats.rankdata(rows, axis=0).T))
