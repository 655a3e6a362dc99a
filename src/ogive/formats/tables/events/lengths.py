"""Logs that say how long an activity took, in place of when it ended or when it began."""

import re

from ogive.core.arrays import FloatArray
from ogive.core.time_units import SECONDS_IN, seconds_in
from ogive.formats.tables.events.roles import Roles
from ogive.formats.tables.headings import words_of
from ogive.formats.tables.table import Column, Table

_DURATION = re.compile(r"\b(duration|dur|elapsed|took|dauer|duración|durée)\b")
_WORKING_TIME = re.compile(
    r"\b(service|process(ing)?|handl(e|ing)|talk|work(ing)?|repair|run|cycle) time\b"
    r"|\btime (spent|taken)\b|^(seconds|secs|minutes|mins|hours)$"
)
_NOT_WORK = re.compile(r"\b(wait\w*|queue|idle|case|total|planned|estimated|expected)\b")


def names_work(column: Column) -> bool:
    """Whether it seems to hold how long activities took."""
    words = words_of(column.name)
    if column.kind in ("text", "timestamp") or _NOT_WORK.search(words):
        return False
    if _DURATION.search(words):
        return True
    # As a time of day, "Service time" is more likely a moment.
    return column.kind != "clock" and bool(_WORKING_TIME.search(words))


def lengths_in(table: Table, roles: Roles) -> dict[str, str]:
    """The columns that stand for a start or an end but hold lengths, each with its partner."""
    pairs = [(stage.start, stage.end) for stage in roles.stages]
    if roles.layout != "cases":
        pairs = [(roles.start, roles.end)] if roles.layout == "activities" else []
    found = {}
    for start, end in filter(all, pairs):
        for name, partner in ((end, start), (start, end)):
            if _is_length(table.column(name), table.column(partner)):
                found[name] = partner
    return found


def lacks_unit(column: Column) -> bool:
    return column.kind == "number" and _own_seconds(column) is None


def lengths_beside(column: Column, moments: Column, unit: str) -> FloatArray:
    """On the scale of the moments. Plain numbers are in `unit`, unless their heading has one."""
    seconds = 1.0
    if column.kind == "number":
        seconds = _own_seconds(column) or SECONDS_IN[unit]
    if moments.kind == "number":
        seconds /= SECONDS_IN[unit]
    return column.values * seconds


def _is_length(column: Column, partner: Column) -> bool:
    if column.kind in ("text", "timestamp") or names_work(partner):
        return False
    if names_work(column):
        return True
    is_span = column.kind == "duration" or bool(_own_seconds(column))
    return is_span and partner.kind == "timestamp"


def _own_seconds(column: Column) -> float | None:
    words = [column.unit, *reversed(words_of(column.name).split())]
    return next(filter(None, map(seconds_in, words)), None)
