"""The roles of a log's columns as the user sees and corrects them."""

from dataclasses import replace
from typing import Any, NamedTuple

from ogive.formats.tables.events.guessing import stage_between
from ogive.formats.tables.events.layouts import MOST_NAMES, has_clocks
from ogive.formats.tables.events.roles import Layout, Roles
from ogive.formats.tables.table import Table

UNITS = {"s": "Seconds", "min": "Minutes", "h": "Hours", "d": "Days"}
_ALL: tuple[Layout, ...] = ("cases", "activities", "events")


class Role(NamedTuple):
    title: str
    meaning: str
    layouts: tuple[Layout, ...] = _ALL


ROLES = {
    "case": Role("Case", "The name or number of the patient, job or order"),
    "activity": Role("Activity", "What was done", ("activities", "events")),
    "lifecycle": Role("Event", "Whether the row is a start or a completion", ("events",)),
    "date": Role("Date", "The day, where the times are times of day"),
    "arrival": Role("Arrival", "When the case arrived, if not with its first activity"),
    "time": Role("Time", "When the event happened", ("events",)),
    "start": Role("Start", "When the activity began, or how long it took", ("activities",)),
    "end": Role("End", "When the activity was completed, or how long it took", ("activities",)),
    "resource": Role("Resource", "Who or what did the work"),
    "classes": Role("Class", "The kind of case, which may have durations and routes of its own"),
}
"""By the name of the field of `Roles`."""


def roles_shown(table: Table, roles: Roles) -> list[str]:
    shown = [key for key, role in ROLES.items() if roles.layout in role.layouts]
    return [key for key in shown if key != "date" or has_clocks(table, roles)]


def columns_for(table: Table, role: str) -> list[str]:
    """Those that could play it."""
    if role == "date":
        return [column.name for column in table.columns if column.kind == "timestamp"]
    if role in ("arrival", "time", "start", "end"):
        return [column.name for column in table.columns if column.kind != "text"]
    named = [column for column in table.columns if column.kind in ("text", "number")]
    if role in ("case", "resource"):
        return [column.name for column in named]
    return [column.name for column in named if len(column.labels) <= MOST_NAMES]


def with_role(roles: Roles, role: str, column: str) -> Roles:
    change: dict[str, Any] = {role: column}
    return replace(roles, **change)


def with_stage(roles: Roles, index: int, start: str, end: str) -> Roles:
    """An index past the last adds an activity, and no columns take one away."""
    changed = [stage_between(start, end)] if start or end else []
    return replace(roles, stages=(*roles.stages[:index], *changed, *roles.stages[index + 1 :]))


def roles_in_words(roles: Roles) -> list[tuple[str, str]]:
    given = [(role.title, getattr(roles, key)) for key, role in ROLES.items()]
    stages = [(s.name, f"{s.start or 'unknown'} to {s.end or 'unknown'}") for s in roles.stages]
    return [(title, column) for title, column in given if column] + stages
