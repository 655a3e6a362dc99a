"""A project's inputs, correlated groups and arrivals as one module for SimPy."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ogive.core.dependence.arta import arta
from ogive.core.dependence.norta import Norta
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.core.wording import clock_time, listed
from ogive.formats.exports.simpy_module import ModuleWriter, Sampler, commonest_time_unit
from ogive.formats.exports.target import time_unit
from ogive.project import edits
from ogive.project.arrivals.source import Source
from ogive.project.dependence.recipe import Recipe
from ogive.project.exports import ONE_NUMBER, cycle_of, expression_of, is_tied, rates_of
from ogive.project.state import Arrivals, Group, Input, Project

_STORED_VECTORS = 10_000


class Module(NamedTuple):
    text: str
    notes: tuple[str, ...]


def simpy_module(
    project: Project, warnings: Mapping[str, str], progress: Progress = no_progress
) -> Module:
    """Inputs without a curve are left out. `warnings` are by id."""
    inputs = [item for item in project.inputs if item.distribution]
    if not inputs and not project.arrivals:
        raise OgiveError("The project has no input with a distribution.")
    unit = commonest_time_unit([item.unit for item in inputs])
    unit = unit or commonest_time_unit([item.unit for item in project.arrivals])
    writer = ModuleWriter(project.seed, unit or "min")
    notes = (
        [f"Inputs with a unit of time come in {unit}; any others are not converted."]
        if unit
        else []
    )
    for index, item in enumerate(inputs):
        progress(index / len(inputs))
        _add_input(writer, project, item, warnings.get(item.id, ""))
    for group in project.vectors:
        progress(1)
        if len(group.members) > 1 and any(is_tied(group, key) for key in group.members):
            notes += _add_group(writer, project, group)
    for process in project.arrivals:
        _add_arrivals(writer, project, process, warnings.get(process.id, ""))
    return Module(writer.text(), tuple(notes))


def _add_input(writer: ModuleWriter, project: Project, item: Input, warning: str) -> None:
    curve, group = item.required_distribution(), project.group_of(item.id)
    remarks = [f"Warning: {warning}"] if warning else []
    if item.belief.kind == "unknown":
        remarks.append(ONE_NUMBER)
    if group and is_tied(group, item.id):
        remarks.append("This draws it alone. For its correlations, draw its group.")
    elif item.autocorrelations:
        remarks.append("Successive values are correlated.")
    sampler = Sampler(item.id, item.name, item.unit, " ".join(remarks))
    if item.autocorrelations and not group:
        writer.add_series(sampler, arta(curve, item.autocorrelations, item.autocorrelation_measure))
    else:
        writer.add_value(sampler, curve, expression_of(project, item, "numpy").text)


def _add_group(writer: ModuleWriter, project: Project, group: Group) -> list[str]:
    recipe = Recipe.of(project, group)
    inputs = [edits.existing_input(project, key) for key in group.members]
    members = [Sampler(item.id, item.name, item.unit) for item in inputs]
    name, remark = " and ".join(recipe.names), "One correlated draw of them all, by name."
    if isinstance(model := recipe.model(), Norta):
        writer.add_group(Sampler(group.id, name, remark=remark), members, model)
        return []
    names = listed([f"“{each}”" for each in recipe.names])
    note = f"{names} come from {_STORED_VECTORS:,} stored draws, as their model needs Ogive."
    vectors = model.sample(_STORED_VECTORS, stream(project.seed, "module", group.id))
    sampler = Sampler(group.id, name, remark=f"{remark} {note}")
    writer.add_stored_group(sampler, members, recipe.marginals, vectors)
    return [note]


def _add_arrivals(writer: ModuleWriter, project: Project, item: Arrivals, warning: str) -> None:
    source = Source.of(project, item)
    rates, (origin, length) = rates_of(source), cycle_of(source)
    middles = origin + (rates.edges[:-1] + rates.edges[1:]) / 2
    days = np.searchsorted(source.clock.starts, middles)
    cycle = f"{length:g} {time_unit(item.unit) or item.unit}".strip()
    remarks = [f"Gaps between arrivals, without end. The rates repeat every {cycle}."]
    if item.calendar.dated:
        weekday = " on Monday" if item.calendar.cycle == "week" and origin < 24 else ""
        remarks.append(f"Time 0 is {clock_time(rates.opening)}{weekday}.")
    if warning:
        remarks.append(f"Warning: {warning}")
    sampler = Sampler(item.id, item.name, item.unit, " ".join(remarks))
    writer.add_arrivals(sampler, rates, days, item.volume_cv)
