"""Edits of data sets: reading them again, new columns, subsets, and the roles of columns."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.origin import Origin
from ogive.formats.tables.pooling import Part, are_alike, pooled
from ogive.formats.tables.recipe import NewColumn, Subset, followed
from ogive.formats.tables.table import Table
from ogive.project import edits
from ogive.project.data.observations import linked_sample, require_enough, table_of
from ogive.project.edits import next_id, unused
from ogive.project.state import DataLink, Dataset, Input, Project

_OUTDATED = ", before the data were read again"


def add_reading(project: Project, origin: Origin, table: Table, credit: str = "") -> Project:
    added = add_dataset(project, _name(origin), table, credit)
    return _changed(added, edits.next_id(project), origin=origin)


def relatives(project: Project, key: str) -> list[Dataset]:
    """The data set, and those that choose other rows of the same reading."""
    dataset = _dataset(project, key)
    return [d for d in project.datasets if d is dataset or _same_reading(d.origin, dataset.origin)]


def is_built_on(project: Project, key: str) -> bool:
    """Whether inputs, new columns or subsets depend on this reading."""
    return any(d.steps or _users(project, d.id) for d in relatives(project, key))


def reread(project: Project, key: str, origin: Origin, table: Table) -> Project:
    """Put a new reading under the data set and its relatives. Fits of changed values go."""
    for old in relatives(project, key):
        try:
            new = followed(table, old.steps)
        except OgiveError as error:
            raise OgiveError(
                f"Read this way, a new column or the choice of rows in “{old.name}” fails. {error}"
            ) from None
        for item in _users(project, old.id):
            project = _following(project, item, old.table, new)
        links = tuple(link for link in old.links if set(_columns(link)) <= set(new.names))
        name = old.name.replace(_name(old.origin or origin), _name(origin))
        project = _changed(project, old.id, name=name, table=new, origin=origin, links=links)
    return project


def add_column(project: Project, key: str, step: NewColumn) -> Project:
    dataset = _dataset(project, key)
    return _changed(project, key, table=step.apply(dataset.table), steps=(*dataset.steps, step))


def change_column(project: Project, key: str, step: NewColumn) -> Project:
    """Work out the added column of this name another way. Fits of changed values go."""
    dataset = _dataset(project, key)
    if (old := added_column(dataset, step.name)) is None:
        raise OgiveError(f"“{step.name}” is not a column that was added.")
    steps = tuple(step if other is old else other for other in dataset.steps)
    redone = steps[dataset.steps.index(old) :]
    if not all(isinstance(other, NewColumn) for other in redone):
        raise OgiveError(f"“{step.name}” was made before these rows were chosen. Add it anew.")
    table = followed(replace(dataset.table, columns=dataset.table.columns[: -len(redone)]), redone)
    for item in _users(project, key):
        project = _following(project, item, dataset.table, table)
    return _changed(project, key, table=table, steps=steps)


def mark_outcome(project: Project, link: DataLink, outcomes: str, word: str) -> Project:
    """Take the values as observed where `outcomes` has the `word`, and as censored elsewhere."""
    table = _dataset(project, link.dataset).table
    step = NewColumn("", outcomes, equals=(word,)).named_for(table)
    project = add_column(project, link.dataset, step)
    return set_roles(project, replace(link, flag=step.name, flag_means="observed"))


def add_intervals(
    project: Project, key: str, lower: NewColumn, upper: NewColumn, counts: str | None
) -> Project:
    """Both ends of typed intervals as new columns, with their roles set for a fit."""
    project = add_column(add_column(project, key, lower), key, upper)
    return set_roles(project, DataLink(key, lower.name, counts, upper.name))


def remove_column(project: Project, key: str, name: str) -> Project:
    """Only a column that was added can go, and only while nothing is made from it."""
    dataset = _dataset(project, key)
    if (step := added_column(dataset, name)) is None:
        raise OgiveError(f"“{name}” is a column of the file, so it cannot be removed.")
    users = [i.name for i in _users(project, key) if i.data and name in _columns(i.data)]
    for other in dataset.steps:
        if isinstance(other, NewColumn) and name in other.needs:
            users.append(other.name)
        elif isinstance(other, Subset) and name == other.column:
            users.append(dataset.name)
    if users:
        raise OgiveError(f"“{name}” is used by {listed([f'“{user}”' for user in users])}.")
    columns = tuple(column for column in dataset.table.columns if column.name != name)
    return _changed(
        project,
        key,
        table=replace(dataset.table, columns=columns),
        steps=tuple(other for other in dataset.steps if other is not step),
        links=tuple(link for link in dataset.links if name not in _columns(link)),
    )


def added_column(dataset: Dataset, name: str) -> NewColumn | None:
    return next((s for s in dataset.steps if isinstance(s, NewColumn) and s.name == name), None)


def add_subset(project: Project, key: str, step: Subset) -> Project:
    """The rows become a data set of their own, so that each category can have its input."""
    whole, added = _dataset(project, key), edits.next_id(project)
    name = f"{step.column} = {shortened(', '.join(step.keep))} in {whole.name}"
    project = add_dataset(project, name, step.apply(whole.table), whole.credit)
    links = tuple(replace(link, dataset=added) for link in whole.links)
    return _changed(project, added, origin=whole.origin, steps=(*whole.steps, step), links=links)


def poolable(project: Project, key: str) -> list[Dataset]:
    """The whole readings that have the columns of this data set, itself included."""
    table = _as_read(_dataset(project, key))
    whole = (d for d in project.datasets if not any(isinstance(s, Subset) for s in d.steps))
    found = [d for d in whole if d.origin and are_alike(table, _as_read(d))]
    return found if len(found) > 1 and any(d.id == key for d in found) else []


def add_pooled(project: Project, key: str) -> Project:
    """The poolable data sets as a further one, in which this one's new columns are redone."""
    dataset = _dataset(project, key)
    parts = [Part(other.name, _as_read(other)) for other in poolable(project, key)]
    if not parts:
        raise OgiveError(f"No other data have the columns of “{dataset.name}”.")
    table = followed(pooled(parts, "File"), dataset.steps)
    added = edits.next_id(project)
    project = add_dataset(project, shortened(" + ".join(part.label for part in parts), 60), table)
    return _changed(project, added, steps=dataset.steps)


