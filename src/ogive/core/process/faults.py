"""What keeps a process from being run, named before any run is made."""

from collections import Counter

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.process.routing import Curves, Routing
from ogive.core.process.spec import HOURS_IN_WEEK, LEAVES, MOST_SERVERS, Process, Team
from ogive.core.wording import listed

MOST_STATIONS = 200
_MOST_USUAL_VISITS = 100


def check_process(process: Process, curves: Curves, knows_hours: bool) -> None:
    if not process.arrivals:
        raise OgiveError("Choose how cases arrive.")
    if not 1 <= len(process.stations) <= MOST_STATIONS:
        raise OgiveError(
            f"A process has 1 to {MOST_STATIONS} stations; this has {len(process.stations)}."
        )
    names = Counter([LEAVES, "", *(station.name for station in process.stations)])
    if (commonest := names.most_common(1)[0])[1] > 1:
        raise OgiveError(f"Each station needs a name of its own, which “{commonest[0]}” is not.")
    for station in process.stations:
        if station.team and not process.team(station.team):
            raise OgiveError(f"“{station.name}” has no servers. Give it some, or make it a delay.")
    for team in process.teams_at_work:
        check_team(team)
        if len(team.counts) > 1 and not knows_hours:
            raise OgiveError(
                f"“{team.name}” is staffed by the hour, so the process needs a unit of time, "
                "such as min."
            )
    routing = Routing.of(process, curves)
    _check_times(process, routing, curves)
    _check_ways(process, routing)


def check_team(team: Team) -> None:
    if len(team.counts) not in (1, 24, HOURS_IN_WEEK):
        raise OgiveError(
            f"The servers at “{team.name}” are one number, or one for each of 24 or "
            f"{HOURS_IN_WEEK} hours, not {len(team.counts)}."
        )
    if not 0 <= min(team.counts) <= max(team.counts) <= MOST_SERVERS:
        raise OgiveError(f"The servers at “{team.name}” must number 0 to {MOST_SERVERS:,}.")
    if not max(team.counts):
        raise OgiveError(f"“{team.name}” never has a server, so its cases would wait for ever.")


def _check_times(process: Process, routing: Routing, curves: Curves) -> None:
    for index, place in np.argwhere(routing.reached).tolist():
        kind, station = routing.classes[index], process.stations[place]
        if not station.time_of(kind):
            whose = f" for class “{kind}”" if station.time or station.class_times else ""
            raise OgiveError(f"“{station.name}” has no time{whose}. Choose an input for it.")
    for source, part, _ in process.uses(routing.classes):
        is_number = part not in ("route", "class mix")
        if is_number and source in curves and curves[source].family == "categories":
            raise OgiveError(f"“{source}” holds categories, so it cannot be the {part}.")


def _check_ways(process: Process, routing: Routing) -> None:
    if routing.traps.any():
        places = np.flatnonzero(routing.traps.any(axis=0)).tolist()
        names = listed([f"“{process.stations[place].name}”" for place in places[:5]])
        raise OgiveError(f"Cases that reach {names} never leave. Give them a way out.")
    if not routing.reached.any():
        raise OgiveError("Every case leaves at once. Choose where cases go on arrival.")
    visits = routing.mix @ routing.visits
    if visits.sum() > _MOST_USUAL_VISITS:
        name = process.stations[int(visits.argmax())].name
        raise OgiveError(
            f"A case would pass “{name}” {visits.max():,.0f} times on average. Make the way out "
            "of that loop likelier."
        )
