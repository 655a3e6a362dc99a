"""The places in a process that an input fills, and what fills each."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, TypeVar

from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.process.spec import Process, Route, Station
from ogive.project.state import Project

ARRIVES = "(arrives)"
"""Stands for the arrivals where a station's name is expected."""
Part = Literal["arrivals", "batch size", "class mix", "time", "patience", "route"]
_Value = TypeVar("_Value")


class Slot(NamedTuple):
    part: Part
    station: str = ARRIVES
    kind: str = ""
    """The class that has its own, if it is not for all."""


def process_of(project: Project) -> Process | None:
    if project.model and project.model.kind == "process":
        return project.model.process or Process()
    return None


def existing_process(project: Project) -> Process:
    if (process := process_of(project)) is None:
        raise OgiveError("The project’s model is not a process. Start one on the Process page.")
    return process


def existing_station(process: Process, name: str) -> Station:
    if (station := process.station(name)) is None:
        raise OgiveError(f"There is no station “{name}”.")
    return station


def slots_of(process: Process) -> Iterator[Slot]:
    yield from (Slot("arrivals"), Slot("batch size"), Slot("class mix"))
    yield from (Slot("route", ARRIVES, kind) for kind in ("", *process.class_entries))
    for station in process.stations:
        yield from (Slot("time", station.name, kind) for kind in ("", *station.class_times))
        yield from (Slot("route", station.name, kind) for kind in ("", *station.class_routes))
        yield Slot("patience", station.name)


def source_in(process: Process, slot: Slot) -> str:
    """Its id. Empty also for a class that has none of its own."""
    if slot.part == "route":
        route = own_route(process, slot)
        return route.input if route else ""
    if slot.station == ARRIVES:
        return str(getattr(process, slot.part.replace(" ", "_")))
    station = existing_station(process, slot.station)
    if slot.part == "patience":
        return station.patience
    return station.class_times.get(slot.kind, "") if slot.kind else station.time


def with_source(process: Process, slot: Slot, key: str) -> Process:
    if slot.part == "route":
        return with_route(process, slot, Route(key, ""))
    if slot.part == "arrivals":
        return replace(process, arrivals=key)
    if slot.part == "batch size":
        return replace(process, batch_size=key)
    if slot.part == "class mix":
        return replace(process, class_mix=key)
    station = existing_station(process, slot.station)
    if slot.part == "patience":
        return with_station(process, replace(station, patience=key))
    if slot.kind:
        times = _with_entry(station.class_times, slot.kind, key or None)
        return with_station(process, replace(station, class_times=times))
    return with_station(process, replace(station, time=key))


def own_route(process: Process, slot: Slot) -> Route | None:
    """None for a class that goes where the rest do."""
    if slot.station == ARRIVES:
        return process.class_entries.get(slot.kind) if slot.kind else process.entry
    station = existing_station(process, slot.station)
    return station.class_routes.get(slot.kind) if slot.kind else station.route


def route_in(process: Process, slot: Slot) -> Route:
    if slot.station == ARRIVES:
        return process.entry_of(slot.kind)
    return existing_station(process, slot.station).route_of(slot.kind)


def with_route(process: Process, slot: Slot, route: Route | None) -> Process:
    if slot.station == ARRIVES:
        if slot.kind:
            entries = _with_entry(process.class_entries, slot.kind, route)
            return replace(process, class_entries=entries)
        return replace(process, entry=route or Route())
    station = existing_station(process, slot.station)
    if slot.kind:
        routes = _with_entry(station.class_routes, slot.kind, route)
        return with_station(process, replace(station, class_routes=routes))
    return with_station(process, replace(station, route=route or Route()))


def with_station(process: Process, changed: Station) -> Process:
    stations = (changed if each.name == changed.name else each for each in process.stations)
    return replace(process, stations=tuple(stations))


def chances_in(project: Project, key: str) -> dict[str, float]:
    """By label. Empty if the input is gone, or holds no categories."""
    item = project.find_input(key)
    if not item or not isinstance(curve := item.distribution, Categories):
        return {}
    return dict(zip(curve.labels, curve.probabilities, strict=True))


def ways_of(project: Project, route: Route) -> dict[str, float]:
    """The chance of each place that the route can lead to."""
    if not route.input:
        return {route.only: 1.0} if route.only else {}
    return {name: chance for name, chance in chances_in(project, route.input).items() if chance}


def _with_entry(entries: Mapping[str, _Value], key: str, value: _Value | None) -> dict[str, _Value]:
    if value is None:
        return {name: each for name, each in entries.items() if name != key}
    return {**entries, key: value}
