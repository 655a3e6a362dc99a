"""Event logs of known processes, written in each layout."""

import csv
import io
from datetime import datetime, timedelta
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

import numpy as np

from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.read import Source, read_source


class Visit(NamedTuple):
    case: str
    activity: str
    start: float
    end: float
    """In seconds from a Monday's midnight."""
    kind: str = "A"


def stamp(seconds):
    return (datetime(2025, 1, 6) + timedelta(seconds=round(seconds))).isoformat()


def as_csv(names, rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([names, *rows])
    return text.getvalue()


def by_activity(visits):
    rows = [(v.case, v.activity, stamp(v.start), stamp(v.end), v.kind) for v in visits]
    return as_csv(["Case", "Activity", "Start", "End", "Type"], rows)


def events_of(visits):
    return [
        (v.case, v.activity, word, stamp(time), v.kind)
        for v in visits
        for word, time in (("start", v.start), ("complete", v.end))
    ]


def by_event(events):
    return as_csv(["Case", "Activity", "Lifecycle", "Time", "Type"], events)


def by_case(visits):
    activities = sorted({v.activity for v in visits})
    rows = {v.case: [v.case, v.kind] + [""] * 2 * len(activities) for v in visits}
    for v in visits:
        place = 2 + 2 * activities.index(v.activity)
        rows[v.case][place : place + 2] = stamp(v.start), stamp(v.end)
    names = [f"{activity} {word}" for activity in activities for word in ("start", "end")]
    return as_csv(["Case", "Type", *names], rows.values())


def as_xes(events):
    def attribute(key, value, tag="string"):
        return f"<{tag} key={quoteattr(key)} value={quoteattr(value)}/>"

    traces = {}
    for case, activity, word, time, kind in events:
        trace = traces.setdefault(case, [attribute("concept:name", case), attribute("Type", kind)])
        said = attribute("concept:name", activity) + attribute("lifecycle:transition", word)
        trace.append(f"<event>{said}{attribute('time:timestamp', time, 'date')}</event>")
    body = "".join(f"<trace>{''.join(trace)}</trace>\n" for trace in traces.values())
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<log>{body}</log>'


def table_of(text):
    return read_source(Source("log", text.encode()), ReadOptions()).table


def cells(table, name):
    column = table.column(name)
    values = [None if np.isnan(value) else value for value in column.values.tolist()]
    if column.kind != "text":
        return values
    return [None if value is None else column.labels[int(value)] for value in values]


def workshop(cases, seed=0, gap=1800.0, wait=300.0, batch=1):
    """Cut takes 10 min. Polish takes 20 for A and B, and 60 for C. 30% of checks go back to it."""
    rng = np.random.default_rng(seed)
    arrivals = np.repeat(rng.exponential(gap, cases // batch).cumsum(), batch)
    visits = []
    for number, time in enumerate(arrivals):
        kind = "ABC"[rng.choice(3, p=[0.5, 0.3, 0.2])]
        means = {"Cut": 600, "Polish": 3600 if kind == "C" else 1200, "Check": 300}
        route = ["Cut", *["Polish", "Check"] * rng.geometric(0.7)]
        for activity in route:
            end = time + rng.gamma(9, means[activity] / 9)
            visits.append(Visit(f"job{number}", activity, time, end, kind))
            time = end + rng.exponential(wait)
    return visits
