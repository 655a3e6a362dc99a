"""What the names and contents of columns suggest. These are offered, never applied unasked."""

import re
from typing import Literal, NamedTuple

import numpy as np

from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import as_flags, is_worded
from ogive.formats.tables.headings import words_of
from ogive.formats.tables.table import DAY, Column, Table
from ogive.formats.tables.values.intervals import holds_intervals

Role = Literal["counts", "upper", "censored", "observed"]

_NAMES: dict[Role, re.Pattern[str]] = {
    "counts": re.compile(r"counts?|freq(uency|uencies)?|n|tally|anzahl|häufigkeit"),
    "upper": re.compile(r"(\w+ )?(upper|high|right|to|max)( \w+)?"),
    "censored": re.compile(r"(is |right )?cens(or|ored|oring)?|suspended|suspension"),
    "observed": re.compile(r"event|status|failed|failure|observed|died|dead|death"),
}
_SHARES = re.compile(
    r"(rel(ative)? )?freq\w*|weights?|shares?|per ?cent(age)?|pct|prob(ability)?|p"
    "|proportion|anteil|"
)
"""The empty name is that of a column headed “%”."""
_LOWER = re.compile(r"(\w+ )?(lower|low|left|from|min)( \w+)?")
_SERIAL = re.compile(r"(\w+ )?(id|nr|no)|id \w+|index|row ?(names?|number)?|unnamed 0|")
_CALENDAR = {
    "year": (1900, 2100),
    "month": (1, 12),
    "day": (1, 31),
    "hour": (0, 24),
    "minute": (0, 59),
}
_TAKES_TIME = re.compile(r"\b(time|duration)\b")
_CUT_SHORT = re.compile(
    r"(right.)?censored|suspen(ded|sion)|(still )?(running|working|alive)|survived"
    r"|h[au]ng.?up|abandon(ed)?|gave up|reneged",
    re.I,
)
_MOST_OUTCOMES = 4
_CODE = re.compile(r"-(9{2,}(\.9+)?|[1-9]00+)")


class Hint(NamedTuple):
    role: Role
    column: str


def role_hints(table: Table, name: str) -> list[Hint]:
    """At most one column for each role that others seem to play for the column `name`."""
    values, found = table.column(name), dict[Role, Hint]()
    if values.kind in ("timestamp", "clock"):
        return []
    roles = ["counts"] if values.kind == "text" else list(_NAMES)
    for other in table.columns:
        if other is values:
            continue
        for role, pattern in _NAMES.items():
            if (
                role in roles
                and pattern.fullmatch(_words(other))
                and _could_play(other, role, values)
            ):
                found.setdefault(role, Hint(role, other.name))
        if _SHARES.fullmatch(_words(other)) and _adds_up_to_a_whole(other):
            found.setdefault("counts", Hint("counts", other.name))
    if "censored" in found:
        found.pop("observed", None)
    return list(found.values())


def outcome_column(table: Table, name: str) -> str | None:
    """A column whose words, such as "hung up" or "still running", say that times were cut short."""
    if table.column(name).kind not in ("number", "duration"):
        return None
    few = (c for c in table.columns if 2 <= len(c.labels) <= _MOST_OUTCOMES and is_worded(c))
    return next((c.name for c in few if any(map(_CUT_SHORT.fullmatch, c.labels))), None)


def counts_of_intervals(table: Table, name: str) -> str | None:
    """The column that is named as counts or shares, or else the only other one if it could be."""
    classes = table.column(name)
    others = [column for column in table.columns if column is not classes]
    named = (c for c in others if len(others) == 1 or _NAMES["counts"].fullmatch(_words(c)))
    tallies = (column for column in named if _could_play(column, "counts", classes))
    shares = (c for c in others if len(others) == 1 or _SHARES.fullmatch(_words(c)))
    found = next(tallies, None) or next(filter(_adds_up_to_a_whole, shares), None)
    return found.name if found else None


def lacks_time_of_day(column: Column) -> bool:
    """Whether a column starts with bare dates."""
    return column.kind == "timestamp" and not (column.values[:1000] % DAY > 0).any()


