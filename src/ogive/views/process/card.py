"""What the card beside a process's diagram offers, for whatever is selected."""

import math
from typing import NamedTuple

from ogive.core.distributions.families.categories import Categories
from ogive.core.process.routing import urgency
from ogive.core.process.spec import HOURS_IN_WEEK, LEAVES, Process, Route, Station
from ogive.core.time_units import seconds_in
from ogive.core.wording import number
from ogive.project.process import slots
from ogive.project.process.slots import ARRIVES, Slot, existing_process
from ogive.project.process.typed import is_typed
from ogive.project.state import Input, Project
from ogive.views.process.diagram import title_of
from ogive.views.uncertainty.warnings import some_of

Options = list[tuple[str, str]]
OWN_TEAM = "(own)"
HOURS = {"1": "Always the same", "24": "By hour of the day", "168": "By hour of the week"}
_DAYS = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}
_AS_THE_REST = "As for the other classes"
_FEW_PLACES = 8


class SourceForm(NamedTuple):
    options: Options
    chosen: str
    text: str
    """Its mean, or its mix, as it would be typed."""


class RouteForm(NamedTuple):
    options: Options
    chosen: str
    places: list[str]
    rows: list[list[str]]


def source_form(project: Project, slot: Slot) -> SourceForm:
    process = existing_process(project)
    key, wants_labels = slots.source_in(process, slot), slot.part == "class mix"
    nothing = {"batch size": "One at a time", "class mix": "One class", "patience": "Never"}
    options = [("", _AS_THE_REST if slot.kind else nothing.get(slot.part, "Or choose an input"))]
    if slot.part == "arrivals":
        options += [(item.id, item.name) for item in project.arrivals]
    options += [
        (item.id, item.name)
        for item in project.inputs
        if item.id == key
        or (item.distribution and isinstance(item.distribution, Categories) == wants_labels)
    ]
    if key not in dict(options):
        options.append((key, "An input that is gone"))
    return SourceForm(options, key, _as_typed(project.find_input(key), process, slot))


def route_form(project: Project, slot: Slot) -> RouteForm:
    process = existing_process(project)
    places = [*(each.name for each in process.stations), LEAVES]
    own = slots.own_route(process, slot)
    options = [("", _AS_THE_REST)] if slot.kind else []
    options += [(route_key(Route(only=name)), f"Always: {title_of(name)}") for name in places]
    options += [
        (route_key(Route(item.id)), f"As in “{item.name}”")
        for item in project.inputs
        if set(slots.chances_in(project, item.id)) & set(places)
    ]
    chosen = route_key(own) if own else ""
    if chosen not in dict(options):
        options.append((chosen, "Something that is gone"))
    ways = slots.ways_of(project, slots.route_in(process, slot))
    if len(places) > _FEW_PLACES:
        places.sort(key=lambda name: -ways.get(name, 0.0))
    places += [name for name in ways if name not in places]
    rows = [
        [title_of(name), number(100 * ways[name], 3) if name in ways else ""] for name in places
    ]
    return RouteForm(options, chosen, places, rows)


def route_key(route: Route) -> str:
    return f"input:{route.input}" if route.input else f"only:{route.only}"


def keyed_route(key: str) -> Route | None:
    kind, _, name = key.partition(":")
    return {"input": Route(name, ""), "only": Route(only=name)}.get(kind)


def team_options(process: Process, station: Station) -> Options:
    others = {each.team for each in process.stations if each.name != station.name}
    own = station.team if process.team(station.team) and station.team not in others else OWN_TEAM
    shared = [
        (team.name, f"The team “{team.name}”") for team in process.teams if team.name in others
    ]
    options = [(own, "Its own servers"), *shared, ("", "No one: a pure delay")]
    if station.team not in dict(options):
        options.append((station.team, "A team that is gone"))
    return options


def class_options(project: Project, process: Process, name: str) -> Options:
    """Empty if there are no classes."""
    station, options = process.station(name), []
    special = {*station.class_times, *station.class_routes} if station else set()
    if name == ARRIVES:
        special = set(process.class_entries)
    for kind in slots.chances_in(project, process.class_mix):
        options.append((kind, f"{kind} (has its own)" if kind in special else kind))
    rest = "Classes without their own" if special & set(dict(options)) else "All classes"
    return [("", rest), *options] if options else []


def own_times(project: Project, process: Process, station: Station) -> str:
    """What to show in place of the station's usual time, if no class takes that."""
    kinds = slots.chances_in(project, process.class_mix)
    if not kinds or not set(kinds) <= set(station.class_times):
        return ""
    return "Each class has its own time. To see or change one, choose the class under For."


def by_urgency(project: Project, process: Process) -> list[str]:
    return urgency(process, tuple(slots.chances_in(project, process.class_mix)))


def unit_options(process: Process) -> Options:
    return list(({process.unit: process.unit or "none"} | _UNITS).items())


def hour_table(counts: tuple[int, ...]) -> tuple[list[str], list[list[str]]]:
    """Headings, and a row for each hour of the day."""
    headings = list(_DAYS) if len(counts) == HOURS_IN_WEEK else ["Servers"]
    return headings, [[str(count) for count in counts[hour::24]] for hour in range(24)]


def typed_note(before: Project, after: Project, slot: Slot) -> str:
    """What typing has made, if it is an input that nothing yet makes uncertain."""
    key = slots.source_in(existing_process(after), slot)
    item = after.find_input(key)
    if not item or not item.distribution or not is_typed(item) or item.belief.worth:
        return ""
    shapes = {"exponential": " exponential", "gamma": " gamma"}
    text = (
        f"“{item.name}” is now the project’s{shapes.get(item.distribution.family, '')} input for "
        "this. It is taken as exactly known until you give it data, or say how sure you are."
    )
    old = before.find_input(slots.source_in(existing_process(before), slot))
    if old and not is_typed(old):
        text += f" It takes the place of “{old.name}”, which is unchanged."
    others = [each for each in slots.slots_of(existing_process(after)) if each[:2] == slot[:2]]
    if not slot.kind and (own := [f"“{each.kind}”" for each in others if each.kind]):
        text += f" It does not apply to {some_of(own)}: choose a class under For."
    return text


def _as_typed(item: Input | None, process: Process, slot: Slot) -> str:
    if not item or not (curve := item.distribution):
        return ""
    if isinstance(curve, Categories):
        pairs = zip(curve.labels, curve.probabilities, strict=True)
        return ", ".join(f"{label} {number(100 * chance, 3)}" for label, chance in pairs)
    moments = curve.moments()
    if slot.part == "batch size":
        return number(moments.mean)
    theirs, ours = seconds_in(item.unit), seconds_in(process.unit)
    scale = theirs / ours if theirs and ours else 1.0
    mean, sd = number(scale * moments.mean), number(scale * math.sqrt(moments.variance))
    return mean if sd == mean else f"{mean} ± {sd}"