def _as_read(dataset: Dataset) -> Table:
    columns = tuple(c for c in dataset.table.columns if not added_column(dataset, c.name))
    return replace(dataset.table, columns=columns)


def link_for(dataset: Dataset, column: str) -> DataLink:
    """The column, with the roles that others have been given for it."""
    marked = (link for link in dataset.links if link.column == column)
    return next(marked, DataLink(dataset.id, column))


def set_roles(project: Project, link: DataLink) -> Project:
    """For inputs made from now on."""
    dataset, names = _dataset(project, link.dataset), _columns(link)
    for name in names:
        dataset.table.column(name)
        if names.count(name) > 1:
            raise OgiveError(f"“{name}” already has another role.")
    others = tuple(other for other in dataset.links if other.column != link.column)
    return _changed(project, dataset.id, links=(*others, link) if len(names) > 1 else others)


def describe_data(project: Project, key: str, link: DataLink) -> Project:
    """Say what an input's values are. A statement that the data contradict is refused."""
    require_enough(linked_sample(table_of(project, link), link))
    return edits.change_input(project, key, data=link)


def _name(origin: Origin) -> str:
    if origin.asked.pool == "sheets":
        return origin.name
    return f"{origin.asked.sheet} in {origin.name}" if origin.asked.sheet else origin.name


def _following(project: Project, item: Input, old: Table, new: Table) -> Project:
    if (link := item.data) is None:
        return project
    if lost := [name for name in _columns(link) if name not in new.names]:
        raise OgiveError(
            f"Read this way, the file has no column “{lost[0]}”, which input “{item.name}” uses."
        )
    try:
        require_enough(linked_sample(new, link))
    except OgiveError as error:
        raise OgiveError(f"Read this way, input “{item.name}” is unusable. {error}") from None
    if all(_same_values(old, new, name) for name in _columns(link)):
        return project
    origin = item.origin and item.origin.removesuffix(_OUTDATED) + _OUTDATED
    return edits.change_input(project, item.id, comparison=None, origin=origin)


def _same_values(old: Table, new: Table, name: str) -> bool:
    before, after = old.column(name), new.column(name)
    same = np.array_equal(before.values, after.values, equal_nan=True)
    return same and before.labels == after.labels


def _same_reading(first: Origin | None, second: Origin | None) -> bool:
    """Saving keeps shared arrays shared, but not the objects that hold them."""
    if first is None or second is None or first.content is not second.content:
        return False
    return (first.path, first.checksum, first.asked) == (second.path, second.checksum, second.asked)


def _columns(link: DataLink) -> list[str]:
    return [name for name in (link.column, link.counts, link.upper, link.flag) if name is not None]


def _users(project: Project, key: str) -> list[Input]:
    return [item for item in project.inputs if item.data and item.data.dataset == key]


def _dataset(project: Project, key: str) -> Dataset:
    if (found := project.find_dataset(key)) is None:
        raise OgiveError("These data are no longer in the project.")
    return found


def _changed(project: Project, key: str, **changes: Any) -> Project:
    datasets = tuple(replace(d, **changes) if d.id == key else d for d in project.datasets)
    return replace(project, datasets=datasets)


def input_name(project: Project, link: DataLink) -> str:
    """The column's, with its data's where another table has already given an input that name."""
    dataset = project.find_dataset(link.dataset)
    twin = next((item.data for item in project.inputs if item.name == link.column), None)
    if not dataset or not twin or twin.dataset == link.dataset:
        return link.column
    # A subset is named "filter in file".
    source = re.sub(r"\.\w{2,4}$", "", dataset.name.partition(" in ")[0])
    return f"{link.column} ({source})"


def add_dataset(project: Project, name: str, table: Table, credit: str = "") -> Project:
    name = unused(name, [item.name for item in project.datasets])
    added = Dataset(next_id(project), name, table, credit)
    return replace(project, datasets=(*project.datasets, added), ids_used=project.ids_used + 1)
