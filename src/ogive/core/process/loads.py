"""How much of its servers' time a process asks for, which follows without a run."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.posterior.rates import Flow
from ogive.core.process.routing import Curves, Routing
from ogive.core.process.running import staffing
from ogive.core.process.spec import Process
from ogive.core.process.timing import Timing


@dataclass(frozen=True)
class Loads:
    """Work over servers' time, had nobody given up. A pure delay has none."""

    stations: Mapping[str, float]
    teams: Mapping[str, float]
    """A team without hours of its own is there while the doors are open."""
    overloaded: tuple[str, ...]
    """The teams whose work piles up without end, even if they stay on after closing."""


def loads_of(
    process: Process,
    timing: Timing,
    curves: Curves,
    flow: Flow | None,
    decisions: Mapping[str, float],
    draw: int = -1,
) -> Loads:
    """`flow` is the arrival process, if it has one, and `draw` is its draw."""
    rate, open_share = _rate(process, timing, curves, flow, draw)
    names = [station.name for station in process.stations]
    work = dict(zip(names, rate * work_a_case(process, timing, curves), strict=True))
    stations: dict[str, float] = {}
    teams, overloaded = {}, []
    for team, counts in zip(process.teams_at_work, staffing(process, decisions), strict=True):
        own = [station for station in process.stations if station.team == team.name]
        present = float(np.mean(counts))
        usual = present * open_share if len(counts) == 1 else present
        stations |= {station.name: float(work[station.name]) / usual for station in own}
        teams[team.name] = sum(stations[station.name] for station in own)
        if sum(work[station.name] for station in own if not station.patience) >= present:
            overloaded.append(team.name)
    return Loads(stations, teams, tuple(overloaded))


def work_a_case(process: Process, timing: Timing, curves: Curves) -> FloatArray:
    """By station, the time that an average case spends being served there."""
    routing, means = Routing.of(process, curves), {"": 0.0}
    work = np.zeros(len(process.stations))
    for index, place in np.argwhere(routing.reached).tolist():
        source = process.stations[place].time_of(routing.classes[index])
        if source not in means:
            means[source] = max(curves[source].moments().mean, 0) * timing.scale(source)
        work[place] += routing.mix[index] * routing.visits[index, place] * means[source]
    return work


def _rate(
    process: Process, timing: Timing, curves: Curves, flow: Flow | None, draw: int
) -> tuple[float, float]:
    """Cases in a unit of time, around the clock; and the share of it for which doors are open."""
    batch = curves[process.batch_size].moments().mean if process.batch_size else 1.0
    scale = timing.scale(process.arrivals)
    if flow is None:
        return batch / max(curves[process.arrivals].moments().mean * scale, 1e-100), 1.0
    start, end = flow.clock.span
    length, arrivals = 24.0 * timing.cycle_days or end - start, flow.member(draw)
    expected = float(arrivals.mean_value(arrivals.horizon))
    return batch * expected / (length * scale), flow.clock.horizon / length
