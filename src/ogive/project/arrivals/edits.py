"""Edits of arrival processes."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ogive.core.arrivals.calendar import Calendar
from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.arrivals.splitting import suggest_calendar
from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import unit_of
from ogive.project.arrivals.source import Source, entries_of, is_dated
from ogive.project.edits import next_id, unused
from ogive.project.state import Arrivals, Project


def add_arrivals(project: Project, **fields: Any) -> Project:
    added = Arrivals(next_id(project), unused("arrivals", project.names), **fields)
    return replace(project, arrivals=(*project.arrivals, added), ids_used=project.ids_used + 1)


def replace_arrivals(project: Project, changed: Arrivals) -> Project:
    if not changed.name or changed.name in remove_arrivals(project, changed.id).names:
        raise OgiveError("Each input and arrival process needs a name of its own.")
    return replace(
        project, arrivals=tuple(changed if a.id == changed.id else a for a in project.arrivals)
    )


def remove_arrivals(project: Project, key: str) -> Project:
    return replace(project, arrivals=tuple(item for item in project.arrivals if item.id != key))


def add_from_data(
    project: Project, dataset: str, column: str, counts: str | None, unit: str = ""
) -> Project:
    found = project.find_dataset(dataset)
    if found is None:
        raise OgiveError("These data are no longer in the project.")
    dated = is_dated(found.table, column)
    calendar = suggest_calendar(entries_of(found.table, column, counts), dated)
    unit = "h" if dated else unit or unit_of(found.table.column(column))
    return add_arrivals(
        project, dataset=dataset, column=column, counts=counts, calendar=calendar, unit=unit
    )


def add_drawn(project: Project) -> Project:
    """A working day, for an expert to reshape."""
    return add_arrivals(
        project,
        calendar=Calendar(opens=8, closes=18),
        method="table",
        interval=1.0,
        rates=(10.0,) * 10,
    )


def changed(source: Source, **changes: Any) -> Arrivals:
    """A table that was shaped by hand keeps its shape when its steps change, as far as it can."""
    item = replace(source.item, **changes)
    if not item.rates or not {"calendar", "interval"} & set(changes):
        return item
    if source.table and "calendar" in changes:
        return replace(item, rates=())
    old, new = source.process("table"), Source(item, source.table)
    middles = new.clock.shown((new.edges[:-1] + new.edges[1:]) / 2)
    if "calendar" not in changes:
        return replace(item, rates=tuple(old.mean_rates(new.edges).tolist()))
    known = source.clock.shown((source.edges[:-1] + source.edges[1:]) / 2)
    if item.calendar.dated and source.item.calendar.cycle == "day":
        middles = (middles - item.calendar.opens) % 24 + item.calendar.opens
    return replace(item, rates=tuple(np.interp(middles, known, source.item.rates).tolist()))


def as_table(source: Source, process: ArrivalProcess) -> Arrivals:
    return replace(
        source.item,
        method="table",
        interval=source.interval,
        rates=tuple(process.mean_rates(source.edges).tolist()),
    )


def with_rate(source: Source, step: int, rate: float) -> Arrivals:
    if not 0 <= rate < math.inf:
        raise OgiveError(f"A rate must be 0 or more; it is {rate:g}.")
    item = source.item if source.item.rates else as_table(source, source.process("table"))
    return replace(item, rates=(*item.rates[:step], rate, *item.rates[step + 1 :]))
