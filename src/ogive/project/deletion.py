"""Deleting a data set or an input, and letting go of it in what refers to it."""

from dataclasses import replace

from ogive.core.errors import OgiveError
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.dependence.edits import set_members
from ogive.project.state import Project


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


def remove_input(project: Project, key: str) -> Project:
    if group := project.group_of(key):
        project = set_members(
            project, group.id, [member for member in group.members if member != key]
        )
    return replace(project, inputs=tuple(item for item in project.inputs if item.id != key))
