"""The likely roles of a log's columns, from their names and from what they hold."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.wording import capitalised
from ogive.formats.tables import pairing
from ogive.formats.tables.events.layouts import MOST_NAMES
from ogive.formats.tables.events.lengths import names_work
from ogive.formats.tables.events.roles import Layout, Roles, Stage
from ogive.formats.tables.headings import spaced, words_of
from ogive.formats.tables.table import DAY, Column, Table

_START = re.compile(r"\b(start(s|ed)?|begins?|began|begun|in|from|beginn|début|inicio)\b")
_END = re.compile(
    r"\b(end(s|ed)?|complet(ed?|ion)|finish(ed|es)?|stop(ped)?|done|out|until|depart(ure|ed|s)?"
    r"|exit|ende|fin)\b"
)
_TIME = re.compile(r"\b(time|timestamp|stamp|datetime|date|at|ts|dt|of|min|s|h)\b")
_LENGTH = re.compile(r"\b(duration|wait\w*|gap|inter\w*|between|system|queue|delay)\b")
_ARRIVAL = re.compile(r"\b(arriv\w*|created|released?|received|opened|ankunft|llegada)\b")
_CASE = re.compile(
    r"^(case|trace|job|(work )?order|ticket|patient|customer|lot|part|entity|call|visit|encounter"
    r"|application|claim|incident|request|fall) ?(id|no|nr|number|key|concept name)?$"
)
_ID = re.compile(r"\b(id|no|nr|number|case)\b")
_ACTIVITY = re.compile(
    r"^(activity|step|task|operation|(work)?station|process( step)?|event|stage|action|aktivität"
    r"|concept) ?(name|id|code|type)?$"
)
_PLAINLY_ACTIVITY = re.compile(r"^(activity|activity name|concept name)$")
RESOURCE_WORD = re.compile(
    r"\b(resource|staff|worker|operator|agent|server|user|employee|machine|nurse|doctor|clerk"
    r"|technician|mechanic|engineer|teller|cashier|assignee)\b"
)
_LIFECYCLE = re.compile(r"\b(lifecycle|transition)\b")
_SAMPLED = 20_000


def guess_roles(table: Table, layout: Layout | None = None) -> Roles:
    """All but the class, which takes the durations to judge. A role not found is left empty."""
    times, lifecycle = time_columns(table), _lifecycle(table)
    arrival = _named(times, _ARRIVAL) if len(times) > 1 else ""
    moments = [column for column in times if column.name != arrival]
    stages, lengths = _stages(moments), [c for c in table.columns if names_work(c)]
    whole = sum(bool(stage.start and stage.end) for stage in stages)
    others = [c for c in table.columns if c.kind in ("text", "number")]
    others = [c for c in others if c not in times + lengths and c.name != lifecycle]
    few = [column for column in others if _variety(column) <= MOST_NAMES]
    activity = _named(few, _PLAINLY_ACTIVITY) or _named(few, _ACTIVITY)
    resource = _named(others, RESOURCE_WORD, [activity])
    case = _named(others, _CASE) or _named(others, _ID, [activity, resource])
    if layout is None:
        has_visits = activity or (case and _repeats(table.column(case)))
        layout = "activities" if has_visits and whole < (3 if activity else 2) else "cases"
        if lifecycle and not whole and len(table.column(lifecycle).labels) > 1:
            layout = "events"
    roles = Roles(layout, case, arrival=arrival, date=_date(table, times), resource=resource)
    if layout == "cases":
        stages = tuple(_with_length(stage, lengths, len(stages) == 1) for stage in stages)
        # With several activities, one column does not say who did which.
        return replace(roles, stages=stages, resource=resource if len(stages) == 1 else "")
    free = [c for c in others if c.name not in (case, activity, resource) and _repeats(c)]
    free.sort(key=_variety)
    case = case or (free.pop().name if free else "")
    texts = [column.name for column in free if column.kind == "text" and column in few]
    roles = replace(roles, case=case, activity=activity or (texts[-1] if texts else ""))
    if case:  # a time that never changes within a case, such as when it is due, is no activity's
        moments = [c for c in moments if _changes_within(c, table.column(case))] or moments
        lengths = [c for c in lengths if _changes_within(c, table.column(case))]
    if layout == "events":
        return replace(roles, time=moments[0].name if moments else "", lifecycle=lifecycle)
    start, end = _start_and_end(moments, _stages(moments))
    if lengths and bool(start) != bool(end):
        is_completion = end and (lifecycle or _is_marked(table.column(end), _END))
        start, end = (lengths[0].name, end) if is_completion else (start or end, lengths[0].name)
    return replace(roles, start=start, end=end)


def is_event_log(table: Table) -> bool:
    """Whether it plainly is one: by the names of its columns, and not only by their shape."""
    if not any(column.kind in ("timestamp", "clock") for column in table.columns):
        return False
    roles = guess_roles(table)
    if roles.layout == "cases":
        return sum(bool(stage.start and stage.end) for stage in roles.stages) >= 2
    is_named = _CASE.search(words_of(roles.case)) and _ACTIVITY.search(words_of(roles.activity))
    return bool(is_named and roles.times and _repeats(table.column(roles.case)))


def time_columns(table: Table) -> list[Column]:
    """Those of the likeliest kind. Plain numbers must be named as moments."""
    dates = [column for column in table.columns if column.kind == "timestamp"]
    clocks = [
        column for column in table.columns if column.kind == "clock" and not names_work(column)
    ]
    if timed := [column for column in dates if not _is_whole_days(column)]:
        return timed
    if dates and not clocks:
        return dates
    named = [column for column in table.columns if _names_a_moment(column)]
    spans = [c for c in table.columns if c in clocks or (c in named and c.kind == "duration")]
    return spans or [column for column in named if column.kind == "number"]


def stage_between(start: str, end: str) -> Stage:
    """Named by what its columns' names have besides such words as "start" and "time"."""
    return Stage(_stem(start) or _stem(end) or "Service", start, end)


