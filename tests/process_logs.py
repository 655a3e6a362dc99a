"""Logs that the engine generates from a known process, and the projects that Discover makes."""

from dataclasses import replace

import numpy as np
from processes import categories, project_of, replications

from ogive import distribution
from ogive.core.arrivals.calendar import Calendar
from ogive.core.process.spec import LEAVES, Process, Route, Station, Team
from ogive.core.process.timing import CASES, DAYS, WARM_UP_CASES, WARM_UP_DAYS
from ogive.formats.tables.events.guessing import guess_roles
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.project.data.edits import add_reading
from ogive.project.discovery.edits import add_discovered, fit_plan
from ogive.project.discovery.guessing import guessed_step
from ogive.project.discovery.plan import plan_inputs
from ogive.project.process.from_log import add_process, foreseen
from ogive.project.simulation.binding import Bound
from ogive.project.state import Arrivals, Project

MONDAY = np.datetime64("2026-03-02T00:00:00")


def with_doors(rates, opens=0.0):
    """A project whose "Arrivals" come every day at these rates an hour."""
    calendar = Calendar("day", True, opens, opens + len(rates))
    doors = Arrivals(
        "1", "Arrivals", calendar=calendar, method="table", interval=1.0, rates=tuple(rates)
    )
    return Project(arrivals=(doors,), ids_used=1)


def log_text(project, seed=0, days=28, cases=2000, people=True, arrivals=True):
    """A run from empty, as CSV. It has `days` of an arrival process, or `cases` from gaps."""
    length = {DAYS: days, WARM_UP_DAYS: 0, CASES: cases, WARM_UP_CASES: 0}
    project = replace(project, model=replace(project.model, decisions=length))
    model, (run,) = Bound.of(project).own, replications(project, 1, seed, histories=True)
    process, starts = model.process, run.joined + run.waits
    ends = starts + run.times

    def stamps(times):
        seconds = np.rint(times * 3600 / model.timing.hour).astype("timedelta64[s]")
        return np.char.replace((MONDAY + seconds).astype(str), "T", " ")

    columns = {"Case": run.cases + 1}
    if process.class_mix:
        labels = np.array(model.curves[process.class_mix].labels)
        columns["Class"] = labels[run.classes[run.cases]]
    if arrivals:
        columns["Arrival"] = stamps(run.arrivals[run.cases])
    columns["Activity"] = np.array([station.name for station in process.stations])[run.stations]
    if people:
        teams = [process.stations[place].team for place in run.stations]
        columns["Resource"] = _people(teams, starts, ends)
    columns |= {"Start": stamps(starts), "End": stamps(ends)}
    rows = np.column_stack([values.astype(str) for values in columns.values()])[~run.gave_up]
    return "\n".join(",".join(row) for row in [list(columns), *rows.tolist()]) + "\n"


def _people(teams, starts, ends):
    """Whoever has been free for longest takes the next case."""
    free_from, found = {}, np.full(len(teams), "", object)
    for visit in np.lexsort((ends, starts)):
        if team := teams[visit]:
            times = free_from.setdefault(team, [])
            if not times or min(times) > starts[visit] + 1e-6:
                times.append(-np.inf)
            person = int(np.argmin(times))
            times[person], found[visit] = ends[visit], f"{team} {person + 1}"
    return found


def discovered(path):
    """The project that Discover makes of a file, and what its process assumes."""
    source = Source.from_file(path)
    origin, table = read_origin(Origin.of(source, path), source, ReadOptions())
    plan = plan_inputs(table, guessed_step(table, guess_roles(table)))
    project, found = add_discovered(add_reading(Project(), origin, table), "1", fit_plan(plan))
    project, notes = add_process(project, found)
    return project, (*foreseen(plan), *notes)


def _gamma(mean, shape):
    return distribution("gamma", shape=shape, scale=mean / shape)


def clinic(doctors=(3,), **other_curves):
    """Urgent cases see the busy doctors first, and some come back to them after an X-ray."""
    stations = (
        Station("Reception", "reception", "Receptionist", Route(only="Triage")),
        Station("Triage", "triage", "Nurse", Route(only="Doctor")),
        Station(
            "Doctor", "doctor", "Doctor", Route("after doctor"), class_times={"Urgent": "urgent"}
        ),
        Station("X-ray", "x-ray", "Radiographer", Route(only="Doctor")),
        Station("Dressing", "dressing", "Nurse"),
    )
    teams = (
        Team("Receptionist"),
        Team("Nurse", (2,)),
        Team("Doctor", doctors, by_priority=True),
        Team("Radiographer"),
    )
    process = Process(
        "Arrivals",
        stations,
        teams,
        Route(only="Reception"),
        class_mix="mix",
        priority=("Urgent", "Routine"),
        unit="min",
    )
    curves = {
        "mix": categories({"Routine": 0.8, "Urgent": 0.2}),
        "reception": _gamma(2.5, 4),
        "triage": _gamma(5, 5),
        "doctor": _gamma(15, 1.3),
        "urgent": _gamma(22, 2),
        "x-ray": _gamma(11, 6),
        "dressing": _gamma(9, 4),
        "after doctor": categories({"X-ray": 0.18, "Dressing": 0.22, LEAVES: 0.6}),
    }
    doors = with_doors((8, 9, 9, 8, 7, 7, 7, 6, 6, 5), 8.0)
    return project_of(process, curves | other_curves, project=doors)
