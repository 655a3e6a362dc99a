"""From a project's process, which names its sources by id, to the model that runs it."""

import math
from contextlib import suppress
from dataclasses import replace

from ogive.core.errors import OgiveError
from ogive.core.process.loads import work_a_case
from ogive.core.process.model import ProcessModel
from ogive.core.process.routing import classes_of
from ogive.core.process.spec import Process
from ogive.core.process.timing import Timing
from ogive.core.time_units import seconds_in
from ogive.project.arrivals.source import Source
from ogive.project.state import Arrivals, Project

_FEWEST_CASES = 500
_MOST_USUAL_DAYS = 364
_STAYS_TO_WARM_UP = 5
"""Times a case's own work, which allows for its waits."""


def model_of(project: Project, process: Process) -> ProcessModel:
    """Refuses a process that cannot be run, and says why."""
    inputs = {item.id: item for item in project.inputs if item.distribution}
    names = {key: item.name for key, item in inputs.items()}
    names |= {item.id: item.name for item in project.arrivals}
    curves = {item.name: item.required_distribution() for item in inputs.values()}
    named = replace(process.with_sources(names), log="")
    classes = classes_of(named, curves)
    for key, part, station in process.uses(classes):
        if key not in names and part not in ("arrivals", "time", "route"):
            where = f" at “{station}”" if station else ""
            raise OgiveError(f"The input for the {part}{where} is gone. Choose another, or none.")
    read = {name: curves[name] for name, _, _ in named.uses(classes) if name in curves}
    model = ProcessModel({}, "", named, _units(project, named, classes), read)
    model.check()
    if arrivals := project.find_arrivals(process.arrivals):
        return replace(model, timing=_with_length(model, Source.of(project, arrivals)))
    return model


def sources_read(project: Project, model: ProcessModel) -> set[str]:
    """Their ids. An input that every class has its own in place of is not among them."""
    read = {*model.curves, model.process.arrivals}
    found = {item.id for item in project.inputs if item.name in read}
    return found | {item.id for item in project.arrivals if item.name in read}


def _units(project: Project, named: Process, classes: tuple[str, ...]) -> Timing:
    units = {item.name: item.unit for item in project.inputs}
    units |= {item.name: "h" if item.calendar.dated else item.unit for item in project.arrivals}
    own, scales = seconds_in(named.unit), {}
    for source, part, _ in named.uses(classes):
        unit = units[source]
        if part not in ("arrivals", "time", "patience") or unit in ("", named.unit):
            continue
        if not own:
            raise OgiveError(
                f"“{source}” is in {unit}, so the process needs a unit of time, such as min."
            )
        if not (seconds := seconds_in(unit)):
            raise OgiveError(
                f"“{source}” is in “{unit}”, which is no unit of time that Ogive knows."
            )
        scales[source] = seconds / own
    return Timing(scales, 3600 / own if own else 0.0)


def _with_length(model: ProcessModel, source: Source) -> Timing:
    """Whole weeks with enough cases, after a warm-up that is long beside a case's stay."""
    timing, cycle = model.timing, _cycle_days(source.item)
    if not cycle:
        return timing
    stay = float(work_a_case(model.process, timing, model.curves).sum()) / (24 * timing.hour)
    warm_up = math.ceil(min(max(_STAYS_TO_WARM_UP * stay, 1), _MOST_USUAL_DAYS))
    period = 7 if cycle == 1 else cycle
    days = max(period, 2 * warm_up)
    with suppress(OgiveError):  # the posterior names the fault
        a_day = _arrivals_a_cycle(source) / cycle
        days = max(days, math.ceil(min(_FEWEST_CASES / max(a_day, 1e-9), _MOST_USUAL_DAYS)))
    days = period * math.ceil(days / period)
    return replace(timing, cycle_days=cycle, days=days, warm_up_days=warm_up)


def _arrivals_a_cycle(source: Source) -> float:
    """From the counts, since a fit can be slow and this is asked on the window's thread."""
    method = "table" if source.item.rates else "leemis"
    process = source.process(method)
    return float(process.mean_value(process.horizon))


def _cycle_days(arrivals: Arrivals) -> int:
    calendar = arrivals.calendar
    if not calendar.dated:
        return 0
    lengths = {"day": 1, "week": 7, "custom": max(1, round(calendar.length)), "none": 0}
    return lengths[calendar.cycle]
