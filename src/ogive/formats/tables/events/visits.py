"""An event log as a table with a row for each visit of a case to an activity."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray, frozen
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.time_units import SECONDS_IN
from ogive.core.wording import counted, listed_rows
from ogive.formats.tables.events import ends
from ogive.formats.tables.events.attributes import holds_categories, of_cases
from ogive.formats.tables.events.layouts import (
    Spells,
    as_names,
    plain_name,
    spells_of,
    time_kind,
    times_of,
)
from ogive.formats.tables.events.markers import without_markers
from ogive.formats.tables.events.roles import Roles
from ogive.formats.tables.table import Column, Table

CASE, ACTIVITY, RESOURCE, CLASS = "Case", "Activity", "Resource", "Class"
START, END, DURATION, WAIT, NEXT = "Start", "End", "Duration", "Wait", "Next"
# These are filled only on a case's first row.
ARRIVAL, FIRST_ACTIVITY = "Arrival", "First activity"
CLASS_OF_CASE, TIME_IN_SYSTEM = "Class of case", "Time in system"
# And these only for the first of the cases that arrive together.
BATCH_ARRIVAL, BATCH_SIZE = "Batch arrival", "Batch size"
LEAVES = "(leaves)"
"""What is next after a case's last activity. A case without any has one row, with this first."""
_OPTIONAL = (RESOURCE, CLASS, CLASS_OF_CASE, BATCH_ARRIVAL, BATCH_SIZE)
_ODD = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Visits:
    """Cases come in order of arrival, and each one's visits in order of start."""

    roles: Roles
    unit: str = "min"
    """Of durations and waits. Times that are plain numbers are taken to be in it."""
    batches: bool = False
    """Whether cases that arrive at the same moment are one batch."""

    def apply(self, table: Table, progress: Progress = no_progress) -> Table:
        if self.unit not in SECONDS_IN:
            units = ", ".join(SECONDS_IN)
            raise OgiveError(f"The unit of time must be one of {units}, not “{self.unit}”.")
        spells = without_markers(spells_of(table, self.roles, self.unit))
        if LEAVES in spells.names:
            raise OgiveError(f"An activity cannot be called “{LEAVES}”. Rename it in the file.")
        progress(0.3)
        log = _Log(table, self, spells)
        columns = list[Column]()
        for index, make in enumerate((log.identities, log.timings, log.arrivals)):
            progress(0.5 + 0.1 * index)
            columns += make()
        columns += log.attributes([column.name for column in columns])
        made = tuple(replace(column, values=_sealed(column.values)) for column in columns)
        visits = Table(made, frozen(log.rows, np.int64))
        return with_batches(visits) if self.batches else visits


def notes_of(visits: Table) -> list[str]:
    """What was assumed or left out in making the table, the weightiest first."""
    order = (DURATION, CASE, ARRIVAL, NEXT, CLASS, WAIT)
    notes = (visits.column(name).note for name in order if name in visits.names)
    return [note for note in notes if note]


def other_categories(visits: Table) -> list[str]:
    """The columns that were carried over from the log without a role."""
    after = visits.names[visits.names.index(TIME_IN_SYSTEM) + 1 :]
    return [name for name in after if name not in _OPTIONAL]


def with_batches(visits: Table) -> Table:
    """With each batch's time and size, in the row of its first case."""
    arrival = visits.column(ARRIVAL)
    given = np.flatnonzero(~np.isnan(arrival.values))
    moments, heads, counts = np.unique(arrival.values[given], return_index=True, return_counts=True)
    times, sizes = np.full(len(visits), np.nan), np.full(len(visits), np.nan)
    times[given[heads]], sizes[given[heads]] = moments, counts
    added = (
        replace(arrival, name=BATCH_ARRIVAL, values=_sealed(times), note=""),
        Column(BATCH_SIZE, "number", _sealed(sizes)),
    )
    return replace(visits, columns=(*visits.columns, *added))


def _on_copies(table: Table) -> list[str]:
    """Rows that repeat an earlier one in every cell, as when an export was appended twice."""
    digests = np.zeros(len(table), np.uint64)
    for column in table.columns:
        bits = np.nan_to_num(column.values, nan=-np.pi).view(np.uint64)
        digests ^= bits
        for _ in range(2):  # a whole number's few bits must reach all 64
            digests = (digests ^ (digests >> 32)) * _ODD
    is_copy = np.ones(len(table), bool)
    is_copy[np.unique(digests, return_index=True)[1]] = False
    if not is_copy.any():
        return []
    return [
        f"Counted {listed_rows(table.rows[is_copy])} again, though the same in every cell as an "
        "earlier row. If they are copies, leave them out on the Table tab."
    ]


