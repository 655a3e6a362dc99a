"""Who serves each activity of a log, how many of them there are, and whom they take first."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from ogive.core.arrays import BoolArray, IntArray
from ogive.core.caches import remembered
from ogive.core.process.logged import Logged, Work
from ogive.core.process.spec import MOST_SERVERS
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.table import Table
from ogive.project.edits import unused
from ogive.project.process.logged import logged_of
from ogive.project.process.staffing_hours import is_plain, of_a_queue, on_duty, with_closed_hours

_MOST_MULTITASKING = 0.15
"""With more, a person is more than one server, so visits are counted and not people."""
_RARELY = 0.002
_MOST_IDLE = 0.25
_MOST_LOAD, _THIN_ENDS = 0.85, 0.1
"""The log's work did get done, so numbers that could hardly have done it are too few."""
_FEWEST_OVERTAKINGS, _ONE_SIDED = 10, 8


@dataclass(frozen=True)
class Staffing:
    name: str
    activities: tuple[str, ...]
    counts: tuple[int, ...]
    evidence: str
    """One of "queue", "duty" and "most"."""
    overtakings: tuple[tuple[str, str], ...]
    """Each class that goes before another, with that other."""


@dataclass(frozen=True)
class Staff:
    teams: tuple[Staffing, ...]
    delays: tuple[str, ...]
    priority: tuple[str, ...]
    """The most urgent first. Empty if no class overtakes."""
    knows_first_waits: bool


@remembered(2)
def staff_of(visits: Table, unit: str, activities: tuple[str, ...]) -> Staff:
    log, teams, delays = logged_of(visits, unit), list[Staffing](), list[str]()
    for group in _sharing_people(log, activities):
        work = log.work_at(group)
        if not len(work.starts) or _nobody_waits(log, group, work):
            delays += group
            continue
        counts, evidence = _counts(work)
        counts = tuple(min(count, MOST_SERVERS) for count in counts)
        name = unused(_team_name(log, group), [team.name for team in teams])
        teams.append(Staffing(name, tuple(group), counts, evidence, _overtakings(work, log.kinds)))
    return Staff(tuple(teams), tuple(delays), _priority(teams, log.kinds), log.knows_first_waits)


def _team_name(log: Logged, group: list[str]) -> str:
    first, *others = sorted(group, key=lambda name: -np.count_nonzero(log.at([name])))
    if len(others) == 1:
        return f"{shortened(first, 30)} and {shortened(others[0], 30)}"
    return f"{shortened(first, 30)} and {len(others)} more" if others else first


def _priority(teams: list[Staffing], kinds: tuple[str, ...]) -> tuple[str, ...]:
    pairs = {pair for team in teams for pair in team.overtakings}

    def losses_less_wins(kind: str) -> int:
        return sum((kind == behind) - (kind == ahead) for ahead, behind in pairs)

    return tuple(sorted(kinds, key=losses_less_wins)) if pairs else ()


def _sharing_people(log: Logged, activities: tuple[str, ...]) -> list[list[str]]:
    """An activity joins another whose regulars do most of it, so a stand-in joins no teams."""
    done = np.zeros((len(activities), log.people.max(initial=0) + 1))
    for row, name in enumerate(activities):
        people = log.people[log.at([name])]
        done[row] = np.bincount(people[people >= 0], minlength=done.shape[1])
    totals = np.maximum(done.sum(axis=1, keepdims=True), 1)
    typical = (done**2).sum(axis=1, keepdims=True) / totals
    is_regular = (done >= 0.2 * typical) & (done > 0)
    # Each joins one larger activity, or an odd job would tie all its doers' teams together.
    rank = np.argsort(np.argsort(-totals[:, 0], kind="stable"))
    shared = np.where(rank[:, None] > rank, (done / totals) @ is_regular.T, 0.0)
    joins = (shared >= 0.5) & (np.arange(len(rank)) == shared.argmax(axis=1)[:, None])
    labels = connected_components(joins, directed=False)[1].tolist()
    groups: dict[int, list[str]] = {}
    for label, name in zip(labels, activities, strict=True):
        groups.setdefault(label, []).append(name)
    return list(groups.values())


def _nobody_waits(log: Logged, group: list[str], work: Work) -> bool:
    waits = log.waits[log.at(group)]
    known = np.count_nonzero(~np.isnan(waits))
    return bool(known and np.count_nonzero(work.waited) <= _RARELY * known)


def _counts(work: Work) -> tuple[tuple[int, ...], str]:
    queue = of_a_queue(work)
    is_a_queue = queue and is_plain(queue) and work.idle_share(queue) <= _MOST_IDLE
    if is_a_queue and _load(work, queue, 0.0) <= 1:
        return queue, "queue"
    if work.by_person and work.multitasking < _MOST_MULTITASKING:
        duty = on_duty(work)
        if duty and _load(work, duty, _THIN_ENDS) <= _MOST_LOAD:
            return duty, "duty"
    most = int(work.at_once.max())
    hours = with_closed_hours(work, most)
    return hours if _load(work, hours, _THIN_ENDS) <= _MOST_LOAD else (most,), "most"


def _load(work: Work, counts: tuple[int, ...], trimmed: float) -> float:
    """Without this share of the visits at each end of the log, where it is often thin."""
    first, last = np.quantile(work.starts, trimmed), np.quantile(work.ends, 1 - trimmed)
    done = (np.clip(work.ends, first, last) - np.clip(work.starts, first, last)).sum()
    room = np.mean(counts) * (last - first)
    return float(done / room) if room > 0 else np.inf


def _overtakings(work: Work, kinds: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    """Chance overtakes both ways, so only a one-sided count tells of priority."""
    if len(kinds) < 2:
        return ()
    count = len(kinds)
    passes = np.array([_passes(work, work.classes == code, count) for code in range(count)]).T
    sizes = np.bincount(work.classes[work.classes >= 0], minlength=count)
    rates = passes / np.maximum(sizes, 1)[:, None]
    is_ahead = (passes >= _FEWEST_OVERTAKINGS) & (passes > _ONE_SIDED * passes.T)
    is_ahead &= rates > _ONE_SIDED * rates.T
    return tuple((kinds[ahead], kinds[behind]) for ahead, behind in np.argwhere(is_ahead))


def _passes(work: Work, passed: BoolArray, count: int) -> IntArray:
    """By class, the visits that began while one of `passed`, which had come earlier, waited on."""
    joined = (work.starts - work.waits).round(6)
    order = np.flatnonzero(passed)[np.argsort(joined[passed])]
    latest = np.append(-np.inf, np.maximum.accumulate(work.starts[order]))
    has_passed = latest[np.searchsorted(joined[order], joined)] > work.starts
    return np.bincount(work.classes[has_passed & (work.classes >= 0)], minlength=count)
