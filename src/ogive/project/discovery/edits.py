"""Making everything that a plan lists. The slow part is apart from the edit that records it."""

import math
from dataclasses import dataclass, replace

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.simulation.spec import ModelSpec
from ogive.formats.tables.events import visits as names
from ogive.formats.tables.events.visits import Visits
from ogive.project import deletion
from ogive.project.arrivals.edits import remove_arrivals, replace_arrivals
from ogive.project.arrivals.settings import add_from_data
from ogive.project.data.lineage import existing_dataset
from ogive.project.discovery.plan import Part, Plan
from ogive.project.discovery.record import Activity, Discovery, Draw, Quantity
from ogive.project.edits import next_id, unused
from ogive.project.fitting.edits import has_own_curve
from ogive.project.fitting.many import Fitted, Wanted, add_fitted, fit_many
from ogive.project.process.from_log import is_as_built, without_process
from ogive.project.state import Dataset, Project

_DISCOVERED = (
    names.DURATION,
    names.NEXT,
    names.FIRST_ACTIVITY,
    names.CLASS_OF_CASE,
    names.BATCH_SIZE,
)


@dataclass(frozen=True, eq=False)
class Fits:
    plan: Plan
    of_part: dict[Part, Fitted]


def fit_plan(plan: Plan, progress: Progress = no_progress) -> Fits:
    parts = [part for part in plan.parts if part.is_made]
    wanted = [
        Wanted(part.name, part.link(""), plan.step.unit if part.column == names.DURATION else "")
        for part in parts
    ]
    scratch = Project(datasets=(Dataset("", "", plan.visits),))
    return Fits(plan, dict(zip(parts, fit_many(scratch, wanted, progress), strict=True)))


def add_discovered(project: Project, log: str, fits: Fits) -> tuple[Project, Discovery]:
    """It takes the place of an earlier discovery from this log that nothing has been built on."""
    plan, notes = fits.plan, list(fits.plan.notes)
    if (earlier := visits_of(project, log)) and is_untouched(project, earlier):
        project = _without(project, earlier.id)
    key = next_id(project)
    project = _with_visits(project, log, plan)
    arrivals = ""
    if len(plan.arrivals):
        try:
            project, arrivals = _with_arrivals(project, key, plan), next_id(project)
        except OgiveError as error:
            notes.append(f"There is no arrival process. {error}")
    draws = {part: Draw(only=part.only) for part in plan.parts if part.only}
    for part, fitted in fits.of_part.items():
        if fitted.failure:
            notes.append(f"There is no input “{part.name}”. {fitted.failure}")
            continue
        draws[part] = Draw(next_id(project))
        wanted = replace(fitted.wanted, link=part.link(key))
        project = add_fitted(project, [replace(fitted, wanted=wanted)])
    return project, _record(plan, key, arrivals, draws, notes)


def visits_of(project: Project, log: str) -> Dataset | None:
    """The latest table of visits that was made from this data set."""
    children = (d for d in reversed(project.datasets) if d.parent == log)
    return next((d for d in children if step_of(d)), None)


def log_of(project: Project, dataset: Dataset) -> Dataset:
    """The data set itself or, for visits, the log that they were made from."""
    while step_of(dataset) and (parent := project.find_dataset(dataset.parent)):
        dataset = parent
    return dataset


def step_of(dataset: Dataset) -> Visits | None:
    return next((step for step in dataset.steps if isinstance(step, Visits)), None)


def is_untouched(project: Project, visits: Dataset) -> bool:
    """Whether making it anew would lose none of the user's work."""
    if (model := project.model) and not (is_as_built(model) and _log_id(model) == visits.id):
        return False
    if visits.exclusions or not isinstance(visits.steps[-1], Visits):
        return False
    if any(other.parent == visits.id for other in project.datasets):
        return False
    if any(item.rates for item in project.arrivals if item.dataset == visits.id):
        return False
    return not any(
        item.data.column not in _DISCOVERED
        or has_own_curve(item)
        or item.meeting
        or item.autocorrelations
        or project.group_of(item.id)
        for item in project.inputs
        if item.data and item.data.dataset == visits.id
    )


def _log_id(model: ModelSpec) -> str:
    return model.process.log if model.process else ""


def _without(project: Project, key: str) -> Project:
    if project.model:
        project = without_process(project)
    for item in project.inputs:
        if item.data and item.data.dataset == key:
            project = deletion.remove_input(project, item.id)
    for process in project.arrivals:
        if process.dataset == key:
            project = remove_arrivals(project, process.id)
    return deletion.remove_dataset(project, key)


def _with_visits(project: Project, log: str, plan: Plan) -> Project:
    parent = existing_dataset(project, log)
    name = unused(f"Visits in {parent.name}", [other.name for other in project.datasets])
    steps = (*parent.steps, plan.step)
    child = Dataset(
        next_id(project), name, plan.visits, parent.credit, parent.origin, steps, parent=log
    )
    return replace(project, datasets=(*project.datasets, child), ids_used=project.ids_used + 1)


def _with_arrivals(project: Project, key: str, plan: Plan) -> Project:
    project = add_from_data(project, key, plan.arrival_column, None, plan.step.unit)
    item = project.arrivals[-1]
    if not item.calendar.dated and math.isnan(plan.visits[names.ARRIVAL][0]):
        # The first cases were set aside, so nothing was watched until the next came.
        calendar = replace(item.calendar, opens=float(plan.arrivals.min()))
        project = replace_arrivals(project, replace(item, calendar=calendar))
    return project


def _record(
    plan: Plan, key: str, arrivals: str, draws: dict[Part, Draw], notes: list[str]
) -> Discovery:
    def quantity(column: str, activity: str = "") -> Quantity:
        parts = [part for part in draws if (part.column, part.activity) == (column, activity)]
        overall = next((draws[part] for part in parts if not part.classes), Draw())
        return Quantity(overall, {kind: draws[part] for part in parts for kind in part.classes})

    activities = tuple(
        Activity(name, count, quantity(names.DURATION, name), quantity(names.NEXT, name))
        for name, count in plan.activities.items()
    )
    return Discovery(
        key,
        plan.step.unit,
        plan.classes,
        arrivals,
        quantity(names.BATCH_SIZE).overall.input,
        quantity(names.CLASS_OF_CASE).overall.input,
        quantity(names.FIRST_ACTIVITY),
        activities,
        tuple(notes),
    )
