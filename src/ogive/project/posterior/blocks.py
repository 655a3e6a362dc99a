"""The days or batches that an input's rows belong to."""

from contextlib import suppress

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.posterior.evidence import block_numbers, blocks_differ
from ogive.formats.tables.table import DAY, Column, Table
from ogive.project.data.observations import linked_values, table_of
from ogive.project.state import DataLink, Input, Project

_FEWEST_BLOCKS = 3


def rows_of(table: Table, link: DataLink) -> FloatArray | None:
    """The values in their order. Tallied and grouped data have none."""
    return None if link.counts or link.upper else linked_values(table, link)


def blocks_of(table: Table, name: str, rows: FloatArray) -> IntArray:
    try:
        return block_numbers(_labels(table.column(name)), rows)
    except OgiveError as error:
        raise OgiveError(f"The days or batches in “{name}”: {error}") from None


def block_columns(project: Project, item: Input) -> list[Column]:
    """Those that part the rows into several blocks of several rows, timestamps first."""
    if not item.data or item.data.counts or item.data.upper:
        return []
    table, found = table_of(project, item.data), []
    for column in table.columns:
        labels = _labels(column)
        labels = labels[~np.isnan(labels)]
        if column.name in (item.data.column, item.data.flag) or (labels != np.round(labels)).any():
            continue
        if _FEWEST_BLOCKS <= len(np.unique(labels)) <= len(labels) / 2:
            found.append(column)
    return sorted(found, key=lambda column: column.kind != "timestamp")


def proposed_blocks(project: Project, item: Input) -> str | None:
    """A column of timestamps whose days differ, if the input's posterior does not know of it."""
    if not item.data or item.belief.blocks:
        return None
    table = table_of(project, item.data)
    if not any(column.kind == "timestamp" for column in table.columns):
        return None
    for column in block_columns(project, item)[:1]:
        with suppress(OgiveError):
            rows = rows_of(table, item.data)
            if rows is not None and column.kind == "timestamp":
                given = ~np.isnan(rows)
                if blocks_differ(rows[given], blocks_of(table, column.name, rows)[given]):
                    return column.name
    return None


def _labels(column: Column) -> FloatArray:
    return np.floor(column.values / DAY) if column.kind == "timestamp" else column.values
