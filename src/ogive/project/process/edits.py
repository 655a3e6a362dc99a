"""Edits of a project's process."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.process.faults import MOST_STATIONS, check_team
from ogive.core.process.spec import LEAVES, Process, Route, Station, Team
from ogive.core.time_units import seconds_in
from ogive.formats.tables.events import visits
from ogive.project import edits
from ogive.project.process import slots, typed
from ogive.project.process.slots import ARRIVES, Slot, existing_process, existing_station
from ogive.project.process.typed import with_process
from ogive.project.state import Project

_ARRIVAL_WORDS = re.compile(r"arriv|gap|between", re.IGNORECASE)


def first_process(project: Project) -> Process:
    """One station, fed by whatever times the project has."""
    times = [
        item
        for item in project.inputs
        if item.distribution
        and not isinstance(item.distribution, Categories)
        and (not item.unit or seconds_in(item.unit))
    ]
    gaps = [item for item in times if _ARRIVAL_WORDS.search(item.name)]
    services = sorted((item for item in times if item not in gaps), key=lambda item: not item.unit)
    arrivals = [item.id for item in project.arrivals] + [item.id for item in gaps]
    name, service = "Station", services[0] if services else None
    return Process(
        arrivals[0] if arrivals else "",
        (Station(name, service.id if service else "", name),),
        (Team(name),),
        Route(only=name),
        unit=service.unit if service and service.unit else "min",
    )


def change_process(project: Project, **changes: Any) -> Project:
    return with_process(project, replace(existing_process(project), **changes))


def choose_source(project: Project, slot: Slot, key: str) -> Project:
    return with_process(project, slots.with_source(existing_process(project), slot, key))


def type_source(project: Project, slot: Slot, text: str) -> Project:
    if not text.strip():
        return choose_source(project, slot, "")
    return typed.with_curve(project, slot, typed.typed_curve(slot, text))


def choose_route(project: Project, slot: Slot, route: Route | None) -> Project:
    return with_process(project, slots.with_route(existing_process(project), slot, route))


def type_chance(project: Project, slot: Slot, place: str, chance: float) -> Project:
    ways = slots.ways_of(project, slots.route_in(existing_process(project), slot))
    return _with_ways(project, slot, typed.rebalanced(ways, place, chance))


def new_station_name(process: Process) -> str:
    return edits.unused("Station", [each.name for each in process.stations])


def add_station(project: Project, name: str, after: str, before: str = "") -> Project:
    """On the arrow from `after` to `before`, or else on every way out of `after`."""
    process = existing_process(project)
    name = _checked_name(name, [each.name for each in process.stations], "station")
    if len(process.stations) >= MOST_STATIONS:
        raise OgiveError(f"A process has at most {MOST_STATIONS} stations.")
    team = Team(edits.unused(name, [each.name for each in process.teams]))
    added = Station(name, team=team.name, route=Route(only=before or LEAVES))
    process = replace(process, stations=(*process.stations, added), teams=(*process.teams, team))
    onward = [slot for slot in _route_slots(process) if slot.station == after]
    if before:
        project = with_process(project, process)
        return _redirected(project, onward, before, {name: 1.0}, "No station can go on this arrow")
    for slot in onward:
        route = slots.own_route(process, slot)
        process = slots.with_route(process, slot._replace(station=name), route)
        process = slots.with_route(process, slot, None if slot.kind else Route(only=name))
    return _with_names_following(with_process(project, process), after, name)


def remove_station(project: Project, name: str) -> Project:
    """Cases that went there go straight on to wherever it sent them."""
    process = existing_process(project)
    station = existing_station(process, name)
    if len(process.stations) == 1:
        raise OgiveError("A process needs a station, and this is its last.")
    refusal = f"“{name}” cannot be deleted"
    sources = dict.fromkeys(s.station for s in _route_slots(process) if s.station != name)
    for kind in station.class_routes:
        for slot in (Slot("route", source, kind) for source in sources):
            route = slots.route_in(process, slot)
            if name in slots.ways_of(project, route):
                process = slots.with_route(process, slot, route)
    project = with_process(project, process)
    for slot in _route_slots(process):
        if slot.station != name:
            onward = slots.ways_of(project, station.route_of(slot.kind))
            onward.pop(name, None)
            project = _redirected(project, [slot], name, onward or {LEAVES: 1.0}, refusal)
    kept = tuple(each for each in existing_process(project).stations if each.name != name)
    return change_process(project, stations=kept)


def rename_station(project: Project, old: str, new: str) -> Project:
    process = existing_process(project)
    station = existing_station(process, old)
    others = [each.name for each in process.stations if each.name != old]
    if (new := _checked_name(new, others, "station")) == old:
        return project
    if _is_in_log(project, process, old):
        raise OgiveError(
            f"“{old}” cannot be renamed: the process is checked against its log by that name. "
            "Change it in the log, and use Discover again."
        )
    for slot in _route_slots(process):
        route = slots.route_in(process, slot)
        if route.input:
            project = _relabelled(project, route.input, old, new)
        elif route.only == old:
            process = slots.with_route(process, slot, Route(only=new))
    stations = [replace(each, name=new) if each.name == old else each for each in process.stations]
    project = with_process(project, replace(process, stations=tuple(stations)))
    if station.team == old and not process.team(new):
        project = rename_team(project, old, new)
    return _with_names_following(project, old, new)


def join_team(project: Project, name: str, team: str) -> Project:
    """With no team, the station is a pure delay."""
    process = existing_process(project)
    station = replace(existing_station(process, name), team=team)
    return with_process(project, slots.with_station(process, station))


def give_own_team(project: Project, name: str) -> Project:
    process = existing_process(project)
    team = Team(edits.unused(name, [each.name for each in process.teams_at_work]))
    station = replace(existing_station(process, name), team=team.name)
    process = replace(slots.with_station(process, station), teams=(*process.teams_at_work, team))
    return with_process(project, process)


def rename_team(project: Project, old: str, new: str) -> Project:
    process = existing_process(project)
    new = _checked_name(new, [each.name for each in process.teams if each.name != old], "team")
    project = typed.with_decisions_moved(project, {Team(old).decision: Team(new).decision})
    stations = [replace(each, team=new) if each.team == old else each for each in process.stations]
    teams = [replace(each, name=new) if each.name == old else each for each in process.teams]
    return change_process(project, stations=tuple(stations), teams=tuple(teams))


def counts_of(project: Project, team: Team) -> tuple[int, ...]:
    """As it is run, which a value set among the model's decisions overrides."""
    most = project.model.decisions.get(team.decision) if project.model else None
    return team.counts if most is None else team.staffed(round(most))


