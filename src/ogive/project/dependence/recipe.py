"""From a project's group of correlated inputs to the model that draws them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.data.nature import NO_LIMITS
from ogive.core.dependence import estimation, matrices, partials, translation, vines
from ogive.core.dependence.bezier.pair import BezierPair
from ogive.core.dependence.bezier.surface import checked_weights
from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.matching import Pairs, all_pairs
from ogive.core.dependence.norta import Matched, Norta, match
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.priors import CorrelationPrior, prior_of_target
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import Seed
from ogive.formats.tables.derive import as_flags
from ogive.formats.tables.table import Table
from ogive.project import edits
from ogive.project.data.observations import linked_rows, linked_values, table_of
from ogive.project.state import DataLink, Group, Project

MODELS = {
    "norta": (
        "Keep each curve (NORTA)",
        "Each input keeps its own curve, and the correlations are met exactly",
    ),
    "vine": (
        "Link extremes (vine)",
        "Each input keeps its own curve, and extremes can go together",
    ),
    "johnson": (
        "Match moments (Johnson)",
        "Johnson curves with the data’s four moments, joined by correlated normals",
    ),
    "stanfield": (
        "Linear mix (Stanfield)",
        "A linear mix of Johnson variates with the data’s means, covariances and skewnesses",
    ),
    "bezier": (
        "Any pattern (Bézier)",
        "Two inputs keep their own curves, and a surface says which values go together",
    ),
}


class Model(Protocol):
    def sample(self, size: int, rng: Seed = None) -> FloatArray: ...


@dataclass(frozen=True)
class Recipe:
    """All that a group's results depend on, so that equal recipes give equal results."""

    group: Group
    names: tuple[str, ...]
    marginals: tuple[Distribution, ...]
    table: Table | None
    """The data, if every member is a column of the same table."""
    links: tuple[DataLink, ...]

    @classmethod
    def of(cls, project: Project, group: Group) -> "Recipe":
        inputs = [edits.existing_input(project, member) for member in group.members]
        links = [item.data for item in inputs if item.data and _has_rows(item.data)]
        sources = {(link.dataset, link.where) for link in links}
        shared = len(links) == len(inputs) and len(sources) == 1
        table = table_of(project, links[0]) if shared else None
        marginals = tuple(item.required_distribution() for item in inputs)
        names = tuple(item.name for item in inputs)
        return cls(group, names, marginals, table, tuple(links))

    @cached_property
    def target(self) -> FloatArray:
        return np.array(self.group.target)

    @cached_property
    def rows(self) -> FloatArray:
        """A censored cell holds what was recorded, and an interval its middle or its one end."""
        lower, upper = self.cells.lower, self.cells.upper
        if not self.bounds:
            return lower
        middles = np.where(np.isinf(lower), upper, (lower + upper) / 2)
        return np.where(np.isinf(upper), lower, middles)

    @cached_property
    def cells(self) -> Bounds:
        if self.table is None:
            raise OgiveError(
                "This needs data in which the inputs share rows: columns of one table, "
                "none of them tallied or recorded only within a range."
            )
        return cells_of(self.table, self.links)

    @cached_property
    def bounds(self) -> Bounds | None:
        """The cells, if some are censored or grouped."""
        if self.table and any(link.upper or link.flag for link in self.links):
            return self.cells if (self.cells.lower < self.cells.upper).any() else None
        return None

    @property
    def has_exact_rows(self) -> bool:
        return bool(self.table) and not self.bounds

    @cached_property
    def prior(self) -> CorrelationPrior | None:
        if not (expected := self.group.prior) or self.group.surface:
            return None
        target = matrices.checked_matrix(expected.target, len(self.names))
        return prior_of_target(self.marginals, target, expected.measure, expected.worth, self.names)

    @cached_property
    def weights(self) -> FloatArray:
        """Of its Bézier surface."""
        if not self.group.surface or len(self.names) != 2:
            raise OgiveError("The Bézier model needs two inputs, and a surface that joins them.")
        return checked_weights(self.group.surface.weights)

    @cached_property
    def complete_rows(self) -> FloatArray:
        if self.bounds:
            raise OgiveError("This needs exact values, and some of these are censored or grouped.")
        rows = self.rows[~np.isnan(self.rows).any(axis=1)]
        estimation.check_rows(rows if len(rows) else self.rows[:0], self.names)
        return rows

    @cached_property
    def shapes(self) -> dict[tuple[int, int], PairShape]:
        place = self.group.members.index
        return {
            (min(pair := (place(t.first), place(t.second))), max(pair)): t.shape
            for t in self.group.tails
        }

    def has_partials_of(self, other: "Recipe") -> bool:
        """Whether the two differ in nothing that partial correlations depend on."""
        alike = replace(other.group, model=self.group.model, tails=self.group.tails)
        return (alike, other.marginals) == (self.group, self.marginals)

    def matched(self, progress: Progress = no_progress) -> Matched:
        return match(self.marginals, self.target, self.group.measure, self.names, progress)

    def model(self, kind: str | None = None, matched: Matched | None = None) -> Model:
        kind = kind or self.group.model
        if kind == "bezier":
            return BezierPair(self.marginals, self.weights)
        if kind in ("johnson", "stanfield"):
            moments, correlation = self.moments(matched)
            if kind == "stanfield":
                return translation.stanfield(moments, correlation)
            return translation.johnson_translation(
                moments, correlation, self.complete_rows if self.has_exact_rows else None
            )
        base = self._valid_base(matched)
        if kind == "norta":
            return Norta(self.marginals, base)
        return vines.VineModel(
            self.marginals,
            self.group.vine,
            partials.to_partials(base, self.group.vine),
            self.shapes,
        )

    def moments(self, matched: Matched | None = None) -> tuple[list[Moments], FloatArray]:
        """What the moment-matching models aim at: the data's, or without data NORTA's."""
        if self.has_exact_rows:
            return translation.column_moments(self.complete_rows), estimation.sample_correlation(
                self.complete_rows, "pearson"
            )
        return [d.moments() for d in self.marginals], self.achieved(
            self._valid_base(matched), "pearson"
        )

    def achieved(self, base: FloatArray, measure: str | None = None) -> FloatArray:
        """The correlations that a base matrix gives."""
        pairs = _every_pair(self.marginals, measure or self.group.measure, self.names)
        return matrices.symmetric(pairs.achieved(matrices.upper(base)), len(base))

    def pair(self, first: int, second: int) -> Pairs:
        return _pair(
            self.marginals[first],
            self.marginals[second],
            self.group.measure,
            self.names[first],
            self.names[second],
        )

    def base_of(self, first: int, second: int) -> float:
        """One pair's, which is quick whatever the size of the group."""
        return _pair_base(self.pair(first, second), self.group.target[first][second])

    def observed_pearson(self, first: int, second: int) -> float | None:
        """Of the rows that have both values, as a spreadsheet would give it."""
        if self.table is None or self.bounds:
            return None
        return _observed_pearson(self.table, self.links[first], self.links[second])

    def _valid_base(self, matched: Matched | None) -> FloatArray:
        matched = matched or self.matched()
        if matched.problem:
            raise OgiveError(matched.problem)
        return matched.base


