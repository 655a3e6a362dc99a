"""What the names and contents of columns suggest. These are offered, never applied unasked."""

import re
from typing import Literal, NamedTuple

import numpy as np

from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import as_flags
from ogive.formats.tables.table import Column, Table

Role = Literal["counts", "upper", "censored", "observed"]

_NAMES: dict[Role, re.Pattern[str]] = {
    "counts": re.compile(r"counts?|freq(uency|uencies)?|n|tally|anzahl|häufigkeit"),
    "upper": re.compile(r"(\w+ )?(upper|high|right|to|max)( \w+)?"),
    "censored": re.compile(r"(is |right )?cens(or|ored|oring)?|suspended|suspension"),
    "observed": re.compile(r"event|status|failed|failure|observed|died|dead|death"),
}
_LOWER = re.compile(r"(\w+ )?(lower|low|left|from|min)( \w+)?")
_SERIAL = re.compile(r"(\w+ )?(id|nr|no)|id \w+|index|row|")
_CODE = re.compile(r"-(9{2,}(\.9+)?|[1-9]00+)")


class Hint(NamedTuple):
    role: Role
    column: str


def role_hints(table: Table, name: str) -> list[Hint]:
    """At most one column for each role that others seem to play for the column `name`."""
    values, found = table.column(name), dict[Role, Hint]()
    if values.kind not in ("number", "duration"):
        return []
    for other in table.columns:
        for role, pattern in _NAMES.items():
            is_named = other is not values and pattern.fullmatch(_words(other))
            if is_named and _could_play(other, role, values):
                found.setdefault(role, Hint(role, other.name))
    if "censored" in found:
        found.pop("observed", None)
    return list(found.values())


def missing_code(column: Column) -> str:
    """A repeated value such as -200 or -999 among values that are otherwise never negative."""
    negative = column.values[column.values < 0]
    if column.kind != "number" or len(negative) < 2 or negative.min() != negative.max():
        return ""
    code = f"{negative[0]:g}"
    return code if _CODE.fullmatch(code) else ""


def likeliest_column(table: Table) -> str:
    """The column to show first: measurements before moments, serial numbers and text."""
    return min(table.columns, key=lambda column: _unlikeliness(table, column)).name


def _unlikeliness(table: Table, column: Column) -> int:
    if column.kind == "text" or np.isnan(column.values).all():
        return 3
    if column.kind in ("timestamp", "clock"):
        return 1
    some = column.values[:: 1 + len(table) // 1000]
    is_category = len(some) > 20 and len(np.unique(some)) <= 4
    if not (is_category or _is_serial(column)):
        return 0
    return 0 if any(hint.role == "counts" for hint in role_hints(table, column.name)) else 2


def _words(column: Column) -> str:
    return " ".join(re.findall(r"[^\W_]+", column.name.casefold()))


def _is_serial(column: Column) -> bool:
    start = column.values[:1000]
    counts_up = len(start) > 4 and bool((np.diff(start) == 1).all())
    return counts_up or bool(_SERIAL.fullmatch(_words(column)))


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
