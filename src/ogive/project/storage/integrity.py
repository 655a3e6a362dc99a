"""Checks that a project read from a file hangs together."""

import numpy as np

from ogive.core.dependence.matrices import checked_matrix
from ogive.core.errors import OgiveError
from ogive.formats.tables.table import Table
from ogive.project.data.observations import sample_of
from ogive.project.state import Project
from ogive.project.storage.settings import check_settings


def check_project(project: Project) -> None:
    ids = [
        item.id
        for items in (project.datasets, project.inputs, project.vectors, project.arrivals)
        for item in items
    ]
    if len(set(ids)) < len(ids) or not all(0 < int(key) <= project.ids_used for key in ids):
        raise OgiveError("its ids are repeated or out of range")
    if project.seed < 0:
        raise OgiveError("its seed is negative")
    check_settings(project)
    for dataset in project.datasets:
        _check_table(dataset.name, dataset.table)
        if dataset.whole is not None:
            _check_table(dataset.name, dataset.whole)
        for exclusion in dataset.exclusions:
            exclusion.matches(dataset.all_rows)
    for item in project.inputs:
        sample_of(project, item)
    members = [member for group in project.vectors for member in group.members]
    if len(set(members)) < len(members) or not all(map(project.find_input, members)):
        raise OgiveError("its groups of correlated inputs overlap or name a missing input")
    for group in project.vectors:
        checked_matrix(group.target, len(group.members))


def _check_table(name: str, table: Table) -> None:
    for column in table.columns:
        values = column.values
        sound = values.dtype == np.float64 and values.shape == table.rows.shape == (len(table),)
        if sound and column.kind == "text":
            sound = not ((values < 0) | (values >= len(column.labels))).any()
        if not sound:
            raise OgiveError(f"column “{column.name}” of “{name}” does not fit its table")
