"""The guesses about a log that take its numbers to make: the class, the unit and batches."""

import re
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.rounding import recording_step
from ogive.core.errors import OgiveError
from ogive.core.time_units import SECONDS_IN
from ogive.formats.tables.events.attributes import holds_categories, of_cases
from ogive.formats.tables.events.guessing import RESOURCE_WORD
from ogive.formats.tables.events.layouts import Spells, spells_of, time_kind
from ogive.formats.tables.events.lengths import lacks_unit, lengths_in
from ogive.formats.tables.events.roles import Roles
from ogive.formats.tables.events.visits import Visits
from ogive.formats.tables.headings import words_of
from ogive.formats.tables.table import DAY, Column, Table
from ogive.project.data.headings import name_and_unit
from ogive.project.fitting.grouping import explanations
from ogive.project.state import DataLink

_CLASS_WORD = re.compile(r"\b(class|type|priority|acuity|category|product|family|severity)\b")
_MOST_CLASSES = 20
_SPREADSHEET_DAYS = 32_874, 54_789
"""From 1990 to 2050."""
_ROWS_JUDGED, _ACTIVITIES_JUDGED = 60_000, 10
_FEWEST_CLASSED = 0.8
"""The share of cases that a column must say something of, to be taken for their class."""
_FEWEST_IN_BATCHES = 0.05
"""The share of cases that must come with an earlier one."""


def guessed_step(table: Table, roles: Roles) -> Visits:
    """With a class and a unit. Roles that cannot be followed are left for the user to correct."""
    part = _beginning(table)
    try:
        spells = spells_of(part, roles)
    except OgiveError:
        return Visits(roles)
    spells = spells.taken(np.lexsort((spells.moment, spells.case)))
    classes = _likely_class(part, roles, spells)
    return Visits(replace(roles, classes=classes), _likely_unit(part, roles, spells))


def come_in_batches(arrivals: Column) -> bool:
    """Whether far more cases share a time than the coarseness of the clock accounts for."""
    times = arrivals.values[~np.isnan(arrivals.values)]
    distinct = np.unique(times)
    ties = len(times) - len(distinct)
    if ties < _FEWEST_IN_BATCHES * len(times) or len(distinct) < 2:
        return False
    step = recording_step(distinct[:5000] - distinct[0])
    if arrivals.kind != "number" and step < DAY:
        step = min(step, 60)  # no clock is coarser, so times on the hour are a timetable
    # Of Poisson arrivals with a mean of m a tick, 1 - exp(-m) of ticks have any.
    busy = (np.sum(np.diff(distinct) < 1.5 * step) + 0.5) / (len(distinct) - 0.5)
    if busy > 0.9:
        return False
    by_chance = len(distinct) * (-np.log1p(-busy) / busy - 1)
    return bool(ties > 2 * by_chance + 3 * np.sqrt(by_chance))


def _beginning(table: Table) -> Table:
    columns = (replace(c, values=c.values[:_ROWS_JUDGED]) for c in table.columns)
    return Table(tuple(columns), table.rows[:_ROWS_JUDGED])


def _likely_unit(table: Table, roles: Roles, spells: Spells) -> str:
    if time_kind(table, roles) == "number":
        written = (name_and_unit(name)[1].lower() for name in roles.times)
        units = (unit for word in written for unit in SECONDS_IN if word.startswith(unit))
        return next(units, "d" if _are_spreadsheet_dates(spells.moment) else "min")
    if any(lacks_unit(table.column(name)) for name in lengths_in(table, roles)):
        # The spells were made in minutes. If most then run into the next, they were seconds.
        overlaps = (spells.end[:-1] > spells.start[1:])[np.diff(spells.case) == 0]
        return "s" if 2 * overlaps.sum() > len(overlaps) else "min"
    lengths = spells.end - spells.start
    if not (lengths > 0).any():
        return "min"
    if not (lengths % DAY > 0).any():
        return "d"
    usual = np.median(lengths[lengths > 0])
    limits = (("s", 60), ("min", 4 * 3600), ("h", 4 * DAY))
    return next((unit for unit, limit in limits if usual < limit), "d")


def _are_spreadsheet_dates(times: FloatArray) -> bool:
    """Counts of days from 1900, which is what a date becomes when it loses its format."""
    first, last = _SPREADSHEET_DAYS
    return bool(first <= times.min() and times.max() <= last and np.ptp(times) < 10 * 365)


def _likely_class(table: Table, roles: Roles, spells: Spells) -> str:
    """The case attribute that best explains the durations, or else one named as a class."""
    attributes = _case_attributes(table, roles, spells)
    scores = dict.fromkeys(attributes, 0.0)
    lengths = spells.end - spells.start
    for code in np.argsort(-np.bincount(spells.activity))[:_ACTIVITIES_JUDGED]:
        rows = np.flatnonzero((spells.activity == code) & (lengths >= 0))
        if len(rows) < 10 or not attributes:
            continue
        columns = [Column(name, "number", cells[rows]) for name, cells in attributes.items()]
        part = Table((Column("", "number", lengths[rows]), *columns), rows)
        for found in explanations(part, DataLink("", "", rounding=0), attributes):
            scores[found.column] += found.matters * found.explained * len(rows)
    if any(scores.values()):
        return max(scores, key=scores.__getitem__)
    return next((name for name in attributes if _CLASS_WORD.search(words_of(name))), "")


def _case_attributes(table: Table, roles: Roles, spells: Spells) -> dict[str, FloatArray]:
    """With a value for each spell. Who served a case is no class of it."""
    _, heads, case = np.unique(spells.case, return_index=True, return_inverse=True)
    attributes = {}
    for column in table.columns:
        if column.name in roles.needs or RESOURCE_WORD.search(words_of(column.name)):
            continue
        if holds_categories(column):
            cells = spells.cells(column.values)
            values, changing = of_cases(cells, case)
            # What is first written down later in a case is an outcome, unless it is named a class.
            known = values if _CLASS_WORD.search(words_of(column.name)) else cells[heads]
            is_known = np.mean(~np.isnan(known)) >= _FEWEST_CLASSED
            if is_known and not changing and len(np.unique(values)) <= _MOST_CLASSES:
                attributes[column.name] = values[case]
    return attributes
