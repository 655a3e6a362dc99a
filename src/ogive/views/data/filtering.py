"""Sorting a table's rows, and turning a typed range or a click on a plot into rows."""

import re
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import BoolArray, IntArray
from ogive.core.errors import OgiveError
from ogive.core.readable import readable
from ogive.core.wording import counted, listed_rows, parse_clock_time, parse_number
from ogive.formats.tables.describe import shortened, value_text
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.table import DAY, Column, Table
from ogive.project.data.suspects import holds_times
from ogive.views.plots.layers import Bars, Figure, Layer, Spans

_INSTANT = 0.001
"""In seconds: less than any file tells apart."""


class Hit(NamedTuple):
    """The bar that was clicked."""

    sentence: str
    rows: BoolArray
    mark: Layer
    rules: dict[str, Rule]
    """Wider choices, by the label of their button."""


def row_order(column: Column, descending: bool) -> IntArray:
    """Text goes by the alphabet, with its numbers by size. Empty cells come last either way."""
    keys = column.values
    if column.kind == "text":
        order = sorted(range(len(column.labels)), key=lambda i: _natural(column.labels[i]))
        ranks = np.append(np.argsort(order).astype(float), np.nan)
        keys = ranks[np.nan_to_num(keys, nan=-1).astype(np.intp)]
    return np.argsort(-keys if descending else keys, kind="stable")


def range_hints(column: Column) -> tuple[str, str]:
    """Its least and greatest values, which show how to type one."""
    if column.kind == "text" or np.isnan(column.values).all():
        return "", ""
    low, high = float(np.nanmin(column.values)), float(np.nanmax(column.values))
    if column.kind == "number":
        return f"{low:.6g}", f"{high:.6g}"
    return value_text(column, low)[:16], value_text(column, high)[:16]


def range_rule(column: Column, start: str, end: str, keep: bool) -> Rule:
    """Both ends belong to the range, and either may be empty. Clock times may pass midnight."""
    low, high = _parsed(column, start, False), _parsed(column, end, True)
    if low is None and high is None:
        raise OgiveError("Type where the range starts, where it ends, or both.")
    if low is None or high is None or low <= high:
        return Rule(column.name, low, high, inside=not keep)
    if column.kind != "clock":
        raise OgiveError(f"The range starts at {start.strip()}, after its end at {end.strip()}.")
    return Rule(column.name, high + _INSTANT, low - _INSTANT, inside=keep)


def bar_at(table: Table, name: str, figure: Figure, x: float, y: float) -> Hit | None:
    """Anywhere above a bar counts, since those of outliers are too low to hit."""
    column = table.column(name)
    for layer in figure.layers:
        if isinstance(layer, Spans) and 0 <= (place := round(-y)) < len(figure.rows):
            one = slice(place, place + 1)
            mark = Spans(layer.y[one], layer.low[one], layer.high[one], 1, height=layer.height)
            rule = Rule(name, values=(figure.rows[place],))
            rows = rule.matches(table)
            text = f"“{name}” is “{shortened(figure.rows[place])}” in {counted(rows.sum(), 'row')}."
            return Hit(text, rows, mark, {"Leave them out": rule}) if rows.any() else None
        if isinstance(layer, Bars) and layer.edges[0] <= x < layer.edges[-1]:
            return _histogram_bar(table, column, layer, x)
    return None


def _histogram_bar(table: Table, column: Column, bars: Bars, x: float) -> Hit | None:
    place = int(np.searchsorted(bars.edges, x, side="right")) - 1
    ends = bars.edges[place : place + 2]
    mark = Bars(ends, bars.heights[place : place + 1], 1)
    if column.kind in ("timestamp", "clock"):  # drawn in hours
        ends = ends * 3600 + (np.nanmin(column.values) if column.kind == "timestamp" else 0)
    is_last = place == len(bars.heights) - 1
    under = column.values <= ends[1] if is_last else column.values < ends[1]
    rows = (column.values >= ends[0]) & under
    if not rows.any():
        return None
    low, high = float(column.values[rows].min()), float(column.values[rows].max())
    texts = [readable(v) if column.kind == "number" else value_text(column, v) for v in (low, high)]
    span = texts[0] if low == high else f"from {texts[0]} to {texts[1]}"
    text = (
        f"This bar holds {counted(rows.sum(), 'row')} ({listed_rows(table.rows[rows].tolist())}), "
        f"where “{column.name}” is {span}."
    )
    cells = holds_times(column)
    if low > np.nanmedian(column.values):
        rules = {"Also all above": Rule(column.name, low=low, inside=True, cells=cells)}
    else:
        rules = {"Also all below": Rule(column.name, high=high, inside=True, cells=cells)}
    return Hit(text, rows, mark, rules)


def _parsed(column: Column, text: str, is_end: bool) -> float | None:
    if not (text := text.strip()):
        return None
    if column.kind == "number":
        return parse_number(text)
    if column.kind == "duration" and ":" not in text:
        raise OgiveError(f"“{text}” could be in any unit. Type a duration such as 0:45 or 0:00:30.")
    if column.kind != "timestamp":
        seconds = round(3600 * parse_clock_time(text.removeprefix("-")), 3)
        return -seconds if text.startswith("-") else seconds
    try:
        moment = datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()
    except ValueError:
        raise OgiveError(
            f"“{text}” is not a date. Type one such as 2025-03-31 or 2025-03-31 14:30."
        ) from None
    return moment + DAY - _INSTANT if is_end and ":" not in text else moment


def _natural(text: str) -> list[str]:
    parts = re.split(r"(\d+)", text.casefold())
    return [part.zfill(20) if part.isdigit() else part for part in parts]
