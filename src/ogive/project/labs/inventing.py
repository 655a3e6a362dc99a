"""Making up a student's data. Every value comes by inversion, which no library's update changes."""

import heapq
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import distribution
from ogive.core.errors import OgiveError
from ogive.formats.tables.table import Column, Table

_CURVE = re.compile(r"(\w+)\((.*)\)")
_PART = re.compile(r"([1-9]\d{0,4}) from (.+)")
_DAYS = re.compile(r"([1-9]\d{0,2}) days from (\d{1,2}):00 at ((?:\d{1,3}(?:\.\d+)?,? )+)an hour")
_STATION = re.compile(r"(.+?) = ([1-9]\d?) servers?, (.+)")
_FIRST_DAY = 20_150  # Monday 3 March 2025, counted from 1970


class Station(NamedTuple):
    name: str
    servers: int
    minutes: Distribution

    @classmethod
    def parse(cls, text: str) -> "Station":
        if not (found := _STATION.fullmatch(text)):
            raise OgiveError("It should read like “Till = 2 servers, exponential(mean=4)”.")
        return cls(found[1], int(found[2]), curve_of(found[3]))


def curve_of(text: str) -> Distribution:
    found = _CURVE.fullmatch(text.strip())
    try:
        pairs = [part.split("=") for part in found[2].split(",")] if found else []
        parameters = {name.strip(): float(value) for name, value in pairs}
    except ValueError:
        found = None
    if not found:
        raise OgiveError("A curve should read like “gamma(shape=2, scale=3)”.")
    return distribution(found[1], **parameters)


def values_table(name: str, text: str, rng: np.random.Generator) -> Table:
    """`text` is as "40 from gamma(…)". Parts that are joined by "and" are shuffled together."""
    parts = []
    for part in text.split(" and "):
        if not (found := _PART.fullmatch(part)):
            raise OgiveError("It should read like “wait (min) = 40 from exponential(mean=3)”.")
        parts.append(curve_of(found[2]).ppf(rng.random(int(found[1]))))
    values = np.concatenate(parts)
    values = values[np.argsort(rng.random(len(values)))]
    typical = float(np.median(np.abs(values))) or 1.0
    rounded = values.round(max(0, 4 - math.floor(math.log10(typical))))
    return _table(Column(name, "number", rounded))


def arrival_times(text: str, rng: np.random.Generator) -> FloatArray:
    """In seconds, of a Poisson process whose rate is given for each hour that it is open."""
    found = _DAYS.fullmatch(text)
    rates = [float(word) for word in found[3].replace(",", " ").split()] if found else []
    if not found or not all(rates) or int(found[2]) + len(rates) > 24:
        raise OgiveError(
            "It should read like “door = 20 days from 8:00 at 12, 30, 18 an hour”, within one day."
        )
    expected = np.cumsum([0, *rates])
    days = []
    for day in range(_FIRST_DAY, _FIRST_DAY + int(found[1])):
        unit_times = np.cumsum(-np.log1p(-rng.random(2 * int(expected[-1]) + 50)))
        hours = np.interp(unit_times[unit_times < expected[-1]], expected, range(len(expected)))
        days.append(np.floor(3600 * (24 * day + int(found[2]) + hours)))
    return np.concatenate(days)


def arrivals_table(name: str, times: FloatArray) -> Table:
    return _table(Column(name, "timestamp", times))


def log_table(times: FloatArray, stations: Sequence[Station], rng: np.random.Generator) -> Table:
    """The event log of cases that visit every station in turn, first come first served."""
    rows, ready = [], times.tolist()
    staff: list[str] = []
    for place, station in enumerate(stations):
        free = [(0.0, len(staff) + server) for server in range(station.servers)]
        staff += [f"{station.name} {server + 1}" for server in range(station.servers)]
        seconds = np.maximum(np.round(60 * station.minutes.ppf(rng.random(len(times)))), 1)
        for case in np.argsort(ready, kind="stable").tolist():
            since, server = heapq.heappop(free)
            start = max(since, ready[case])
            ready[case] = start + float(seconds[case])
            heapq.heappush(free, (ready[case], server))
            rows.append((case + 1, times[case], place, server, start, ready[case]))
    case, arrival, activity, resource, start, end = np.array(sorted(rows)).reshape(-1, 6).T.copy()
    return _table(
        Column("Case", "number", case),
        Column("Arrival", "timestamp", arrival),
        Column("Activity", "text", activity, tuple(each.name for each in stations)),
        Column("Resource", "text", resource, tuple(staff)),
        Column("Start", "timestamp", start),
        Column("End", "timestamp", end),
    )


def _table(*columns: Column) -> Table:
    return Table(columns, np.arange(2, len(columns[0].values) + 2))
