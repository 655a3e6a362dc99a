"""The time between moments: their order, the breaks between sessions, and batches."""

import re
from typing import Literal, NamedTuple

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.wording import counted, listed_rows
from ogive.formats.tables.table import DAY, Column, Table

Backward = Literal["day", "sort", "judge"]
"""What a step back in clock time is: always the next day, disorder, or either by its size."""

BREAKS = "between sessions or days"
SORTED = "and was sorted"
NEW_DAY = "taken as a new day"
"""The words by which a column's note tells what was assumed."""

_HOUR = 3600
_SHORTEST_BREAK = 900
_SHORTEST_NIGHT = 4 * _HOUR
_SHORTEST_STEP_TO_NEXT_DAY = 2 * _HOUR
_FEWEST_GAPS = 8
_SESSION = re.compile(
    r"(\w+[ _])?((week)?day|date|session|datum|tag|jour|fecha|d[ií]a)([ _]?(id|no|nr))?\W*"
    r"|run|replication|sheet|file|block|table",
    re.I,
)
_DAY_LABEL = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?|(day|session) ?\d+", re.I
)


class Timeline(NamedTuple):
    """The rows that have a moment, in order of time, and what lies between each and the next."""

    order: IntArray
    gaps: FloatArray
    new_session: BoolArray
    note: str = ""


def timeline(column: Column, backward: Backward, sessions: Column | None) -> Timeline:
    present = np.flatnonzero(~np.isnan(column.values))
    if column.kind == "clock":
        present = _forwards(column, present)
    moments, note = column.values[present], ""
    group = np.zeros(len(present)) if sessions is None else _groups(sessions.values[present])
    if column.kind == "clock" and len(present):
        moments, note = _across_days(column.name, moments, group, backward)
    ranks = np.argsort(moments, kind="stable") if sessions is None else np.lexsort((moments, group))
    with np.errstate(over="ignore"):
        gaps = np.diff(moments[ranks])
    if column.kind == "clock":
        gaps = np.where(gaps < 0, gaps % DAY, gaps)
    return Timeline(present[ranks], gaps, np.diff(group[ranks]) != 0, note)


def find_breaks(column: Column, line: Timeline) -> BoolArray:
    """Which gaps are no wait for the next event, but a time when nobody watched or could come."""
    breaks = line.new_session.copy()
    if column.kind == "number":  # whose unit is unknown
        return breaks
    if column.kind != "duration":
        breaks |= _nights(column.values[line.order], line.gaps)
    return breaks | (line.gaps >= _shortest_pause(line.gaps[~breaks]))


def breaks_note(rows: IntArray, sessions: str | None, kept: bool) -> str:
    if not len(rows):
        return ""
    what = f"{counted(len(rows), 'break')} {BREAKS}"
    where = f"before {listed_rows(np.sort(rows).tolist())}"
    if sessions:
        where += f"; “{sessions}” names the sessions"
    return f"The gaps include {what} ({where})." if kept else f"Left out {what} ({where})."


def batch_sizes(line: Timeline) -> tuple[IntArray, FloatArray]:
    """The first row of each run of equal moments, and the run's length."""
    if not len(line.order):
        return line.order, np.zeros(0)
    firsts = np.flatnonzero(np.concatenate([[True], (line.gaps != 0) | line.new_session]))
    return line.order[firsts], np.diff(firsts, append=len(line.order)).astype(np.float64)


def shares_moments(column: Column) -> bool:
    """Whether a tenth of the first moments repeat the one before."""
    return len(column.values) > 1 and np.mean(np.diff(column.values[:5000]) == 0) >= 0.1


def session_column(table: Table, moments: str) -> str | None:
    """The column that says on which day, or in which session, a time without a date was taken."""
    source = table.column(moments)
    if source.kind == "timestamp" or (source.kind != "clock" and not _steps_back(source).any()):
        return None
    for column in table.columns:
        is_days = bool(column.labels) and all(map(_DAY_LABEL.fullmatch, column.labels))
        is_named = is_days or _SESSION.fullmatch(column.name)
        if is_named and column is not source and column.kind not in ("clock", "duration"):
            distinct = len(np.unique(column.values[~np.isnan(column.values)]))
            if 2 <= distinct <= len(table) / 2:
                return column.name
    return None


def likely_backward(table: Table, moments: str) -> Backward:
    """Times that start again with each line or desk were listed by it, and are of one day."""
    source = table.column(moments)
    back = _steps_back(source)
    if source.kind != "clock" or not back.any():
        return "judge"
    present = ~np.isnan(source.values)
    for column in table.columns:
        changes = np.diff(column.values[present]) != 0
        if column.kind == "text" and changes[back].all() and changes.sum() <= 2 * back.sum():
            return "sort"
    return "judge"


