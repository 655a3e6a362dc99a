"""Whether a column holds durations or counts, by how it was written and what it is called."""

import re

import numpy as np

from ogive.core.data.nature import Kind
from ogive.formats.tables.table import Column

_TIME_WORD = re.compile(
    "(time|duration|wait|delay|gap|sec|second|minute|hr|hour|day|week)s?|mins|waiting|interarrival"
    "|stay|life|lifetime|patience|mtbf|mttr|dauer|zeit|durée|duraci[oó]n|tiempo|tempo"
)
_TIME_UNITS = frozenset({"ms", "s", "min", "h"})
"""These mean a unit only at the end of a name, as in "queue_s" and "Service (min)"."""
_COUNT_WORD = re.compile("counts?|number|num|qty|quantity|calls|arrivals|items|orders|class|anzahl")
_MOST_SLIPS = 0.05
"""With more negative values than this, a difference of times is signed, as lateness is."""


def likely_kind(column: Column) -> Kind:
    """Empty where only the values can tell."""
    values = column.values[np.isfinite(column.values)]
    if not len(values):
        return ""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.name).lower())
    from_times = column.kind == "duration" or column.unit in _TIME_UNITS
    if not from_times and ("per" in words or "/" in column.name):  # a rate names a time too
        return ""
    ends_in_unit = len(words) > 1 and words[-1] in _TIME_UNITS
    named_time = ends_in_unit or any(map(_TIME_WORD.fullmatch, words))
    named_count = any(map(_COUNT_WORD.fullmatch, words))
    if from_times or (named_time and not named_count):
        return "duration" if np.mean(values < 0) <= _MOST_SLIPS else "measure"
    if named_count and not named_time and (values == np.round(values)).all():
        return "count"
    return ""
