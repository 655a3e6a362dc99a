"""Scatter plots, vines and autocorrelations."""

from collections.abc import Sequence

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.caches import remembered
from ogive.core.dependence import partials
from ogive.core.dependence.pair_copulas import FAMILIES
from ogive.core.distributions.base import Distribution
from ogive.project.dependence.recipe import Recipe
from ogive.views.plots.curves import view_range
from ogive.views.plots.layers import (
    Bars,
    Caption,
    Figure,
    Ink,
    Layer,
    Line,
    Points,
    Range,
    Tick,
    padded,
)
from ogive.views.plots.legends import shortened
from ogive.views.plots.ticks import plain_ticks

MOST_SCATTERED, _MOST_DRAWN = 4, 6
MOST_ROWS = 400
_TILE = 0.92
DATA_INK = 4  # grey points would be lost among the generated ones


def around(pair: tuple[int, int], size: int, most: int = MOST_SCATTERED) -> list[int]:
    """A pair, and its neighbours in the list up to `most`."""
    return sorted(
        sorted(range(size), key=lambda index: min(abs(index - end) for end in pair))[:most]
    )


def scatter_matrix(
    recipe: Recipe, shown: Sequence[int], points: FloatArray | None, pair: tuple[int, int]
) -> Figure:
    """A tile for each pair of the `shown` inputs, in which `points` has a column for each."""
    if len(recipe.names) == 2:
        return scatter(recipe, pair, points, "Drawn together")
    count, ranges = len(shown), [_range(recipe.marginals[index]) for index in shown]
    whole = [recipe.marginals[index].discrete for index in shown]
    layers: list[Layer] = []
    if points is not None:
        layers.append(_tiled(points, ranges, 0, "generated"))
    if recipe.table:
        layers.append(_tiled(_some_rows(recipe)[:, shown], ranges, DATA_INK, "data"))
    for row in range(count):
        layers.append(_name(recipe.names[shown[row]], row, count))
        for column in range(row):
            chosen = (shown[column], shown[row]) == pair
            x = column + _TILE * np.array([0, 1, 1, 0, 0.0])
            y = _TILE * np.array([0, 0, 1, 1, 0.0]) - row
            layers.append(Line(x, y, "text" if chosen else "guide", thin=not chosen))
    return Figure(
        "Each pair, drawn together",
        "",
        "",
        tuple(layers),
        (-0.01, count - 1 + 0.2 * count),
        (0.99 - count, 0.08 * count),
        legend=True,
        x_marks=tuple(mark for i in range(count - 1) for mark in _marks(ranges[i], i, whole[i])),
        y_marks=tuple(mark for i in range(1, count) for mark in _marks(ranges[i], -i, whole[i])),
    )


def _name(name: str, place: int, count: int) -> Caption:
    """On the diagonal, where it heads its column and ends its row."""
    x = place + (_TILE / 2 if place < count - 1 else 0.1 * count - 0.03)
    y = _TILE / 2 - place if place else 0.04 * count - 0.03
    return Caption(x, y, shortened(name, 14), "text")


def _marks(ends: Range, start: int, whole: bool) -> list[Tick]:
    """Along the side of a tile. A count is marked only at whole numbers."""
    return [
        Tick(start + _TILE * (tick.value - ends[0]) / (ends[1] - ends[0]), tick.text, ruled=False)
        for tick in plain_ticks(ends, 4)
        if not whole or float(tick.value).is_integer()
    ]


def scatter(recipe: Recipe, pair: tuple[int, int], points: FloatArray | None, title: str) -> Figure:
    first, second = pair
    layers = (
        [] if points is None else [Points(points[:, first], points[:, second], 0, "generated", 3)]
    )
    if recipe.table:
        rows = _some_rows(recipe)
        vague = np.zeros(len(rows), dtype=bool)
        if bounds := recipe.bounds:
            some = bounds.of_rows(_picks(recipe))
            vague |= (some.lower < some.upper)[:, pair].any(axis=1)
        layers.append(Points(rows[~vague, first], rows[~vague, second], DATA_INK, "data", 4))
        if vague.any():
            layers.append(Points(rows[vague, first], rows[vague, second], "guide", "censored", 4))
    x_range, y_range = (padded(*_range(recipe.marginals[index]), 0.12) for index in pair)
    return Figure(
        title,
        recipe.names[first],
        recipe.names[second],
        tuple(layers),
        x_range,
        y_range,
        legend=True,
    )


def vine_figure(recipe: Recipe, chosen: FloatArray, pair: tuple[int, int]) -> Figure:
    """A row for each tree, from the selected pair's on. A large vine is cut to the pair's
    surroundings.
    """
    size, vine = len(chosen), recipe.group.vine
    tree = len(partials.given(vine, *pair))
    first_tree = max(0, min(tree - 1, size - 4))
    layers: list[Layer] = []
    for level in range(first_tree, min(first_tree + 3, size - 1)):
        edges = partials.tree_edges(vine, size, level)
        start = min(max(pair[1] - level - _MOST_DRAWN + 3, 0), max(len(edges) - _MOST_DRAWN + 1, 0))
        layers += _tree(
            recipe, chosen, edges[start : start + _MOST_DRAWN - 1], first_tree - level, pair
        )
    width = min(size, _MOST_DRAWN)
    return Figure(
        f"Pair by pair ({vine}-vine)",
        "",
        "",
        tuple(layers),
        (-0.9, width - 0.4),
        (-min(size - 1, 3) + 0.6, 0.75),
        bare=True,
    )


