"""What happened in a log, in the process's unit, and how busy its servers were."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray, floats
from ogive.core.process.spec import HOURS_IN_WEEK

_MOST_HOURS = 500_000


@dataclass(frozen=True, eq=False)
class Logged:
    """Unknown times are NaN, and unknown codes −1. Dated times count from a Monday's midnight."""

    names: tuple[str, ...]
    kinds: tuple[str, ...]
    hour: float
    """0 if the times tell no time of day."""
    stations: IntArray
    classes: IntArray
    people: IntArray
    starts: FloatArray
    ends: FloatArray
    waits: FloatArray
    """These six are by visit, and the next three by case."""
    arrivals: FloatArray
    case_classes: IntArray
    times_in_system: FloatArray
    knows_first_waits: bool
    overlaps: int
    """Visits begun before their case's previous one had ended."""

    def at(self, names: list[str]) -> BoolArray:
        """The visits to these stations."""
        return np.isin(self.stations, [self.names.index(n) for n in names if n in self.names])

    def work_at(self, names: list[str]) -> "Work":
        own = self.at(names) & (self.ends >= self.starts)
        hour = self.hour
        if own.any() and np.ptp(self.ends[own]) > _MOST_HOURS * hour:
            hour = 0.0
        waits = np.nan_to_num(self.waits[own])
        return Work(
            hour, self.starts[own], self.ends[own], waits, self.people[own], self.classes[own]
        )


@dataclass(frozen=True, eq=False)
class Stretches:
    """Of time, in none of which anything changes."""

    hours: IntArray
    """Counted from a Monday's midnight."""
    waiting: FloatArray
    """The time that all cases spent waiting in it."""
    busy: IntArray


@dataclass(frozen=True, eq=False)
class Work:
    """The visits that one team served."""

    hour: float
    starts: FloatArray
    ends: FloatArray
    waits: FloatArray
    people: IntArray
    classes: IntArray

    def hours_of(self, times: FloatArray) -> IntArray:
        if not self.hour:
            return np.zeros(len(times), np.int64)
        return np.floor(times / self.hour + 1e-9).astype(np.int64)

    @cached_property
    def waited(self) -> BoolArray:
        """A moment's handover is no wait."""
        return np.asarray(self.waits > 0.01 * np.mean(self.ends - self.starts))

    @cached_property
    def at_once(self) -> IntArray:
        """How many were being served just after each began."""
        return np.maximum(under_way(self.starts, self.ends, self.starts), 1)

    @cached_property
    def stretches(self) -> Stretches:
        joined = self.starts - self.waits
        marks = [joined, self.starts, self.ends]
        if self.hour:
            first, last = self.hours_of(np.array([self.starts.min(), self.starts.max()]))
            marks.append(self.hour * np.arange(first, last + 1))
        edges = np.unique(np.concatenate(marks))
        middles = (edges[:-1] + edges[1:]) / 2
        waiting = under_way(joined, self.starts, middles) * np.diff(edges)
        busy = under_way(self.starts, self.ends, middles)
        return Stretches(self.hours_of(middles), floats(waiting), busy)

    def idle_share(self, counts: tuple[int, ...]) -> float:
        """Of all waiting, the part during which one of so many servers would have been free."""
        found = self.stretches
        there = np.array(counts)[found.hours % len(counts)] if self.hour else max(counts)
        return _share(found.waiting, found.busy < there)

    def closed_share(self, counts: tuple[int, ...]) -> float:
        """Of all waiting, the part in hours that `counts` staff, though nobody worked in them."""
        if not self.hour:
            return 0.0
        found = self.stretches
        is_worked = np.isin(found.hours, found.hours[found.busy > 0])
        is_staffed = np.array(counts)[found.hours % len(counts)] > 0
        usual = np.bincount(found.hours[is_worked] % HOURS_IN_WEEK, minlength=HOURS_IN_WEEK)
        is_quiet = usual[found.hours % HOURS_IN_WEEK] <= 0.05 * usual.max()
        return _share(found.waiting, is_staffed & is_quiet & ~is_worked)

    @cached_property
    def multitasking(self) -> float:
        """The share of visits that someone began with another still in hand."""
        count = 0
        for own in self.by_person:
            latest = np.maximum.accumulate(self.ends[own])
            count += int(np.count_nonzero(self.starts[own][1:] < latest[:-1]))
        return count / max(len(self.starts), 1)

    @cached_property
    def by_person(self) -> list[IntArray]:
        """Each one's visits, in order."""
        order = np.lexsort((self.ends, self.starts, self.people))
        order = order[self.people[order] >= 0]
        if not len(order):
            return []
        return np.split(order, np.flatnonzero(np.diff(self.people[order])) + 1)


def under_way(starts: FloatArray, ends: FloatArray, moments: FloatArray) -> IntArray:
    begun = np.searchsorted(np.sort(starts), moments, "right")
    return np.asarray(begun - np.searchsorted(np.sort(ends), moments, "right"), np.int64)


def _share(weights: FloatArray, which: BoolArray) -> float:
    return float(weights[which].sum() / weights.sum()) if weights.any() else 0.0
