"""Edits of groups of correlated inputs, and of series."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import arta, estimation, partials, vines
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.comparison import compare_all
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import stream
from ogive.project import edits
from ogive.project.data.observations import linked_sample, table_of
from ogive.project.dependence.recipe import Recipe
from ogive.project.edits import change_input, existing_input
from ogive.project.fitting import edits as fitting
from ogive.project.fitting.assessing import checks_of
from ogive.project.state import DataLink, Group, Project, Tail


def set_members(project: Project, key: str, members: Sequence[str]) -> Project:
    """Make a group or change who is in it, keeping their correlations. Under two dissolve it."""
    old = project.find_group(key) or Group(key, (), ())
    for item in (existing_input(project, member) for member in members):
        if (other := project.group_of(item.id)) and other is not old:
            raise OgiveError(f"“{item.name}” is already in another group.")
        if item.autocorrelations:
            raise OgiveError(f"“{item.name}” is a series. Remove its autocorrelations first.")
    places = [old.members.index(member) if member in old.members else None for member in members]
    target = tuple(
        tuple(
            float(row == column) if i is None or j is None else old.target[i][j]
            for column, j in enumerate(places)
        )
        for row, i in enumerate(places)
    )
    tails = tuple(tail for tail in old.tails if tail.first in members and tail.second in members)
    new = replace(old, members=tuple(members), target=target, tails=tails)
    groups = (
        [new if v is old else v for v in project.vectors]
        if old.members
        else [*project.vectors, new]
    )
    ids_used = max(project.ids_used, int(key))
    return replace(
        project, vectors=tuple(v for v in groups if len(v.members) > 1), ids_used=ids_used
    )


def replace_group(project: Project, group: Group) -> Project:
    return replace(
        project, vectors=tuple(group if v.id == group.id else v for v in project.vectors)
    )


def set_autocorrelations(project: Project, key: str, values: Iterable[float]) -> Project:
    values = tuple(map(float, values))
    if values and project.group_of(key):
        raise OgiveError(
            "This input is correlated with others, so it cannot also be a series. Take it out of "
            "its group first."
        )
    if wrong := [value for value in values if not -1 <= value <= 1]:
        raise OgiveError(f"An autocorrelation lies between −1 and 1; {wrong[0]:g} does not.")
    return change_input(project, key, autocorrelations=values)


def with_target(group: Group, target: FloatArray) -> Group:
    return replace(group, target=tuple(map(tuple, target.tolist())))


def with_entry(group: Group, first: int, second: int, value: float) -> Group:
    if not -1 <= value <= 1:
        raise OgiveError(f"A correlation lies between −1 and 1; {value:g} does not.")
    target = np.array(group.target)
    target[first, second] = target[second, first] = value
    return with_target(group, target)


def with_partials(recipe: Recipe, chosen: FloatArray) -> Group:
    return with_target(
        recipe.group, recipe.achieved(partials.from_partials(chosen, recipe.group.vine))
    )


def with_shape(group: Group, first: int, second: int, shape: PairShape) -> Group:
    """Giving a pair tails makes the model a vine, and taking the last away makes it NORTA again."""
    pair = {group.members[first], group.members[second]}
    tails = [tail for tail in group.tails if {tail.first, tail.second} != pair]
    tails += [Tail(group.members[first], group.members[second], shape)] * (shape.family != "normal")
    return replace(group, tails=tuple(tails), model="vine" if tails else "norta")


def with_measure(recipe: Recipe, measure: str) -> Group:
    """The same dependence in another measure. Numbers that describe none are kept as they are."""
    changed = replace(recipe.group, measure=measure)
    try:
        matched = recipe.matched()
        return (
            changed
            if matched.problem
            else with_target(changed, recipe.achieved(matched.base, measure))
        )
    except OgiveError:
        return changed


def estimated(recipe: Recipe, seed: int, progress: Progress = no_progress) -> Group:
    base = estimation.estimate_base(
        recipe.rows, recipe.names, stream(seed, "correlation", recipe.group.id), progress
    )
    return with_target(recipe.group, recipe.achieved(base))


def with_fitted_tails(recipe: Recipe, seed: int) -> Group:
    chosen, shapes = vines.fit_vine(
        recipe.complete_rows, recipe.group.vine, stream(seed, "tails", recipe.group.id)
    )
    group = replace(with_partials(recipe, chosen), tails=(), model="norta")
    for (first, second), shape in shapes.items():
        group = with_shape(group, first, second, shape)
    return group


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
                if i.data == link and i.distribution and not project.group_of(i.id)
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
                checks_of(table, link),
            )
        members.append(key)
    project = set_members(project, edits.next_id(project), members)
    recipe = Recipe.of(project, project.vectors[-1])
    if not all(np.isfinite(marginal.moments().variance) for marginal in recipe.marginals):
        recipe = replace(recipe, group=replace(recipe.group, measure="spearman"))
    return replacing(
        estimated(recipe, project.seed, portion(progress, len(units) / (len(units) + 1), 1))
    )(project)


def replacing(group: Group) -> edits.Edit:
    return lambda project: replace_group(project, group)


def with_series_measure(project: Project, key: str, measure: str) -> Project:
    """The same series in another measure. Numbers that describe none are kept as they are."""
    item = edits.existing_input(project, key)
    project = edits.change_input(project, key, autocorrelation_measure=measure)
    if not item.autocorrelations:
        return project
    try:
        model = arta.arta(
            item.required_distribution(), item.autocorrelations, item.autocorrelation_measure
        )
        values = replace(model, measure=measure).autocorrelations(len(model.base))
    except OgiveError:
        return project
    return set_autocorrelations(project, key, values)
