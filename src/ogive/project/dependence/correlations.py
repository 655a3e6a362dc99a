"""Correlations that have to be worked out: from data, from partials, or in another measure."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import arta, estimation, partials, vines
from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import stream
from ogive.project import edits
from ogive.project.data.headings import name_and_unit
from ogive.project.data.observations import linked_sample, table_of
from ogive.project.dependence.edits import (
    replacing,
    require_no_surface,
    set_autocorrelations,
    set_members,
    with_shape,
    with_target,
)
from ogive.project.dependence.recipe import Recipe
from ogive.project.dependence.surfaces import with_fitted_surface
from ogive.project.fitting.assessing import checks_of
from ogive.project.fitting.edits import record_fits
from ogive.project.state import DataLink, Group, Project


def with_partials(recipe: Recipe, chosen: FloatArray) -> Group:
    return with_target(
        recipe.group, recipe.achieved(partials.from_partials(chosen, recipe.group.vine))
    )


def with_measure(recipe: Recipe, measure: str) -> Group:
    """The same dependence in another measure. Numbers that describe none are kept as they are."""
    require_no_surface(recipe.group)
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
    """By the group's own model. A surface that was shaped by hand is not overwritten."""
    if surface := recipe.group.surface:
        if not surface.fitted:
            raise OgiveError("Their surface was shaped by hand.")
        return with_fitted_surface(recipe, seed, progress)
    base = estimation.estimate_base(
        recipe.rows,
        recipe.names,
        stream(seed, "correlation", recipe.group.id),
        progress,
        any(marginal.has_masses for marginal in recipe.marginals),
        recipe.bounds,
        recipe.prior,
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
    for index, (column, known_unit) in enumerate(units.items()):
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
            name, unit = name_and_unit(column, known_unit)
            project = record_fits(
                edits.add_input(project, name, unit=unit, data=link),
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
