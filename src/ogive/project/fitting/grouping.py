"""Which columns explain a quantity or a category, and which of their groups may be pooled."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data import groups
from ogive.core.data.groups_pooling import LEVEL, proposed_pools
from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import MAX_NUMBER_CATEGORIES
from ogive.formats.tables.describe import value_text
from ogive.formats.tables.kinds import likely_kind
from ogive.formats.tables.table import Column, Table
from ogive.project.data.observations import linked_rows, linked_sample, linked_values
from ogive.project.state import DataLink

MOST_GROUPS = MAX_NUMBER_CATEGORIES
FEWEST_TO_TELL = 100
"""In smaller groups, medians that are a quarter apart often go unnoticed."""
_MOST_NUMBERED_GROUPS = 20
"""A column with more different numbers is taken for a quantity, unless its name says otherwise."""
CLASS_NAME = re.compile(
    r"(.*[\W_])?(class|acuity|priority|type|category|code|group|shift|route"
    r"|resource|staff|operator|user|agent|employee|worker)([\W_]?id)?",
    re.IGNORECASE,
)
_AMOUNT_NAME = re.compile(r"(?<![a-z])(qty|quantity|count|amount)(?![a-z])", re.IGNORECASE)

Pools = tuple[tuple[str, ...], ...]


@dataclass(frozen=True, eq=False)
class Grouping:
    """A column's categories, in natural order."""

    names: tuple[str, ...]
    of_row: IntArray
    """An index into `names`, or -1 for an empty cell."""


@dataclass(frozen=True)
class Explanation:
    column: str
    explained: float
    """The share of the variation, from 0 to 1, beyond what so many groups explain by chance."""
    p_value: float
    matters: bool
    through: str = ""
    """The better column that accounts for all that this one seems to explain."""


@dataclass(frozen=True)
class GroupComparison:
    by: str
    sizes: dict[str, float]
    """The number of values in each group that has any."""
    pools: Pools
    p_value: float
    aspect: str
    """How they differ most surely: in level, spread, skew, tails, mean or shares."""
    explained: float
    gap: float
    """The most that the share of a range, or of a set of categories, differs between groups."""
    ungrouped: float
    """The number of values whose cell in `by` is empty."""

    @property
    def differ(self) -> bool:
        """Beyond chance, and by enough to matter."""
        return len(self.pools) > 1

    @property
    def beyond_chance(self) -> bool:
        return self.p_value < LEVEL

    @property
    def too_small(self) -> tuple[str, ...]:
        """The groups that are pooled for want of evidence, rather than because they are alike."""
        pooled = [name for pool in self.pools if len(pool) > 1 for name in pool]
        return tuple(name for name in pooled if self.sizes[name] < FEWEST_TO_TELL)


@dataclass(frozen=True, eq=False)
class _Observed:
    """The rows of a table that have a value."""

    table: Table
    given: IntArray
    weights: FloatArray
    classes: groups.Classes

    def groups_by(self, column: str) -> IntArray:
        return required_grouping(self.table, column).of_row[self.given]

    def tally(self, of_row: IntArray, count: int) -> FloatArray:
        return groups.tally(self.classes, of_row, count, self.weights)


_GROUPINGS: WeakKeyDictionary[Column, Grouping | None] = WeakKeyDictionary()


def grouping_of(column: Column) -> Grouping | None:
    """None if the column is empty, or has too many different values."""
    if column not in _GROUPINGS:
        _GROUPINGS[column] = _grouping(column)
    return _GROUPINGS[column]


def required_grouping(table: Table, by: str) -> Grouping:
    if (found := grouping_of(table.column(by))) is None:
        raise OgiveError(
            f"Column “{by}” cannot make groups. That takes from 1 to {MOST_GROUPS} different "
            "values."
        )
    return found


def grouping_columns(table: Table) -> list[str]:
    """The columns that look like categories, which ids and measurements do not."""
    return [column.name for column in table.columns if looks_like_categories(column)]


def can_compare(link: DataLink) -> bool:
    """Ranks mean nothing among censored values or intervals."""
    return not (link.flag or link.upper)


def explanations(
    table: Table, link: DataLink, among: Iterable[str] | None = None
) -> list[Explanation]:
    """Of the linked column by each column of categories, best first."""
    if not can_compare(link):
        return []
    observed = _observed(table, link)
    names = grouping_columns(observed.table) if among is None else among
    usable = [
        name
        for name in names
        if name not in (link.column, link.counts) and grouping_of(observed.table.column(name))
    ]
    compared = [_compared(observed, name) for name in usable]
    found = [
        Explanation(c.by, c.explained, c.p_value, c.differ and c.p_value * len(usable) < 2 * LEVEL)
        for c in compared
        if len(c.sizes) > 1
    ]
    found.sort(key=lambda each: (not each.matters, -each.explained))
    return found[:1] + [_beside(observed, each, found[0].column) for each in found[1:]]


