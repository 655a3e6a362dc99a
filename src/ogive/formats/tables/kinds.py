"""What a column holds, by how it was written and what it is called."""

import re

import numpy as np

from ogive.core.data.nature import Kind
from ogive.core.time_units import SECONDS_IN
from ogive.formats.tables.table import Column
from ogive.formats.tables.values.intervals import holds_intervals

_TIME_WORD = re.compile(
    "(time|duration|wait|delay|gap|sec|second|minute|hr|hour|day|week)s?|mins|waiting|interarrival"
    "|stay|life|lifetime|patience|mtbf|mttr|mttf|elapsed|latency|sojourn|turnaround|headway|los|iat"
    "|(up|down|run|lead|cycle|wait|service|setup)time|(milli|micro)seconds|msec"
    r"|\w*(dauer|zeit)|sekunden|minuten|stunden|tage|durée|temps|duraci[oó]n|tiempo|tempo"
)
_ACTIVITY_WORD = re.compile("service|cycle|setup|repair|processing|handling|travel")
"""These name a time unless another word says otherwise, as in "service level"."""
_LABEL_WORD = re.compile("id|no|nr|code|type|level|priority|cost|rate")
_CALENDAR = frozenset({"day of week", "day of month", "day of year", "hour of day", "weekday"})
_TIME_UNITS = frozenset({"ms", "s", "min", "h"})
"""These mean a unit only at the end of a name, as in "queue_s" and "Service (min)"."""
_COUNT_WORD = re.compile(
    "counts?|number|num|qty|quantity|calls|arrivals|items|orders|class|anzahl"
    "|accidents|defects|customers|patients|visits|acuity|priority"
)
_WITHIN = re.compile(r" (in|within|each) (\w+ )?(second|minute|min|hour|day|week)s?$")
_STARTS_AS_A_NUMBER = re.compile(r"[\W_]{0,3}\d")
MOST_SLIPS = 0.05
"""With more negative values than this, a difference of times is signed, as lateness is."""


def likely_kind(column: Column) -> Kind:
    """Empty where only the values can tell."""
    values = column.values[np.isfinite(column.values)]
    if not len(values):
        return ""
    words = _words(column.name)
    from_times = column.kind == "duration" or column.unit in SECONDS_IN
    is_whole = bool((values == np.round(values)).all())
    if from_times or _names_a_time(words, column.name):
        return "duration" if np.mean(values < 0) <= MOST_SLIPS else "measure"
    is_rate = "per" in words or "/" in column.name
    if is_whole and not is_rate and any(map(_COUNT_WORD.fullmatch, words)):
        return "count"
    return ""


def holds_misread_values(column: Column) -> bool:
    """Whether text is plainly numbers, times or intervals, as "12 kg" and "8h30" are.

    Classes such as "1st" and "2 - urgent" start with digits too, but differ in their words.
    """
    places = column.values[~np.isnan(column.values)][:2000].astype(int).tolist()
    cells = [column.labels[place] for place in places]
    numeric = [cell for cell in cells if _STARTS_AS_A_NUMBER.match(cell)]
    wordings = {re.sub(r"[\W\d_]", "", cell) for cell in numeric}
    if numeric and 3 * len(numeric) >= len(cells) and 2 * len(wordings) <= len(set(numeric)):
        return True
    return holds_intervals(column)


def _names_a_time(words: list[str], name: str) -> bool:
    """A rate names a time too, but last: "calls per hour" is one and "minutes per call" is not."""
    phrase = " ".join(words)
    if phrase.replace(" the ", " ") in _CALENDAR:
        return False
    if "per" in words:
        return any(map(_TIME_WORD.fullmatch, words[: words.index("per")]))
    if "/" in name:
        return any(map(_TIME_WORD.fullmatch, _words(name.partition("/")[0])))
    is_counted = any(map(_COUNT_WORD.fullmatch, words))
    if is_counted and _WITHIN.search(phrase):
        return False
    if any(map(_TIME_WORD.fullmatch, words)) or (len(words) > 1 and words[-1] in _TIME_UNITS):
        return not (is_counted and "waiting" in words and "time" not in words)
    is_label = any(map(_LABEL_WORD.fullmatch, words))
    return any(map(_ACTIVITY_WORD.fullmatch, words)) and not (is_counted or is_label)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
