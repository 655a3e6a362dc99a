"""Naming a project's groups, and the way to start one."""

from typing import Literal

from ogive.core.wording import listed
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.describe import shortened
from ogive.project.dependence.edits import free_inputs
from ogive.project.edits import existing_input
from ogive.project.state import Group, Project
from ogive.views.message import Message

_MOST_WARNINGS = 2
_LONGEST_NAME = 48


def group_name(project: Project, group: Group) -> str:
    names = [existing_input(project, key).name for key in group.members]
    return listed(names if len(names) < 5 else [*names[:2], f"{len(names) - 2} more"])


def brief_group_name(project: Project, group: Group) -> str:
    """Short enough for a drop-down list."""
    if len(name := group_name(project, group)) <= _LONGEST_NAME:
        return name
    first, *others = (existing_input(project, key).name for key in group.members)
    return f"{shortened(first, _LONGEST_NAME - 14)} and {len(others)} more"


def module_message(path: str, warnings: dict[str, str]) -> Message:
    """`warnings` are by input. Only the first few fit, so the others' inputs are just named."""
    names = list(warnings)
    sentences = [f"Wrote {path}. Import it and call sample(n)."]
    sentences += [f"{name}: {warnings[name]}" for name in names[:_MOST_WARNINGS]]
    if others := names[_MOST_WARNINGS:]:
        sentences.append(f"See also the Fit tab of {listed(others)}.")
    return Message(" ".join(sentences), "warning" if warnings else "info")


def way_to_start(project: Project) -> Literal["inputs", "columns", "open"]:
    """Correlate the free inputs, or fit and correlate columns, or first open data."""
    if len(free_inputs(project)) > 1:
        return "inputs"
    return "columns" if len(latest_columns(project)) > 1 else "open"


def latest_columns(project: Project) -> dict[str, str]:
    """The numeric columns of the latest data, with their units."""
    columns = project.datasets[-1].table.columns if project.datasets else ()
    return {c.name: unit_of(c) for c in columns if c.kind in ("number", "duration")}
