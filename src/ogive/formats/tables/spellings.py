"""Categories that are one thing spelled in several ways."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from ogive.core.arrays import frozen
from ogive.formats.tables.table import Column, Table

_MOST_CATEGORIES = 100
_SHORTEST_MISTYPED = 5
_RARE = 0.02
"""A mistyped word occurs at most this often, as a share of the right one."""
_AS_TYPED = str.maketrans("‐‑–—‘’“”", "----''\"\"")


@dataclass(frozen=True)
class Respelling:
    column: str
    wrong: str
    right: str


def likely_respellings(column: Column) -> tuple[Respelling, ...]:
    """Those that differ from a commoner one in capitals, spaces or dashes, or are rare typos."""
    if not 1 < len(column.labels) <= _MOST_CATEGORIES:
        return ()
    codes = column.values[~np.isnan(column.values)].astype(np.intp)
    tally = np.bincount(codes, minlength=len(column.labels)).tolist()
    counts = {label: count for label, count in zip(column.labels, tally, strict=True) if count}
    kept: dict[str, str] = {}
    found = []
    for label in sorted(counts, key=lambda each: -counts[each]):
        key = spelling_key(label)
        common = [k for k, right in kept.items() if counts[label] <= _RARE * counts[right]]
        if right := kept.get(key) or kept.get(_mistyped(key, common)):
            found.append(Respelling(column.name, label, right))
        else:
            kept[key] = label
    return tuple(found)


def spelling_key(label: str) -> str:
    """Single letters are often codes, in which capitals matter."""
    return "".join(label.casefold().translate(_AS_TYPED).split()) if len(label) > 1 else label


def respelled(table: Table, changes: Iterable[Respelling]) -> Table:
    columns = {column.name: column for column in table.columns}
    for change in changes:
        if (column := columns.get(change.column)) and change.wrong in column.labels:
            columns[change.column] = _merged(column, change)
    return replace(table, columns=tuple(columns.values()))


def _mistyped(key: str, among: list[str]) -> str:
    """Other digits or another short last part, as in "Ward B", make another thing."""
    if len(key) < _SHORTEST_MISTYPED or re.search(r"\d", key):
        return ""
    alike = [k for k in among if (k[0], k[-1]) == (key[0], key[-1]) and abs(len(k) - len(key)) < 2]
    return next(iter(get_close_matches(key, alike, 1, 0.8)), "")


def _merged(column: Column, change: Respelling) -> Column:
    names = [change.right if label == change.wrong else label for label in column.labels]
    labels = tuple(dict.fromkeys(names))
    codes = np.array([*map(labels.index, names), np.nan])
    values = codes[np.nan_to_num(column.values, nan=len(names)).astype(np.intp)]
    return replace(column, labels=labels, values=frozen(values))
