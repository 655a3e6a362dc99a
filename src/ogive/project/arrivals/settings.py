"""Settings of an arrival process that have to be worked out from its log or its rates."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.arrivals.splitting import suggest_calendar
from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.table import Table
from ogive.project.arrivals.edits import add_arrivals, replace_arrivals
from ogive.project.arrivals.source import Source, entries_of, is_dated
from ogive.project.data.headings import name_and_unit
from ogive.project.state import Arrivals, Project


def add_from_data(
    project: Project, dataset: str, column: str, counts: str | None, unit: str = ""
) -> Project:
    found = project.find_dataset(dataset)
    if found is None:
        raise OgiveError("These data are no longer in the project.")
    dated = is_dated(found.table, column)
    calendar = suggest_calendar(entries_of(found.table, column, counts), dated)
    unit = "h" if dated else unit or unit_of(found.table.column(column)) or name_and_unit(column)[1]
    project = add_arrivals(
        project,
        dataset=dataset,
        column=column,
        counts=counts,
        calendar=calendar,
        unit=unit,
        volume_from_log=True,
    )
    return replace_arrivals(project, _with_needed_volume(project.arrivals[-1], found.table))


def changed(source: Source, **changes: Any) -> Arrivals:
    """A table that was shaped by hand keeps its shape when its steps change, as far as it can."""
    item = replace(source.item, **changes)
    if item.volume_from_log and {"calendar", "counts", "volume_from_log"} & set(changes):
        item = _with_needed_volume(item, source.table)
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


def _with_needed_volume(item: Arrivals, table: Table | None) -> Arrivals:
    with suppress(OgiveError):  # the page says why a log cannot be cut into cycles
        if spread := Source(item, table).spread:
            return replace(item, volume_cv=spread.needed_cv)
    return item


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
