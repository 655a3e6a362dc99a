"""Tables with the same columns as one, with a column that says where each row came from."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray, frozen
from ogive.core.errors import OgiveError
from ogive.formats.tables.files import limits
from ogive.formats.tables.layout.header import Layout
from ogive.formats.tables.table import KIND_NAMES, Column, Table
from ogive.formats.tables.values.cells import clean_text


class Part(NamedTuple):
    label: str
    table: Table


class SideBlock(NamedTuple):
    label: str
    places: dict[str, int]
    """Where on the sheet the block has each of its columns."""


def pooled(parts: Sequence[Part], origin: str) -> Table:
    """Columns are matched by name, whatever its case. Rows keep the numbers that they had."""
    names = {name.casefold(): name for part in reversed(parts) for name in part.table.names}
    order = dict.fromkeys(name.casefold() for part in parts for name in part.table.names)
    sizes = [len(part.table) for part in parts]
    limits.check_shape(sum(sizes), len(order) + 1)
    columns = [_joined(names[key], parts) for key in order]
    candidates = (origin if copy == 1 else f"{origin} ({copy})" for copy in count(1))
    name = next(name for name in candidates if name.casefold() not in names)
    labels = tuple(dict.fromkeys(part.label for part in parts))
    codes = np.repeat([float(labels.index(part.label)) for part in parts], sizes)
    rows = frozen(np.concatenate([part.table.rows for part in parts]), np.int64)
    return Table((*columns, Column(name, "text", frozen(codes), labels)), rows)


def are_alike(first: Table, second: Table) -> bool:
    """Whether the two share most of their names."""
    ours, theirs = ({name.casefold() for name in table.names} for table in (first, second))
    return 2 * len(ours & theirs) > max(len(ours), len(theirs))


def side_blocks(layout: Layout) -> list[SideBlock]:
    """The runs of columns in which a header repeats its names; none if it does not."""
    if layout.header is None:
        return []
    names = {index: clean_text(layout.header.cell(index)) for index in layout.header.filled()}
    groups = dict(enumerate(layout.groups))
    names = {i: name.removeprefix(groups.get(i, "")).strip() for i, name in names.items()}
    listed, blocks = list(names.values()), list[SideBlock]()
    for index, name in names.items():
        if listed.count(name) == 1:
            continue
        if not blocks or name in blocks[-1].places:
            blocks.append(SideBlock(groups.get(index) or f"Block {len(blocks) + 1}", {}))
        blocks[-1].places[name] = index
    is_regular = all(block.places.keys() == blocks[0].places.keys() for block in blocks)
    return blocks if is_regular else []


def pooled_blocks(table: Table, places: Sequence[int], blocks: Sequence[SideBlock]) -> Table:
    """`places` are those of the table's columns. Columns outside the blocks go with each."""
    at = dict(zip(places, table.columns, strict=True))
    taken = {index for block in blocks for index in block.places.values()}
    shared = [column for index, column in at.items() if index not in taken]
    parts = []
    for block in blocks:
        own = [replace(at[index], name=name) for name, index in block.places.items()]
        kept = np.any([~np.isnan(column.values) for column in own], axis=0)
        kept |= np.isin(table.rows, [row for column in own for row in column.unreadable_rows])
        columns = tuple(replace(c, values=c.values[kept]) for c in (*shared, *own))
        parts.append(Part(block.label, Table(columns, table.rows[kept])))
    return pooled(parts, "Block")


def _joined(name: str, parts: Sequence[Part]) -> Column:
    found = [
        next((c for c in part.table.columns if c.name.casefold() == name.casefold()), None)
        for part in parts
    ]
    filled = [
        (part.label, column)
        for part, column in zip(parts, found, strict=True)
        if column and not np.isnan(column.values).all()
    ]
    kinds = {column.kind: label for label, column in filled} or {"number": ""}
    if kinds.keys() == {"clock", "duration"}:
        del kinds["clock"]
    if len(kinds) > 1:
        holds = " but ".join(f"{KIND_NAMES[kind]} in “{label}”" for kind, label in kinds.items())
        raise OgiveError(f"“{name}” cannot be pooled: it holds {holds}.")
    present = [column for column in found if column]
    labels = dict.fromkeys(label for column in present for label in column.labels)
    codes = {label: code for code, label in enumerate(labels)}
    values = [_recoded(c, len(part.table), codes) for part, c in zip(parts, found, strict=True)]
    unreadable = tuple(row for column in present for row in column.unreadable_rows)
    example = next((c.unreadable_example for c in present if c.unreadable_example), "")
    joined = frozen(np.concatenate(values))
    return Column(name, next(iter(kinds)), joined, tuple(labels), unreadable, example)


def _recoded(column: Column | None, size: int, codes: dict[str, int]) -> FloatArray:
    if column is None:
        return np.full(size, np.nan)
    if column.kind != "text":
        return column.values
    new = np.array([*(codes[label] for label in column.labels), np.nan])
    return new[np.nan_to_num(column.values, nan=-1).astype(np.intp)]
