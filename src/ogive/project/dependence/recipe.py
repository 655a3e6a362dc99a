"""From a project's group of correlated inputs to the model that draws them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.dependence import estimation, matrices, partials, translation, vines
from ogive.core.dependence.matching import Pairs, all_pairs
from ogive.core.dependence.norta import Matched, Norta, match
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.errors import OgiveError
from ogive.core.fitting.comparison import compare_all
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import Seed, stream
from ogive.formats.tables.table import Table
from ogive.project import edits, fitting
from ogive.project.model import DataLink, Project, Tail, Vector
from ogive.project.observations import linked_sample, table_of

MODELS = {
    "norta": ("NORTA", "Each input keeps its own curve, and the correlations are met exactly"),
    "vine": ("Vine with tails", "As NORTA, but extremes can go together"),
    "johnson": (
        "Johnson translation",
        "Johnson curves with the data’s four moments, joined by correlated normals",
    ),
    "stanfield": (
        "Stanfield",
        "A linear mix of Johnson variates with the data’s means, covariances and skewnesses",
    ),
}


class Model(Protocol):
    def sample(self, size: int, rng: Seed = None) -> FloatArray: ...


@dataclass(frozen=True)
class Recipe:
    """All that a group's results depend on, so that equal recipes give equal results."""

    vector: Vector
    names: tuple[str, ...]
    marginals: tuple[Distribution, ...]
    table: Table | None
    """The data, if every member is a plain column of the same table."""
    columns: tuple[str, ...]

    @classmethod
    def of(cls, project: Project, vector: Vector) -> "Recipe":
        inputs = [edits.existing_input(project, member) for member in vector.members]
        links = [
            item.data
            for item in inputs
            if item.data and not (item.data.counts or item.data.upper or item.data.flag)
        ]
        shared = len(links) == len(inputs) and len({link.dataset for link in links}) == 1
        dataset = project.find_dataset(links[0].dataset) if shared else None
        marginals = tuple(item.required_distribution() for item in inputs)
        names, columns = tuple(item.name for item in inputs), tuple(link.column for link in links)
        return cls(vector, names, marginals, dataset.table if dataset else None, columns)

    @cached_property
    def target(self) -> FloatArray:
        return np.array(self.vector.target)

    @cached_property
    def rows(self) -> FloatArray:
        if self.table is None:
            raise OgiveError(
                "This needs data in which the inputs share rows: plain columns of one table."
            )
        return np.column_stack([self.table[column] for column in self.columns])

    @cached_property
    def complete_rows(self) -> FloatArray:
        rows = self.rows[~np.isnan(self.rows).any(axis=1)]
        estimation.check_rows(rows if len(rows) else self.rows[:0], self.names)
        return rows

    @cached_property
    def shapes(self) -> dict[tuple[int, int], PairShape]:
        place = self.vector.members.index
        return {
            (min(pair := (place(t.first), place(t.second))), max(pair)): t.shape
            for t in self.vector.tails
        }

    def has_partials_of(self, other: "Recipe") -> bool:
        """Whether the two differ in nothing that partial correlations depend on."""
        alike = replace(other.vector, model=self.vector.model, tails=self.vector.tails)
        return (alike, other.marginals) == (self.vector, self.marginals)

    def matched(self, progress: Progress = no_progress) -> Matched:
        return match(self.marginals, self.target, self.vector.measure, self.names, progress)

    def model(self, kind: str | None = None, matched: Matched | None = None) -> Model:
        kind = kind or self.vector.model
        if kind in ("johnson", "stanfield"):
            moments, correlation = self.moments(matched)
            if kind == "stanfield":
                return translation.stanfield(moments, correlation)
            return translation.johnson_translation(
                moments, correlation, self.complete_rows if self.table else None
            )
        base = self._valid_base(matched)
        if kind == "norta":
            return Norta(self.marginals, base)
        return vines.VineModel(
            self.marginals,
            self.vector.vine,
            partials.to_partials(base, self.vector.vine),
            self.shapes,
        )

    def moments(self, matched: Matched | None = None) -> tuple[list[Moments], FloatArray]:
        """What the moment-matching models aim at: the data's, or without data NORTA's."""
        if self.table:
            return translation.column_moments(self.complete_rows), estimation.sample_correlation(
                self.complete_rows, "pearson"
            )
        return [d.moments() for d in self.marginals], self.achieved(
            self._valid_base(matched), "pearson"
        )

    def achieved(self, base: FloatArray, measure: str | None = None) -> FloatArray:
        """The correlations that a base matrix gives."""
        pairs = _every_pair(self.marginals, measure or self.vector.measure, self.names)
        return matrices.symmetric(pairs.achieved(matrices.upper(base)), len(base))

    def pair(self, first: int, second: int) -> Pairs:
        return _pair(
            self.marginals[first],
            self.marginals[second],
            self.vector.measure,
            self.names[first],
            self.names[second],
        )

    def base_of(self, first: int, second: int) -> float:
        """One pair's, which is quick whatever the size of the group."""
        return _pair_base(self.pair(first, second), self.vector.target[first][second])

    def _valid_base(self, matched: Matched | None) -> FloatArray:
        matched = matched or self.matched()
        if matched.problem:
            raise OgiveError(matched.problem)
        return matched.base


