"""How many cases go each way. Unlike a run, this makes do with a process that has faults."""

from dataclasses import dataclass

import numpy as np

from ogive.core.process.spec import LEAVES, Process
from ogive.project.process.slots import ARRIVES, Slot, chances_in, route_in, ways_of
from ogive.project.state import Project

_MOST_STEPS = 300
_FEW_WAYS, _BUSIEST = 16, 12


@dataclass(frozen=True)
class Way:
    source: str
    target: str
    chance: float
    """For a case that is at the source, over all classes."""
    flow: float
    """Moves for each case that arrives."""


@dataclass(frozen=True)
class Flows:
    ways: list[Way]
    """The busiest first."""
    steps: dict[str, float]
    """By station that is reached, how many visits come before one there, on average."""

    @classmethod
    def of(cls, project: Project, process: Process) -> "Flows":
        names = [ARRIVES, *dict.fromkeys(each.name for each in process.stations), LEAVES]
        places = {name: place for place, name in enumerate(names)}
        flows, usual = np.zeros((2, len(names), len(names)))
        visits, steps = np.zeros((2, len(names)))
        for kind, share in (chances_in(project, process.class_mix) or {"": 1.0}).items():
            chances = np.zeros_like(flows)
            for place, source in enumerate(names[:-1]):
                route = route_in(process, Slot("route", source, kind))
                for target, chance in ways_of(project, route).items():
                    if target in places:
                        chances[place, places[target]] = chance
            here, seen = share * np.eye(len(names))[0], np.zeros(len(names))
            for step in range(_MOST_STEPS):
                seen += here
                steps += step * here
                here = here @ chances
            visits += seen
            flows += seen[:, None] * chances
            usual += share * chances
        reached = visits > 0
        usual[reached] = flows[reached] / visits[reached, None]
        ways = [
            Way(names[i], names[j], float(usual[i, j]), float(flows[i, j]))
            for i, j in np.argwhere(usual).tolist()
        ]
        return cls(
            sorted(ways, key=lambda way: -way.flow),
            {names[i]: float(steps[i] / visits[i]) for i in np.flatnonzero(reached).tolist()},
        )

    def main_ways(self) -> list[Way]:
        """All of a few. Of many, the busiest, with the main way into and out of each station."""
        between = [way for way in self.ways if way.source != way.target]
        if len(between) <= _FEW_WAYS:
            return self.ways
        into = {way.target: way for way in reversed(between)}
        out_of = {way.source: way for way in reversed(between)}
        kept = {*into.values(), *out_of.values(), *between[: max(_BUSIEST, len(out_of))]}
        return [way for way in self.ways if way in kept or way.source == way.target]
