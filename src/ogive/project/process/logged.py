"""A table of visits as the arrays that staffing and the check read."""

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.process.logged import Logged
from ogive.core.time_units import seconds_in
from ogive.formats.tables.events import visits as names
from ogive.formats.tables.table import DAY, Table

_FIRST_MONDAY = 4 * DAY
_NEEDED = names.ACTIVITY, names.START, names.END, names.WAIT, names.ARRIVAL, names.TIME_IN_SYSTEM


def logged_of(visits: Table, unit: str) -> Logged:
    if lacking := [name for name in _NEEDED if name not in visits.names]:
        raise OgiveError(f"The table of visits has no column “{lacking[0]}”.")
    if not (seconds := seconds_in(unit)):
        raise OgiveError("To be checked, the process needs a unit of time, such as min.")
    scale = (seconds_in(visits.column(names.WAIT).unit) or seconds) / seconds
    kind = visits.column(names.START).kind
    is_dated = kind in ("timestamp", "clock")
    origin = _FIRST_MONDAY if kind == "timestamp" else 0

    def moments(name: str) -> FloatArray:
        return (visits[name] - origin) / seconds if is_dated else visits[name] * scale

    is_case = ~np.isnan(visits[names.ARRIVAL])
    waits, classes = visits[names.WAIT] * scale, _codes(visits, names.CLASS)
    cases = _codes(visits, names.CASE)
    is_overlap = (np.diff(cases) == 0) & (visits[names.START][1:] < visits[names.END][:-1])
    return Logged(
        visits.column(names.ACTIVITY).labels,
        visits.column(names.CLASS).labels if names.CLASS in visits.names else (),
        3600 / seconds if is_dated else 0.0,
        _codes(visits, names.ACTIVITY),
        classes,
        _codes(visits, names.RESOURCE),
        moments(names.START),
        moments(names.END),
        waits,
        moments(names.ARRIVAL)[is_case],
        classes[is_case],
        visits[names.TIME_IN_SYSTEM][is_case] * scale,
        not np.isnan(waits[is_case]).all(),
        int(np.count_nonzero(is_overlap)),
    )


def _codes(visits: Table, name: str) -> IntArray:
    if name not in visits.names:
        return np.full(len(visits), -1)
    values = visits.column(name).values
    codes = values if visits.column(name).labels else np.unique(values, return_inverse=True)[1]
    return np.where(np.isnan(values), -1, codes).astype(np.int64)
