"""Deleting a data set or an input, and letting go of it in what refers to it."""

from dataclasses import replace

from ogive.core.errors import OgiveError
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.data.lineage import children_of, parent_of
from ogive.project.dependence.edits import set_members
from ogive.project.state import Project


def remove_dataset(project: Project, key: str) -> Project:
    """Inputs made from the data keep their distributions, and arrivals their rate tables."""
    project = _without_children(project, key)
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


def _without_children(project: Project, key: str) -> Project:
    """Its children go to its parent, or stand alone, if they can still be made without it."""
    dataset, children = project.find_dataset(key), children_of(project, key)
    if dataset is None or not children:
        return project
    if dataset.exclusions or dataset.appended:
        raise OgiveError(
            f"“{children[0].name}” is made from these data, with the rows that were left out or "
            "added. Delete it first."
        )
    parent, keys = parent_of(project, dataset), {child.id for child in children}
    datasets = tuple(
        replace(each, parent=parent.id if parent else key) if each.id in keys else each
        for each in project.datasets
    )
    return replace(project, datasets=datasets)


def remove_input(project: Project, key: str) -> Project:
    if group := project.group_of(key):
        project = set_members(
            project, group.id, [member for member in group.members if member != key]
        )
    return replace(project, inputs=tuple(item for item in project.inputs if item.id != key))