def past_midnight(differences: FloatArray, backward: Backward) -> BoolArray:
    """Which negative differences of clock times end on the next day, and are no slips."""
    if backward == "day":
        return differences < 0
    positive = differences[differences > 0]
    longest = float(np.quantile(positive, 0.95)) if len(positive) else DAY / 3
    is_usual = differences + DAY <= 1.2 * longest
    is_possible = (differences < -_HOUR) & (differences + DAY <= 3 * longest)
    return (differences < 0) & (is_usual | is_possible | (differences <= -DAY / 2))


def _steps_back(column: Column) -> BoolArray:
    with np.errstate(over="ignore"):
        return np.diff(column.values[~np.isnan(column.values)]) < 0


def _forwards(column: Column, present: IntArray) -> IntArray:
    """A log may have its latest row first."""
    steps = np.diff(column.values[present])
    return present[::-1] if (steps % DAY).sum() > (-steps % DAY).sum() else present


def _groups(labels: FloatArray) -> FloatArray:
    """A label may stand only in its session's first row, and "Mon" may return a week later."""
    if not len(labels):
        return labels
    last_given = np.maximum.accumulate(np.where(np.isnan(labels), 0, np.arange(len(labels))))
    filled = np.nan_to_num(labels[last_given], nan=-1)
    runs = np.concatenate([[0], np.cumsum(np.diff(filled) != 0)]).astype(np.float64)
    return runs if runs[-1] < len(labels) / 3 else filled


def _across_days(
    name: str, times: FloatArray, group: FloatArray, backward: Backward
) -> tuple[FloatArray, str]:
    """Clock times as seconds from the first midnight, and what was assumed to get them."""
    steps, is_inside = np.diff(times), np.diff(group) == 0
    back = (steps < 0) & is_inside
    is_shuffled = (back & (steps > -DAY / 2)).sum() > len(times) / 4
    if backward == "day":
        days = back.astype(np.int64)
    elif is_shuffled:
        days = np.zeros(len(steps), np.int64)
    else:
        is_one_day = backward == "sort" or not is_inside.all()
        least = DAY / 2 if is_one_day else _SHORTEST_STEP_TO_NEXT_DAY
        # 0:01 and then 23:59 is a slip back over midnight.
        days = (back & (steps <= -least)).astype(np.int64) - (is_inside & (steps > DAY - _HOUR))
    notes = []
    if disordered := int((back & (days == 0)).sum()):
        notes.append(f"“{name}” steps back {counted(disordered, 'time')}, {SORTED}.")
    if restarts := int(((days > 0) & (steps > -DAY / 2)).sum()):
        notes.append(f"“{name}” steps back {counted(restarts, 'time')} to what is {NEW_DAY}.")
    return times + DAY * np.concatenate([[0], np.cumsum(days)]), " ".join(notes)


def _nights(moments: FloatArray, gaps: FloatArray) -> BoolArray:
    """The gaps that span hours of the day in which nothing ever happens."""
    none = np.zeros(len(gaps), bool)
    times = np.unique(moments % DAY)
    if len(times) < _FEWEST_GAPS:
        return none
    quiet = np.diff(times, append=times[0] + DAY)
    length, start = float(quiet.max()), float(times[quiet.argmax()])
    chance = len(times) * (1 - length / DAY) ** (len(times) - 1)
    if length < _SHORTEST_NIGHT or chance > 0.001:
        return none
    spanning: BoolArray = gaps > (start + length / 2 - moments[:-1]) % DAY
    # Rare events that are logged in office hours wait through the nights as well.
    return spanning if spanning.mean() <= 1 / 3 else none


def _shortest_pause(gaps: FloatArray) -> float:
    """Pauses are few, stand clear of the other gaps, and are far beyond those gaps' mean."""
    ordered = np.sort(gaps[gaps > 0])
    below = np.arange(1, len(ordered))
    longer, means = ordered[1:], np.cumsum(ordered)[:-1] / below
    is_pause = (longer >= _SHORTEST_BREAK) & (longer >= 3 * ordered[:-1]) & (longer >= 30 * means)
    is_pause &= (below >= max(_FEWEST_GAPS, 0.8 * len(ordered))) & (means < _HOUR)
    return float(longer[is_pause.argmax()]) if is_pause.any() else np.inf
