"""The compiled loops of a run: each case's way through the stations, and who is served when.

Ways and times are drawn before anyone is served, so staffings are compared on the same cases.
"""

import math
from typing import Any

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.kernels import kernel

MOST_VISITS_A_CASE = 1000
"""It then leaves. A posterior can draw a loop whose way out is all but shut."""
_MOST_HOURS = 5_000_000
"""Of waiting for a change of shift, in one run."""


def walk(
    cumulative: FloatArray, classes: IntArray, most: int, rng: np.random.Generator
) -> tuple[IntArray, IntArray]:
    """Each visit's station, case after case, and each case's number of visits.

    `cumulative` has the running totals of `Routing.chances`. It stops short after `most` visits.
    """
    lengths, parts = np.zeros(len(classes), np.int64), [np.zeros(0, np.int64)]
    case, here, total = 0, cumulative.shape[1] - 1, 0
    while case < len(classes) and total < most:
        levels = rng.random(min(4 * len(classes) + 16 + total, most))
        stations = np.empty(len(levels), np.int64)
        case, here, count = _walk(cumulative, classes, levels, case, here, stations, lengths)
        parts.append(stations[:count])
        total += count
    return np.concatenate(parts), lengths


@kernel
def _walk(
    cumulative: FloatArray,
    classes: IntArray,
    levels: FloatArray,
    case: int,
    here: int,
    stations: IntArray,
    lengths: IntArray,
) -> tuple[int, int, int]:
    """A step for each level. Gives the case and the place that it got to, and the visits made."""
    outside, count = cumulative.shape[1] - 1, 0
    for level in levels:
        there = 0
        while there < outside and cumulative[classes[case], here, there] <= level:
            there += 1
        here = there if lengths[case] < MOST_VISITS_A_CASE else outside
        if here < outside:
            stations[count] = here
            count += 1
            lengths[case] += 1
        else:
            case += 1
            if case == len(classes):
                break
    return case, here, count


@kernel
def _push(ends: FloatArray, visits: IntArray, size: int, end: float, visit: int) -> None:
    place = size
    while place > 0 and ends[(place - 1) // 2] > end:
        parent = (place - 1) // 2
        ends[place], visits[place] = ends[parent], visits[parent]
        place = parent
    ends[place], visits[place] = end, visit


@kernel
def _pop(ends: FloatArray, visits: IntArray, size: int) -> None:
    """`size` is the heap's without its first."""
    end, visit, place = ends[size], visits[size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and ends[child + 1] < ends[child]:
            child += 1
        if ends[child] >= end:
            break
        ends[place], visits[place] = ends[child], visits[child]
        place = child
    ends[place], visits[place] = end, visit


@kernel
def _join(lines: IntArray, behind: IntArray, team: int, rank: int, visit: int) -> None:
    """`lines` has the first and the last in each team's line of each rank."""
    if lines[team, rank, 0] < 0:
        lines[team, rank, 0] = visit
    else:
        behind[lines[team, rank, 1]] = visit
    lines[team, rank, 1] = visit


@kernel
def _take(lines: IntArray, behind: IntArray, team: int) -> int:
    rank = 0
    while lines[team, rank, 0] < 0:
        rank += 1
    visit: int = lines[team, rank, 0]
    lines[team, rank, 0] = behind[visit]
    return visit


def serve(
    arrivals: FloatArray,
    firsts: IntArray,
    plan: IntArray,
    times: FloatArray,
    patience: FloatArray,
    staff: IntArray,
    hour: float,
) -> tuple[FloatArray, FloatArray, bool]:
    """When each visit joined its line and began, NaN if it never did; and whether the run ended.

    `firsts` are the cases' first visits. `plan` has a row of each visit's team (−1 for none), one
    of its rank, and one of whether its case goes on. `staff` is by team and hour of the week, and
    `hour` is infinite if that never changes. A service is finished though its server's shift ends.
    """
    # The arrays are made here, since numba takes seconds to compile each way of making one.
    joined, began = np.full(len(times), np.nan), np.full(len(times), np.nan)
    heap = np.empty(len(arrivals) + 1), np.empty(len(arrivals) + 1, np.int64)
    lines = np.full((len(staff), plan[1].max() + 1, 2), -1), np.full(len(times), -1)
    tallies = np.zeros(len(staff), np.int64), np.zeros(len(staff), np.int64)
    given = arrivals, firsts, plan[0], plan[1], plan[2], times, patience, staff
    return joined, began, _serve(given, float(hour), (joined, began), heap, lines, tallies)


@kernel
def _serve(
    given: tuple[Any, ...],
    hour: float,
    found: tuple[FloatArray, FloatArray],
    heap: tuple[FloatArray, IntArray],
    linked: tuple[IntArray, IntArray],
    tallies: tuple[IntArray, IntArray],
) -> bool:
    arrivals, firsts, teams, ranks, goes_on, times, patience, staff = given
    (joined, began), (ends, ending), (lines, behind), (busy, waiting) = found, heap, linked, tallies
    case, size, in_line, hours = 0, 0, 0, 0
    slot = math.floor(arrivals[0] / hour)
    while case < len(arrivals) or size or in_line:
        arrival = arrivals[case] if case < len(arrivals) else np.inf
        now = min(ends[0], arrival) if size else arrival
        visit = freed = joins = -1
        is_new_hour = in_line > 0 and hour < np.inf and (slot + 1) * hour <= now
        if is_new_hour:
            slot, hours, now = slot + 1, hours + 1, (slot + 1) * hour
        elif size and ends[0] <= arrival:
            done, size = ending[0], size - 1
            _pop(ends, ending, size)
            freed, visit = teams[done], done + 1 if goes_on[done] else -1
        else:
            visit, case = firsts[case], case + 1
        if hours > _MOST_HOURS or not abs(now / hour) < 1e15:
            return False
        slot = max(slot, math.floor(now / hour))
        if freed >= 0:
            busy[freed] -= 1
        if visit >= 0:
            joined[visit], joins = now, teams[visit]
            if joins < 0:
                began[visit] = now
                _push(ends, ending, size, now + times[visit], visit)
                size += 1
            else:
                _join(lines, behind, joins, ranks[visit], visit)
                waiting[joins], in_line = waiting[joins] + 1, in_line + 1
        for turn in range(len(staff) if is_new_hour else 2):
            team = turn if is_new_hour else (freed, joins)[turn]
            while team >= 0 and waiting[team] and busy[team] < staff[team, slot % staff.shape[1]]:
                first = _take(lines, behind, team)
                waiting[team], in_line = waiting[team] - 1, in_line - 1
                if now - joined[first] <= patience[first]:  # or it has long since left
                    began[first] = now
                    _push(ends, ending, size, now + times[first], first)
                    busy[team], size = busy[team] + 1, size + 1
    return True


def warm_up() -> None:
    """Compile both loops, on one case at one station."""
    first, one = np.zeros(1, np.int64), np.ones(1)
    walk(np.array([[[0.0, 1.0], [1.0, 1.0]]]), first, 10, np.random.default_rng(0))
    serve(one, first, np.zeros((3, 1), np.int64), one, one, np.ones((1, 1), np.int64), math.inf)
