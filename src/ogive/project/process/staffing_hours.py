"""A team's numbers as its log shows them: one, or one for each hour of the day or of the week."""

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.process.logged import Work, under_way
from ogive.core.process.spec import HOURS_IN_WEEK

_UNKNOWN = -1
_FEWEST_STARTS, _FEWEST_DAYS, _AGREEING = 3, 2, 0.7
_LONGEST_BREAK, _STAYING_ON = 4, 4
"""In hours."""
_FEWEST_VISITS = 200
"""With fewer, shifts cannot be told from chance."""
_SHORTEST_CLOSING = 4
_WEEK = (0, 1, 2, 3, 4, 5, 6)
_KINDS_OF_DAY = ((0, 1, 2, 3, 4), (5,), (6,))


def of_a_queue(work: Work) -> tuple[int, ...]:
    """In a true queue, every server is at work just after a case that waited has begun."""
    if np.count_nonzero(work.waited) < _FEWEST_STARTS:
        return ()
    usual = int(np.bincount(work.at_once[work.waited]).argmax())
    if not work.hour or len(work.starts) < _FEWEST_VISITS:
        return (usual,)
    week = np.array([_seen(work, (day,)) for day in _WEEK])
    daily = _seen(work, _WEEK)
    if np.isin(week, (_UNKNOWN, usual)).all() and np.isin(daily, (_UNKNOWN, usual)).all():
        return (usual,)
    if _agree(week, daily):
        return tuple(_filled(work, daily).tolist())
    for days in _KINDS_OF_DAY:
        pooled = _seen(work, days)
        for day in days:
            if _agree(week[day], pooled):
                week[day] = pooled
    return tuple(_filled(work, week.ravel()).tolist())


def on_duty(work: Work) -> tuple[int, ...]:
    """People are on duty from their first task until a long break. Empty if that cannot be told."""
    if not work.hour or len(work.starts) < _FEWEST_VISITS:
        return ()
    hours = np.arange(work.hours_of(work.starts).min(), work.hours_of(work.ends).max() + 1)
    present = under_way(*_spells(work), (hours + 0.5) * work.hour)
    if len(hours) < HOURS_IN_WEEK:
        return (int(present.max()),)
    week = np.zeros((7, 24), np.int64)
    for days in _KINDS_OF_DAY:
        own = _falls_on(hours, days)
        week[list(days)] = [round(present[own & (hours % 24 == hour)].mean()) for hour in range(24)]
    is_closed = _long_spells(~_is_worked(work).ravel()).reshape(7, 24)
    week = np.where(is_closed, 0, np.maximum(week, 1))
    if 2 * week.min() >= week.max():
        return (int(week.max()),)
    return _shortest(week)


def with_closed_hours(work: Work, count: int) -> tuple[int, ...]:
    """None in the hours through which cases wait while work hardly ever starts."""
    if not work.hour or len(work.starts) < _FEWEST_VISITS:
        return (count,)
    found = work.stretches
    waited = np.unique(found.hours[found.waiting > 0]) % HOURS_IN_WEEK
    is_waited = np.bincount(waited, minlength=HOURS_IN_WEEK) >= _FEWEST_DAYS
    is_closed = _long_spells(is_waited & ~_is_worked(work).ravel())
    if not is_closed.any():
        return (count,)
    return _shortest(np.where(is_closed, 0, count).reshape(7, 24))


def is_plain(counts: tuple[int, ...]) -> bool:
    """Real shifts open once or twice a day. A ragged pattern is only that of the demand."""
    is_open = np.array(counts) > 0
    return 24 * int(np.count_nonzero(is_open & ~np.roll(is_open, 1))) <= 2 * len(counts)


def _long_spells(hours: BoolArray) -> BoolArray:
    shifts = range(_SHORTEST_CLOSING)
    begins = np.logical_and.reduce([np.roll(hours, -shift) for shift in shifts])
    return np.asarray(np.logical_or.reduce([np.roll(begins, shift) for shift in shifts]))


def _seen(work: Work, days: tuple[int, ...]) -> IntArray:
    """For each hour of these days, the number that the log plainly shows."""
    hours = work.hours_of(work.starts)
    own, found = _falls_on(hours, days), np.full(24, _UNKNOWN)
    is_closed = _days_waited_through(work, days) >= _FEWEST_DAYS
    for hour in range(24):
        here = own & (hours % 24 == hour)
        tally = np.bincount(work.at_once[here & work.waited], minlength=1)
        if tally.max() >= max(_FEWEST_STARTS, _AGREEING * tally.sum()):
            found[hour] = tally.argmax()
        elif is_closed[hour] and not here.any():
            found[hour] = 0
    return found


def _agree(days: IntArray, pooled: IntArray) -> bool:
    return bool(((days == _UNKNOWN) | (days == pooled)).all())


def _days_waited_through(work: Work, days: tuple[int, ...]) -> IntArray:
    """For each hour of the day, how often a case waited in it while nobody was at work."""
    found = work.stretches
    is_unserved = (found.waiting > 1e-3 * work.hour) & (found.busy == 0)
    hours = np.unique(found.hours[is_unserved & _falls_on(found.hours, days)])
    return np.bincount(hours % 24, minlength=24)


def _filled(work: Work, seen: IntArray) -> IntArray:
    """An hour without a queue is like the nearest that had one, unless it is long after work."""
    length, known = len(seen), np.flatnonzero(seen != _UNKNOWN)
    most = np.zeros(length, np.int64)
    np.maximum.at(most, work.hours_of(work.starts) % length, work.at_once)
    found = seen.copy()
    staffed = known[seen[known] > 0]
    for hour in np.flatnonzero(seen == _UNKNOWN):
        found[hour] = most[hour]
        before = (hour - np.arange(_STAYING_ON + 1)) % length
        if len(staffed) and most[before].any() and (most[hour] or seen[before].all()):
            distances = np.minimum((hour - staffed) % length, (staffed - hour) % length + 0.5)
            found[hour] = max(most[hour], seen[staffed[distances.argmin()]])
    return found


def _is_worked(work: Work) -> BoolArray:
    """By day and hour, whether work starts then more than very rarely."""
    starts = np.bincount(work.hours_of(work.starts) % HOURS_IN_WEEK, minlength=HOURS_IN_WEEK)
    week = starts.reshape(7, 24).astype(np.float64)
    week[:5] = week[:5].mean(axis=0)
    return np.asarray(week > 0.05 * week.max())


def _spells(work: Work) -> tuple[FloatArray, FloatArray]:
    begins, finishes = [], []
    for own in work.by_person:
        starts, ends = work.starts[own], np.maximum.accumulate(work.ends[own])
        is_break = starts[1:] - ends[:-1] > _LONGEST_BREAK * work.hour
        begins.append(starts[np.append(True, is_break)])
        finishes.append(ends[np.append(is_break, True)])
    return np.concatenate(begins), np.concatenate(finishes)


def _falls_on(hours: IntArray, days: tuple[int, ...]) -> BoolArray:
    return np.isin(hours // 24 % 7, days)


def _shortest(week: IntArray) -> tuple[int, ...]:
    is_daily = (week == week[0]).all()
    return tuple((week[0] if is_daily else week.ravel()).tolist())
