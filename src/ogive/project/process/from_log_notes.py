"""What was assumed in building a process from a log."""

from collections.abc import Sequence

from ogive.core.process.logged import Logged
from ogive.core.process.spec import Process, Team
from ogive.core.wording import listed
from ogive.formats.tables.describe import shortened
from ogive.project.process.staffing import Staffing

_MOST_NAMED = 4
_EVIDENCE = {
    "queue": "Servers, as many as were at work whenever cases queued",
    "duty": "Servers, as many people as were on duty at once",
    "most": "Servers, as many as the most visits under way at once",
}


def assumptions(
    process: Process, staff: list[Staffing], log: Logged, stand_ins: list[str]
) -> list[str]:
    served = list(zip(process.teams, (each for each in staff if each.counts), strict=True))
    notes = []
    for evidence, words in _EVIDENCE.items():
        if teams := [_numbers(team) for team, each in served if each.evidence == evidence]:
            notes.append(f"{words}: {'; '.join(teams)}.")
    notes += [
        f"{quoted(each.activities)} are done by the same people, so they share one line."
        for _, each in served
        if len(each.activities) > 1
    ]
    if delays := [station.name for station in process.stations if not station.team]:
        notes.append(f"The log shows no waiting for {quoted(delays)}, so no servers limit that.")
    if ranked := [team.name for team in process.teams if team.by_priority]:
        order = ", then ".join(process.priority)
        notes.append(f"Some classes overtake at {quoted(ranked)}, so the order there is {order}.")
    elif process.teams:
        notes.append("Cases are served in the order in which they come.")
    if stand_ins:
        notes.append(
            f"There is nothing to fit for {quoted(stand_ins)}, so the values seen are taken as "
            "they are. An activity that was never timed takes the log’s median."
        )
    if not log.knows_first_waits:
        notes.append("The process’s times include a wait for the first activity; the log’s do not.")
    return [*notes, "Nobody gives up, and a case’s way on ignores its earlier steps."]


def quoted(names: Sequence[str]) -> str:
    shown = [f"“{shortened(name)}”" for name in names]
    if len(shown) > _MOST_NAMED + 1:
        shown[_MOST_NAMED:] = [f"{len(shown) - _MOST_NAMED} more"]
    return listed(shown)


def _numbers(team: Team) -> str:
    if len(team.counts) == 1:
        return f"{team.counts[0]:,} at “{team.name}”"
    return f"{min(team.counts)} to {max(team.counts):,} by the hour at “{team.name}”"
