"""An arrival process's rates as a table that fits a page."""

import math
from itertools import zip_longest

from ogive.core.readable import readable
from ogive.project.arrivals.source import Source
from ogive.views.arrivals.figures import time_text
from ogive.views.report.page import Block, Entry, Grid
from ogive.views.view import View

_FEWEST_ROWS, _MOST_COLUMNS = 4, 4


def rate_blocks(source: Source) -> list[Block]:
    """A week has a column for each day. Other cycles run down one column and on to the next."""
    edges, item = source.edges, source.item
    starts = [time_text(source, time) for time in source.clock.shown(edges[:-1]).tolist()]
    rates = _aligned(source.process().mean_rates(edges).tolist())
    per = "an hour" if item.unit == "h" else f"per {item.unit or 'unit of time'}"
    step = f"{readable(source.interval)} {item.unit}".strip()
    text = f"Arrivals {per}, in steps of {step}."
    if item.volume_cv:
        text += (
            " The volume also varies at random from cycle to cycle, with a standard deviation of "
            f"{item.volume_cv:.0%}, which these rates leave out."
        )
    by_day = _by_day(starts, rates) if item.calendar.dated and item.calendar.cycle == "week" else []
    return [View([], text, by_day)] if by_day else [View([], text), _folded(starts, rates)]


def _aligned(rates: list[float]) -> list[str]:
    """With the same decimals, which give the usual rate three digits."""
    usual = sum(rates) / len(rates) or 1
    decimals = max(0, 2 - math.floor(math.log10(usual)))
    return [f"{rate:,.{decimals}f}" for rate in rates]


def _by_day(starts: list[str], rates: list[str]) -> list[list[str]]:
    """Empty unless every day has the same steps."""
    days: dict[str, dict[str, str]] = {}
    for start, rate in zip(starts, rates, strict=True):
        day, _, time = start.partition(" ")
        days.setdefault(day, {})[time] = rate
    times = list(next(iter(days.values())))
    if len(times) * len(days) != len(rates) or any(list(day) != times for day in days.values()):
        return []
    return [["From", *days], *([time, *(day[time] for day in days.values())] for time in times)]


def _folded(starts: list[str], rates: list[str]) -> Grid:
    """An empty column keeps each rate apart from the next column's time."""
    steps = [(start, rate, "") for start, rate in zip(starts, rates, strict=True)]
    length = max(_FEWEST_ROWS, math.ceil(len(steps) / _MOST_COLUMNS))
    columns = [steps[start : start + length] for start in range(0, len(steps), length)]
    rows = zip_longest(*columns, fillvalue=("", "", ""))
    entries = [Entry([cell for step in row for cell in step]) for row in rows]
    return Grid(["From", "Rate", ""] * len(columns), entries, (90, 60, 0) * len(columns))
