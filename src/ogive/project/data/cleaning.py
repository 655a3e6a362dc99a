"""Leaving rows out of a data set, putting them back, and merging spellings."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import IntArray
from ogive.core.errors import OgiveError
from ogive.formats.tables.exclusions import Exclusion, Picked, Rule, takes_cells
from ogive.formats.tables.spellings import Respelling
from ogive.project.data import lineage
from ogive.project.data.staleness import changed_inputs, lack_in, marked_stale
from ogive.project.state import Dataset, Project


def leave_out(project: Project, key: str, exclusion: Exclusion) -> Project:
    """The fits of inputs that lose rows become stale."""
    dataset = lineage.existing_dataset(project, key)
    if exclusion in dataset.exclusions:
        raise OgiveError("Those rows are already left out.")
    if exclusion.matches(dataset.table).all():
        raise OgiveError("That would leave out every row.")
    return _excluding(project, dataset, [*dataset.exclusions, exclusion])


def picked(project: Project, dataset: Dataset, places: IntArray) -> Picked:
    """`places` count all its rows, those left out too."""
    tables = dataset.all_rows, lineage.root_of(project, dataset).all_rows
    if all(np.diff(np.sort(table.rows)).all() for table in tables):
        return Picked.at(dataset.all_rows, places)
    added = lineage.added_names(dataset)
    return Picked.at(dataset.all_rows, places, [n for n in dataset.table.names if n not in added])


def put_back(project: Project, key: str, exclusions: Collection[Exclusion]) -> Project:
    dataset = lineage.existing_dataset(project, key)
    return _excluding(project, dataset, [e for e in dataset.exclusions if e not in exclusions])


def put_back_rows(project: Project, key: str, places: IntArray) -> Project:
    """A rule has no exceptions, so its rows come back only with all the others."""
    dataset = lineage.existing_dataset(project, key)
    table = dataset.all_rows
    kept: list[Exclusion] = []
    for each in dataset.exclusions:
        found = each.matches(table)
        if takes_cells(each) or not found[places].any():
            kept.append(each)
        elif isinstance(each, Rule):
            raise OgiveError(
                f"Row {table.rows[places[found[places]][0]]} is left out by a rule: "
                f"{each.reason(table)}. Put that back in the list under the table."
            )
        elif len(rest := np.setdiff1d(np.flatnonzero(found), places)):
            kept.append(Picked.at(table, rest, each.columns))
    return _excluding(project, dataset, kept)


def respell(project: Project, key: str, changes: Sequence[Respelling]) -> Project:
    dataset = lineage.existing_dataset(project, key)
    return _changed(project, replace(dataset, respellings=(*dataset.respellings, *changes)))


def _excluding(project: Project, dataset: Dataset, exclusions: list[Exclusion]) -> Project:
    return _changed(project, replace(dataset, exclusions=tuple(exclusions)))


def _changed(project: Project, dataset: Dataset) -> Project:
    after = lineage.put(project, dataset, dataset.all_rows)
    for item in changed_inputs(project, after):
        if item.data and (lack := lack_in(after, item.data)):
            raise OgiveError(f"That would leave input “{item.name}” without enough data. {lack}")
        after = marked_stale(after, item)
    for process in after.arrivals:
        if (source := after.find_dataset(process.dataset)) and len(source.table) < 2:
            raise OgiveError(f"That would leave “{process.name}” without enough arrivals.")
    return after
