"""A project's process as a script for SimPy. Users' words enter it only as string literals."""

from collections.abc import Mapping
from dataclasses import replace
from pprint import pformat

from ogive.core.errors import OgiveError
from ogive.core.process.model import ProcessModel
from ogive.core.process.routing import classes_of, urgency
from ogive.core.process.running import staffing
from ogive.core.process.spec import LEAVES, Route, Station
from ogive.core.process.timing import CASES, DAYS, WARM_UP_CASES, WARM_UP_DAYS
from ogive.formats.exports.target import HOURS, time_unit
from ogive.project.arrivals.source import Source
from ogive.project.exports import cycle_of, is_tied
from ogive.project.fitting.judging import warning_on
from ogive.project.resources import RESOURCES
from ogive.project.simpy_export import simpy_module
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project

_PROCESS_MARK, _INPUTS_MARK = "# THE PROCESS\n", "# THE INPUTS\n"
_Setting = tuple[str, object, str]
"""A name, its value and a comment."""


def script_text(project: Project) -> str:
    bound = Bound.of(project)
    if not isinstance(model := bound.own, ProcessModel):
        raise OgiveError("The project’s model is not a process. Make one on the Process page.")
    project = _with_only(project, bound)
    settings = [*_flows(project, model), *_layout(model, bound.decisions)]
    settings += _length(project, model, bound.decisions)
    warnings = {item.id: warning_on(project, item) for item in project.inputs}
    inputs = simpy_module(project, warnings).text.partition("import numpy as np\n")[2]
    template = (RESOURCES / "models" / "simpy_process.py").read_text("utf-8")
    head, _, rest = template.partition(_PROCESS_MARK)
    simulation, _, tail = rest.partition(_INPUTS_MARK)
    return "".join([head, *map(_assignment, settings), simulation, inputs.lstrip(), tail])


def _with_only(project: Project, bound: Bound) -> Project:
    """The inputs that the process reads, and those that are drawn with them."""
    needed = bound.basis.project
    inputs = tuple(item for item in project.inputs if needed.find_input(item.id))
    return replace(project, inputs=inputs, vectors=needed.vectors, arrivals=needed.arrivals)


def _flows(project: Project, model: ProcessModel) -> list[_Setting]:
    process, unit = model.process, time_unit(model.process.unit) or "min"
    units = {item.name: item.unit for item in project.inputs}
    units |= {item.name: item.unit for item in project.arrivals}
    scales = {}
    for name, own in units.items():
        converted = HOURS[time_unit(own)] / HOURS[unit] if time_unit(own) else 1
        if abs((scale := model.timing.scale(name) / converted) - 1) > 1e-9:
            scales[name] = scale
    groups = [
        " and ".join(item.name for key in group.members if (item := project.find_input(key)))
        for group in project.vectors
        if len(group.members) > 1 and any(is_tied(group, key) for key in group.members)
    ]
    return [
        ("UNIT", unit, "Inputs come in this unit of time, but for any that SCALES converts."),
        ("SCALES", scales, ""),
        ("HOUR", model.timing.hour, ""),
        (
            "ARRIVALS",
            process.arrivals,
            "Inputs are named as in Ogive. Their curves are at the end.",
        ),
        ("BATCH_SIZE", process.batch_size, ""),
        ("CLASS_MIX", process.class_mix, ""),
        ("GROUPS", groups, ""),
    ]


def _layout(model: ProcessModel, decisions: Mapping[str, float]) -> list[_Setting]:
    process = model.process
    classes = classes_of(process, model.curves)
    teams = {
        team.name: {"servers": list(counts), "by_priority": team.by_priority}
        for team, counts in zip(process.teams_at_work, staffing(process, decisions), strict=True)
    }
    entries = {kind: _route(route) for kind, route in process.class_entries.items()}
    stations = {station.name: _station(station) for station in process.stations}
    return [
        ("LEAVES", LEAVES, "A route is always “to” one place, or “by” an input that names one."),
        ("ENTRY", _route(process.entry), ""),
        ("CLASS_ENTRIES", entries, ""),
        ("STATIONS", stations, "A station without a team is a pure delay."),
        ("TEAMS", teams, "Servers are one number, or one for each hour from midnight (on Monday)."),
        ("PRIORITY", urgency(process, classes), "The most urgent class first."),
    ]


def _station(station: Station) -> dict[str, object]:
    classes: dict[str, dict[str, object]] = {}
    for kind, name in station.class_times.items():
        classes.setdefault(kind, {})["time"] = name
    for kind, route in station.class_routes.items():
        classes.setdefault(kind, {})["next"] = _route(route)
    fields = {
        "time": station.time,
        "team": station.team,
        "patience": station.patience,
        "next": _route(station.route),
        "classes": classes,
    }
    return {name: value for name, value in fields.items() if value}


def _route(route: Route) -> dict[str, str]:
    return {"by": route.input} if route.input else {"to": route.only}


def _length(project: Project, model: ProcessModel, given: Mapping[str, float]) -> list[_Setting]:
    start, share = 0.0, 1.0
    if not project.arrivals:
        length: float = round(given[CASES])
        warm_up: float = round(given[WARM_UP_CASES])
    else:
        source = Source.of(project, project.arrivals[0])
        scale, (origin, cycle) = model.timing.scale(model.process.arrivals), cycle_of(source)
        start, share = origin * scale, source.clock.horizon / cycle
        length, warm_up = cycle * scale, 0
        if model.timing.cycle_days:
            length, warm_up = (24 * scale * round(given[name]) for name in (DAYS, WARM_UP_DAYS))
    return [
        (
            "COUNTS_CASES",
            not project.arrivals,
            "Whether a run is measured in arrivals, or in time.",
        ),
        ("LENGTH", length, ""),
        ("WARM_UP", warm_up, ""),
        ("CLOCK_STARTS", float(start), ""),
        ("OPEN_SHARE", float(share), "Of the time, the part for which the doors are open."),
    ]


def _assignment(setting: _Setting) -> str:
    name, value, comment = setting
    text = pformat(value, width=96 - len(name), compact=True, sort_dicts=False)
    line = f"{name} = " + text.replace("\n", "\n" + " " * (len(name) + 3)) + "\n"
    return f"# {comment}\n{line}" if comment else line