def date_and_time(table: Table, name: str) -> tuple[str, str] | None:
    """The columns of dates and of clock times that seem to go together, `name` being one."""
    places = list(enumerate(table.columns))
    dates = [(index, column.name) for index, column in places if lacks_time_of_day(column)]
    times = [(index, column.name) for index, column in places if column.kind == "clock"]
    # The nearest, and of two as near, the pair in which the date comes first.
    pairs = [(abs(j - i - 0.5), d, t) for i, d in dates for j, t in times if name in (d, t)]
    return min(pairs)[1:] if pairs else None


def missing_code(column: Column) -> str:
    """A repeated value such as -200 or -999 among values that are otherwise never negative."""
    negative = column.values[column.values < 0]
    if column.kind != "number" or len(negative) < 2 or negative.min() != negative.max():
        return ""
    code = f"{negative[0]:g}"
    return code if _CODE.fullmatch(code) else ""


def likeliest_column(table: Table) -> str:
    """The column to show first: measurements before moments, serial numbers and text."""
    if table.names[-3:] == ["start", "complete", "duration"]:  # as pairing leaves them
        return "duration"
    return min(table.columns, key=lambda c: (_unlikeliness(table, c), not names_a_time(c))).name


def names_a_time(column: Column) -> bool:
    """Whether it seems to hold lengths of time."""
    is_named = column.kind == "number" and _TAKES_TIME.search(words_of(column.name))
    return column.kind == "duration" or bool(is_named and not _is_clock_reading(column))


def is_bookkeeping(column: Column) -> bool:
    """Whether its numbers say which row it is or when, and so measure nothing."""
    some = column.values[:: 1 + len(column.values) // 1000]
    some, words = some[~np.isnan(some)], _words(column)
    if column.kind != "number" or column.unit or not len(some) or (some % 1).any():
        return False
    if words in _CALENDAR:
        low, high = _CALENDAR[words]
        return bool(low <= some.min() and some.max() <= high)
    is_numbering = _SERIAL.fullmatch(words) and (np.diff(some) > 0).all()
    return bool(is_numbering) or _is_clock_reading(column)


def _is_clock_reading(column: Column) -> bool:
    """As 1745 is for a quarter to six: of many values, none ends in 60 to 99."""
    some = np.unique(column.values[:2000])
    some = some[~np.isnan(some)]
    if len(some) < 50 or (some % 1).any() or some[0] < 0 or not 600 <= some[-1] <= 2400:
        return False
    return bool((some % 100 < 60).all())


def _unlikeliness(table: Table, column: Column) -> int:
    if holds_intervals(column) and counts_of_intervals(table, column.name):
        return -1
    if column.kind == "text" or np.isnan(column.values).all():
        return 3
    if column.kind in ("timestamp", "clock"):
        return 1
    some = column.values[:: 1 + len(table) // 1000]
    is_category = len(some) > 20 and len(np.unique(some)) <= 4
    if not (is_category or _is_serial(column) or is_bookkeeping(column)):
        return 0
    return 0 if any(hint.role == "counts" for hint in role_hints(table, column.name)) else 2


def _words(column: Column) -> str:
    return " ".join(re.findall(r"[^\W_]+", column.name.casefold()))


def _is_serial(column: Column) -> bool:
    start = column.values[:1000]
    counts_up = len(start) > 4 and bool((np.diff(start) == 1).all())
    return counts_up or bool(_SERIAL.fullmatch(_words(column)))


def _adds_up_to_a_whole(column: Column) -> bool:
    """To 1 or to 100, but for rounding."""
    if column.kind != "number" or (column.values < 0).any():
        return False
    total = float(np.nansum(column.values))
    return abs(total - 1) <= 0.02 or abs(total - 100) <= 2


def _could_play(column: Column, role: Role, values: Column) -> bool:
    present = column.values[~np.isnan(column.values)]
    if role == "upper":
        is_pair = column.kind == values.kind and bool(_LOWER.fullmatch(_words(values)))
        return is_pair and not (column.values < values.values).any()
    if role == "counts":
        return column.kind == "number" and bool(((present >= 0) & (present % 1 == 0)).all())
    try:
        as_flags(column)
    except OgiveError:
        return False
    return bool(len(present))