def cells_of(table: Table, links: tuple[DataLink, ...]) -> Bounds:
    lower, upper = zip(*(_ends(table, link) for link in links), strict=True)
    return Bounds(np.column_stack(lower), np.column_stack(upper))


@remembered(8)
def _observed_pearson(table: Table, first: DataLink, second: DataLink) -> float | None:
    rows = np.column_stack([linked_values(table, first), linked_values(table, second)])
    rows = rows[~np.isnan(rows).any(axis=1)]
    return float(estimation.sample_correlation(rows, "pearson")[0, 1]) if len(rows) > 2 else None


@remembered(2)
def _every_pair(marginals: tuple[Distribution, ...], measure: str, names: tuple[str, ...]) -> Pairs:
    """Kept because each step of a vine's slider needs them all."""
    return all_pairs(marginals, measure, names)


@remembered(64)
def _pair(first: Distribution, second: Distribution, measure: str, *names: str) -> Pairs:
    return all_pairs([first, second], measure, names)


@remembered(64)
def _pair_base(pair: Pairs, target: float) -> float:
    return float(pair.base(np.array([target]))[0])


def _has_rows(link: DataLink) -> bool:
    """The rows that a range lets through are no fair sample: their correlation is too weak."""
    return not link.counts and link.nature.window == NO_LIMITS


def _ends(table: Table, link: DataLink) -> tuple[FloatArray, FloatArray]:
    """Each row's least and greatest possible value."""
    table = linked_rows(table, link)
    lower = upper = linked_values(table, link)
    if link.upper:
        lower = table[link.column]  # an interval may start below the limits
        upper = np.where(np.isnan(table[link.upper]), np.inf, table[link.upper])
    if link.flag:
        flags = as_flags(table.column(link.flag), table.rows)
        lower = np.where(np.isnan(flags), np.nan, lower)
        upper = np.where(flags == (link.flag_means != "observed"), np.inf, upper)
    return lower, np.where(np.isnan(lower), np.nan, upper)
