"""What is assumed in building a process from a log."""

from collections.abc import Sequence

from ogive.core.wording import listed
from ogive.formats.tables.describe import shortened
from ogive.project.process.staffing import Staff, Staffing

_MOST_NAMED = 4
_EVIDENCE = {
    "queue": "Servers, as many as were at work whenever cases queued",
    "duty": "Servers, as many people as were on duty at once",
    "most": "Servers, as many as the most visits under way at once",
}


def assumptions(staff: Staff) -> list[str]:
    notes = []
    for evidence, words in _EVIDENCE.items():
        if teams := [_numbers(team) for team in staff.teams if team.evidence == evidence]:
            notes.append(f"{words}: {'; '.join(teams)}.")
    notes += [
        f"{quoted(team.activities)} are done by the same people, so they share one line."
        for team in staff.teams
        if len(team.activities) > 1
    ]
    if staff.delays:
        notes.append(f"The log shows no waiting for {quoted(staff.delays)}, so none is modelled.")
    if ranked := [team.name for team in staff.teams if team.overtakings]:
        order = ", then ".join(staff.priority)
        notes.append(f"Some classes overtake at {quoted(ranked)}, so the order there is {order}.")
    elif staff.teams:
        notes.append("Cases are served in the order in which they come.")
    if not staff.knows_first_waits:
        notes.append("The process’s times include a wait for the first activity; the log’s do not.")
    return [*notes, "Nobody gives up, and a case’s way on ignores its earlier steps."]


def on_thin_data(stand_ins: list[str], unstarted: list[str], held: list[str]) -> list[str]:
    notes = []
    if stand_ins:
        notes.append(
            f"There is nothing to fit for {quoted(stand_ins)}, so the process takes the values "
            "seen as known, or the log’s median time if none was."
        )
    if unstarted:
        notes.append(
            f"The log has no starts for {quoted(unstarted)}, so the process takes the time since "
            "the case’s last activity ended."
        )
    if held:
        notes.append(f"The loops in {quoted(held)} were seldom seen to end, so are taken as known.")
    return notes


def quoted(names: Sequence[str]) -> str:
    shown = [f"“{shortened(name)}”" for name in names]
    if len(shown) > _MOST_NAMED + 1:
        shown[_MOST_NAMED:] = [f"{len(shown) - _MOST_NAMED} more"]
    return listed(shown)


def _numbers(team: Staffing) -> str:
    if len(team.counts) == 1:
        return f"{team.counts[0]:,} at “{team.name}”"
    return f"{min(team.counts)} to {max(team.counts):,} by the hour at “{team.name}”"
