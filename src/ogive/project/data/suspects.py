"""Values that look like slips, each kind with the rule that would leave it out."""

import math
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.readable import readable
from ogive.core.time_units import SECONDS_IN
from ogive.core.wording import counted, listed_rows
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.kinds import likely_kind
from ogive.formats.tables.table import Column, Table

_FEWEST = 20
"""Fewer values do not show where the rest lie."""


class Suspects(NamedTuple):
    sentence: str
    rule: Rule


def holds_times(column: Column) -> bool:
    return column.kind == "duration" or column.unit in SECONDS_IN


def negative_durations(table: Table, name: str, sample: Sample) -> Suspects | None:
    """With half or more, the columns were subtracted the wrong way round."""
    column = table.column(name)
    rows = table.rows[column.values < 0].tolist()
    if not 0 < 2 * len(rows) < np.isfinite(column.values).sum():
        return None
    if not (holds_times(column) or likely_kind(column) == "duration"):
        return None
    sentence = f"{counted(len(rows), 'duration')} {_are(rows)} negative ({listed_rows(rows)})."
    if sample.span[0] < 0:
        sentence += " They are too many to be taken as slips, so a fit would give negative times."
    else:
        sentence += " Fits of this column skip them."
    return Suspects(sentence, Rule(name, low=0.0, cells=True))


def outliers(table: Table, name: str) -> Suspects | None:
    """Beyond Tukey's far fences, on the log scale too where none is negative, as in the checks."""
    column = table.column(name)
    values = column.values[np.isfinite(column.values)]
    if column.kind not in ("number", "duration") or len(values) < _FEWEST:
        return None
    low, high = _fences(values)
    if values.min() >= 0 and (values > 0).sum() > 3:
        with np.errstate(over="ignore"):
            least, most = np.exp(_fences(np.log(values[values > 0])))
        low, high = min(low, float(least)), max(high, float(most))
    within = values[(values >= low) & (values <= high)]
    rule = Rule(
        name,
        _round_between(low, float(within.min())) if values.min() < low else None,
        _round_between(high, float(within.max())) if values.max() > high else None,
        cells=True,
    )
    if not (far := rule.matches(table)).any():
        return None
    worst = column.values[far][np.argmax(np.abs(column.values[far] - np.median(values)))]
    rows = table.rows[far].tolist()
    sentence = (
        f"{counted(len(rows), 'value')} {_are(rows)} far from the rest ({listed_rows(rows)}), out "
        f"to {readable(float(worst))}. Real extremes should stay."
    )
    return Suspects(sentence, rule)


def _fences(values: FloatArray) -> tuple[float, float]:
    first, third = np.quantile(values, [0.25, 0.75]).tolist()
    reach = 3 * (third - first) or math.inf
    return first - reach, third + reach


def _round_between(fence: float, last: float) -> float:
    """The fence with few digits, but not so few that it passes the `last` value within it."""
    choices = (float(f"{fence:.{digits}g}") for digits in range(3, 18))
    near = (c for c in choices if abs(c - fence) <= abs(fence - last) / 10)
    return next(near, fence)


def _are(rows: list[int]) -> str:
    return "is" if len(rows) == 1 else "are"
