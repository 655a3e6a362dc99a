"""What a log's inputs will be, worked out before any is fitted."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray, frozen
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.wording import counted, listed
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.events import visits as names
from ogive.formats.tables.events.layouts import plain_name, time_kind
from ogive.formats.tables.events.lengths import lacks_unit, lengths_in
from ogive.formats.tables.events.visits import Visits
from ogive.formats.tables.recipe import Subset
from ogive.formats.tables.table import DAY, Column, Table
from ogive.project.data.observations import linked_sample, require_enough
from ogive.project.discovery.guessing import come_in_batches
from ogive.project.fitting.grouping import MOST_GROUPS, compare_groups, explanations
from ogive.project.state import DataLink

FEWEST = 3
"""Values that an input is made from."""
FEW = 20
"""With fewer values, a curve is said to be rough."""
_MOST_NAMED = 6


@dataclass(frozen=True, eq=False)
class Part:
    """An input to be made from a column of the visits, or the reason that none is."""

    name: str
    column: str
    values: FloatArray
    labels: tuple[str, ...] = ()
    activity: str = ""
    classes: tuple[str, ...] = ()
    """The pool that it is for. With none, it is for all cases."""
    only: str = ""
    """The one category that occurs, which needs no input."""
    is_made: bool = False

    def link(self, dataset: str) -> DataLink:
        where = [Subset(names.ACTIVITY, (self.activity,))] if self.activity else []
        if self.classes:
            where.append(Subset(names.CLASS, self.classes))
        return DataLink(dataset, self.column, where=tuple(where))


@dataclass(frozen=True, eq=False)
class Plan:
    step: Visits
    visits: Table
    cases: int
    classes: tuple[str, ...]
    activities: dict[str, int]
    """Each one's visits, in the order in which cases tend to reach them, rare ones last."""
    arrivals: FloatArray
    """The times of cases or batches. Empty if they are too few for a process."""
    parts: tuple[Part, ...]
    notes: tuple[str, ...]
    unit_doubt: str = ""
    """Says so, if the durations rest on a unit that the log does not give."""

    @property
    def arrival_column(self) -> str:
        return names.BATCH_ARRIVAL if self.step.batches else names.ARRIVAL


def plan_inputs(
    table: Table, step: Visits, batches: bool | None = None, progress: Progress = no_progress
) -> Plan:
    """Whether cases come in `batches` is judged, unless it is given."""
    visits = replace(step, batches=False).apply(table, portion(progress, 0, 0.6))
    if batches is None:
        batches = come_in_batches(visits.column(names.ARRIVAL))
    step = replace(step, batches=batches)
    visits = names.with_batches(visits) if batches else visits
    heading = plain_name(step.roles.classes)
    parts = _of_cases(visits, heading)
    rows_of = _rows_by_activity(visits)
    for index, (activity, rows) in enumerate(rows_of.items()):
        progress(0.6 + 0.4 * index / len(rows_of))
        for name, column in ((activity, names.DURATION), (f"After {activity}", names.NEXT)):
            whole = Part(name, column, visits.column(column).values[rows], activity=activity)
            parts += _with_pools(whole, visits, rows, heading)
    times = visits[names.BATCH_ARRIVAL if batches else names.ARRIVAL]
    times = times[~np.isnan(times)]
    if len(np.unique(times)) < FEWEST:
        times = times[:0]
    activities = {activity: len(rows) for activity, rows in rows_of.items()}
    doubt = _unit_doubt(table, step)
    notes = [*filter(None, [doubt]), *_length_notes(table, step), *names.notes_of(visits)]
    notes += [*_arrival_notes(visits, times), *_sparse_notes(parts)]
    notes += _other_explanations(visits, rows_of)
    classes = visits.column(names.CLASS).labels if heading else ()
    cases = int(np.count_nonzero(_starts_a_case(visits, step)))
    return Plan(step, visits, cases, classes, activities, times, tuple(parts), tuple(notes), doubt)


