"""The process behind a log, made of the inputs that were discovered in it."""

import math
from contextlib import suppress
from dataclasses import asdict, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.registry import distribution
from ogive.core.errors import OgiveError
from ogive.core.posterior.belief import Belief
from ogive.core.process.faults import MOST_STATIONS
from ogive.core.process.spec import HOURS_IN_WEEK, LEAVES, Process, Route, Station, Team
from ogive.core.simulation.spec import ModelSpec
from ogive.formats.tables.events import visits as names
from ogive.formats.tables.table import Table
from ogive.project import deletion, edits
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.arrivals.settings import changed
from ogive.project.arrivals.source import Source
from ogive.project.data.lineage import existing_dataset
from ogive.project.data.observations import table_of
from ogive.project.decision.edits import with_questions
from ogive.project.decision.staffing import with_staffing_alternatives
from ogive.project.discovery.plan import Plan
from ogive.project.discovery.record import Activity, Discovery, Draw, Quantity
from ogive.project.process.from_log_notes import assumptions, on_thin_data
from ogive.project.process.logged import logged_of
from ogive.project.process.staffing import Staff, staff_of
from ogive.project.simulation.binding import KINDS, Bound, digest_of
from ogive.project.simulation.edits import chosen, first_guess
from ogive.project.state import Project

STAND_IN = "Taken from the log, which has too little to fit"
"""The origin of an input that is made only so that the process can run."""
KEPT = "The project’s own process has been worked on, so it is kept and no other is built."
_FEWEST_WAYS_OUT = 5
_MOST_VALUES = 50


def add_process(project: Project, found: Discovery) -> tuple[Project, tuple[str, ...]]:
    """With what `foreseen` cannot tell. A model of another kind is set aside."""
    visits = existing_dataset(project, found.dataset).table
    activities = tuple(activity.name for activity in found.activities)
    if _obstacle(visits, activities, bool(found.arrivals)):
        return project, ()
    if has_own_process(project):
        return project, (KEPT,)
    builder = _Builder(project, found, visits)
    process = builder.process(staff_of(visits, found.unit, activities))
    project, held = _with_rare_loops_held(builder.project, process)
    notes = on_thin_data(builder.stand_ins, builder.unstarted, held)
    if project.model and project.model.kind != "process":
        title = KINDS[project.model.kind][0]
        notes.insert(0, f"The earlier model is set aside. Choose “{title}” to have it back.")
    spec = ModelSpec("process", process=process, as_built=_mark(process))
    project = replace(chosen(_in_step(project, process), "process"), model=spec)
    try:
        Bound.of(project)
    except OgiveError as error:
        notes.insert(0, f"The process cannot be run as it stands. {error}")
    return _with_questions(_with_budget(project, visits)), tuple(notes)


def foreseen(plan: Plan) -> list[str]:
    """What the process will assume, or why there will be none."""
    activities = tuple(plan.activities)
    if reason := _obstacle(plan.visits, activities, bool(len(plan.arrivals))):
        return [reason]
    return assumptions(staff_of(plan.visits, plan.step.unit, activities))


def is_as_built(spec: ModelSpec) -> bool:
    """Whether it is a log's process that nobody has edited, so that nothing is lost with it."""
    return spec.process is not None and spec.as_built == _mark(spec.process)


def without_process(project: Project) -> Project:
    """Without the inputs that were made only for it, too."""
    project = replace(project, model=None)
    for item in project.inputs:
        if item.origin == STAND_IN and not item.edited:
            project = deletion.remove_input(project, item.id)
    return project


def has_own_process(project: Project) -> bool:
    """Only one model of a kind can be set aside, so one that was worked on must stay."""
    specs = [project.model, *(each.model for each in project.set_aside)]
    return any(
        spec.process.stations and not is_as_built(spec) and spec != first_guess(project, "process")
        for spec in specs
        if spec and spec.process
    )


def _mark(process: Process) -> str:
    return digest_of(asdict(process))


def _obstacle(visits: Table, activities: tuple[str, ...], has_arrivals: bool) -> str:
    if not has_arrivals:
        return "Without arrivals, no process is built."
    if np.isnan(visits[names.DURATION]).all():
        return "Without durations, no process is built."
    if len(activities) > MOST_STATIONS:
        return f"With over {MOST_STATIONS} activities, no process is built."
    return ""