def with_target(vector: Vector, target: FloatArray) -> Vector:
    return replace(vector, target=tuple(map(tuple, target.tolist())))


def with_entry(vector: Vector, first: int, second: int, value: float) -> Vector:
    if not -1 <= value <= 1:
        raise OgiveError(f"A correlation lies between −1 and 1; {value:g} does not.")
    target = np.array(vector.target)
    target[first, second] = target[second, first] = value
    return with_target(vector, target)


def with_partials(recipe: Recipe, chosen: FloatArray) -> Vector:
    return with_target(
        recipe.vector, recipe.achieved(partials.from_partials(chosen, recipe.vector.vine))
    )


def with_shape(vector: Vector, first: int, second: int, shape: PairShape) -> Vector:
    """Giving a pair tails makes the model a vine, and taking the last away makes it NORTA again."""
    pair = {vector.members[first], vector.members[second]}
    tails = [tail for tail in vector.tails if {tail.first, tail.second} != pair]
    tails += [Tail(vector.members[first], vector.members[second], shape)] * (
        shape.family != "normal"
    )
    return replace(vector, tails=tuple(tails), model="vine" if tails else "norta")


def with_measure(recipe: Recipe, measure: str) -> Vector:
    """The same dependence in another measure. Numbers that describe none are kept as they are."""
    changed = replace(recipe.vector, measure=measure)
    try:
        matched = recipe.matched()
        return (
            changed
            if matched.problem
            else with_target(changed, recipe.achieved(matched.base, measure))
        )
    except OgiveError:
        return changed


def estimated(recipe: Recipe, seed: int, progress: Progress = no_progress) -> Vector:
    base = estimation.estimate_base(
        recipe.rows, recipe.names, stream(seed, "correlation", recipe.vector.id), progress
    )
    return with_target(recipe.vector, recipe.achieved(base))


def with_fitted_tails(recipe: Recipe, seed: int) -> Vector:
    chosen, shapes = vines.fit_vine(
        recipe.complete_rows, recipe.vector.vine, stream(seed, "tails", recipe.vector.id)
    )
    vector = replace(with_partials(recipe, chosen), tails=(), model="norta")
    for (first, second), shape in shapes.items():
        vector = with_shape(vector, first, second, shape)
    return vector


def with_correlated_columns(
    project: Project, dataset: str, units: Mapping[str, str], progress: Progress = no_progress
) -> Project:
    """Each column as a fitted input, unless it already is one, and all of them in one group."""
    members = []
    for index, (column, unit) in enumerate(units.items()):
        link = DataLink(dataset, column)
        key = next(
            (
                i.id
                for i in project.inputs
                if i.data == link and i.distribution and not project.vector_of(i.id)
            ),
            None,
        )
        if key is None:
            key, table = edits.next_id(project), table_of(project, link)
            share = portion(progress, index / (len(units) + 1), (index + 1) / (len(units) + 1))
            found = compare_all(linked_sample(table, link), False, share)
            project = fitting.record_fits(
                edits.add_input(project, column, unit=unit, data=link),
                key,
                link,
                found,
                fitting.checks_of(table, link),
            )
        members.append(key)
    project = edits.set_members(project, edits.next_id(project), members)
    recipe = Recipe.of(project, project.vectors[-1])
    if not all(np.isfinite(marginal.moments().variance) for marginal in recipe.marginals):
        recipe = replace(recipe, vector=replace(recipe.vector, measure="spearman"))
    return replacing(
        estimated(recipe, project.seed, portion(progress, len(units) / (len(units) + 1), 1))
    )(project)


def replacing(vector: Vector) -> edits.Edit:
    return lambda project: edits.replace_vector(project, vector)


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