def _unit_doubt(table: Table, step: Visits) -> str:
    if time_kind(table, step.roles) == "number":
        return f"The times are plain numbers, and are taken to be in {step.unit}."
    if plain := [name for name in lengths_in(table, step.roles) if lacks_unit(table.column(name))]:
        return f"The log gives no unit for {_named(plain)}, so it is taken to be {step.unit}."
    return ""


def _length_notes(table: Table, step: Visits) -> list[str]:
    starts = {step.roles.start, *(stage.start for stage in step.roles.stages)}
    return [
        f"“{name}” is taken as how long a visit took, {'until' if name in starts else 'from'} "
        f"“{moment}”."
        for name, moment in lengths_in(table, step.roles).items()
    ]


def _starts_a_case(visits: Table, step: Visits) -> BoolArray:
    keys = visits.rows if step.roles.layout == "cases" else visits.column(names.CASE).values
    return np.append(True, keys[1:] != keys[:-1])


def _rows_by_activity(visits: Table) -> dict[str, IntArray]:
    activity = visits.column(names.ACTIVITY)
    places = np.arange(len(visits))
    is_first = ~np.isnan(visits[names.ARRIVAL])
    depth = places - np.maximum.accumulate(np.where(is_first, places, 0))
    is_placed = np.maximum.accumulate(is_first)  # cases that the log's start cut off are not
    order = np.argsort(activity.values, kind="stable")
    bounds = np.searchsorted(activity.values[order], np.arange(len(activity.labels) + 1))
    found = zip(activity.labels, np.split(order, bounds[1:]), strict=False)

    def usual_depth(entry: tuple[str, IntArray]) -> tuple[bool, float]:
        rows = entry[1][is_placed[entry[1]]]
        return len(entry[1]) < FEW, float(depth[rows].mean()) if len(rows) else np.inf

    return dict(sorted((entry for entry in found if len(entry[1])), key=usual_depth))


def _of_cases(visits: Table, heading: str) -> list[Part]:
    rows = np.flatnonzero(~np.isnan(visits[names.ARRIVAL]))
    parts = []
    for name, column in (("Batch size", names.BATCH_SIZE), (f"{heading} mix", names.CLASS_OF_CASE)):
        if column in visits.names:
            source = visits.column(column)
            parts.append(_judged(Part(name, column, source.values[rows]), source))
    first = Part(
        "First activity", names.FIRST_ACTIVITY, visits.column(names.FIRST_ACTIVITY).values[rows]
    )
    return parts + _with_pools(first, visits, rows, heading)


def _with_pools(whole: Part, visits: Table, rows: IntArray, heading: str) -> list[Part]:
    """The part, and one for each pool of classes if they differ."""
    source, overall = visits.column(whole.column), _judged(whole, visits.column(whole.column))
    if not (heading and overall.is_made):
        return [overall]
    classes = visits.column(names.CLASS)
    classes = replace(classes, values=classes.values[rows])
    if len(classes.labels) > MOST_GROUPS:
        raise OgiveError(f"“{heading}” has over {MOST_GROUPS} values, too many for classes.")
    if np.isnan(classes.values + whole.values).all():
        return [overall]
    pair = Table((replace(source, values=whole.values), classes), visits.rows[rows])
    compared = compare_groups(pair, DataLink("", whole.column), names.CLASS)
    parts = [overall]
    for pool in compared.pools if compared.differ else ():
        is_in = np.isin(classes.values, [classes.labels.index(label) for label in pool])
        name = f"{whole.name} ({_pool_name(pool, heading)})"
        parts.append(
            _judged(replace(whole, name=name, values=whole.values[is_in], classes=pool), source)
        )
    return parts


def _pool_name(pool: tuple[str, ...], heading: str) -> str:
    """As in "Acuity 4, 5" and "Walk-in, Booked"."""
    return shortened(", ".join([pool[0], *(p.removeprefix(f"{heading} ") for p in pool[1:])]), 60)


