"""Simul8, which takes values in dialogs. No source confirms their meaning."""

import math

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.formats.exports.numbers import plain, rows
from ogive.formats.exports.target import HOURS, Rates, Target, time_unit

FORMS = {
    "exponential": "Exponential: Average = {mean}",
    "gamma": "Gamma: Alpha = {k}, Beta = {s}",
    "weibull": "Weibull: Alpha = {k}, Beta = {s}",
    "lognormal": "Log Normal: Average = {M}, Std Dev = {SD}",
    "normal": "Normal: Average = {mean}, Std Dev = {sd}",
    "uniform": "Uniform: Lower = {low}, Upper = {high}",
    "triangular": "Triangular: Lower = {low}, Mode = {mode}, Upper = {high}",
    "beta": "Beta: Alpha1 = {alpha}, Alpha2 = {beta}, Min = {low}, Max = {high}",
    "pearson5": "Pearson V: Alpha = {k}, Beta = {s}",
    "pearson6": "Pearson VI: Alpha1 = {a1}, Alpha2 = {a2}, Beta = {s}",
}
_USE = (
    "These are the slots’ starts and their exponentials’ averages, for a Time Dependent "
    "distribution."
)


def _slots(starts: FloatArray, rates: FloatArray) -> str:
    gaps = [plain(1 / rate) if rate else "closed" for rate in rates.tolist()]
    return "\n".join(f"{plain(start)}\t{gap}" for start, gap in zip(starts, gaps, strict=True))


def _days(rates: Rates, day: float) -> list[str]:
    """Each day's slots from midnight. What runs past the cycle's end comes round to its start."""
    count = math.ceil(rates.edges[-1] / day - 1e-9)
    length, opening = count * day, rates.opening * day / 24
    edges = np.round(rates.edges + opening, 9) % length
    starts = np.unique(np.round(np.append(edges, day * np.arange(count)), 9))
    starts = starts[np.diff(starts, append=length) > 1e-8]
    middles = (starts + np.append(starts[1:], length)) / 2
    steps = np.searchsorted(rates.edges, (middles - opening) % length) - 1
    values, days = np.append(rates.rates, 0.0)[steps], middles // day
    return [
        _slots(np.round(starts[days == place] - place * day, 9), values[days == place])
        for place in range(count)
    ]


def _rates(rates: Rates) -> tuple[str, str]:
    """Slots are times of day, so days that differ need a distribution each."""
    unit = time_unit(rates.unit)
    if not unit or (rates.edges[-1] * HOURS[unit] < 24 + 1e-9 and not rates.opening):
        return _slots(rates.edges[:-1], rates.rates), f"{_USE} Its slots repeat every day."
    days = _days(rates, 24 / HOURS[unit])
    use = f"{_USE} Starts are in {unit} after midnight."
    if len(set(days)) == 1:
        return days[0], use
    text = "\n\n".join(f"Day {place}\n{slots}" for place, slots in enumerate(days, 1))
    return text, f"{use} It covers one day, so make one for each day and choose by the day."


TARGET = Target(
    FORMS,
    lambda table, _: rows(table.x, 100 * table.masses),
    lambda table, _: rows(table.x, np.append(0, 100 * table.masses)),
    _rates,
    has_times_of_day=True,
    unverified=(*FORMS, "johnson_sl", "masses", "pieces", "rates"),
    notes={
        "masses": "These are values and percentages for a discrete Probability Profile.",
        "pieces": "These are values and percentages for a continuous Probability Profile; each "
        "percentage "
        "lies below its value.",
    },
    shifted="{x}, in a Combination with a fixed offset of {c}",
    mirrored="",
)
