"""The days or batches that an input's rows belong to."""

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.caches import remembered
from ogive.core.errors import OgiveError
from ogive.core.posterior.evidence import block_numbers, blocks_differ
from ogive.formats.tables.table import DAY, Column, Table
from ogive.project.data.observations import linked_values, table_of
from ogive.project.state import DataLink, Input, Project

_FEWEST_BLOCKS = 3


def rows_of(table: Table, link: DataLink) -> FloatArray | None:
    """The values in their order. Tallied and grouped data have none."""
    return None if link.counts or link.upper else linked_values(table, link)


@remembered(8)
def blocks_of(table: Table, link: DataLink, name: str) -> IntArray | None:
    if (rows := rows_of(table, link)) is None or name not in table.names:
        return None
    try:
        return block_numbers(_labels(table.column(name)), rows)
    except OgiveError as error:
        raise OgiveError(f"The days or batches in “{name}”: {error}") from None


@remembered(8)
def block_columns(table: Table, link: DataLink) -> list[Column]:
    """Those that part the values into several blocks of several, timestamps first."""
    if (rows := rows_of(table, link)) is None:
        return []
    found = []
    for column in table.columns:
        labels = _labels(column)[~np.isnan(rows)]
        labels = labels[~np.isnan(labels)]
        if column.name in (link.column, link.flag) or (labels != np.round(labels)).any():
            continue
        if _FEWEST_BLOCKS <= len(np.unique(labels)) <= len(labels) / 2:
            found.append(column)
    return sorted(found, key=lambda column: column.kind != "timestamp")


def proposed_blocks(project: Project, item: Input) -> str | None:
    """A column of timestamps whose days differ, if the input's posterior does not know of it."""
    if not item.data or item.belief.blocks:
        return None
    table = table_of(project, item.data)
    has_dates = any(column.kind == "timestamp" for column in table.columns)
    return _differing_days(table, item.data) if has_dates else None


@remembered(8)
def _differing_days(table: Table, link: DataLink) -> str | None:
    dates = [column.name for column in block_columns(table, link) if column.kind == "timestamp"]
    if not dates or table.column(link.column).kind == "text":
        return None
    rows, blocks = linked_values(table, link), blocks_of(table, link, dates[0])
    given = ~np.isnan(rows)
    return dates[0] if blocks is not None and blocks_differ(rows[given], blocks[given]) else None


def _labels(column: Column) -> FloatArray:
    return np.floor(column.values / DAY) if column.kind == "timestamp" else column.values
