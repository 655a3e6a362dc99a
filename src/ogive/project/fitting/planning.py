"""Which columns of a table are worth fitting, and the inputs that each is to give."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.recipe import Subset
from ogive.formats.tables.table import KIND_NAMES, Column, Table
from ogive.project.data.headings import name_and_unit
from ogive.project.data.observations import linked_sample, require_enough
from ogive.project.fitting.grouping import (
    CLASS_NAME,
    Explanation,
    Pools,
    looks_like_categories,
    required_grouping,
)
from ogive.project.fitting.many import Wanted
from ogive.project.state import DataLink

_NEARLY = 0.7
_ID_NAME = re.compile(r"(.*[\W_])?(id|no\.?|nr\.?|#)|index|row", re.IGNORECASE)


def refusal(table: Table, link: DataLink) -> str:
    """Why the column cannot become an input, if it cannot."""
    column = table.column(link.column)
    if column.kind in ("timestamp", "clock"):
        return (
            f"“{column.name}” holds {KIND_NAMES[column.kind]}, which are moments. Fit their "
            "gaps, or their difference from another column."
        )
    try:
        # A sample lives as long as its table, and most of these are never wanted again.
        require_enough(linked_sample(replace(table), link))
    except OgiveError as error:
        return str(error)
    return ""


def looks_like_ids(column: Column) -> bool:
    """Such a column can be fitted, but is not unless the user asks."""
    if column.kind == "text":
        return not looks_like_categories(column)
    values = column.values[~np.isnan(column.values)]
    if column.kind != "number" or column.unit or (values % 1).any():
        return False
    counts_up = len(values) > 5 and bool((np.diff(values) == 1).all())
    is_named = _ID_NAME.fullmatch(column.name) or CLASS_NAME.fullmatch(column.name)
    return counts_up or bool(is_named and not looks_like_categories(column))


def holds_classes(column: Column, splitting: Collection[str] = ()) -> bool:
    """Whether its values name kinds. Numbers do if they are `splitting` others, or by name."""
    if column.kind == "text":
        return True
    is_named = column.name in splitting or CLASS_NAME.fullmatch(column.name)
    return bool(is_named) and looks_like_categories(column)


def possible_causes(table: Table, name: str, among: Sequence[str]) -> list[str]:
    """A class is split only by those to its left, or two classes would each wait for the other."""
    if not looks_like_categories(table.column(name)):
        return [other for other in among if other != name]
    earlier = table.names[: table.names.index(name)]
    return [other for other in among if other in earlier]


def suggested_split(table: Table, found: Sequence[Explanation]) -> str:
    """Of the columns that explain nearly as much as the best, the one with the fewest groups."""
    good = [e.column for e in found if e.matters and e.explained >= _NEARLY * found[0].explained]
    return min(good, key=lambda name: len(required_grouping(table, name).names), default="")


def group_link(link: DataLink, by: str, pool: Sequence[str]) -> DataLink:
    return replace(link, where=(*link.where, Subset(by, tuple(pool))))


def pool_name(by: str, pool: Sequence[str]) -> str:
    """As in "Acuity 1" and "Shift Day, Evening"."""
    names = [shortened(name) for name in pool]
    if len(names) > 4:
        return f"{by} {', '.join(names[:3])} and {len(names) - 3} more"
    if len(names) == 1 and names[0].casefold().startswith(by.casefold()):
        return names[0]
    return f"{by} {', '.join(names)}"


def wanted_inputs(
    table: Table,
    link: DataLink,
    by: str = "",
    pools: Pools = (),
    tabulated: bool = False,
    title: str = "",
) -> list[Wanted]:
    """One for each pool. A single pool is the whole column, rows without a group included."""
    column = table.column(link.column)
    name, unit = name_and_unit(link.column, unit_of(column))
    name = title or name
    if len(pools) < 2:
        return [Wanted(name, link, unit, tabulated)]
    return [
        Wanted(f"{name} ({pool_name(by, pool)})", group_link(link, by, pool), unit, tabulated)
        for pool in pools
    ]


def groups_with_values(table: Table, link: DataLink, by: str) -> tuple[str, ...]:
    grouping = required_grouping(table, by)
    given = ~np.isnan(table.column(link.column).values) & (grouping.of_row >= 0)
    if not given.any():
        raise OgiveError(f"No row has a value in both “{link.column}” and “{by}”.")
    return tuple(grouping.names[index] for index in np.unique(grouping.of_row[given]))


def pooled(pools: Pools, chosen: Collection[str], order: Sequence[str]) -> Pools:
    """With the chosen groups taken from their pools to make one of their own."""
    return _in_order([*_without(pools, chosen), chosen], order)


def separated(pools: Pools, chosen: Collection[str], order: Sequence[str]) -> Pools:
    return _in_order([*_without(pools, chosen), *([name] for name in chosen)], order)


def _without(pools: Pools, chosen: Collection[str]) -> list[list[str]]:
    return [[name for name in pool if name not in chosen] for pool in pools]


def _in_order(pools: Sequence[Collection[str]], order: Sequence[str]) -> Pools:
    tidy = [tuple(sorted(pool, key=order.index)) for pool in pools if pool]
    return tuple(sorted(tidy, key=lambda pool: order.index(pool[0])))
