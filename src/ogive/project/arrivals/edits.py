"""Edits of arrival processes."""

from dataclasses import replace
from typing import Any

from ogive.core.arrivals.calendar import Calendar
from ogive.core.errors import OgiveError
from ogive.project.edits import next_id, unused
from ogive.project.state import Arrivals, Project


def add_arrivals(project: Project, **fields: Any) -> Project:
    added = Arrivals(next_id(project), unused("arrivals", project.names), **fields)
    return replace(project, arrivals=(*project.arrivals, added), ids_used=project.ids_used + 1)


def replace_arrivals(project: Project, changed: Arrivals) -> Project:
    if not changed.name or changed.name in remove_arrivals(project, changed.id).names:
        raise OgiveError("Each input and arrival process needs a name of its own.")
    return replace(
        project, arrivals=tuple(changed if a.id == changed.id else a for a in project.arrivals)
    )


def remove_arrivals(project: Project, key: str) -> Project:
    return replace(project, arrivals=tuple(item for item in project.arrivals if item.id != key))


def add_drawn(project: Project) -> Project:
    """A working day, for an expert to reshape."""
    return add_arrivals(
        project,
        calendar=Calendar(opens=8, closes=18),
        method="table",
        interval=1.0,
        rates=(10.0,) * 10,
    )
