"""Whether a project's process does what its log shows, and if not, where and why."""

from dataclasses import dataclass, field, replace

import numpy as np

from ogive.core.caches import remembered
from ogive.core.errors import OgiveError
from ogive.core.process.check import FEWEST, Compared, Measure, compared
from ogive.core.process.logged import Logged
from ogive.core.process.model import ProcessModel
from ogive.core.process.spec import Process, Team
from ogive.core.progress import Progress, Unkeyed, no_progress, portion
from ogive.core.randomness import stream
from ogive.core.readable import readable
from ogive.core.wording import counted, listed, percent
from ogive.formats.tables.table import Table
from ogive.project.posterior.basis import posterior_of
from ogive.project.process.from_log_notes import quoted
from ogive.project.process.logged import logged_of
from ogive.project.process.staffing import staff_of
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project

MISSES, UNCHECKED = "The model misses what happened", "The model could not be checked"
"""A warning begins with one of these."""
_A_HABIT, _WORTH_SAYING, _MOSTLY = 0.05, 0.2, 0.5


@dataclass(frozen=True)
class CheckBasis:
    """All that a check depends on. What-if decisions are no part of it."""

    digest: str
    visits: Table
    bound: Bound = field(compare=False)

    @classmethod
    def of(cls, project: Project) -> "CheckBasis":
        if not (spec := project.model) or not spec.process or not spec.process.log:
            raise OgiveError(
                "There is no log to check against. Open an event log, and Discover builds its "
                "process."
            )
        if not (visits := project.find_dataset(spec.process.log)):
            raise OgiveError("Its log is no longer in the project.")
        bound = Bound.of(replace(project, model=replace(spec, decisions={})))
        return cls(bound.digest, visits.table, bound)


@dataclass(frozen=True, eq=False)
class Check:
    unit: str
    rows: tuple[Compared, ...]
    warning: str
    """Empty if the model passes."""
    restaffed: tuple[Team, ...] = ()
    """Teams that were checked with the log's numbers, since the process is trying others."""


def check_of(basis: CheckBasis, progress: Progress = no_progress) -> Check:
    return _check(basis, Unkeyed(progress))


def warning_of(project: Project, progress: Progress = no_progress) -> str:
    """Empty if the model passes, or is not one with a log."""
    spec = project.model
    if not (spec and spec.kind == "process" and spec.process and spec.process.log):
        return ""
    try:
        return check_of(CheckBasis.of(project), progress).warning
    except OgiveError as error:
        return f"{UNCHECKED} against its log. {error}"


def name_of(measure: Measure) -> str:
    if measure.station:
        return f"wait at “{measure.station}”"
    if measure.is_tail:
        return "90th percentile of time in system"
    return f"mean time in system of “{measure.kind}”" if measure.kind else "mean time in system"


def rounded(value: float, row: Compared) -> str:
    """A sliver of the times compared reads as 0."""
    return readable(value, 3) if value > 0.002 * max(row.observed, row.typical) else "0"


def misses_of(rows: tuple[Compared, ...]) -> list[Compared]:
    """The one that adds up to the most time first."""
    return sorted((row for row in rows if row.is_missed), key=lambda row: -row.gap * row.count)


@remembered(4)
def _check(basis: CheckBasis, unkeyed: Unkeyed) -> Check:
    bound, progress = basis.bound, unkeyed.progress
    model = bound.own
    assert isinstance(model, ProcessModel)
    process = model.process
    log = logged_of(basis.visits, process.unit)
    posterior = posterior_of(bound.basis, portion(progress, 0, 0.5))

    def checked(restaffed: tuple[Team, ...], progress: Progress) -> Check:
        named = {team.name: team for team in (*process.teams, *restaffed)}
        tried = replace(process, teams=tuple(named.values()))
        rng = stream(bound.basis.project.seed, "check against the log")
        rows = tuple(compared(replace(model, process=tried), posterior, log, rng, progress))
        return Check(process.unit, rows, _warning(tried, log, rows), restaffed)

    # Other numbers are a what-if where the log's own pass, and else may be a correction of them.
    if restaffed := _as_in_log(process, basis.visits, log):
        check = checked(restaffed, portion(progress, 0.5, 0.75))
        if not check.warning:
            return check
    return checked((), portion(progress, 0.75 if restaffed else 0.5, 1))


