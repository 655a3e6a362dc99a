"""From a column of times, or of intervals with counts, to realisations on the open clock."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ogive.core.arrays import BoolArray, FloatArray, IntArray, floats
from ogive.core.arrivals.calendar import Calendar, Cycle
from ogive.core.arrivals.clock import Clock
from ogive.core.arrivals.log import Log
from ogive.core.data.rounding import recording_step
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, listed_rows

_THURSDAY = 3
"""The weekday of 1 January 1970, from which timestamps count."""
_TOO_QUIET = 8.0
"""A silence in which this many arrivals were due was not watched: chance gives it 1 time in 3,000.
"""
_MOST_PERIODS = 200_000


@dataclass(frozen=True, eq=False)
class Entries:
    """A log as read. Dated times are in hours from 1970."""

    times: FloatArray
    counts: FloatArray | None
    rows: IntArray
    step: float
    """The recording step of times, or the length of a counted interval."""

    @classmethod
    def of(
        cls, times: FloatArray, counts: FloatArray | None, rows: IntArray, dated: bool
    ) -> "Entries":
        known = ~np.isnan(times) if counts is None else ~np.isnan(times + counts)
        if counts is not None and (negative := known & (counts < 0)).any():
            raise OgiveError(f"A count cannot be negative: see {listed_rows(rows[negative])}.")
        distinct = np.unique(times[known])
        if len(distinct) < 2:
            raise OgiveError("An arrival log needs at least two different times.")
        if counts is None:
            step = recording_step(distinct[:5000] - distinct[0])
        else:
            gaps, tallies = np.unique(np.round(np.diff(distinct), 9), return_counts=True)
            step = float(gaps[np.argmax(tallies)])
        unit = 3600.0 if dated else 1.0
        return cls(
            times[known] / unit, None if counts is None else counts[known], rows[known], step / unit
        )

    @property
    def weights(self) -> FloatArray:
        return np.ones(len(self.times)) if self.counts is None else self.counts


@dataclass(frozen=True, eq=False)
class Split:
    log: Log
    clock: Clock
    notes: tuple[str, ...]


def suggest_calendar(entries: Entries, dated: bool) -> Calendar:
    """A day, or a week if weekdays differ, with the hours and weekdays that have arrivals."""
    first, last = float(entries.times.min()), float(entries.times.max())
    reach = entries.step if entries.counts is not None else 0.0
    if not dated:
        grain = math.pow(10, math.floor(math.log10(last - first)) - 2)
        if 0 <= first < (last - first) / 20:
            start = 0.0
        elif reach:
            start = first
        else:
            start = math.floor(first / grain) * grain
        return Calendar(
            "none", False, start, last + reach if reach else math.floor(last / grain + 1) * grain
        )
    days = np.floor(entries.times / 24 + 1e-9).astype(np.int64)
    totals = floats(np.bincount(days - days.min(), entries.weights))
    if totals.mean() < 3 or entries.step >= 24:  # too sparse to show hours or days
        return Calendar("none")
    weekdays = (np.arange(days.min(), days.max() + 1) + _THURSDAY) % 7
    used = tuple(day for day in range(7) if totals[weekdays == day].any() or len(totals) < 7)
    watched = totals > 0
    cycle: Cycle = (
        "week"
        if len(totals) >= 12 and _weekdays_differ(totals[watched], weekdays[watched])
        else "day"
    )
    return Calendar(cycle, True, *_opening_hours(entries.times - 24 * days, reach), used)


def clock_for(calendar: Calendar, first_day: int = -_THURSDAY, days: int = 7) -> Clock:
    """`first_day` and `days` place a dated log that has no cycle."""
    period = calendar.closes - calendar.opens
    if not period > 0 or (calendar.dated and (period > 24 or not 0 <= calendar.opens < 24)):
        raise OgiveError(
            "Opening must come before closing"
            + (", by at most 24 hours." if calendar.dated else ".")
        )
    if calendar.cycle == "custom" and not calendar.length > 0:
        raise OgiveError("A custom cycle needs a length above 0.")
    _require_moderate(calendar)
    if not calendar.dated:
        return (
            Clock(np.zeros(1), calendar.length)
            if calendar.cycle == "custom"
            else Clock(np.array([calendar.opens]), period)
        )
    if not calendar.weekdays:
        raise OgiveError("At least one weekday must be open.")
    offsets = {
        "day": [0],
        "week": sorted(calendar.weekdays),
        "custom": range(max(1, round(calendar.length))),
    }
    in_log = [day for day in range(days) if (first_day + day + _THURSDAY) % 7 in calendar.weekdays]
    return Clock(
        24.0 * np.array(offsets.get(calendar.cycle, in_log or [0])) + calendar.opens, period
    )


def split_log(entries: Entries, calendar: Calendar) -> Split:
    clock, period, within, inside = _placed(entries, calendar)
    if not inside.any():
        raise OgiveError("No arrival falls within these hours and days.")
    notes = []
    if (outside := ~inside & (entries.weights > 0)).any():
        notes.append(
            f"Left out as outside the hours and days given: {listed_rows(entries.rows[outside])}."
        )
    period, within, per_cycle = period[inside], within[inside], len(clock.starts)
    if period.max() > _MOST_PERIODS:
        raise OgiveError(f"The log would have over {_MOST_PERIODS:,} days or cycles.")
    times = period % per_cycle * clock.period + within
    if entries.counts is not None:
        ends = times + np.minimum(entries.step, clock.period - within)
        return Split(
            Log(
                clock.horizon,
                period // per_cycle,
                times,
                ends,
                times[:0],
                period[:0],
                entries.counts[inside],
            ),
            clock,
            tuple(notes),
        )
    watched, starts, ends, remarks = _spells(period, within, clock, calendar, entries.step)
    offsets = watched % per_cycle * clock.period
    log = Log(
        clock.horizon, watched // per_cycle, offsets + starts, offsets + ends, times[:0], period[:0]
    )
    return Split(
        replace(log.with_times(times, period // per_cycle), step=entries.step),
        clock,
        (*notes, *remarks),
    )


def _require_moderate(calendar: Calendar) -> None:
    """Times are rounded to nine decimals, and each day or cycle takes a place in an array."""
    whole, custom = calendar.closes - calendar.opens, calendar.cycle == "custom"
    if max(-calendar.opens, calendar.closes) > 1e100 or whole < 1e-6:
        raise OgiveError("Opening and closing must be at least 1e-6 apart, and within 1e100 of 0.")
    least, most = (0, 1) if calendar.dated else (max(whole / _MOST_PERIODS, 1e-6), whole)
    if custom and not least <= calendar.length <= most * _MOST_PERIODS:
        raise OgiveError(
            f"A custom cycle’s length must lie between {least:g} and {most * _MOST_PERIODS:g} "
            f"here; it is {calendar.length:g}."
        )


def _placed(entries: Entries, calendar: Calendar) -> tuple[Clock, IntArray, FloatArray, BoolArray]:
    """Each entry's open period, counted so that cycles start at multiples of the clock's, and its
    time in it.
    """
    clock = clock_for(calendar)  # first, since it refuses a calendar that makes no sense
    since = np.round(entries.times - calendar.opens, 9)
    # An arrival on the stroke of closing still counts, but an interval that starts then does not.
    closing = calendar.closes - calendar.opens + (1e-9 if entries.counts is None else -1e-9)
    if not calendar.dated:
        period = np.clip(
            np.floor(since / clock.period + 1e-12), 0, math.ceil(closing / clock.period - 1e-6) - 1
        )
        return (
            clock,
            period.astype(np.int64),
            np.maximum(since - period * clock.period, 0),
            (since >= 0) & (since < closing),
        )
    days = np.floor(since / 24 + 1e-12).astype(np.int64)
    first = int(days.min()) - (int(days.min()) + _THURSDAY) % 7 * (calendar.cycle == "week")
    clock = clock_for(calendar, first, int(days.max()) - first + 1)
    is_open = np.isin((np.arange(first, days.max() + 1) + _THURSDAY) % 7, calendar.weekdays)
    within = np.maximum(since - 24 * days, 0)
    return (
        clock,
        np.cumsum(is_open)[days - first] - 1,
        np.minimum(within, clock.period),
        is_open[days - first] & (within < closing),
    )


def _spells(
    period: IntArray, within: FloatArray, clock: Clock, calendar: Calendar, step: float
) -> tuple[IntArray, FloatArray, FloatArray, list[str]]:
    """The periods that were watched, and from when to when. Only dated logs need guessing."""
    if not calendar.dated:
        whole = calendar.closes - calendar.opens
        watched = np.arange(math.ceil(whole / clock.period - 1e-6))
        return (
            watched,
            np.zeros(len(watched)),
            np.minimum(whole - watched * clock.period, clock.period),
            [],
        )
    totals, first = np.bincount(period), int(period.min())
    usual = np.zeros(len(totals))
    kinds = len(clock.starts) if calendar.cycle != "none" else len(calendar.weekdays)
    for kind in range(kinds):
        alike = totals[kind::kinds]
        usual[kind::kinds] = np.median(alike[alike > 0]) if alike.any() else 0
    watched = first + np.flatnonzero(((totals > 0) | (usual < _TOO_QUIET))[first:])
    starts = np.zeros(len(watched))
    ends = np.full(len(watched), clock.period)
    notes = []
    if missing := len(totals) - first - len(watched):
        notes.append(
            f"{counted(missing, 'day')} without arrivals {'is' if missing == 1 else 'are'} taken "
            "as unobserved, not as quiet."
        )
    began = within[period == first].min()
    ended = min(within[period == watched[-1]].max() + step, clock.period)
    if usual[first] * np.mean(within < began) > _TOO_QUIET:
        starts[0] = began
        notes.append("The log seems to start partway through its first day.")
    if usual[-1] * np.mean(within > ended) > _TOO_QUIET:
        ends[-1] = ended
        notes.append("The log seems to stop partway through its last day.")
    return watched, starts, ends, notes


def _opening_hours(hours: FloatArray, reach: float) -> tuple[float, float]:
    """Around the longest time of day without arrivals, if that is long enough."""
    distinct = np.unique(np.round(hours, 6))
    gaps = np.diff(distinct, append=distinct[0] + 24) - reach
    last = int(np.argmax(gaps))
    # A lull in the small hours is more often a quiet night than a day that runs past midnight.
    if gaps[last] < (3 if last + 1 == len(distinct) else 6):
        return 0.0, 24.0
    opens = float(distinct[(last + 1) % len(distinct)])
    closes = float(distinct[last]) + 24 * (last + 1 < len(distinct))
    return (
        (round(opens * 60) / 60, round((closes + reach) * 60) / 60)
        if reach
        else (math.floor(opens * 2) / 2, math.floor(closes * 2 + 1) / 2)
    )


def _weekdays_differ(totals: FloatArray, weekdays: IntArray) -> bool:
    """A one-way analysis of variance of the totals' square roots, at 1%."""
    roots, groups = np.sqrt(totals), len(np.unique(weekdays))
    means = np.bincount(weekdays, roots, 7) / np.maximum(np.bincount(weekdays, minlength=7), 1)
    between = ((means[weekdays] - roots.mean()) ** 2).sum()
    inside = ((roots - means[weekdays]) ** 2).sum()
    if groups < 2 or len(totals) <= groups:
        return False
    ratio = between / (groups - 1) / max(inside / (len(totals) - groups), 0.25)  # 0.25 is Poisson's
    return bool(special.fdtrc(groups - 1, len(totals) - groups, ratio) < 0.01)
