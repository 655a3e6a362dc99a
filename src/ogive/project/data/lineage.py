"""Data sets that are made from others, and how a change of one reaches them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import categories, emptied, taken
from ogive.formats.tables.events.visits import Visits
from ogive.formats.tables.exclusions import excluded, excluded_cells
from ogive.formats.tables.origin import Origin
from ogive.formats.tables.recipe import NewColumn, Step, Subset
from ogive.formats.tables.spellings import respelled
from ogive.formats.tables.table import Table
from ogive.project.state import Dataset, Project


def existing_dataset(project: Project, key: str) -> Dataset:
    if (found := project.find_dataset(key)) is None:
        raise OgiveError("These data are no longer in the project.")
    return found


def parent_of(project: Project, dataset: Dataset) -> Dataset | None:
    """Older projects name none. There it is the same reading with one choice of rows fewer.

    A parent always comes before its children.
    """
    earlier = list(takewhile(lambda other: other.id != dataset.id, project.datasets))
    if dataset.parent:
        return next((other for other in earlier if other.id == dataset.parent), None)
    if not (choices := _choices(dataset)):
        return None
    alike = (d for d in earlier if _choices(d) == choices[:-1] and _same_source(d, dataset))
    return next(alike, None)


def root_of(project: Project, dataset: Dataset) -> Dataset:
    while parent := parent_of(project, dataset):
        dataset = parent
    return dataset


def children_of(project: Project, key: str) -> list[Dataset]:
    return [d for d in project.datasets if (p := parent_of(project, d)) and p.id == key]


def family_of(project: Project, dataset: Dataset) -> list[Dataset]:
    """The data set and all that are made from it, parents first."""
    children = children_of(project, dataset.id)
    return [dataset, *(each for child in children for each in family_of(project, child))]


def own_steps(dataset: Dataset, parent: Dataset | None) -> tuple[Step, ...]:
    shared = 0
    for ours, theirs in zip(dataset.steps, parent.steps if parent else (), strict=False):
        if ours != theirs:
            break
        shared += 1
    return dataset.steps[shared:]


def put(project: Project, dataset: Dataset, all_rows: Table) -> Project:
    """Give a changed data set these rows, less its exclusions, and redo its children."""
    old, children = existing_dataset(project, dataset.id), children_of(project, dataset.id)
    new = _with_rows(dataset, all_rows)
    datasets = tuple(new if each is old else each for each in project.datasets)
    project = replace(project, datasets=datasets)
    for child in children:
        steps = own_steps(child, old)
        origin = new.origin if child.origin else None
        moved = replace(child, parent=new.id, origin=origin, steps=(*new.steps, *steps))
        try:
            rows = worked_out(new.table, steps)
        except OgiveError as error:
            raise OgiveError(f"“{child.name}” could no longer be made. {error}") from None
        project = put(project, moved, rows)
    return project


def worked_out(table: Table, steps: Sequence[Step]) -> Table:
    """A subset outlives its categories, and its own column hides a parent's of the same name."""
    for step in steps:
        if isinstance(step, Subset):
            table = _chosen(table, step)
        elif isinstance(step, NewColumn):
            table = step.apply(without_columns(table, [step.name]))
        else:
            table = step.apply(table)
    return table


def without_columns(table: Table, names: Sequence[str]) -> Table:
    return replace(table, columns=tuple(c for c in table.columns if c.name not in names))


def added_names(dataset: Dataset) -> list[str]:
    return [step.name for step in dataset.steps if isinstance(step, NewColumn)]


def same_reading(first: Origin | None, second: Origin | None) -> bool:
    """Saving keeps shared arrays shared, but not the objects that hold them."""
    if first is None or second is None or first.content is not second.content:
        return False
    return (first.path, first.checksum, first.asked) == (second.path, second.checksum, second.asked)


def _with_rows(dataset: Dataset, rows: Table) -> Dataset:
    if dataset.respellings:
        rows = respelled(rows, dataset.respellings)
    names = {None, *rows.names}
    links = tuple(k for k in dataset.links if {k.column, k.counts, k.upper, k.flag} <= names)
    if not dataset.exclusions:
        return replace(dataset, table=rows, whole=None, links=links)
    try:
        gone, cells = excluded(rows, dataset.exclusions), excluded_cells(rows, dataset.exclusions)
    except OgiveError as error:
        raise OgiveError(
            f"A rule that leaves rows out of “{dataset.name}” would fail. {error}"
        ) from None
    table = rows
    for name, mask in cells.items():
        for each in set(_with_sources(dataset, name)).intersection(rows.names):
            table = emptied(table, each, mask)
    return replace(dataset, table=taken(table, ~gone), whole=rows, links=links)


def _with_sources(dataset: Dataset, name: str) -> list[str]:
    """A duration goes with its end, or visits that are discovered here would bring it back."""
    found = [name]
    for step in reversed(dataset.steps):
        if isinstance(step, Visits):
            break
        if isinstance(step, NewColumn) and step.name == found[-1] and step.is_span_of_source:
            found.append(step.source)
    return found


def _chosen(table: Table, subset: Subset) -> Table:
    column = table.column(subset.column)
    present = categories(column)
    if keep := tuple(each for each in subset.keep if each in present):
        return replace(subset, keep=keep).apply(table)
    if present or np.isnan(column.values).all():
        return taken(table, np.zeros(len(table), bool))
    return subset.apply(table)  # which says why the column has no categories


def _choices(dataset: Dataset) -> list[Step]:
    return [step for step in dataset.steps if not isinstance(step, NewColumn)]


def _same_source(whole: Dataset, part: Dataset) -> bool:
    if whole.origin or part.origin:
        return same_reading(whole.origin, part.origin)
    return part.name.endswith(f" in {whole.name}")  # pooled data have no file
