"""Projects made from a log of days whose volumes vary."""

from dataclasses import replace

import numpy as np

from ogive.core.arrivals.calendar import Calendar
from ogive.formats.tables.table import Column, Table
from ogive.project.arrivals.settings import add_from_data, changed
from ogive.project.arrivals.source import Source
from ogive.project.data.edits import add_dataset
from ogive.project.state import Project

_MONDAY = 20_150


def arrivals_project(rng, days, cv, cycle="day"):
    """On average 200 arrivals from 8:00 to 18:00, each with a service time."""
    volumes = rng.gamma(cv**-2, cv**2, days) if cv else np.ones(days)
    day = np.repeat(np.arange(days), rng.poisson(200 * volumes))
    seconds = np.sort(3600 * (24 * (_MONDAY + day) + rng.uniform(8, 18, len(day))))
    columns = (
        Column("arrived", "timestamp", seconds),
        Column("service", "number", rng.gamma(2, 0.015, len(day))),
    )
    project = add_dataset(Project(), "log", Table(columns, np.arange(len(day)) + 2))
    project = add_from_data(project, project.datasets[0].id, "arrived", None)
    source = Source.of(project, project.arrivals[0])
    return replace(project, arrivals=(changed(source, calendar=Calendar(cycle, True, 8, 18)),))