def _as_in_log(process: Process, visits: Table, log: Logged) -> tuple[Team, ...]:
    """With the log's numbers, the teams that serve the same stations as there with others."""
    activities = tuple(each.name for each in process.stations if each.name in log.names)
    if not activities:
        return ()
    staff = staff_of(visits, process.unit, activities)
    seen = {frozenset(each.activities): each.counts for each in staff.teams}
    found = []
    for team in process.teams:
        served = frozenset(each.name for each in process.stations if each.team == team.name)
        if (counts := seen.get(served, team.counts)) != team.counts:
            found.append(replace(team, counts=counts))
    return tuple(found)


def _warning(process: Process, log: Logged, rows: tuple[Compared, ...]) -> str:
    habits, sentences = _Habits.of(process, log), []
    if lacking := [n for n in log.names if not process.station(n) and log.at([n]).any()]:
        sentences.append(f"It has no station for {quoted(lacking)}: add one, or Discover again.")
    if misses := misses_of(rows):
        sentences += [_where(misses, process.unit), habits.reasons()]
    elif habits.idle > _MOSTLY and habits.waiting > _WORTH_SAYING:
        sentences += ["Its waits come from queues, and the log’s do not.", habits.reasons()]
    if sentences:
        return f"{MISSES} in the log, so do not rely on its intervals. {' '.join(sentences)}"
    if not any(row.measure == Measure() for row in rows):
        return f"{UNCHECKED} against its log, which has fewer than {FEWEST} whole cases."
    return ""


def _where(misses: list[Compared], unit: str) -> str:
    waits = [row for row in misses if row.measure.station]
    totals = [row for row in misses if not row.measure.station]
    totals.sort(key=lambda row: row.measure != Measure())
    parts = [
        f"the {name_of(row.measure)} was {rounded(row.observed, row)} {unit}, where the model "
        f"gives {rounded(row.typical, row)}"
        for row in (*totals[:1], *waits[:1])
    ]
    text = "; ".join(parts)
    if len(waits) > 3:
        text += f"; and {counted(len(waits) - 1, 'more station')} are missed"
    elif len(waits) > 1:
        text += f"; and it misses {quoted([row.measure.station for row in waits[1:]])} too"
    return f"T{text[1:]}."


@dataclass(frozen=True)
class _Habits:
    """What the log shows that a process lacks. All are shares."""

    waiting: float
    """Of the cases' time."""
    idle: float
    closed: float
    """These two are of the waiting."""
    multitasking: float
    parallel: float
    """These two are of the visits."""

    @classmethod
    def of(cls, process: Process, log: Logged) -> "_Habits":
        idle = closed = waited = multitasking = 0.0
        for name in dict.fromkeys(station.team for station in process.stations):
            work = log.work_at([each.name for each in process.stations if each.team == name])
            if not len(work.starts):
                continue
            team, own = process.team(name), float(work.waits.sum())
            waited += own
            idle += own * (work.idle_share(team.counts) if team else 1.0)
            if team:
                closed += own * work.closed_share(team.counts)
                multitasking += work.multitasking * len(work.starts) / len(log.starts)
        whole = waited + float(np.nansum(np.maximum(log.ends - log.starts, 0)))
        parallel = log.overlaps / len(log.starts)
        if not waited:
            return cls(0.0, 0.0, 0.0, multitasking, parallel)
        return cls(waited / whole, idle / waited, closed / waited, multitasking, parallel)

    def reasons(self) -> str:
        found = []
        if self.idle > _WORTH_SAYING:
            found.append(f"{percent(self.idle, 2)} of the waiting was while a server was free")
        if self.closed > _WORTH_SAYING:
            found.append(
                f"{percent(self.closed, 2)} of it fell in closed hours that the model staffs"
            )
        if self.multitasking > _A_HABIT:
            share = percent(self.multitasking, 2)
            found.append(f"people began {share} of their tasks with another in hand")
        if self.parallel > _A_HABIT:
            found.append(f"{percent(self.parallel, 2)} of visits overlap their case’s last")
        if not found:
            return "Check the numbers of servers, their hours and who goes first."
        return f"Likely why: {listed(found)}."
