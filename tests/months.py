"""A generated month of a clinic, and a project that is made from one."""

from datetime import datetime, timedelta

import numpy as np

from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.recipe import NewColumn, Subset
from ogive.project import edits
from ogive.project.arrivals.settings import add_from_data
from ogive.project.data.edits import add_column, add_reading
from ogive.project.state import DataLink, Project


def month(number, seed=0, rate=20, longer=1.0, kinds="AB", slips=3, days=14):
    """As CSV. The first `slips` visits end before they start."""
    rng = np.random.default_rng([number, seed])
    day = np.repeat(np.arange(days), rng.poisson(rate, days))
    hours = np.sort(24 * day + rng.triangular(8, 10, 18, len(day)))
    common = rng.normal(size=len(day))
    stays = longer * np.exp(3 + 0.3 * common)
    stays[:slips] *= -1
    costs = np.exp(4 + 0.2 * (common + rng.normal(size=len(day))))
    lines, first = ["in,out,kind,cost"], datetime(2025, number, 1)
    for hour, stay, cost in zip(hours, stays, costs, strict=True):
        start = first + timedelta(hours=hour)
        moments = (f"{each:%Y-%m-%d %H:%M:%S}" for each in (start, start + timedelta(minutes=stay)))
        lines.append(",".join([*moments, rng.choice(list(kinds)), f"{cost:.3f}"]))
    return "\n".join(lines) + "\n"


def reading(text, name="march.csv"):
    source = Source(name, text.encode())
    return read_origin(Origin.of(source), source, ReadOptions())


def clinic(text):
    return modelled(add_reading(Project(), *reading(text)))


def modelled(project):
    """Data "1" with a column "stay", arrivals, and three inputs that have no curves yet."""
    project = add_column(project, "1", NewColumn("stay", "out", "in", unit="min"))
    project = add_from_data(project, "1", "in", None)
    for kind in "AB":
        link = DataLink("1", "stay", where=(Subset("kind", (kind,)),))
        project = edits.add_input(project, f"stay {kind}", data=link, unit="min")
    return edits.add_input(project, "kind", data=DataLink("1", "kind"))