def compare_groups(table: Table, link: DataLink, by: str) -> GroupComparison:
    if by == link.column:
        raise OgiveError(f"“{by}” cannot be grouped by itself. Choose another column.")
    if not can_compare(link):
        raise OgiveError("Groups of censored values or intervals cannot be tested for differences.")
    found = _compared(_observed(table, link), by)
    if not found.sizes:
        raise OgiveError(f"No row has a value in both “{link.column}” and “{by}”.")
    return found


def _compared(observed: _Observed, by: str) -> GroupComparison:
    names, means = required_grouping(observed.table, by).names, observed.classes.means
    of_row = observed.groups_by(by)
    counts = observed.tally(of_row, len(names))
    filled = counts.sum(axis=1) > 0
    counts, present = counts[filled], [names[index] for index in np.flatnonzero(filled)]
    p_values = groups.p_values(groups.evidence(counts, means))
    tested = counts[counts.sum(axis=1) >= groups.FEWEST_TESTED]
    return GroupComparison(
        by,
        dict(zip(present, counts.sum(axis=1).tolist(), strict=True)),
        tuple(tuple(present[row] for row in pool) for pool in proposed_pools(counts, means)),
        min(p_values.values(), default=1.0),
        min(p_values, key=p_values.__getitem__, default=""),
        groups.explained(counts, means),
        max((float(groups.share_gaps(row, tested, means).max()) for row in tested), default=0.0),
        float(observed.weights[of_row < 0].sum()),
    )


def _beside(observed: _Observed, other: Explanation, best: str) -> Explanation:
    """A column that tells nothing within the best column's groups only echoes it."""
    if not other.matters:
        return other
    strata, within = observed.groups_by(best), observed.groups_by(other.column)
    shape = int(strata.max()) + 1, int(within.max()) + 1
    cells = np.where((strata < 0) | (within < 0), -1, strata.astype(np.int64) * shape[1] + within)
    counts = observed.tally(cells, shape[0] * shape[1]).reshape(*shape, -1)
    if groups.p_value_within(counts, observed.classes.means) < LEVEL:
        return other
    return replace(other, matters=False, through=best)


def _observed(table: Table, link: DataLink) -> _Observed:
    table = linked_rows(table, link)
    values, labels = linked_values(table, link), linked_sample(table, link).labels
    weights = table[link.counts] if link.counts else np.ones(len(values))
    given = np.flatnonzero(~np.isnan(values) & (weights > 0))
    values, weights = values[given], weights[given]
    if (weights != np.round(weights)).any():  # shares say nothing of how much was seen
        weights = weights * len(weights) / weights.sum()
    if labels:
        classes = groups.Classes(values.astype(np.int64) - 1, len(labels))
    else:
        classes = groups.quantity_classes(values, weights)
    return _Observed(table, given, weights, classes)


def _grouping(column: Column) -> Grouping | None:
    given = ~np.isnan(column.values)
    values = column.values[given]
    if len(np.unique(values[:2000])) > MOST_GROUPS:  # spares sorting a long column
        return None
    distinct = np.unique(values)
    if not 0 < len(distinct) <= MOST_GROUPS:
        return None
    texts = [value_text(column, value) for value in distinct.tolist()]
    names = list(dict.fromkeys(texts))
    if column.kind == "text":
        names.sort(key=_natural)
    of_row = np.full(len(given), -1, dtype=np.int64)
    of_row[given] = np.array([names.index(t) for t in texts])[np.searchsorted(distinct, values)]
    return Grouping(tuple(names), of_row)


def _natural(text: str) -> str:
    """Puts "S2" before "S10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text.casefold())


def looks_like_categories(column: Column) -> bool:
    if column.kind not in ("text", "number") or column.unit or not (found := grouping_of(column)):
        return False
    count = len(found.names)
    if count < 2 or np.count_nonzero(found.of_row >= 0) < 3 * count:
        return False
    if column.kind == "text":
        return True
    if np.nansum(column.values % 1):
        return False
    if CLASS_NAME.fullmatch(column.name):
        return True
    is_amount = _AMOUNT_NAME.search(column.name) or likely_kind(column) == "duration"
    return count <= _MOST_NUMBERED_GROUPS and not is_amount
