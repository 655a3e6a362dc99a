"""The check of a process against its log: the verdict, two pictures and a table."""

import numpy as np

from ogive.core.process.check import LEVELS, Compared, Measure
from ogive.core.wording import counted
from ogive.formats.tables.describe import shortened
from ogive.project.process.check import MISSES, Check, misses_of, name_of, rounded
from ogive.views.plots.layers import Band, Figure, Line, padded
from ogive.views.uncertainty.warnings import some_of
from ogive.views.view import Gist, View


def check_view(check: Check, station: str = "") -> View:
    """It pictures the waits at `station`, or else at the first of `stations_of`."""
    by_measure = {row.measure: row for row in check.rows}
    station = station or next(iter(stations_of(check)), "")
    pictured = dict.fromkeys((Measure(), Measure(station)))
    figures = [_figure(by_measure[each], check.unit) for each in pictured if each in by_measure]
    misses = misses_of(check.rows)
    rows = [_cells(row) for row in (*misses, *(r for r in check.rows if r not in misses))]
    table = [[f"In {check.unit}", "The log", "The model", "Its 95% range", "Verdict"], *rows]
    sentence = check.warning or (
        "The log’s waits and times in system are like those of logs that the model writes, or "
        "too near them to matter. That supports the model as things stand; it cannot prove a "
        "what-if."
    )
    if check.restaffed:
        teams = some_of([f"{max(team.counts)} at “{team.name}”" for team in check.restaffed])
        sentence = (
            f"This is with the log’s staffing ({teams}), so your own numbers are taken as a "
            f"what-if. {sentence}"
        )
    return View(figures, sentence, table if rows else (), bool(check.warning), _gist(check))


def stations_of(check: Check) -> list[str]:
    """Those missed come first, and then those with the most waiting."""
    waiting = sorted(check.rows, key=lambda row: -row.observed * row.count)
    names = (row.measure.station for row in (*misses_of(check.rows), *waiting))
    return list(dict.fromkeys(filter(None, names)))


def _gist(check: Check) -> Gist:
    if not check.warning:
        extent = f"in {counted(len(check.rows), 'comparison')}"
        if check.restaffed:
            extent += ", with the log’s staffing"
        return Gist("The model agrees with the log", extent)
    if not check.warning.startswith(MISSES):
        return Gist("Too little to check")
    if misses := misses_of(check.rows):
        return Gist(MISSES, f"in {len(misses)} of {counted(len(check.rows), 'comparison')}")
    return Gist(MISSES)


def _cells(row: Compared) -> list[str]:
    verdict = "near enough" if row.is_beyond_chance else "agrees"
    if row.is_missed:
        verdict = "model too low" if row.typical < row.observed else "model too high"
    low, high = np.quantile(row.simulated, [0.025, 0.975]).tolist()
    name = name_of(row.measure)
    values = rounded(row.observed, row), rounded(row.typical, row)
    return [
        name[0].upper() + name[1:],
        *values,
        f"{rounded(low, row)} to {rounded(high, row)}",
        verdict,
    ]


def _figure(row: Compared, unit: str) -> Figure:
    low, middle, high = np.quantile(row.simulated_levels, [0.025, 0.5, 0.975], axis=0)
    x, station = 100 * LEVELS, row.measure.station
    layers = (
        Band(x, low, high, 0, "95% of the model’s logs"),
        Line(x, middle, 0, "The model"),
        Line(x, row.observed_levels, 1, "The log"),
    )
    top = 1.15 * max(float(row.observed_levels[-1]), float(middle[-1]))
    return Figure(
        f"Wait at {shortened(station, 40)}" if station else "Time in system",
        f"% of {'visits' if station else 'cases'}, quickest first",
        unit,
        layers,
        (0, 100),
        padded(0, top, 0.02),
        legend=True,
    )