class _Builder:
    """Adds an input wherever the process needs one that the log was too thin to fit."""

    def __init__(self, project: Project, found: Discovery, visits: Table) -> None:
        self.project, self._found, self._visits = project, found, visits
        self.stand_ins: list[str] = []
        self.unstarted: list[str] = []

    def process(self, staff: Staff) -> Process:
        found = self._found
        teams = [Team(each.name, each.counts, bool(each.overtakings)) for each in staff.teams]
        team_of = {name: each.name for each in staff.teams for name in each.activities}
        stations = [self._station(each, team_of.get(each.name, "")) for each in found.activities]
        return Process(
            found.arrivals,
            tuple(stations),
            tuple(teams),
            self._route(found.first_activity.overall, "First activity", names.FIRST_ACTIVITY),
            self._class_routes(found.first_activity),
            found.batch_size,
            found.class_mix,
            staff.priority,
            found.unit,
            found.dataset,
        )

    def _station(self, activity: Activity, team: str) -> Station:
        name, by_class = activity.name, activity.duration.by_class
        return Station(
            name,
            activity.duration.overall.input or self._time(name),
            team,
            self._route(activity.routing.overall, f"After {name}", names.NEXT, name),
            class_times={kind: draw.input for kind, draw in by_class.items() if draw.input},
            class_routes=self._class_routes(activity.routing),
        )

    def _class_routes(self, quantity: Quantity) -> dict[str, Route]:
        known = {kind: draw for kind, draw in quantity.by_class.items() if draw.input or draw.only}
        return {kind: Route(draw.input, draw.only) for kind, draw in known.items()}

    def _route(self, draw: Draw, name: str, column: str, activity: str = "") -> Route:
        if draw.input or draw.only:
            return Route(draw.input, draw.only)
        codes, counts = np.unique(self._values(column, activity), return_counts=True)
        labels = [self._visits.column(column).labels[int(code)] for code in codes]
        if len(labels) < 2:
            return Route(only=labels[0] if labels else LEAVES)
        chances = (counts / counts.sum()).tolist()
        curve = distribution("categories", labels=labels, probabilities=chances)
        return Route(self._added(name, distribution=curve), "")

    def _time(self, activity: str) -> str:
        seen = self._values(names.DURATION, activity)
        if not len(seen) and len(seen := self._times_since_last(activity)):
            self.unstarted.append(activity)
        if not len(seen):
            seen = np.median(self._values(names.DURATION, ""), keepdims=True)
        values, counts = np.unique(seen, return_counts=True)
        chances = (counts / counts.sum()).tolist()
        curve = distribution("discrete", values=values.tolist(), probabilities=chances)
        return self._added(activity, distribution=curve, unit=self._found.unit)

    def _times_since_last(self, activity: str) -> FloatArray:
        """For an activity with completions only, which becomes a pure delay: work and wait."""
        log = logged_of(self._visits, self._found.unit)
        cases = self._visits.column(names.CASE).values
        is_own = log.at([activity])[1:] & (cases[1:] == cases[:-1])
        elapsed = np.diff(log.ends)[is_own].round(6)
        elapsed = np.sort(elapsed[elapsed >= 0])
        if len(np.unique(elapsed)) <= _MOST_VALUES:
            return elapsed
        return np.array([part.mean() for part in np.array_split(elapsed, _MOST_VALUES)])

    def _values(self, column: str, activity: str) -> FloatArray:
        values = self._visits.column(column).values
        if activity:
            activities = self._visits.column(names.ACTIVITY)
            values = values[activities.values == activities.labels.index(activity)]
        return values[~np.isnan(values)]

    def _added(self, name: str, **fields: object) -> str:
        self.project = edits.add_input(self.project, name, origin=STAND_IN, **fields)
        if name not in self.unstarted:
            self.stand_ins.append(name)
        return self.project.inputs[-1].id


def _with_rare_loops_held(project: Project, process: Process) -> tuple[Project, list[str]]:
    """A posterior lets a loop that was seldom seen to end go on almost for ever."""
    held = []
    for station in process.stations:
        for route in (station.route, *station.class_routes.values()):
            item = project.find_input(route.input)
            if not (item and item.data) or item.name in held:
                continue
            column = table_of(project, item.data).column(item.data.column)
            ways = [column.labels[int(code)] for code in column.values[~np.isnan(column.values)]]
            again = ways.count(station.name)
            if again and len(ways) - again < _FEWEST_WAYS_OUT:
                project = edits.change_input(project, item.id, belief=Belief("known"))
                held.append(item.name)
    return project, held


def _in_step(project: Project, process: Process) -> Project:
    """Servers who keep a week need arrivals that keep one too."""
    item = project.find_arrivals(process.arrivals)
    is_weekly = any(len(team.counts) == HOURS_IN_WEEK for team in process.teams)
    if not (item and is_weekly and item.calendar.cycle != "week"):
        return project
    calendar = replace(item.calendar, cycle="week")
    return replace_arrivals(project, changed(Source.of(project, item), calendar=calendar))


def _with_budget(project: Project, visits: Table) -> Project:
    """About as much data again. A log is bought by the day or week, which less may not pay for."""
    if project.questions.budget != Project().questions.budget:
        return project
    cases = max(1, int(np.count_nonzero(~np.isnan(visits[names.ARRIVAL]))))
    step = 10 ** math.floor(math.log10(cases))
    budget = max(project.questions.budget, float(step * math.ceil(cases / step)))
    return with_questions(project, budget=budget)


def _with_questions(project: Project) -> Project:
    """Decide is ready to compare staffing, unless it has other alternatives."""
    asked = {name for each in project.questions.alternatives for name in each}
    if all(name.startswith(Team("").decision) for name in asked):
        project = with_questions(project, alternatives=())
        with suppress(OgiveError):
            return with_staffing_alternatives(project)
    return project
