"""From each layout of a log to the same thing: spells of a case at an activity."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, listed, listed_rows
from ogive.formats.tables import pairing
from ogive.formats.tables.describe import shortened, value_text
from ogive.formats.tables.events.lengths import lengths_beside, lengths_in
from ogive.formats.tables.events.roles import Roles
from ogive.formats.tables.kinds import holds_misread_values
from ogive.formats.tables.table import DAY, KIND_NAMES, Column, Kind, Table

MOST_NAMES = 499
"""Of activities or classes. With leaving, that is the most that an input of categories has."""


@dataclass(frozen=True, eq=False)
class Spells:
    source: IntArray
    """The index of each one's row in the log."""
    last_source: IntArray
    """The same, or of its completion if that has a row of its own."""
    case: FloatArray
    activity: IntArray
    """An index into `names`, or one past them for a case that left without any activity."""
    names: tuple[str, ...]
    start: FloatArray
    end: FloatArray
    notes: tuple[str, ...] = ()
    unended: tuple[float, ...] = ()
    """The cases that lack a mark of their end, in a log that has such marks."""

    @property
    def moment(self) -> FloatArray:
        """What puts a case's spells in order."""
        return np.where(np.isnan(self.start), self.end, self.start)

    def taken(self, which: IntArray | BoolArray) -> "Spells":
        arrays = ("source", "last_source", "case", "activity", "start", "end")
        return replace(self, **{name: getattr(self, name)[which] for name in arrays})

    def cells(self, values: FloatArray) -> FloatArray:
        """What each one's start says in a column, or its completion if the start says nothing."""
        early = values[self.source]
        return np.where(np.isnan(early), values[self.last_source], early)


def spells_of(table: Table, roles: Roles, unit: str = "min") -> Spells:
    """`unit` is that of plain numbers."""
    _require_roles(table, roles)
    if roles.layout == "events":
        spells = _from_events(table, roles)
    else:
        spells = (_from_cases if roles.layout == "cases" else _from_activities)(table, roles, unit)
    if not len(spells.source):
        raise OgiveError("No row has a case, an activity and a time. Check the roles.")
    return _past_midnight(spells, table, roles) if has_clocks(table, roles) else spells


def has_clocks(table: Table, roles: Roles) -> bool:
    return any(table.column(name).kind == "clock" for name in _moments(table, roles))


def time_kind(table: Table, roles: Roles) -> Kind:
    """Of the values that `times_of` gives."""
    if has_clocks(table, roles):
        return "timestamp" if roles.date else "clock"
    return table.column(_moments(table, roles)[0]).kind


def times_of(table: Table, roles: Roles, name: str) -> FloatArray:
    if not name:
        return np.full(len(table), np.nan)
    column = table.column(name)
    if roles.date and has_clocks(table, roles):
        return column.values + table[roles.date]
    return column.values


def as_names(column: Column) -> Column:
    """As text in alphabetical order. A code takes the column's name, as in "Acuity 3"."""
    given = ~np.isnan(column.values)
    distinct, codes = np.unique(column.values[given], return_inverse=True)
    if len(distinct) > MOST_NAMES:
        raise OgiveError(
            f"“{column.name}” has {len(distinct):,} different values, which is too many for "
            f"activities or classes: the most is {MOST_NAMES}."
        )
    labels = [value_text(column, value) for value in distinct.tolist()]
    values = np.full(len(given), np.nan)
    if column.kind == "text":
        codes = np.argsort(np.argsort(np.array(labels, object)))[codes]
        labels.sort()
    values[given] = codes
    if column.kind != "text" or holds_misread_values(column):
        labels = [f"{plain_name(column.name)} {label}" for label in labels]
    return Column(column.name, "text", values, tuple(labels))


def plain_name(heading: str) -> str:
    """Without the mark that XES puts on a case's attributes."""
    return heading.removeprefix("case:") or heading


def _moments(table: Table, roles: Roles) -> list[str]:
    lengths = lengths_in(table, roles)
    return [name for name in roles.times if name not in lengths]


def _bounds(
    table: Table, roles: Roles, start: str, end: str, unit: str
) -> tuple[FloatArray, FloatArray]:
    """The starts and ends, either of which may follow from the other and a length."""
    lengths = lengths_in(table, roles)
    if end in lengths:
        starts = times_of(table, roles, start)
        return starts, starts + lengths_beside(table.column(end), table.column(start), unit)
    ends = times_of(table, roles, end)
    if start in lengths:
        return ends - lengths_beside(table.column(start), table.column(end), unit), ends
    return times_of(table, roles, start), ends


def _require_roles(table: Table, roles: Roles) -> None:
    for name in roles.needs:
        table.column(name)
    needed: dict[str, tuple[object, ...]]
    if roles.layout == "cases":
        needed = {"the start or the end of an activity": roles.stages}
    else:
        needed = {"the case": (roles.case,), "the activity": (roles.activity,)}
    if roles.layout == "activities":
        needed["the start or the end"] = (roles.start, roles.end)
    if roles.layout == "events":
        needed["the time"] = (roles.time,)
        needed["the words “start” and “complete”"] = (roles.lifecycle,)
    if lacking := [role for role, names in needed.items() if not any(names)]:
        raise OgiveError(f"Choose the column that holds {listed(lacking)}.")
    if roles.case and roles.case == roles.activity:
        raise OgiveError(f"“{roles.case}” cannot be both the case and the activity.")
    for stage in roles.stages:
        if not (stage.start or stage.end):
            raise OgiveError(f"Choose the column that holds the start or end of “{stage.name}”.")
    _require_times([table.column(name) for name in _moments(table, roles)])