def _judged(part: Part, source: Column) -> Part:
    """Without its empty cells, and knowing whether it can become an input."""
    values = frozen(part.values[~np.isnan(part.values)])
    part = replace(part, values=values, labels=source.labels)
    if source.labels and len(values) and values.min() == values.max():
        return replace(part, only=source.labels[int(values[0])])
    if len(values) < FEWEST:
        return part
    alone = Table((replace(source, values=values),), np.arange(len(values)))
    try:
        require_enough(linked_sample(alone, DataLink("", part.column)))
    except OgiveError:
        return part
    return replace(part, is_made=True)


def _arrival_notes(visits: Table, times: FloatArray) -> list[str]:
    if not len(times):
        return [f"Cases arrive at fewer than {FEWEST} times, so there is no arrival process."]
    notes = []
    if visits.column(names.ARRIVAL).kind == "timestamp" and not (times % DAY).any():
        notes.append("Arrivals have dates but no times, so their pattern within a day is unknown.")
    if names.BATCH_SIZE in visits.names:
        cases = counted(np.nansum(visits[names.BATCH_SIZE]), "case")
        notes.append(f"{cases} arrive at {len(times):,} times, so the arrivals are of batches.")
    expected = len(times) / 5
    late = np.count_nonzero(times > times.max() - np.ptp(times) / 5)
    is_long = visits.column(names.ARRIVAL).kind == "timestamp" and np.ptp(times) > 14 * DAY
    if is_long and late < min(0.6 * expected, expected - 3 * np.sqrt(expected)):
        notes.append(
            "Arrivals thin out towards the log’s end. If it holds only finished cases, the true "
            "rate is higher and long cases are missing."
        )
    return notes


def _other_explanations(visits: Table, rows_of: dict[str, IntArray]) -> list[str]:
    """Of durations, by columns that the inputs are not split by."""
    if not (others := names.other_categories(visits)):
        return []
    among = [name for name in (names.CLASS, *others) if name in visits.names]
    explained: dict[str, list[str]] = {}
    for activity, rows in rows_of.items():
        rows = rows[~np.isnan(visits[names.DURATION][rows])]
        if len(rows) < FEW:
            continue
        columns = [visits.column(name) for name in (names.DURATION, *among)]
        part = Table(tuple(replace(c, values=c.values[rows]) for c in columns), visits.rows[rows])
        for found in explanations(part, DataLink("", names.DURATION), among):
            if found.matters and found.column != names.CLASS:
                explained.setdefault(found.column, []).append(activity)
    return [
        f"The duration of {_named(activities)} also differs by “{column}”. To split it so, use "
        "Fit many on the table of visits."
        for column, activities in explained.items()
    ]


def _named(labels: list[str]) -> str:
    more = [f"{len(labels) - _MOST_NAMED} more"] if len(labels) > _MOST_NAMED else []
    return listed([*(f"“{shortened(label)}”" for label in labels[:_MOST_NAMED]), *more])


def _sparse_notes(parts: list[Part]) -> list[str]:
    is_timed = any(len(part.values) for part in parts if part.column == names.DURATION)
    lacking = [p for p in parts if not (p.is_made or p.only)]
    lacking = [p for p in lacking if is_timed or p.column != names.DURATION]
    constant = [p for p in lacking if len(p.values) >= FEWEST and not np.ptp(p.values)]
    groups = {
        "Too little was seen to make an input of {}.": [p for p in lacking if p not in constant],
        "Every value is the same in {}, so there is no curve to fit.": constant,
        f"Fewer than {FEW} values stand behind {{}}, so treat those as rough.": [
            p for p in parts if (p.is_made or p.only) and len(p.values) < FEW
        ],
    }
    return [
        words.format(_named([part.name for part in chosen]))
        for words, chosen in groups.items()
        if chosen
    ]