def _stem(heading: str) -> str:
    """Only the last word for a start or an end goes, so "Check in start" is "Check in"."""
    words = [word for word in spaced(heading).split() if not _TIME.fullmatch(word.casefold())]
    if marks := _marks(words):
        del words[marks[-1]]
    return capitalised(" ".join(words))


def _marks(words: Sequence[str]) -> list[int]:
    folded = [word.casefold() for word in words]
    found = [i for i, word in enumerate(folded) if _START.fullmatch(word) or _END.fullmatch(word)]
    return [i for i in found if folded[i] not in ("in", "out")] or found


def _is_marked(column: Column, mark: re.Pattern[str]) -> bool:
    words = words_of(column.name).split()
    marks = _marks(words)
    return bool(marks and mark.fullmatch(words[marks[-1]]))


def _names_a_moment(column: Column) -> bool:
    words = words_of(column.name)
    is_marked = _START.search(words) or _END.search(words) or _ARRIVAL.search(words)
    return bool(is_marked or words in ("time", "timestamp")) and not _LENGTH.search(words)


def _stages(moments: Sequence[Column]) -> tuple[Stage, ...]:
    starts = [column.name for column in moments if _is_marked(column, _START)]
    ends = [column.name for column in moments if _is_marked(column, _END)]
    if not starts:
        return tuple(Stage(_stem(c.name) or c.name, end=c.name) for c in moments)
    by_stem = {_stem(end).casefold(): end for end in ends}
    partners = {start: by_stem.pop(_stem(start).casefold(), "") for start in starts}
    lone_starts = [start for start, end in partners.items() if not end]
    lone_ends = list(by_stem.values())
    if len(lone_starts) == len(lone_ends) == 1 and not _stem(lone_ends[0]):
        partners[lone_starts[0]] = lone_ends[0]  # as with "Service start" and "Departure"
    return tuple(stage_between(start, end) for start, end in partners.items())


def _with_length(stage: Stage, lengths: Sequence[Column], is_alone: bool) -> Stage:
    """A stage without an end takes the column that says how long it took."""
    if stage.end:
        return stage
    name = f" {words_of(stage.name)} "
    own = (c.name for c in lengths if is_alone or name in f" {words_of(c.name)} ")
    return replace(stage, end=next(own, ""))


def _start_and_end(moments: Sequence[Column], stages: Sequence[Stage]) -> tuple[str, str]:
    if whole := [stage for stage in stages if stage.start and stage.end]:
        return whole[0].start, whole[0].end
    if len(moments) == 2:
        first, second = moments
        if (first.values > second.values).sum() > (first.values < second.values).sum():
            first, second = second, first
        return first.name, second.name
    return (stages[0].start, stages[0].end) if stages else ("", "")


def _lifecycle(table: Table) -> str:
    if column := pairing.lifecycle_column(table):
        return column.name
    return _named([column for column in table.columns if column.labels], _LIFECYCLE)


def _changes_within(column: Column, case: Column) -> bool:
    pairs = np.column_stack([case.values[:_SAMPLED], column.values[:_SAMPLED]])
    pairs = pairs[~np.isnan(pairs).any(axis=1)]
    cases = len(np.unique(pairs[:, 0]))
    return cases == len(pairs) or len(np.unique(pairs, axis=0)) > cases


def _date(table: Table, times: Sequence[Column]) -> str:
    if not times or times[0].kind != "clock":
        return ""
    return next((column.name for column in table.columns if column.kind == "timestamp"), "")


def _named(columns: Sequence[Column], name: re.Pattern[str], taken: Collection[str] = ()) -> str:
    free = (column.name for column in columns if column.name not in taken)
    return next((heading for heading in free if name.search(words_of(heading))), "")


def _is_whole_days(column: Column) -> bool:
    return not (column.values % DAY > 0).any()


def _variety(column: Column) -> int:
    return len(column.labels) or len(np.unique(column.values[:_SAMPLED]))


def _repeats(column: Column) -> bool:
    distinct = len(column.labels) or len(np.unique(column.values))
    return 1 < distinct <= 0.9 * len(column.values)
