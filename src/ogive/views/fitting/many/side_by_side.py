"""A column's groups beside each other, as a picture and as a table."""

from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.data.sample import make_sample
from ogive.core.readable import readable
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.describe import shortened, value_text
from ogive.formats.tables.table import Table
from ogive.project.data.headings import name_and_unit
from ogive.project.data.observations import linked_rows, linked_sample, linked_values
from ogive.project.fitting.grouping import (
    GroupComparison,
    Pools,
    can_compare,
    compare_groups,
    required_grouping,
)
from ogive.project.fitting.planning import groups_with_values, holds_classes
from ogive.project.state import DataLink
from ogive.views.plots.charts import MOST_ROWS
from ogive.views.plots.layers import SERIES, Figure, Layer, Line, Points, Spans, padded

_BOX = (0.05, 0.25, 0.5, 0.75, 0.95)
_MOST_CATEGORIES = 7


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    size: float
    numbers: FloatArray
    """The percentiles of `_BOX`, the mean and the standard deviation; or categories' shares."""


@dataclass(frozen=True, eq=False)
class SideBySide:
    by: str
    axis: str
    groups: tuple[Group, ...]
    categories: tuple[str, ...]
    """Empty for a quantity."""
    comparison: GroupComparison | None

    @property
    def names(self) -> list[str]:
        return [group.name for group in self.groups]

    @property
    def proposed(self) -> Pools:
        return self.comparison.pools if self.comparison else tuple((n,) for n in self.names)


def side_by_side(table: Table, link: DataLink, by: str) -> SideBySide:
    table = linked_rows(table, link)
    comparison = compare_groups(table, link, by) if can_compare(link) else None
    names = comparison.sizes if comparison else groups_with_values(table, link, by)
    column, grouping = table.column(link.column), required_grouping(table, by)
    values = linked_values(table, link).copy()
    weights = table[link.counts] if link.counts else np.ones(len(table))
    given = ~np.isnan(values) & (weights > 0)
    categories: tuple[str, ...] = ()
    if holds_classes(column):
        categories, values[given] = _commonest(table, link, values[given])
    groups = []
    for name in names:
        if (rows := given & (grouping.of_row == grouping.names.index(name))).any():
            groups.append(_group(name, values[rows], weights[rows], len(categories)))
    name, unit = name_and_unit(link.column, unit_of(column))
    axis = f"{name} ({unit})" if unit else name
    if not comparison:
        axis += ", at least"
    return SideBySide(by, axis, tuple(groups), categories, comparison)


def figure(shown: SideBySide, pools: Pools) -> Figure:
    """The groups of a pool are neighbours. Of very many groups, the largest are drawn."""
    largest = sorted(shown.groups, key=lambda group: -group.size)[:MOST_ROWS]
    places = _places(pools)
    drawn = sorted(largest, key=lambda group: (places[group.name], shown.groups.index(group)))
    rows, heights = tuple(shortened(group.name, 24) for group in drawn), (0.4 - len(drawn), 0.6)
    title = f"By {shown.by}"
    if len(drawn) < len(shown.groups):
        title += f": the {len(drawn)} largest of {len(shown.groups)} groups"
    if shown.categories:
        bars = _stacked(drawn, shown.categories)
        axis = f"{shown.axis}, share (%)"
        return Figure(title, axis, "", bars, (0, 100), heights, legend=True, rows=rows)
    layers = [part for i, group in enumerate(drawn) for part in _box(group, -i, places[group.name])]
    ends = floats([group.numbers[[0, 4]] for group in drawn])
    across = padded(float(ends.min()), float(ends.max()))
    title += ". Boxes hold the middle half, and lines 90%"
    return Figure(title, shown.axis, "", tuple(layers), across, heights, rows=rows)


def headers(shown: SideBySide) -> list[str]:
    figures = [shortened(name, 12) for name in shown.categories] or ["Median", "Mean", "SD"]
    return [shown.by, "Pooled with", "Values", *figures]


def rows(shown: SideBySide, pools: Pools) -> list[list[str]]:
    places, lines = _places(pools), []
    for group in shown.groups:
        others = [name for name in pools[places[group.name]] if name != group.name]
        partners = "all" if len(pools) == 1 and others[1:] else shortened(", ".join(others), 24)
        if shown.categories:
            figures = [f"{share:.1%}" for share in group.numbers]
        elif shown.comparison:
            figures = [readable(group.numbers[index], 3) for index in (2, 5, 6)]
        else:  # censored values would give figures that are too low
            figures = ["", "", ""]
        lines.append([group.name, partners or "–", f"{group.size:,.0f}", *figures])
    return lines


def _places(pools: Pools) -> dict[str, int]:
    return {name: index for index, pool in enumerate(pools) for name in pool}


def _commonest(
    table: Table, link: DataLink, values: FloatArray
) -> tuple[tuple[str, ...], FloatArray]:
    """The names of the categories that are shown, and each value's index among them."""
    distinct, inverse, sizes = np.unique(values, return_inverse=True, return_counts=True)
    kept = np.sort(np.argsort(-sizes, kind="stable")[:_MOST_CATEGORIES])
    if labels := linked_sample(table, link).labels:
        names = [labels[int(value) - 1] for value in distinct[kept]]
    else:
        names = [value_text(table.column(link.column), value) for value in distinct[kept]]
    indices = np.full(len(distinct), float(len(kept)))
    indices[kept] = np.arange(len(kept))
    if len(kept) < len(distinct):
        names.append("All others")
    return tuple(names), indices[inverse]


def _group(name: str, values: FloatArray, weights: FloatArray, categories: int) -> Group:
    size = float(weights.sum())
    if categories:
        return Group(name, size, np.bincount(values.astype(int), weights, categories) / size)
    sample = make_sample(values, counts=None if (weights == 1).all() else weights)
    sd = sample.moments.sd * np.sqrt(sample.size / max(sample.size - 1, 1))
    return Group(name, size, floats([*sample.quantiles(_BOX), sample.moments.mean, sd]))


def _box(group: Group, height: float, pool: int) -> list[Layer]:
    ink, at = pool % len(SERIES), floats([height])
    return [
        Line(group.numbers[[0, 4]], floats([height, height]), ink),
        Spans(at, group.numbers[1:2], group.numbers[3:4], ink, height=0.5),
        Points(group.numbers[2:3], at, "text", size=7),
    ]


def _stacked(groups: list[Group], categories: tuple[str, ...]) -> tuple[Layer, ...]:
    shares = 100 * floats([group.numbers for group in groups])
    ends, heights = shares.cumsum(axis=1), -np.arange(len(groups), dtype=float)
    return tuple(
        Spans(heights, ends[:, i] - shares[:, i], ends[:, i], i, shortened(name, 18))
        for i, name in enumerate(categories)
    )
