"""From a link into a project's tables to the sample that fitting needs."""

from weakref import WeakKeyDictionary

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.rounding import as_recorded
from ogive.core.data.sample import Sample, make_sample
from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import as_flags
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
        values = table[link.column]
        counts, upper = (
            None if name is None else table[name] for name in (link.counts, link.upper)
        )
        flags = None if link.flag is None else as_flags(table.column(link.flag), table.rows)
        censored = 1 - flags if flags is not None and link.flag_means == "observed" else flags
        try:
            sample = make_sample(values, censored, upper, counts, table.rows)
            known[link] = as_recorded(sample, link.rounding)
        except OgiveError as error:
            raise OgiveError(f"Column “{link.column}”: {error}") from None
    return known[link]


def linked_series(table: Table, link: DataLink) -> tuple[FloatArray, IntArray] | None:
    """The values in the order observed, with their rows. Tallied and grouped data have none."""
    if link.counts or link.upper:
        return None
    values = table[link.column]
    given = ~np.isnan(values)
    return values[given], table.rows[given]


def sample_of(project: Project, item: Input) -> Sample | None:
    return linked_sample(table_of(project, item.data), item.data) if item.data else None
