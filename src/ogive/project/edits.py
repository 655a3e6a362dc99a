"""Edits: pure functions from one project to the next."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.formats.tables.table import Table
from ogive.project.model import Arrivals, Dataset, Input, Project, Vector

Edit = Callable[[Project], Project]


def next_id(project: Project) -> str:
    """The id that the next thing added will get."""
    return str(project.ids_used + 1)


def add_dataset(project: Project, name: str, table: Table, credit: str = "") -> Project:
    name = unused(name, [item.name for item in project.datasets])
    added = Dataset(next_id(project), name, table, credit)
    return replace(project, datasets=(*project.datasets, added), ids_used=project.ids_used + 1)


def remove_dataset(project: Project, key: str) -> Project:
    """Inputs made from the data keep their distributions, and arrivals their rate tables."""
    for item in [item for item in project.arrivals if item.dataset == key]:
        if not item.rates or (item.calendar.dated and item.calendar.cycle == "none"):
            raise OgiveError(
                f"“{item.name}” is fitted to these data. Delete it first, or make it a rate table "
                "for a cycle."
            )
        project = replace_arrivals(
            project, replace(item, dataset="", column="", counts=None, method="table")
        )
    inputs = tuple(
        replace(item, data=None, comparison=None)
        if item.data and item.data.dataset == key
        else item
        for item in project.inputs
    )
    datasets = tuple(item for item in project.datasets if item.id != key)
    return replace(project, datasets=datasets, inputs=inputs)


def add_input(project: Project, name: str, **fields: Any) -> Project:
    name = unused(name, project.names)
    added = Input(next_id(project), name, **fields)
    return replace(project, inputs=(*project.inputs, added), ids_used=project.ids_used + 1)


def duplicate_input(project: Project, key: str) -> Project:
    original = existing_input(project, key)
    fields = {name: value for name, value in vars(original).items() if name not in ("id", "name")}
    return add_input(project, original.name, **fields)


def remove_input(project: Project, key: str) -> Project:
    if vector := project.vector_of(key):
        project = set_members(
            project, vector.id, [member for member in vector.members if member != key]
        )
    return replace(project, inputs=tuple(item for item in project.inputs if item.id != key))


def set_members(project: Project, key: str, members: Sequence[str]) -> Project:
    """Make a vector or change who is in it, keeping their correlations. Under two dissolve it."""
    old = project.find_vector(key) or Vector(key, (), ())
    for item in (existing_input(project, member) for member in members):
        if (other := project.vector_of(item.id)) and other is not old:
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
    vectors = (
        [new if v is old else v for v in project.vectors]
        if old.members
        else [*project.vectors, new]
    )
    ids_used = max(project.ids_used, int(key))
    return replace(
        project, vectors=tuple(v for v in vectors if len(v.members) > 1), ids_used=ids_used
    )


def replace_vector(project: Project, vector: Vector) -> Project:
    return replace(
        project, vectors=tuple(vector if v.id == vector.id else v for v in project.vectors)
    )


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


def set_autocorrelations(project: Project, key: str, values: Iterable[float]) -> Project:
    values = tuple(map(float, values))
    if values and project.vector_of(key):
        raise OgiveError(
            "This input is correlated with others, so it cannot also be a series. Take it out of "
            "its group first."
        )
    if wrong := [value for value in values if not -1 <= value <= 1]:
        raise OgiveError(f"An autocorrelation lies between −1 and 1; {wrong[0]:g} does not.")
    return change_input(project, key, autocorrelations=values)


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
        project, key, distribution=distribution, origin=origin, edited=False, meeting=meeting
    )


def convert(project: Project, key: str, distribution: Distribution, origin: str) -> Project:
    """Work done by hand on the old curve still counts as that on the new one."""
    edited = existing_input(project, key).edited
    return change_input(set_distribution(project, key, distribution, origin), key, edited=edited)


def reshape(project: Project, key: str, distribution: Distribution) -> Project:
    if distribution == existing_input(project, key).distribution:
        return project
    return change_input(project, key, distribution=distribution, edited=True)


def existing_input(project: Project, key: str) -> Input:
    if (found := project.find_input(key)) is None:
        raise OgiveError("That input has been deleted.")
    return found


def unused(name: str, taken: Collection[str]) -> str:
    choices = (name if copy == 1 else f"{name} {copy}" for copy in range(1, len(taken) + 2))
    return next(choice for choice in choices if choice not in taken)