def _require_times(columns: list[Column]) -> None:
    first = columns[0]
    for column in columns:
        if column.kind == "text":
            example = f" (such as “{shortened(column.labels[0])}”)" if column.labels else ""
            raise OgiveError(f"“{column.name}” holds text{example}, not times.")
        # Times of day that pass 24:00 are read as durations, so the two kinds may meet.
        if column.kind != first.kind and {column.kind, first.kind} != {"clock", "duration"}:
            raise OgiveError(
                f"“{first.name}” holds {KIND_NAMES[first.kind]} and “{column.name}” holds "
                f"{KIND_NAMES[column.kind]}. A log’s times must all be of one kind."
            )


def _from_cases(table: Table, roles: Roles, unit: str) -> Spells:
    """A case that arrived and had no activity still counts among the arrivals."""
    bounds = [_bounds(table, roles, stage.start, stage.end, unit) for stage in roles.stages]
    starts, ends = zip(*bounds, strict=True)
    is_idle = np.isnan([*starts, *ends]).all(axis=0)
    if is_idle.all():
        raise OgiveError("No row has a time for any activity. Check the roles.")
    only_arrived = np.where(is_idle, times_of(table, roles, roles.arrival), np.nan)
    start, end = np.column_stack([*starts, only_arrived]), np.column_stack([*ends, only_arrived])
    is_given = ~(np.isnan(start) & np.isnan(end))
    rows, stages = np.nonzero(is_given)
    names = tuple(sorted({stage.name for stage in roles.stages}))
    codes = np.array([*(names.index(stage.name) for stage in roles.stages), len(names)])
    notes = _left_out(table, ~is_given.any(axis=1), "without any time")
    if unserved := np.count_nonzero(~np.isnan(only_arrived)):
        notes += (
            f"Took {counted(int(unserved), 'case')} without any activity to arrive and leave.",
        )
    case = rows.astype(float)
    return Spells(rows, rows, case, codes[stages], names, start[is_given], end[is_given], notes)


def _from_activities(table: Table, roles: Roles, unit: str) -> Spells:
    start, end = _bounds(table, roles, roles.start, roles.end, unit)
    case, activity = table.column(roles.case).values, as_names(table.column(roles.activity))
    is_lacking = np.isnan(case) | np.isnan(activity.values) | (np.isnan(start) & np.isnan(end))
    rows = np.flatnonzero(~is_lacking)
    notes = _left_out(table, is_lacking, "without a case, an activity or a time")
    codes = activity.values[rows].astype(np.int64)
    return Spells(rows, rows, case[rows], codes, activity.labels, start[rows], end[rows], notes)


def _from_events(table: Table, roles: Roles) -> Spells:
    """A start or completion without a partner is still a visit, though of unknown length."""
    case, activity = table.column(roles.case), as_names(table.column(roles.activity))
    time = Column(roles.time, time_kind(table, roles), times_of(table, roles, roles.time))
    is_lacking = np.isnan(case.values + activity.values + time.values)
    starts, ends = pairing.starts_and_completions(table.column(roles.lifecycle), time)
    starts, ends = starts & ~is_lacking, ends & ~is_lacking
    if not (starts.any() or ends.any()):
        raise OgiveError(f"No row of “{roles.lifecycle}” says “start” or “complete”.")
    first, last = pairing.matched([case, activity], time, starts, ends)
    if roles.resource:  # which tells apart two people at the same activity of one case
        keys = [case, activity, table.column(roles.resource)]
        by_resource = pairing.matched(keys, time, starts, ends)
        if len(by_resource[0]) == len(first):
            first, last = by_resource
    is_lone = starts | ends
    is_lone[first] = is_lone[last] = False
    lone = np.flatnonzero(is_lone)
    first, last = np.concatenate([first, lone]), np.concatenate([last, lone])
    notes = (
        *_left_out(table, is_lacking, "without a case, an activity or a time"),
        *_on_pauses(table.column(roles.lifecycle)),
        *_left_out(table, ~(starts | ends | is_lacking), "of other events than start and complete"),
    )
    return Spells(
        first,
        last,
        case.values[first],
        activity.values[first].astype(np.int64),
        activity.labels,
        np.where(starts[first], time.values[first], np.nan),
        np.where(ends[last], time.values[last], np.nan),
        notes,
    ).taken(np.argsort(first))


def _on_pauses(lifecycle: Column) -> tuple[str, ...]:
    if any(label.casefold().startswith(("suspend", "pause")) for label in lifecycle.labels):
        return ("Durations include the time for which work was suspended.",)
    return ()


def _past_midnight(spells: Spells, table: Table, roles: Roles) -> Spells:
    """A time of day more than twelve hours before the one that it follows is the next day's."""
    anchor = spells.cells(times_of(table, roles, roles.arrival))
    _, heads, case = np.unique(spells.case, return_index=True, return_inverse=True)
    anchor = np.where(np.isnan(anchor), spells.moment[heads][case], anchor)
    start = np.where(spells.start < anchor - DAY / 2, spells.start + DAY, spells.start)
    end = np.where(spells.end < np.fmax(anchor, start) - DAY / 2, spells.end + DAY, spells.end)
    notes = list(spells.notes)
    if moved := np.count_nonzero((start > spells.start) | (end > spells.end)):
        notes.append(f"Took {counted(int(moved), 'visit')} to pass midnight.")
    if not roles.date:
        notes.append("The times have no dates, so all cases are taken to arrive on one day.")
    return replace(spells, start=start, end=end, notes=tuple(notes))


def _left_out(table: Table, which: BoolArray, reason: str) -> tuple[str, ...]:
    if not (rows := table.rows[which].tolist()):
        return ()
    return (f"Left out {counted(len(rows), 'row')} {reason}: {listed_rows(rows)}.",)
