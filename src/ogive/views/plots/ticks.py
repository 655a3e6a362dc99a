"""Where an axis is marked and what the marks say, for the screen and the report alike."""

import math
from collections.abc import Iterator
from itertools import pairwise

from ogive.core.arrivals.calendar import WEEKDAYS
from ogive.core.readable import power_of_ten
from ogive.core.wording import clock_time
from ogive.views.plots.layers import Cycle, Figure, Range, Tick
from ogive.views.plots.scales import position, positions

_LARGE = ((1e12, "T"), (1e9, "B"), (1e6, "M"))
_HOUR_STEPS = (1 / 60, 1 / 12, 0.25, 0.5, 1, 2, 3, 6, 12, 24)
_YEARS = 1500, 2200
"""Numbers in here are likely to be years, which take no separator."""


def x_ticks(figure: Figure, ends: Range, letters: float) -> list[Tick]:
    """As many as read well along an axis that is `letters` digits long."""
    letters = max(letters, 1)
    if figure.x_marks:
        widest = max(len(tick.text) for tick in figure.x_marks)
        return _apart(_within(figure.x_marks, ends), (widest + 0.7) / letters * (ends[1] - ends[0]))
    start, stop = positions(ends, figure.x_log)
    ticks: list[Tick] = []
    if start >= stop:
        return ticks
    least_gap = 0.5 if figure.x_log else 2
    for most in range(max(2, min(10, int(letters / 5))), 0, -1):
        if figure.x_log:
            ticks = _log_ticks(ends, most)
        elif figure.x_cycle:
            ticks = _clock_ticks(ends, most, figure.x_cycle)
        else:
            ticks = plain_ticks(ends, most)
        named = [(position(t.value, figure.x_log), len(t.text)) for t in ticks if t.text]
        if all(
            (b - a) / (stop - start) * letters >= least_gap + (first + second) / 2
            for (a, first), (b, second) in pairwise(named)
        ):
            break
    return ticks


def y_ticks(figure: Figure, ends: Range, lines: float) -> list[Tick]:
    """For an axis that is `lines` lines of text tall."""
    if figure.rows:
        return _within(tuple(Tick(-i, name, False) for i, name in enumerate(figure.rows)), ends)
    if figure.y_marks:
        return _apart(_within(figure.y_marks, ends), 0.9 / max(lines, 1) * (ends[1] - ends[0]))
    return plain_ticks(ends, max(3, min(8, int(lines / 2))))


def plain_ticks(ends: Range, most: int) -> list[Tick]:
    """At round values, which part the range in no more than `most`."""
    rough = (ends[1] - ends[0]) / most
    if not 1e-300 < rough < math.inf:
        return []
    power = math.pow(10, math.floor(math.log10(rough)))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
    largest = max(map(abs, ends))
    ticks = [Tick(value, _text(value, step, largest)) for value in _multiples(step, ends)]
    if _YEARS[0] <= ends[0] and ends[1] <= _YEARS[1]:
        return [tick._replace(text=tick.text.replace(",", "")) for tick in ticks]
    return ticks


def _text(value: float, step: float, largest: float) -> str:
    """An axis's numbers share one notation, chosen by the `largest`."""
    if value == 0:
        return "0"
    if not 1e-5 <= largest < 1e15:
        digits = math.floor(math.log10(abs(value)) + 1e-9) - math.floor(math.log10(step) + 1e-9)
        mantissa, exponent = f"{value:.{min(max(digits, 0), 15)}e}".split("e")
        power = power_of_ten(int(exponent))
        return power if mantissa == "1" else f"{mantissa}×{power}".replace("-", "−")
    size, suffix = next(
        ((size, suffix) for size, suffix in _LARGE if largest >= size and step >= size / 100),
        (1.0, ""),
    )
    decimals = max(0, -math.floor(math.log10(step / size) + 1e-9))
    return f"{value / size:,.{decimals}f}{suffix}".replace("-", "−")


def _log_ticks(ends: Range, most: int) -> list[Tick]:
    start, stop = positions(ends, True)
    if stop - start < 1:
        return plain_ticks(ends, most)
    stride = math.ceil((stop - start) / most)
    factors = next((f for f in ((1, 2, 5), (1, 3)) if len(f) * (stop - start) <= most), (1,))
    powers = [10.0**e for e in range(math.floor(start), math.ceil(stop) + 1) if e % stride == 0]
    ticks = (Tick(f * p, _text(f * p, p, f * p)) for p in powers for f in factors)
    unnamed = [e for e in range(math.floor(start), math.ceil(stop)) if e % stride and stride <= 3]
    return _within((*ticks, *(Tick(10.0**e, "") for e in unnamed)), ends)


def _clock_ticks(ends: Range, most: int, cycle: Cycle) -> list[Tick]:
    """The values are hours from a midnight, which for a week is Monday's."""
    span = ends[1] - ends[0]
    if cycle != "day" and span > 60:
        return _day_ticks(ends, most, cycle)
    step = next((step for step in _HOUR_STEPS if span / step <= most), None)
    if step is None:
        return plain_ticks(ends, most)
    ticks = []
    for hours in _multiples(step, ends):
        day, time = divmod(round(hours, 6), 24)
        if cycle == "day":
            text = clock_time(24 if hours == 24 else time)
        else:
            text = f"{_day_name(int(day), cycle)} {clock_time(time)}"
        ticks.append(Tick(hours, text))
    return ticks


def _day_ticks(ends: Range, most: int, cycle: Cycle) -> list[Tick]:
    """Midnights are ruled, and a day's name stands under its noon."""
    days = ends[0] / 24, ends[1] / 24
    if days[1] - days[0] > 15:
        numbered = plain_ticks((days[0] + 0.5, days[1] + 0.5), most)
        return [Tick(24 * tick.value - 12, f"Day {tick.text}") for tick in numbered]
    stride = math.ceil((days[1] - days[0]) / (most + 3))
    names = (
        Tick(24 * day + 12, _day_name(day, cycle), False)
        for day in range(math.floor(days[0]), math.ceil(days[1]))
        if day % stride == 0
    )
    return _within((*(Tick(hours, "") for hours in _multiples(24, ends)), *names), ends)


def _day_name(day: int, cycle: Cycle) -> str:
    return WEEKDAYS[day % 7][:3] if cycle == "week" else f"Day {day + 1}"


def _multiples(step: float, ends: Range) -> Iterator[float]:
    first = math.ceil(ends[0] / step - 1e-9)
    last = math.floor(ends[1] / step + 1e-9)
    return (index * step for index in range(first, last + 1))


def _apart(ticks: list[Tick], least: float) -> list[Tick]:
    """Without those that would overprint the one before."""
    kept: list[Tick] = []
    for tick in sorted(ticks):
        if not kept or tick.value - kept[-1].value >= least:
            kept.append(tick)
    return kept


def _within(ticks: tuple[Tick, ...], ends: Range) -> list[Tick]:
    return [tick for tick in ticks if ends[0] <= tick.value <= ends[1]]