def autocorrelation_figure(
    model: FloatArray | None, observed: FloatArray | None, measure: str
) -> Figure:
    layers: list[Layer] = []
    if observed is not None:
        layers.append(
            Bars(np.linspace(0.5, len(observed) + 0.5, len(observed) + 1), observed, "data", "data")
        )
    if model is not None:
        lags = np.arange(1.0, len(model) + 1)
        layers += [Line(lags, model, 0, "model"), Points(lags, model, size=6)]
    return Figure(
        "Link to earlier values",
        "Steps back (lag)",
        f"Correlation ({measure.title()})",
        tuple(layers),
        (0.3, 20.7),
        (-1.04, 1.04),
        legend=True,
    )


def series_figure(axis: str, generated: FloatArray | None, observed: FloatArray | None) -> Figure:
    shown: tuple[tuple[FloatArray | None, Ink, str], ...] = (
        (observed, "data", "data"),
        (generated, 0, "generated"),
    )
    layers = [
        Line(np.arange(1.0, len(y) + 1), y, ink, name, thin=ink == "data" and generated is not None)
        for y, ink, name in shown
        if y is not None
    ]
    extent = np.concatenate([layer.y for layer in layers] or [np.array([0.0, 1.0])])
    y_range = padded(extent.min(), extent.max())
    length = max((len(layer.y) for layer in layers), default=1)
    return Figure(
        "The first values", "Position", axis, tuple(layers), (0, length + 1), y_range, legend=True
    )


def _tree(
    recipe: Recipe,
    chosen: FloatArray,
    edges: list[tuple[int, int]],
    y: float,
    pair: tuple[int, int],
) -> list[Layer]:
    """A C-vine's tree is a star from its first node, and a D-vine's a chain."""
    vine = recipe.group.vine
    tree = len(partials.given(recipe.group.vine, *edges[0]))
    layers: list[Layer] = [Caption(-0.62, y + 0.3, f"Tree {tree + 1}")]
    angles = np.linspace(0, np.pi, 30)
    for place, edge in enumerate(edges):
        left, right = (0 if vine == "C" else place), place + 1
        height = 0.22 + 0.42 * (right - left - 1) / max(len(edges) - 1, 2)
        x = (left + right) / 2 - (right - left) / 2 * np.cos(angles)
        layers.append(
            Line(x, y + height * np.sin(angles), 1 if edge == pair else 0, faint=edge != pair)
        )
        family = f" {FAMILIES[recipe.shapes[edge].family][0]}" if edge in recipe.shapes else ""
        layers.append(
            Caption(
                right - 0.5,
                y + height * np.sqrt(1 - (1 - 1 / (right - left)) ** 2),
                f"{chosen[edge]:.2f}{family}",
                "text",
                backed=True,
            )
        )
    nodes = [edges[0][0], *(second for _, second in edges)]
    layers.append(
        Points(
            np.arange(len(nodes), dtype=np.float64), np.full(len(nodes), float(y)), "text", size=8
        )
    )
    for place, node in enumerate(nodes):
        members = _node_members(vine, tree, node, first=not place)
        layers.append(
            Caption(
                place,
                y - 0.17,
                ", ".join(shortened(recipe.names[m], 14 // len(members)) for m in members),
                "text",
            )
        )
    return layers


def _node_members(vine: partials.Vine, tree: int, node: int, first: bool) -> list[int]:
    """In later trees a node is a pair of the tree before."""
    if not tree:
        return [node]
    if vine == "C":
        return [tree - 1, node]
    return [node, node + tree] if first else [node - tree, node]


def _tiled(points: FloatArray, ranges: Sequence[Range], ink: Ink, label: str) -> Points:
    low, high = np.array(ranges).T
    shares = (points - low) / (high - low)
    shares[~((shares >= 0) & (shares <= 1))] = np.nan
    tiles = [
        (column + _TILE * shares[:, column], _TILE * shares[:, row] - row)
        for row in range(len(ranges))
        for column in range(row)
    ]
    x, y = np.hstack(tiles)
    return Points(x[~np.isnan(x + y)], y[~np.isnan(x + y)], ink, label, size=3)


def _some_rows(recipe: Recipe) -> FloatArray:
    return recipe.rows.take(_picks(recipe), axis=0)


def _picks(recipe: Recipe) -> IntArray:
    assert recipe.table
    return np.unique(np.linspace(0, len(recipe.table) - 1, MOST_ROWS).astype(np.int64))


@remembered(32)
def _range(distribution: Distribution) -> Range:
    low, high = view_range([distribution], None)
    slack = distribution.discrete / 2
    return max(low, distribution.support[0] - slack), min(high, distribution.support[1] + slack)
