"""Edits: pure functions from one project to the next."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.posterior.belief import Belief
from ogive.project.state import Input, Project

Edit = Callable[[Project], Project]


def next_id(project: Project) -> str:
    """The id that the next thing added will get."""
    return str(project.ids_used + 1)


def add_input(project: Project, name: str, **fields: Any) -> Project:
    name = unused(name, project.names)
    if fields.get("data"):
        fields.setdefault("belief", Belief("auto"))
    added = Input(next_id(project), name, **fields)
    return replace(project, inputs=(*project.inputs, added), ids_used=project.ids_used + 1)


def duplicate_input(project: Project, key: str) -> Project:
    original = existing_input(project, key)
    fields = {name: value for name, value in vars(original).items() if name not in ("id", "name")}
    return add_input(project, original.name, **fields)


def change_input(project: Project, key: str, **changes: Any) -> Project:
    changed = replace(existing_input(project, key), **changes)
    return replace(project, inputs=tuple(changed if i.id == key else i for i in project.inputs))


def rename_input(project: Project, key: str, name: str) -> Project:
    name = " ".join(name.split())
    if not name:
        raise OgiveError("An input needs a name.")
    if name in project.names and name != existing_input(project, key).name:
        raise OgiveError(f"Another input is already called “{name}”.")
    return change_input(project, key, name=name)


def choose_percentiles(project: Project, key: str, percents: Collection[float]) -> Project:
    if wrong := [p for p in percents if not 0 < p < 100]:
        raise OgiveError(f"A percentile lies between 0 and 100; {wrong[0]:g} does not.")
    return change_input(project, key, percentiles=tuple(sorted(set(percents))))


def set_distribution(
    project: Project, key: str, distribution: Distribution, origin: str
) -> Project:
    meeting = existing_input(project, key).meeting
    meeting = meeting and replace(meeting, adopted="")
    return change_input(
        project,
        key,
        distribution=distribution,
        origin=origin,
        edited=False,
        meeting=meeting,
        pins=(),
    )


def existing_input(project: Project, key: str) -> Input:
    if (found := project.find_input(key)) is None:
        raise OgiveError("That input has been deleted.")
    return found


def unused(name: str, taken: Collection[str]) -> str:
    choices = (name if copy == 1 else f"{name} {copy}" for copy in range(1, len(taken) + 2))
    return next(choice for choice in choices if choice not in taken)
