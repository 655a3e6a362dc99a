"""From a link into a project's tables to the sample that fitting needs."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.categories import category_numbers, category_sample
from ogive.core.data.recording import as_recorded
from ogive.core.data.sample import Sample, make_sample
from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import as_flags
from ogive.formats.tables.kinds import likely_kind
from ogive.formats.tables.table import Table
from ogive.project.state import DataLink, Input, Project

# Sorting a large column is slow, and a drag asks for its sample at every step.
_SAMPLES: WeakKeyDictionary[Table, dict[DataLink, Sample]] = WeakKeyDictionary()


def table_of(project: Project, link: DataLink) -> Table:
    if (dataset := project.find_dataset(link.dataset)) is None:
        raise OgiveError("These data are no longer in the project.")
    return dataset.table


def linked_sample(table: Table, link: DataLink) -> Sample:
    known = _SAMPLES.setdefault(table, {})
    if link not in known:
        known[link] = _sample(table, link)
    return known[link]


def _sample(table: Table, link: DataLink) -> Sample:
    column = table.column(link.column)
    counts, upper = (None if name is None else table[name] for name in (link.counts, link.upper))
    flags = None if link.flag is None else as_flags(table.column(link.flag), table.rows)
    censored = 1 - flags if flags is not None and link.flag_means == "observed" else flags
    try:
        if column.kind == "text":
            return category_sample(column.values, column.labels, counts, table.rows)
        sample = make_sample(column.values, censored, upper, counts, table.rows)
        nature = replace(link.nature, kind=link.nature.kind or likely_kind(column))
        return as_recorded(sample, link.rounding, nature)
    except OgiveError as error:
        raise OgiveError(f"Column “{link.column}”: {error}") from None


def linked_values(table: Table, link: DataLink) -> FloatArray:
    """A value for each row as the sample has it: NaN if it is empty or outside the limits."""
    column, sample = table.column(link.column), linked_sample(table, link)
    if column.kind == "text":
        return category_numbers(column.values, column.labels)[0]
    low, high = sample.limits
    return np.where((column.values < low) | (column.values > high), np.nan, column.values)


def linked_series(table: Table, link: DataLink) -> tuple[FloatArray, IntArray] | None:
    """The values in the order observed, with their rows. Tallied and grouped data have none."""
    if link.counts or link.upper:
        return None
    values = linked_values(table, link)
    given = ~np.isnan(values)
    return values[given], table.rows[given]


def sample_of(project: Project, item: Input) -> Sample | None:
    return linked_sample(table_of(project, item.data), item.data) if item.data else None
