"""When a process's cases arrive, which of them count, and for how long its servers are there."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.core.simulation.builtin.base import whole
from ogive.core.simulation.inputs import Inputs

CASES, WARM_UP_CASES = "cases", "warm-up cases"
DAYS, WARM_UP_DAYS = "days", "warm-up days"
MOST_CASES = 2_000_000
_MOST_DAYS = 3660


@dataclass(frozen=True)
class Timing:
    """In the process's unit."""

    scales: Mapping[str, float] = field(default_factory=dict)
    """One unit of each source that has another."""
    hour: float = 0.0
    """0 if the process's unit is no known unit of time."""
    cycle_days: int = 0
    """After which the arrival process repeats. If 0, a run is its one horizon."""
    days: int = 7
    warm_up_days: int = 1
    """These two are the usual length of a run, if the arrivals repeat."""

    def scale(self, source: str) -> float:
        return self.scales.get(source, 1.0)


@dataclass(frozen=True, eq=False)
class Schedule:
    """Cases that arrive outside `start` to `end` only crowd those that count."""

    times: FloatArray
    start: float
    end: float
    open_share: float = 1.0
    """Of that time, the part for which the doors are open."""


def gaps_needed(decisions: Mapping[str, float]) -> int:
    warm_up = whole(decisions, WARM_UP_CASES, 0, MOST_CASES // 4)
    return whole(decisions, CASES, 1, MOST_CASES // 2) + 2 * warm_up


def from_gaps(gaps: FloatArray, decisions: Mapping[str, float]) -> Schedule:
    """As many follow the cases that count as warm up, since later cases can overtake."""
    with np.errstate(over="ignore"):
        times = np.cumsum(gaps)
    warm_up = round(decisions[WARM_UP_CASES])
    start = float(times[warm_up - 1]) if warm_up else 0.0
    return Schedule(times, start, float(times[len(times) - warm_up - 1]))


def from_flow(inputs: Inputs, name: str, timing: Timing) -> Schedule:
    """Time 0 is the start of a cycle, and the warm-up comes before it."""
    flow, scale = inputs.world.posterior.flows[name], timing.scale(name)
    expected = float(flow.process.mean_value(flow.process.horizon))
    if not timing.cycle_days:
        _require_few(expected)
        start, end = flow.clock.span
        share = flow.clock.horizon / (end - start)
        return Schedule(scale * np.sort(inputs.arrivals(name)), scale * start, scale * end, share)
    days = whole(inputs.decisions, DAYS, 1, _MOST_DAYS)
    warm_up, length = whole(inputs.decisions, WARM_UP_DAYS, 0, _MOST_DAYS), timing.cycle_days
    # A night's opening hours run on into the next cycle.
    overhang = max(flow.clock.span[1] - 24 * length, 0) / 24
    cycles = range(math.floor(-(warm_up + overhang) / length), math.ceil((days + warm_up) / length))
    _require_few(expected * len(cycles))
    hours = np.concatenate([24.0 * length * cycle + inputs.arrivals(name) for cycle in cycles])
    hours = np.sort(hours[(hours >= -24 * warm_up) & (hours < 24 * (days + warm_up))])
    return Schedule(scale * hours, 0.0, scale * 24 * days, flow.clock.horizon / (24 * length))


def staffed_time(counts: tuple[int, ...], schedule: Schedule, hour: float) -> float:
    """The servers' time. Those without hours of their own keep the doors'."""
    if len(counts) == 1:
        return counts[0] * (schedule.end - schedule.start) * schedule.open_share
    totals = np.append(0, np.cumsum(counts))
    rounds, rest = np.divmod(np.array([schedule.start, schedule.end]) / hour, len(counts))
    before, after = rounds * totals[-1] + np.interp(rest, np.arange(len(totals)), totals)
    return float(hour * (after - before))


def _require_few(cases: float) -> None:
    if cases > MOST_CASES:
        raise OgiveError(
            f"A run would have about {cases:,.0f} arrivals, and may have {MOST_CASES:,}. "
            "Make it shorter."
        )
