"""The chances of each way through a process, and how often a case then visits each station."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.process.spec import LEAVES, Process, Route

Curves = Mapping[str, Distribution]
ONE_CLASS = ("",)


@dataclass(frozen=True, eq=False)
class Routing:
    classes: tuple[str, ...]
    mix: FloatArray
    chances: FloatArray
    """By class, from and to. The last place is outside: cases enter from it and leave to it."""

    @classmethod
    def of(cls, process: Process, curves: Curves) -> "Routing":
        classes = classes_of(process, curves)
        places = {station.name: place for place, station in enumerate(process.stations)}
        places[LEAVES] = len(process.stations)
        chances = np.zeros((len(classes), len(places), len(places)))
        rows: dict[Route, FloatArray] = {}
        for index, kind in enumerate(classes):
            routes = [station.route_of(kind) for station in process.stations]
            for place, route in enumerate([*routes, process.entry_of(kind)]):
                if route not in rows:
                    rows[route] = _row(route, places, curves, _where(process, place))
                chances[index, place] = rows[route]
        mix = np.ones(1)
        if process.class_mix:
            mix = np.array(_categories(curves, process.class_mix).probabilities)
        return cls(classes, mix / mix.sum(), chances)

    @cached_property
    def reached(self) -> BoolArray:
        """By class and station."""
        return _linked(self.chances > 0) & (self.mix > 0)[:, None]

    @cached_property
    def traps(self) -> BoolArray:
        """By class, the stations that are reached and from which no way leads out."""
        return self.reached & ~_linked(self.chances.transpose(0, 2, 1) > 0)

    @cached_property
    def visits(self) -> FloatArray:
        """By class and station, those that one case of the class is expected to make."""
        within = self.chances[:, :-1, :-1] * self.reached[:, :, None]
        equations = np.eye(within.shape[1]) - within.transpose(0, 2, 1)
        return np.asarray(np.linalg.solve(equations, self.chances[:, -1, :-1, None])[:, :, 0])


def classes_of(process: Process, curves: Curves) -> tuple[str, ...]:
    return _categories(curves, process.class_mix).labels if process.class_mix else ONE_CLASS


def urgency(process: Process, classes: tuple[str, ...]) -> list[str]:
    """The classes, the most urgent first."""
    named = [kind for kind in process.priority if kind in classes]
    return [*named, *(kind for kind in classes if kind not in named)]


def _where(process: Process, place: int) -> str:
    if place == len(process.stations):
        return "on arrival"
    return f"after “{process.stations[place].name}”"


def _categories(curves: Curves, name: str) -> Categories:
    if not isinstance(curve := curves.get(name), Categories):
        raise OgiveError(f"“{name}” holds no categories, so it cannot name classes or stations.")
    return curve


def _row(route: Route, places: Mapping[str, int], curves: Curves, where: str) -> FloatArray:
    if not (route.input or route.only):
        raise OgiveError(f"Choose where cases go {where}.")
    ways = {route.only: 1.0}
    if route.input:
        table = _categories(curves, route.input)
        ways = dict(zip(table.labels, table.probabilities, strict=True))
    row = np.zeros(len(places))
    for name, chance in ways.items():
        if name in places:
            row[places[name]] = chance
        elif chance:
            raise OgiveError(
                f"Some cases go to “{name}” {where}, but there is no such station. Add one, or "
                "discover the log again."
            )
    return np.asarray(row / row.sum())


def _linked(ways: BoolArray) -> BoolArray:
    """By class, the stations to which some path leads from outside."""
    found = ways[:, -1, :-1]
    while True:
        more = found | (found[:, :, None] & ways[:, :-1, :-1]).any(axis=1)
        if (more == found).all():
            return np.asarray(found)
        found = more
