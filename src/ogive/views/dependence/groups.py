"""Naming a project's groups, and the way to start one."""

from typing import Literal

from ogive.core.wording import listed
from ogive.formats.tables.derive import unit_of
from ogive.project.dependence.edits import free_inputs
from ogive.project.edits import existing_input
from ogive.project.state import Group, Project


def group_name(project: Project, group: Group) -> str:
    names = [existing_input(project, key).name for key in group.members]
    return listed(names if len(names) < 5 else [*names[:2], f"{len(names) - 2} more"])


def way_to_start(project: Project) -> Literal["inputs", "columns", "open"]:
    """Correlate the free inputs, or fit and correlate columns, or first open data."""
    if len(free_inputs(project)) > 1:
        return "inputs"
    return "columns" if len(latest_columns(project)) > 1 else "open"


def latest_columns(project: Project) -> dict[str, str]:
    """The numeric columns of the latest data, with their units."""
    columns = project.datasets[-1].table.columns if project.datasets else ()
    return {c.name: unit_of(c) for c in columns if c.kind in ("number", "duration")}