def set_counts(project: Project, name: str, counts: Sequence[int]) -> Project:
    check_team(team := Team(name, tuple(counts)))
    project = change_team(project, name, counts=team.counts)
    assert project.model
    kept = {key: value for key, value in project.model.decisions.items() if key != team.decision}
    return replace(project, model=replace(project.model, decisions=kept))


def over_hours(counts: Sequence[int], hours: int) -> list[int]:
    """The same staffing as 1, 24 or 168 numbers. Where it must shrink, the most are kept."""
    if hours >= len(counts):
        return list(counts) * (hours // len(counts))
    return [max(counts[hour::hours]) for hour in range(hours)]


def change_team(project: Project, name: str, **changes: Any) -> Project:
    teams = existing_process(project).teams
    changed = (replace(each, **changes) if each.name == name else each for each in teams)
    return change_process(project, teams=tuple(changed))


def _checked_name(name: str, taken: Sequence[str], noun: str) -> str:
    if not (name := " ".join(name.split())):
        raise OgiveError(f"A {noun} needs a name.")
    if name in (*taken, LEAVES, ARRIVES):
        raise OgiveError(f"The name “{name}” is taken. Each {noun} needs its own.")
    return name


def _is_in_log(project: Project, process: Process, name: str) -> bool:
    log = project.find_dataset(process.log)
    columns = log.table.columns if log else ()
    return any(each.name == visits.ACTIVITY and name in each.labels for each in columns)


def _route_slots(process: Process) -> list[Slot]:
    return [slot for slot in slots.slots_of(process) if slot.part == "route"]


def _with_ways(project: Project, slot: Slot, ways: Mapping[str, float]) -> Project:
    if len(ways) == 1:
        return choose_route(project, slot, Route(only=next(iter(ways))))
    return typed.with_curve(project, slot, typed.categories(ways))


def _redirected(
    project: Project, routes: list[Slot], place: str, onward: Mapping[str, float], refusal: str
) -> Project:
    """What these routes send to `place` is shared out in proportion to `onward`."""
    total = sum(onward.values())
    for slot in routes:
        route = slots.route_in(existing_process(project), slot)
        if place not in (ways := slots.ways_of(project, route)):
            continue
        _require_no_data(project, route.input, place, refusal)
        moved = ways.pop(place)
        for name, chance in onward.items():
            ways[name] = ways.get(name, 0.0) + moved * chance / total
        project = _with_ways(project, slot, ways)
    return project


def _require_no_data(project: Project, key: str, place: str, refusal: str) -> None:
    if (item := project.find_input(key)) and item.data:
        raise OgiveError(
            f"{refusal}: the data behind “{item.name}” send cases to “{place}”. Change that in "
            "the data, or first type percentages in place of that input."
        )


def _relabelled(project: Project, key: str, old: str, new: str) -> Project:
    if old not in slots.chances_in(project, key):
        return project
    _require_no_data(project, key, old, f"“{old}” cannot be renamed")

    def renamed(curve: Any) -> Any:
        if not isinstance(curve, Categories):
            return curve
        return replace(curve, labels=tuple(new if each == old else each for each in curve.labels))

    item = edits.existing_input(project, key)
    belief = replace(item.belief, opinion=renamed(item.belief.opinion))
    return edits.change_input(project, key, distribution=renamed(item.distribution), belief=belief)


def _with_names_following(project: Project, old: str, new: str) -> Project:
    """The typed inputs of station `new` that are still named after `old`."""
    process = existing_process(project)
    for slot in slots.slots_of(process):
        item = project.find_input(slots.source_in(process, slot))
        if slot.station != new or not item or not typed.is_typed(item):
            continue
        if item.name == typed.usual_name(slot._replace(station=old)):
            name = edits.unused(typed.usual_name(slot), project.names)
            project = edits.rename_input(project, item.id, name)
    return project
