"""Where a process's stations stand: on a grid, in the order in which cases meet them."""

import math
from collections import Counter

import numpy as np
from scipy.optimize import linear_sum_assignment

from ogive.core.process.spec import LEAVES
from ogive.project.process.slots import ARRIVES
from ogive.views.process.flows import Flows, Way

Cell = tuple[int, int]
"""A column and a row."""

_FEW_STATIONS = 8
_WIDTH_TO_HEIGHT = 1.3
"""In cells, for a grid that fills a page."""
_SWEEPS = 4
_RARE = 0.02
"""Moves for each case. A rarer way does not push a station to the right."""


def cells_of(stations: list[str], flows: Flows) -> dict[str, Cell]:
    """The arrivals have the first column to themselves, and the way out the last."""
    ways = [way for way in flows.main_ways() if way.source != way.target]
    columns = _layers(stations, ways)
    most = math.ceil(math.sqrt(_WIDTH_TO_HEIGHT * len(stations)))
    sizes = Counter(columns.values())
    if len(stations) > _FEW_STATIONS and max(len(sizes), *sizes.values()) > most:
        order = sorted(stations, key=lambda name: flows.steps.get(name, math.inf))
        columns = {name: 1 + place * most // len(order) for place, name in enumerate(order)}
    columns |= {ARRIVES: 0, LEAVES: max(columns.values(), default=0) + 1}
    rows = _rows(columns, ways)
    return {name: (column, rows[name]) for name, column in columns.items()}


def _layers(stations: list[str], ways: list[Way]) -> dict[str, int]:
    """Each station is to the right of all that lead to it, except by the way that closes a loop."""
    before: dict[str, set[str]] = {name: set() for name in stations}
    reached, waiting = {ARRIVES}, [way for way in ways if way.target != LEAVES]
    while waiting:
        # Outwards from the arrivals, so that a loop starts at its entrance, and the busiest first.
        way = next((each for each in waiting if each.source in reached), waiting[0])
        waiting.remove(way)
        if way.flow < _RARE and way.target in reached:
            continue
        reached.add(way.target)
        if way.source != ARRIVES and way.target not in before[way.source]:
            for name in stations:
                if name == way.target or way.target in before[name]:
                    before[name] |= {way.source, *before[way.source]}
    layers: dict[str, int] = {}
    for name in sorted(stations, key=lambda name: len(before[name])):
        layers[name] = 1 + max((layers[each] for each in before[name]), default=0)
    return {name: layers[name] for name in stations}


def _rows(columns: dict[str, int], ways: list[Way]) -> dict[str, int]:
    """Column by column, each station takes the row nearest to those that it trades cases with."""
    height = max(Counter(columns.values()).values())
    choices, middle = np.arange(height), (height - 1) // 2
    rows = {ARRIVES: middle}
    for column in list(range(max(columns.values()) + 1)) * _SWEEPS:
        names = [name for name in columns if columns[name] == column]
        costs = {name: 1e-6 * np.abs(choices - middle) for name in names}
        for way in ways:
            for name, other in ((way.source, way.target), (way.target, way.source)):
                if name in costs and other in rows and other not in costs:
                    costs[name] += (way.flow + 0.02) * np.abs(choices - rows[other])
        if names:
            _, chosen = linear_sum_assignment(np.array(list(costs.values())))
            rows |= dict(zip(names, chosen.tolist(), strict=True))
    return rows
