"""Edits of data sets: reading them again, new columns, subsets, and the roles of columns."""

import re
from dataclasses import replace
from typing import Any

from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.origin import Origin
from ogive.formats.tables.pooling import Part, are_alike, pooled
from ogive.formats.tables.recipe import NewColumn, Subset, followed
from ogive.formats.tables.table import Table
from ogive.project import edits
from ogive.project.data import lineage
from ogive.project.data.lineage import existing_dataset
from ogive.project.data.observations import linked_sample, require_enough, table_of
from ogive.project.data.staleness import changed_inputs, columns_of, lack_in
from ogive.project.edits import next_id, unused
from ogive.project.state import DataLink, Dataset, Input, Project

_OUTDATED = ", before the data were read again"


def add_reading(project: Project, origin: Origin, table: Table, credit: str = "") -> Project:
    added = add_dataset(project, reading_name(origin), table, credit)
    return _changed(added, edits.next_id(project), origin=origin)


def relatives(project: Project, key: str) -> list[Dataset]:
    """The data set, and those that choose other rows of the same reading."""
    dataset = existing_dataset(project, key)
    return [
        d
        for d in project.datasets
        if d is dataset or lineage.same_reading(d.origin, dataset.origin)
    ]


def is_built_on(project: Project, key: str) -> bool:
    """Whether inputs, new columns or subsets depend on this reading."""
    return any(d.steps or d.exclusions or _users(project, d.id) for d in relatives(project, key))


def reread(project: Project, key: str, origin: Origin, table: Table) -> Project:
    """Put a new reading under the data set and its relatives. Fits of changed values go."""
    after, family = project, relatives(project, key)
    for old in family:
        if old.appended:
            raise OgiveError(
                f"Rows of “{old.appended[0].name}” were added to these data, so they cannot be "
                "read again."
            )
        if lineage.parent_of(project, old):
            continue
        try:
            after = lineage.put(after, replace(old, origin=origin), followed(table, old.steps))
        except OgiveError as error:
            raise OgiveError(
                f"Read this way, a new column or the choice of rows in “{old.name}” fails. {error}"
            ) from None
    for old in family:
        name = old.name.replace(reading_name(old.origin or origin), reading_name(origin))
        after = _changed(after, old.id, name=name)
    return _following(project, after)


def add_column(project: Project, key: str, step: NewColumn) -> Project:
    dataset = existing_dataset(project, key)
    longer = replace(dataset, steps=(*dataset.steps, step))
    return lineage.put(project, longer, step.apply(dataset.all_rows))


def change_column(project: Project, key: str, step: NewColumn) -> Project:
    """Work out the added column of this name another way. Fits of changed values go."""
    dataset = existing_dataset(project, key)
    if (old := added_column(dataset, step.name)) is None:
        raise OgiveError(f"“{step.name}” is not a column that was added.")
    if parent := _inherited_from(project, dataset, old):
        return change_column(project, parent.id, step)
    place = max(index for index, other in enumerate(dataset.steps) if other is old)
    redone = (step, *dataset.steps[place + 1 :])
    names = [other.name for other in redone if isinstance(other, NewColumn)]
    if len(names) < len(redone):
        raise OgiveError(f"“{step.name}” was made before these rows were chosen. Add it anew.")
    table = followed(lineage.without_columns(dataset.all_rows, names), redone)
    changed = replace(dataset, steps=(*dataset.steps[:place], *redone))
    return _following(project, lineage.put(project, changed, table))


def mark_outcome(project: Project, link: DataLink, outcomes: str, word: str) -> Project:
    """Take the values as observed where `outcomes` has the `word`, and as censored elsewhere."""
    table = existing_dataset(project, link.dataset).table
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
    dataset = existing_dataset(project, key)
    if (step := added_column(dataset, name)) is None:
        raise OgiveError(f"“{name}” is a column of the file, so it cannot be removed.")
    if parent := _inherited_from(project, dataset, step):
        return remove_column(project, parent.id, name)
    family = lineage.family_of(project, dataset)
    heirs = [each for each in family if added_column(each, name) == step]
    if users := dict.fromkeys(user for d in heirs for user in _users_of_column(project, d, name)):
        raise OgiveError(f"“{name}” is used by {listed(list(users))}.")
    shorter = replace(dataset, steps=tuple(other for other in dataset.steps if other is not step))
    return lineage.put(project, shorter, lineage.without_columns(dataset.all_rows, [name]))


