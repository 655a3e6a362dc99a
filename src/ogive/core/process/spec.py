"""A process as a project keeps it. Its sources are ids there, and names once it is to be run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

LEAVES = "(leaves)"
"""Where a case goes after its last station."""
HOURS_IN_WEEK = 168
MOST_SERVERS = 10_000


@dataclass(frozen=True)
class Route:
    """Where a case goes next: as an input of categories says, or else always to one place."""

    input: str = ""
    """Its labels are stations' names, or `LEAVES`."""
    only: str = LEAVES


@dataclass(frozen=True)
class Station:
    name: str
    time: str = ""
    """The input that says how long a visit takes."""
    team: str = ""
    """The name of those who serve it. With none, it is a pure delay."""
    route: Route = field(default_factory=Route)
    patience: str = ""
    """The input that says how long a case waits here before it gives up and leaves."""
    class_times: Mapping[str, str] = field(default_factory=dict)
    class_routes: Mapping[str, Route] = field(default_factory=dict)
    """These two are for the classes that differ from the rest."""

    def time_of(self, kind: str) -> str:
        return self.class_times.get(kind, self.time)

    def route_of(self, kind: str) -> Route:
        return self.class_routes.get(kind, self.route)


@dataclass(frozen=True)
class Team:
    """Like servers, who take the cases of all their stations from one line."""

    name: str
    counts: tuple[int, ...] = (1,)
    """One number, or one for each hour of the day, or of the week from Monday."""
    by_priority: bool = False

    @property
    def decision(self) -> str:
        return f"servers at {self.name}"

    def staffed(self, most: int) -> tuple[int, ...]:
        """With `most` in the busiest hour. Each open hour gains as many, but keeps one."""
        more = most - max(self.counts)
        return tuple(max(count + more, 1) if count else 0 for count in self.counts)


@dataclass(frozen=True)
class Process:
    arrivals: str = ""
    """An arrival process, or the input of the times between arrivals."""
    stations: tuple[Station, ...] = ()
    teams: tuple[Team, ...] = ()
    entry: Route = field(default_factory=Route)
    class_entries: Mapping[str, Route] = field(default_factory=dict)
    batch_size: str = ""
    class_mix: str = ""
    """An input of categories, whose labels are the classes."""
    priority: tuple[str, ...] = ()
    """Classes, the most urgent first. Any others follow in their input's order."""
    unit: str = ""
    """Of its outputs, and of any time whose input names no unit."""
    log: str = ""
    """The id of the table of visits that it is checked against."""

    def entry_of(self, kind: str) -> Route:
        return self.class_entries.get(kind, self.entry)

    def station(self, name: str) -> Station | None:
        return next((each for each in self.stations if each.name == name), None)

    def team(self, name: str) -> Team | None:
        return next((each for each in self.teams if each.name == name), None)

    @property
    def teams_at_work(self) -> list[Team]:
        needed = {station.team for station in self.stations}
        return [team for team in self.teams if team.name in needed]

    def uses(self, classes: tuple[str, ...]) -> Iterator[tuple[str, str, str]]:
        """Each source that these classes draw on, with its part and its station, if it has one."""
        found = [
            (self.arrivals, "arrivals", ""),
            (self.batch_size, "batch size", ""),
            (self.class_mix, "class mix", ""),
        ]
        for kind in classes:
            found.append((self.entry_of(kind).input, "route", ""))
            for station in self.stations:
                found.append((station.time_of(kind), "time", station.name))
                found.append((station.route_of(kind).input, "route", station.name))
                if station.team:
                    found.append((station.patience, "patience", station.name))
        return (use for use in dict.fromkeys(found) if use[0])

    def with_sources(self, names: Mapping[str, str]) -> "Process":
        """With each source renamed. One that `names` lacks is left blank."""

        def source(key: str) -> str:
            return names.get(key, "")

        def route(old: Route) -> Route:
            return Route(source(old.input), "") if old.input else old

        stations = tuple(
            replace(
                old,
                time=source(old.time),
                route=route(old.route),
                patience=source(old.patience),
                class_times={kind: source(key) for kind, key in old.class_times.items()},
                class_routes={kind: route(each) for kind, each in old.class_routes.items()},
            )
            for old in self.stations
        )
        return replace(
            self,
            arrivals=source(self.arrivals),
            stations=stations,
            entry=route(self.entry),
            class_entries={kind: route(each) for kind, each in self.class_entries.items()},
            batch_size=source(self.batch_size),
            class_mix=source(self.class_mix),
        )
