"""The process behind a log, made of the inputs that were discovered in it."""

from dataclasses import asdict, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.registry import distribution
from ogive.core.errors import OgiveError
from ogive.core.process.spec import HOURS_IN_WEEK, LEAVES, Process, Route, Station, Team
from ogive.core.simulation.spec import ModelSpec
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.events import visits as names
from ogive.formats.tables.table import Table
from ogive.project import edits
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.arrivals.settings import changed
from ogive.project.arrivals.source import Source
from ogive.project.data.lineage import existing_dataset
from ogive.project.discovery.record import Activity, Discovery, Draw, Quantity
from ogive.project.process.from_log_notes import assumptions
from ogive.project.process.logged import logged_of
from ogive.project.process.staffing import Staffing, priority_of, staffing_of
from ogive.project.simulation.binding import KINDS, Bound, digest_of
from ogive.project.simulation.edits import chosen, first_guess
from ogive.project.state import Project

STAND_IN = "Taken from the log, which has too little to fit"
"""The origin of an input that is made only so that the process can run."""
KEPT = "The project’s own process has been worked on, so it is kept and none is built."
_MOST_ALTERNATIVES = 5


def add_process(project: Project, found: Discovery) -> tuple[Project, tuple[str, ...]]:
    """With what was assumed, or why there is no process. A model of another kind is set aside."""
    visits = existing_dataset(project, found.dataset).table
    if reason := _obstacle(project, found, visits):
        return project, (reason,)
    log = logged_of(visits, found.unit)
    staff = staffing_of(log, [activity.name for activity in found.activities])
    builder = _Builder(project, found, visits)
    process = builder.process(staff, priority_of(staff, log.kinds) if found.class_mix else ())
    notes = assumptions(process, staff, log, builder.stand_ins)
    if project.model and project.model.kind != "process":
        title = KINDS[project.model.kind][0]
        notes.append(f"The earlier model is set aside. Choose “{title}” to have it back.")
    spec = ModelSpec("process", process=process, owner=_mark(process))
    project = replace(chosen(_in_step(builder.project, process), "process"), model=spec)
    project = _with_questions(project, process)
    try:
        Bound.of(project)
    except OgiveError as error:
        notes.insert(0, f"The process cannot be run as it stands. {error}")
    return project, tuple(notes)


def is_as_built(spec: ModelSpec) -> bool:
    """Whether it is a log's process that nobody has edited, so that nothing is lost with it."""
    return spec.process is not None and spec.owner == _mark(spec.process)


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


def _obstacle(project: Project, found: Discovery, visits: Table) -> str:
    if has_own_process(project):
        return KEPT
    if not found.arrivals:
        return "Without arrivals, no process can be built."
    if np.isnan(visits[names.DURATION]).all():
        return "Without durations, no process can be built."
    return ""


class _Builder:
    """Adds an input wherever the process needs one that the log was too thin to fit."""

    def __init__(self, project: Project, found: Discovery, visits: Table) -> None:
        self.project, self._found, self._visits = project, found, visits
        self.stand_ins: list[str] = []

    def process(self, staff: list[Staffing], priority: tuple[str, ...]) -> Process:
        found, teams, team_of = self._found, list[Team](), dict[str, str]()
        sizes = {activity.name: activity.visits for activity in found.activities}
        for each in staff:
            if each.counts:
                name = edits.unused(_team_name(each, sizes), [team.name for team in teams])
                teams.append(Team(name, each.counts, bool(priority and each.overtakings)))
                team_of |= dict.fromkeys(each.activities, name)
        stations = [self._station(each, team_of.get(each.name, "")) for each in found.activities]
        return Process(
            found.arrivals,
            tuple(stations),
            tuple(teams),
            self._route(found.first_activity.overall, "First activity", names.FIRST_ACTIVITY),
            self._class_routes(found.first_activity),
            found.batch_size,
            found.class_mix,
            priority,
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
        if not len(seen):
            seen = np.median(self._values(names.DURATION, ""), keepdims=True)
        values, counts = np.unique(seen, return_counts=True)
        chances = (counts / counts.sum()).tolist()
        curve = distribution("discrete", values=values.tolist(), probabilities=chances)
        return self._added(activity, distribution=curve, unit=self._found.unit)

    def _values(self, column: str, activity: str) -> FloatArray:
        values = self._visits.column(column).values
        if activity:
            activities = self._visits.column(names.ACTIVITY)
            values = values[activities.values == activities.labels.index(activity)]
        return values[~np.isnan(values)]

    def _added(self, name: str, **fields: object) -> str:
        self.project = edits.add_input(self.project, name, origin=STAND_IN, **fields)
        self.stand_ins.append(name)
        return self.project.inputs[-1].id


def _team_name(staff: Staffing, sizes: dict[str, int]) -> str:
    first, *others = sorted(staff.activities, key=lambda name: -sizes[name])
    if len(others) == 1:
        return f"{shortened(first, 30)} and {shortened(others[0], 30)}"
    return f"{shortened(first, 30)} and {len(others)} more" if others else first


def _in_step(project: Project, process: Process) -> Project:
    """Servers who keep a week need arrivals that keep one too."""
    item = project.find_arrivals(process.arrivals)
    is_weekly = any(len(team.counts) == HOURS_IN_WEEK for team in process.teams)
    if not (item and is_weekly and item.calendar.cycle != "week"):
        return project
    calendar = replace(item.calendar, cycle="week")
    return replace_arrivals(project, changed(Source.of(project, item), calendar=calendar))


def _with_questions(project: Project, process: Process) -> Project:
    """Decide is ready to compare one more server at each team, unless it has other questions."""
    asked = {name for each in project.questions.alternatives for name in each}
    if not process.teams or not all(name.startswith(Team("").decision) for name in asked):
        return project
    teams = process.teams[:_MOST_ALTERNATIVES]
    more = [{team.decision: max(team.counts) + 1.0} for team in teams]
    return replace(project, questions=replace(project.questions, alternatives=({}, *more)))