class _Log:
    """The spells in order, and the columns that follow from them."""

    def __init__(self, table: Table, step: Visits, spells: Spells) -> None:
        self.table, self.step, self.roles = table, step, step.roles
        self.kind = time_kind(table, step.roles)
        self.spells, self.case = _in_order(table, step.roles, spells)
        self.rows = table.rows[self.spells.source]
        self.is_first = np.diff(self.case, prepend=-1) > 0
        self.is_last = np.append(self.is_first[1:], True)
        self.heads = np.flatnonzero(self.is_first)
        start, end = self.spells.start, self.spells.end
        self.is_visit = self.spells.activity < len(spells.names)
        self.is_backward = end < start
        self.end = np.where(self.is_backward, np.nan, end)
        self.finish = np.fmax(start, end)
        self.reach = ends.usual_reach(self.finish, self.is_last)

    def identities(self) -> list[Column]:
        roles, spells = self.roles, self.spells
        case = Column(CASE, "number", self.case.astype(float) + 1)
        if roles.case:
            case = self._copied(roles.case, CASE)
        codes = np.where(self.is_visit, spells.activity, np.nan)
        activity = Column(ACTIVITY, "text", codes, spells.names)
        columns = [replace(case, note=" ".join([*spells.notes, *_on_copies(self.table)])), activity]
        if roles.resource:
            columns.append(self._copied(roles.resource, RESOURCE))
        if classes := self._classes:
            columns.append(replace(classes, values=classes.values[self.case]))
        return columns

    def timings(self) -> list[Column]:
        start, end = self.spells.start, self.spells.end
        ready = np.roll(self.end, 1)
        ready[self.heads] = self._logged_arrivals
        is_overlap = start < ready
        wait = self._lengths(WAIT, np.where(is_overlap, np.nan, start - ready))
        overlaps = [
            self._note(
                is_overlap & ~self.is_first,
                "Found {} begun before the case’s previous one ended, and took them in order of "
                "start, since routing has no parallel work",
            ),
            self._note(is_overlap & self.is_first, "Found {} begun before the case arrived"),
        ]
        columns = [
            self._moments(START, start),
            self._moments(END, end),
            replace(self._lengths(DURATION, self.end - start), note=self._duration_note()),
            replace(wait, note=" ".join(filter(None, overlaps))),
            self._next(),
        ]
        return [replace(c, values=np.where(self.is_visit, c.values, np.nan)) for c in columns]

    def arrivals(self) -> list[Column]:
        spells, heads = self.spells, self.heads
        logged, began = self._logged_arrivals, spells.moment[heads]
        arrived = np.where(np.isnan(logged), began, logged)
        first = spells.activity[heads]
        if self.roles.arrival:
            is_cut = arrived < began.min() - self._longest_usual_first_wait(began - arrived)
        else:
            is_cut = ends.near_cut_start(began, first, self.reach)
        is_unsure = self._is_unfinished | self.is_backward | np.isnan(self.end) & self.is_last
        left = np.maximum.reduceat(np.where(self.is_visit, self.finish, np.nan), heads)
        left[np.logical_or.reduceat(is_unsure, heads) | (left < arrived)] = np.nan

        def on_first_rows(values: FloatArray | IntArray) -> FloatArray:
            return self._on_first_rows(np.where(is_cut, np.nan, values))

        arrival = self._moments(ARRIVAL, on_first_rows(arrived))
        columns = [
            replace(arrival, note=self._arrival_note(is_cut)),
            Column(FIRST_ACTIVITY, "text", on_first_rows(first), (*spells.names, LEAVES)),
        ]
        if classes := self._classes:
            values = on_first_rows(classes.values)
            columns.append(Column(CLASS_OF_CASE, "text", values, classes.labels))
        columns.append(self._lengths(TIME_IN_SYSTEM, on_first_rows(left - arrived)))
        return columns

    def attributes(self, taken: list[str]) -> list[Column]:
        """Other categories: a case's on its first row, and a visit's on its own."""
        columns = []
        for column in self.table.columns:
            if column.name in self.roles.needs or not holds_categories(column):
                continue
            cells = self.spells.cells(column.values)
            values, changing = of_cases(cells, self.case)
            name = column.name
            while name in taken or name in _OPTIONAL:
                name += " (logged)"
            taken.append(name)
            cells = cells if changing else self._on_first_rows(values)
            columns.append(Column(name, column.kind, cells, column.labels))
        return columns

    @cached_property
    def _classes(self) -> Column | None:
        """With a value for each case."""
        if not self.roles.classes:
            return None
        column = as_names(self.table.column(self.roles.classes))
        values, changing = of_cases(self.spells.cells(column.values), self.case)
        name, notes = plain_name(column.name), []
        if changing:
            notes.append(f"“{name}” changes within {counted(changing, 'case')}; the first counts.")
        if lacking := np.isnan(values).sum():
            notes.append(f"Left {counted(lacking, 'case')} without “{name}” out of the classes.")
        return Column(CLASS, "text", values, column.labels, note=" ".join(notes))

    @cached_property
    def _logged_arrivals(self) -> FloatArray:
        times = times_of(self.table, self.roles, self.roles.arrival)
        return np.fmin.reduceat(self.spells.cells(times), self.heads)

    @cached_property
    def _is_unfinished(self) -> BoolArray:
        """The visits whose next step the log may have missed."""
        spells = self.spells
        is_late = ends.near_cut_end(self.finish, spells.activity, self.is_last, self.reach)
        has_ends = np.bincount(spells.activity, ~np.isnan(spells.end)) > 0
        is_open = np.isnan(spells.end) & has_ends[spells.activity]
        return np.asarray(is_late | self.is_last & (is_open | np.isin(spells.case, spells.unended)))

    def _longest_usual_first_wait(self, waits: FloatArray) -> float:
        """A case that arrived longer than this before the first start predates the log."""
        is_early = self._logged_arrivals < self.spells.moment.min()
        if is_early.all():
            return np.inf
        return max(float(waits[~is_early].max()), float(waits[is_early].min(initial=np.inf)))

    def _next(self) -> Column:
        spells = self.spells
        values = np.where(self.is_last, len(spells.names), np.roll(spells.activity, -1))
        is_tied = (np.diff(spells.moment) == 0) & (np.diff(self.finish) == 0) & ~self.is_last[:-1]
        notes = []
        if count := self._is_unfinished.sum():
            notes.append(
                f"The log seems to stop with cases under way, so routing leaves out what followed "
                f"{counted(count, 'visit')} that came near its end or never ended."
            )
            notes.append(ends.caution(self._is_unfinished))
        tie = "Found {} at the very times of the case’s next, and kept the file’s order"
        notes.append(self._note(np.append(is_tied, False), tie))
        known = np.where(self._is_unfinished, np.nan, values)
        note = " ".join(filter(None, notes))
        return Column(NEXT, "text", known, (*spells.names, LEAVES), note=note)

    def _duration_note(self) -> str:
        start, end = self.spells.start, self.spells.end
        for times, word in ((start, "completion"), (end, "start")):
            if np.isnan(times[self.is_visit]).all():
                return (
                    f"The log has {word} times only. Work cannot be told from waiting, so "
                    "durations and waits cannot be known from it."
                )
        notes = [
            self._note(self.is_backward, "Left out the duration of {} ending before the start"),
            self._note(np.isnan(end), "No duration is known for {} with a start but no end"),
            self._note(np.isnan(start), "No duration is known for {} with an end but no start"),
            self._note(start == end, "Kept {} of no length"),
        ]
        return " ".join(filter(None, notes))

    def _arrival_note(self, is_cut: BoolArray) -> str:
        notes = []
        if not self.roles.arrival:
            notes.append(
                "The log has no arrival times, so a case is taken to arrive with its first "
                "activity, and any wait for that is unknown."
            )
        elif lacking := np.isnan(self._logged_arrivals).sum():
            notes.append(
                f"Took {counted(lacking, 'case')} without an arrival time to arrive with the first "
                "activity."
            )
        if is_cut.any():
            notes.append(
                "The log seems to begin with cases under way, so arrivals, classes and first "
                f"activities leave out its first {counted(is_cut.sum(), 'case')}."
            )
            notes.append(ends.caution(is_cut))
        return " ".join(filter(None, notes))

    def _note(self, which: BoolArray, words: str) -> str:
        which = which & self.is_visit
        if not (count := np.count_nonzero(which)):
            return ""
        rows = listed_rows(np.unique(self.rows[which]).tolist())
        return f"{words.format(counted(int(count), 'visit'))} ({rows})."

    def _copied(self, source: str, name: str) -> Column:
        column = self.table.column(source)
        return Column(name, column.kind, self.spells.cells(column.values), column.labels)

    def _on_first_rows(self, values: FloatArray) -> FloatArray:
        spread = np.full(len(self.case), np.nan)
        spread[self.heads] = values
        return spread

    def _moments(self, name: str, times: FloatArray) -> Column:
        if self.kind in ("timestamp", "clock"):
            return Column(name, self.kind, times)
        return self._lengths(name, times)

    def _lengths(self, name: str, lengths: FloatArray) -> Column:
        if self.kind == "number":
            values = lengths.round(10)
        else:  # seconds since 1970 carry rounding errors of a quarter of a microsecond
            values = lengths.round(6) / SECONDS_IN[self.step.unit]
        return Column(name, "number", values, unit=self.step.unit)


def _in_order(table: Table, roles: Roles, spells: Spells) -> tuple[Spells, IntArray]:
    """The spells sorted, and each one's case, counted from 0. Names settle ties between cases."""
    _, heads, case = np.unique(spells.case, return_index=True, return_inverse=True)
    moment = spells.moment
    began = np.full(len(heads), np.inf)
    arrival = spells.cells(times_of(table, roles, roles.arrival))
    np.minimum.at(began, case, np.fmin(arrival, moment))
    names = spells.case[heads]
    if roles.case:
        column = table.column(roles.case)
        names = column.values[spells.source[heads]]
        if column.kind == "text":
            ranks = np.append(np.argsort(np.argsort(np.array(column.labels, object))), -1)
            names = ranks[np.nan_to_num(names, nan=-1).astype(np.int64)]
    case = np.argsort(np.lexsort((names, began)))[case]
    order = np.lexsort((np.fmax(spells.start, spells.end), moment, case))
    return spells.taken(order), case[order]


def _sealed(values: FloatArray) -> FloatArray:
    """Read-only without a second copy, since a long log's columns are large."""
    values.flags.writeable = False
    return values
