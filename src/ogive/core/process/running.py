"""One run of a process, from a world's inputs to a record of every visit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.process import events
from ogive.core.process.routing import Routing, urgency
from ogive.core.process.spec import HOURS_IN_WEEK, MOST_SERVERS, Process
from ogive.core.process.timing import (
    MOST_CASES,
    Schedule,
    Timing,
    from_flow,
    from_gaps,
    gaps_needed,
)
from ogive.core.simulation.builtin.base import whole
from ogive.core.simulation.inputs import Inputs

MOST_VISITS = 10_000_000
_LONGEST = 1e50


@dataclass(frozen=True, eq=False)
class History:
    """`arrivals` and `classes` are by case, and the other arrays by visit, case after case."""

    schedule: Schedule
    arrivals: FloatArray
    classes: IntArray
    cases: IntArray
    stations: IntArray
    joined: FloatArray
    waits: FloatArray
    times: FloatArray
    """0 where the case gave up."""
    gave_up: BoolArray

    @cached_property
    def counts(self) -> BoolArray:
        """By case, whether it arrived after the warm-up and before the end."""
        start, end = self.schedule.start, self.schedule.end
        is_late_enough = self.arrivals > start if start else self.arrivals >= start
        return is_late_enough & (self.arrivals <= end)

    @cached_property
    def times_in_system(self) -> FloatArray:
        totals = np.bincount(self.cases, self.waits + self.times, len(self.arrivals))
        return totals.astype(np.float64)


def staffing(process: Process, decisions: Mapping[str, float]) -> list[tuple[int, ...]]:
    """For each team at work."""
    return [
        team.staffed(whole(decisions, team.decision, 1, MOST_SERVERS))
        for team in process.teams_at_work
    ]


def history_of(
    process: Process, timing: Timing, inputs: Inputs, rng: np.random.Generator
) -> History:
    routing, draws = Routing.of(process, inputs.distributions), _Draws(inputs, timing, rng)
    schedule, arrivals, classes = _cases(process, timing, inputs, draws)
    stations, lengths = events.walk(routing.chances.cumsum(axis=2), classes, MOST_VISITS, rng)
    if len(stations) >= MOST_VISITS:
        raise OgiveError(f"A run would have over {MOST_VISITS:,} visits. Make it shorter.")
    cases = np.repeat(np.arange(len(arrivals)), lengths)
    cells = classes[cases] * len(process.stations) + stations
    pairs = [(kind, station) for kind in routing.classes for station in process.stations]
    times = draws.by_visit([station.time_of(kind) for kind, station in pairs], cells, cases)
    patience = draws.by_visit([s.team and s.patience for s in process.stations], stations, cases)
    joined = began = np.zeros(0)
    if len(stations):
        plan, firsts = _plan(process, routing, cells, lengths)
        staff, hour = _roster(staffing(process, inputs.decisions), timing.hour)
        joined, began, has_ended = events.serve(
            arrivals[lengths > 0], firsts, plan, times, patience, staff, hour
        )
        if not has_ended:
            raise OgiveError("Cases were still waiting after centuries. Some times are too long.")
    gave_up, made = np.isnan(began), ~np.isnan(joined)
    waits, times = np.where(gave_up, patience, began - joined), np.where(gave_up, 0.0, times)
    by_visit = cases[made], stations[made], joined[made], waits[made], times[made], gave_up[made]
    return History(schedule, arrivals, classes, *by_visit)


class _Draws:
    """Correlated inputs share a row for each case, which serves its first use of each."""

    def __init__(self, inputs: Inputs, timing: Timing, rng: np.random.Generator) -> None:
        self._inputs, self._timing, self._rng = inputs, timing, rng
        posterior = inputs.world.posterior
        self._series = set(posterior.series)
        self._tied = {name for group in posterior.groups for name in group.names}
        self._rows: dict[str, FloatArray] = {}

    def make_rows(self, cases: int) -> None:
        if self._tied:
            self._rows = self._inputs.sample(cases)

    def values(self, name: str, size: int, cases: IntArray | None = None) -> FloatArray:
        """`cases` ascend, and say whose each value is."""
        if name in self._series:
            found = self._inputs.sample(size)[name]
        elif size:
            levels = np.maximum(self._rng.random(size), 2.0**-54)
            with np.errstate(all="ignore"):
                found = self._inputs.distributions[name].inner_quantiles(levels)
        else:
            return np.zeros(0)
        if name in self._tied and cases is not None:
            is_first = np.diff(cases, prepend=-1) > 0
            found = np.where(is_first, self._rows[name][cases], found)
        if size and not found.max() < _LONGEST:
            raise OgiveError(f"“{name}” came out as {found.max():.3g}, too large to add up.")
        return np.maximum(found, 0.0) * self._timing.scale(name)

    def by_visit(self, sources: list[str], cells: IntArray, cases: IntArray) -> FloatArray:
        """`cells` index `sources`. A visit without a source gets infinity."""
        found = np.full(len(cells), np.inf)
        if not any(sources):
            return found
        names = list(dict.fromkeys(sources))
        codes = np.array([names.index(source) for source in sources], np.int16)[cells]
        order = np.argsort(codes, kind="stable")
        stops = np.cumsum(np.bincount(codes, minlength=len(names))).tolist()
        for name, start, stop in zip(names, [0, *stops], stops, strict=False):
            if name and stop > start:
                own = order[start:stop]
                found[own] = self.values(name, len(own), cases[own] if self._rows else None)
        return found


def _cases(
    process: Process, timing: Timing, inputs: Inputs, draws: _Draws
) -> tuple[Schedule, FloatArray, IntArray]:
    """With each case's time of arrival and its class."""
    schedule = None
    if process.arrivals not in inputs.distributions:
        schedule = from_flow(inputs, process.arrivals, timing)
    count = len(schedule.times) if schedule else gaps_needed(inputs.decisions)
    sizes = np.ones(count, np.int64)
    if process.batch_size:
        drawn = np.rint(draws.values(process.batch_size, count))
        if drawn.sum() > MOST_CASES:
            raise OgiveError(f"With its batches, a run would have over {MOST_CASES:,} cases.")
        sizes = drawn.astype(np.int64)
    total = int(sizes.sum())
    draws.make_rows(total + 1)
    if schedule is None:
        gaps = draws.values(process.arrivals, count, np.cumsum(sizes) - sizes)
        schedule = from_gaps(gaps, inputs.decisions)
    classes = np.zeros(total, np.int64)
    if process.class_mix:
        classes = draws.values(process.class_mix, total, np.arange(total)).astype(np.int64) - 1
    return schedule, np.repeat(schedule.times, sizes), classes


def _plan(
    process: Process, routing: Routing, cells: IntArray, lengths: IntArray
) -> tuple[IntArray, IntArray]:
    """As `events.serve` takes it, with the first visit of each case that makes any."""
    teams = {team.name: (place, team) for place, team in enumerate(process.teams_at_work)}
    order, by_cell = urgency(process, routing.classes), []
    for kind in routing.classes:
        for station in process.stations:
            place, team = teams.get(station.team, (-1, None))
            by_cell.append((place, order.index(kind) if team and team.by_priority else 0, 1))
    plan = np.array(by_cell, np.int64).T.take(cells, axis=1)
    stops = np.cumsum(lengths[lengths > 0])
    plan[2, stops - 1] = 0
    return np.ascontiguousarray(plan), np.append(0, stops[:-1])


def _roster(counts: list[tuple[int, ...]], hour: float) -> tuple[IntArray, float]:
    if all(len(each) == 1 for each in counts):
        return np.array(counts, np.int64).reshape(-1, 1), np.inf
    return np.array([each * (HOURS_IN_WEEK // len(each)) for each in counts], np.int64), hour
