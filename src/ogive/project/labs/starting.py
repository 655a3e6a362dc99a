"""The project that a student starts a lab from. It is the same each time for the same student."""

import re
from dataclasses import replace
from typing import Any

from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.fit import fit
from ogive.core.randomness import stream
from ogive.formats.tables.table import Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.fitting.edits import SET_BY_A_LAB
from ogive.project.labs import inventing
from ogive.project.labs.conditions import values_at
from ogive.project.labs.lab import Lab
from ogive.project.labs.record import LabWork
from ogive.project.state import DataLink, Project
from ogive.project.storage.archive import open_project

_CREDIT = "Simulated, illustrative data"
_NAMED = re.compile(r"(.+?)(?: \((.+?)\))? = (.+)")


def starting_project(lab: Lab) -> Project:
    project = open_project(lab.project) if lab.project else Project()
    if lab.is_personal:
        project = replace(project, seed=lab.seed)
    for kind, text in lab.settings:
        try:
            project = _with_setting(project, lab, kind, text)
        except OgiveError as error:
            raise OgiveError(f"In “{lab.name}.md”, “{kind}: {text}” fails. {error}") from None
    _check_statistics(lab, project)
    return replace(project, lab=LabWork(lab.name, lab.student, lab.source))


def _check_statistics(lab: Lab, project: Project) -> None:
    """Data are there from the start, so a number that they lack is one that nobody can find."""
    for path in (step.path for step in lab.steps if step.kind == "number"):
        owner, _, name = path.rpartition(".")
        is_of_data = isinstance(next(values_at(project, owner), None), Sample)
        if is_of_data and next(values_at(project, path), None) is None:
            raise OgiveError(
                f"In “{lab.name}.md”, data have no “{name}”. "
                "Ask for mean, median, sd, or a percentile such as p95."
            )


def _with_setting(project: Project, lab: Lab, kind: str, text: str) -> Project:
    if kind == "station":
        return project  # it is part of the arrivals' log
    if kind == "runs":
        if not re.fullmatch(r"[1-9]\d{2,5}", text):
            raise OgiveError("Give a whole number from 100 to 999999.")
        return replace(project, design=replace(project.design, runs=int(text)))
    if not (found := _NAMED.fullmatch(text)):
        raise OgiveError("It should begin with a name and “=”.")
    name, unit, rest = found.groups("")
    rng = stream(lab.seed, kind, name)
    if kind == "curve":
        curve = inventing.curve_of(rest)
        return _with_input(project, name, unit, distribution=curve, origin="illustrative")
    if kind == "fit":
        return _fitted(project, name, rest)
    if kind == "data":
        link = DataLink(edits.next_id(project), name)
        project = _with_table(project, f"{name} data", inventing.values_table(name, rest, rng))
        return _with_input(project, name, unit, data=link)
    times = inventing.arrival_times(rest, rng)
    stations = [inventing.Station.parse(line) for each, line in lab.settings if each == "station"]
    if stations:
        return _with_table(project, name, inventing.log_table(times, stations, rng))
    return _with_table(project, name, inventing.arrivals_table("came in", times))


def _with_table(project: Project, name: str, table: Table) -> Project:
    return add_dataset(project, name, table, _CREDIT)


def _with_input(project: Project, name: str, unit: str, **changes: Any) -> Project:
    """One that the lab's own project has already keeps its curve, and its part in the model."""
    if name not in project.names:
        return edits.add_input(project, name, unit=unit, **changes)
    item = project.input(name)
    return edits.change_input(project, item.id, unit=unit or item.unit, **changes)


def _fitted(project: Project, name: str, family: str) -> Project:
    item = project.input(name)
    dataset = project.find_dataset(item.data.dataset) if item.data else None
    if not (item.data and dataset):
        raise OgiveError(f"“{name}” has no data yet. Put its “data:” line first.")
    curve = fit(dataset.table[item.data.column], family).distribution
    return edits.change_input(project, item.id, distribution=curve, origin=SET_BY_A_LAB)