def added_column(dataset: Dataset, name: str) -> NewColumn | None:
    """The last of that name, since a subset's own column hides its parent's."""
    steps = reversed(dataset.steps)
    return next((s for s in steps if isinstance(s, NewColumn) and s.name == name), None)


def _inherited_from(project: Project, dataset: Dataset, step: NewColumn) -> Dataset | None:
    parent = lineage.parent_of(project, dataset)
    return None if step in lineage.own_steps(dataset, parent) else parent


def _users_of_column(project: Project, dataset: Dataset, name: str) -> list[str]:
    users = []
    for item in _users(project, dataset.id):
        if item.data and name in [*columns_of(item.data), *(s.column for s in item.data.where)]:
            users.append(f"“{item.name}”")
    for process in project.arrivals:
        if process.dataset == dataset.id and name in (process.column, process.counts):
            users.append(f"“{process.name}”")
    for other in dataset.steps:
        if isinstance(other, NewColumn) and name in other.needs:
            users.append(f"“{other.name}”")
        elif isinstance(other, Subset) and name == other.column:
            users.append(f"“{dataset.name}”")
    if any(isinstance(rule, Rule) and rule.column == name for rule in dataset.exclusions):
        users.append("a rule that leaves rows out")
    return users


def add_subset(project: Project, key: str, step: Subset) -> Project:
    """The rows become a data set of their own, so that each category can have its input."""
    whole, added = existing_dataset(project, key), edits.next_id(project)
    name = f"{step.column} = {shortened(', '.join(step.keep))} in {whole.name}"
    project = add_dataset(project, name, step.apply(whole.table), whole.credit)
    links = tuple(replace(link, dataset=added) for link in whole.links)
    steps = (*whole.steps, step)
    return _changed(project, added, origin=whole.origin, steps=steps, links=links, parent=key)


def poolable(project: Project, key: str) -> list[Dataset]:
    """The whole readings that have the columns of this data set, itself included."""
    table = _as_read(existing_dataset(project, key))
    whole = (d for d in project.datasets if all(isinstance(s, NewColumn) for s in d.steps))
    found = [d for d in whole if d.origin and are_alike(table, _as_read(d))]
    return found if len(found) > 1 and any(d.id == key for d in found) else []


def add_pooled(project: Project, key: str) -> Project:
    """The poolable data sets as a further one, in which this one's new columns are redone."""
    dataset = existing_dataset(project, key)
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
    dataset, names = existing_dataset(project, link.dataset), columns_of(link)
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


def reading_name(origin: Origin) -> str:
    if origin.asked.pool == "sheets":
        return origin.name
    return f"{origin.asked.sheet} in {origin.name}" if origin.asked.sheet else origin.name


def _following(before: Project, after: Project) -> Project:
    for item in changed_inputs(before, after):
        if (link := item.data) is None:
            continue
        names = existing_dataset(after, link.dataset).table.names
        if lost := [name for name in columns_of(link) if name not in names]:
            raise OgiveError(
                f"Read this way, the file has no column “{lost[0]}”, which input “{item.name}” "
                "uses."
            )
        if lack := lack_in(after, link):
            raise OgiveError(f"Read this way, input “{item.name}” is unusable. {lack}")
        origin = item.origin and item.origin.removesuffix(_OUTDATED) + _OUTDATED
        after = edits.change_input(after, item.id, comparison=None, origin=origin)
    return after


def _users(project: Project, key: str) -> list[Input]:
    return [item for item in project.inputs if item.data and item.data.dataset == key]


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
