"""The figures of an arrival process. Closed periods are on their time axes, at a rate of 0."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.arrivals import checks
from ogive.core.arrivals.calendar import WEEKDAYS
from ogive.core.arrivals.clock import Clock
from ogive.core.arrivals.dispersion import Dispersion
from ogive.core.arrivals.eptmp import periodogram
from ogive.core.arrivals.fitting import METHODS
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import ArrivalProcess, Piecewise
from ogive.core.wording import clock_time, number
from ogive.project.arrivals.source import Source
from ogive.views.plots.layers import Band, Cycle, Figure, Ink, Layer, Line, Points, Tick, padded

Figures = tuple[Figure, Figure]
_MOST_CURVES = 30


def time_label(source: Source) -> str:
    item = source.item
    if not item.calendar.dated:
        return f"Time ({item.unit})" if item.unit else "Time"
    return {"day": "Time of day", "week": "Day of the week"}.get(item.calendar.cycle, "Day")


def time_cycle(source: Source) -> Cycle:
    calendar = source.item.calendar
    if not calendar.dated:
        return None
    cycles: dict[str, Cycle] = {"day": "day", "week": "week"}
    return cycles.get(calendar.cycle, "days")


def time_text(source: Source, time: float) -> str:
    calendar = source.item.calendar
    if not calendar.dated:
        return number(time, 6)
    day = (
        int((time - calendar.opens + 1e-9) // 24)
        if time > source.clock.starts[0] + 1e-9
        else int(source.clock.starts[0] // 24)
    )
    prefix = {"day": "", "week": WEEKDAYS[day % 7] + " "}.get(calendar.cycle, f"day {day + 1}, ")
    return prefix + clock_time(time - 24 * day)


def fit_figures(source: Source, processes: Mapping[str, ArrivalProcess]) -> Figures:
    """Rate and mean value, the first process in the main ink, over the observed counts and step
    curves.
    """
    clock, split, edges = source.clock, source.split, source.edges
    rates: list[Layer] = []
    means: list[Layer] = []
    if split:
        exposure = split.log.exposure(edges)
        x, y = _stairs(
            clock, edges, split.log.counts(edges) / np.where(exposure > 0, exposure, np.inf)
        )
        rates.append(Band(x, 0 * y, y, "data", "observed"))
        means += _step_curves(clock, split.log, "data", "observed")
    grid = _fine_edges(clock)
    for ink, (method, process) in enumerate(processes.items()):
        label = METHODS[method][0].lower()
        steps = edges if isinstance(process, Piecewise) else grid
        rates.append(
            Line(
                *_stairs(clock, steps, process.mean_rates(steps), smooth=steps is grid), ink, label
            )
        )
        x, t = _along(clock, grid)
        if not ink and isinstance(process, Piecewise) and process.variances is not None:
            means.append(Band(x, *process.band(t), 0, "95% confidence band"))
        means.append(Line(x, process.mean_value(t), ink, label))
    return _rate_figure(source, rates), _mean_figure(source, "Running total", means)


def simulation_figures(source: Source, process: ArrivalProcess, simulated: Log) -> Figures:
    """Real cycles beside as many simulated ones, on the same axes."""
    real = _step_curves(source.clock, source.split.log, "data", "") if source.split else []
    drawn = _step_curves(source.clock, simulated, 0, "")
    top = _mean_figure(source, "", [*real, *drawn]).y_range
    left, right = (
        replace(_mean_figure(source, title, layers), y_range=top, legend=False)
        for title, layers in (("Observed", real), ("Simulated", drawn))
    )
    return left, right


def tolerance_figures(
    source: Source, process: ArrivalProcess, edges: FloatArray, bands: tuple[FloatArray, FloatArray]
) -> Figures:
    clock = source.clock
    smooth = not isinstance(process, Piecewise)
    label = "90% tolerance band"
    (x, low), (_, high) = (_stairs(clock, edges, row, smooth) for row in bands[0])
    rates: list[Layer] = [
        Band(x, low, high, 0, label),
        Line(*_stairs(clock, edges, process.mean_rates(edges), smooth), 0, "fitted"),
    ]
    x, t = _along(clock, edges)
    low, high = (np.interp(t, edges, row) for row in bands[1])
    return _rate_figure(source, rates), _mean_figure(
        source,
        "Running total",
        [Band(x, low, high, 0, label), Line(x, process.mean_value(t), 0, "fitted")],
    )


def band_edges(source: Source, process: ArrivalProcess) -> FloatArray:
    return source.edges if isinstance(process, Piecewise) else _fine_edges(source.clock)


def quantile_figure(test: checks.CrossValidation) -> Figure:
    picks = np.unique(np.linspace(0, len(test.gaps) - 1, 400).astype(int))
    ideal = -np.log1p(-(picks + 0.5) / len(test.gaps))
    grid = -np.log1p(-checks.LEVELS)
    layers = (
        Band(grid, test.low, test.high, "data", "90% of simulations"),
        Line(np.array([0.0, 99]), np.array([0.0, 99]), "guide", thin=True),
        Points(ideal, test.gaps[picks], 0, "held-out arrivals"),
    )
    return Figure(
        "Gaps between arrivals (Q-Q)",
        "Expected, in average gaps",
        "Observed",
        layers,
        padded(0, ideal.max()),
        padded(0, max(test.gaps[-1], 3)),
        legend=True,
    )


def dispersion_figure(spread: Dispersion, volume_cv: float) -> Figure:
    x, expected = np.arange(1.0, len(spread.observed) + 1), spread.expected
    edges = np.repeat(np.append(x, x[-1] + 1) - 0.5, 2)[1:-1]
    layers: list[Layer] = []
    allowed: list[tuple[float, Ink, str]] = [(0.0, "data", "95% if Poisson")]
    if volume_cv:
        allowed.insert(0, (volume_cv, 0, "95% with a random volume"))
    for cv, ink, label in allowed:
        reach = 1.96 * np.sqrt(expected + (cv * expected) ** 2)
        layers.append(
            Band(edges, np.repeat(expected - reach, 2), np.repeat(expected + reach, 2), ink, label)
        )
    extent = np.concatenate(
        [
            spread.observed,
            *(y for band in layers if isinstance(band, Band) for y in (band.low, band.high)),
        ]
    )
    y_range = (
        max(padded(extent.min(), extent.max())[0], 0),
        padded(extent.min(), extent.max(), 0.08)[1],
    )
    return Figure(
        "Totals",
        "Day or cycle",
        "Arrivals",
        (*layers, Points(x, spread.observed, "text", "observed", 6)),
        (0.5, len(x) + 0.5),
        y_range,
        x_marks=tuple(Tick(day, f"{day:.0f}", False) for day in x.tolist() if len(x) < 10),
        legend=True,
    )


def periodogram_figure(log: Log, unit: str) -> Figure:
    periods, power = periodogram(log.untied())
    waves = log.horizon / periods
    top = min(waves[-1], 3 * waves[power > power.max() / 30].max() + 10)
    picks = np.arange(0, np.searchsorted(waves, top), 1 + int(top) // 150)
    line = Line(waves[picks], np.maximum.reduceat(power[: picks[-1] + 1], picks), filled=True)
    across = f"Waves in a cycle of length {number(log.horizon)}"
    if unit:
        across += f" ({unit})"
    return Figure(
        "Strength of each wave (periodogram)",
        across,
        "Strength (noise is 1)",
        (line,),
        (0, top),
        (0, 1.08 * power.max()),
    )


def _rate_figure(source: Source, layers: Sequence[Layer]) -> Figure:
    per = {"h": "an hour", "": "a unit of time"}.get(source.item.unit, f"per {source.item.unit}")
    return Figure(
        "Rate",
        time_label(source),
        f"Arrivals {per}",
        tuple(layers),
        padded(*source.clock.span, 0.02),
        (0, 1.08 * _top(layers)),
        legend=True,
        x_cycle=time_cycle(source),
    )


def _mean_figure(source: Source, title: str, layers: Sequence[Layer]) -> Figure:
    return Figure(
        title,
        time_label(source),
        "Arrivals so far",
        tuple(layers),
        padded(*source.clock.span, 0.02),
        (0, 1.05 * _top(layers)),
        legend=True,
        x_cycle=time_cycle(source),
    )


def _top(layers: Sequence[Layer]) -> float:
    tops = [
        layer.high if isinstance(layer, Band) else layer.y
        for layer in layers
        if isinstance(layer, Band | Line)
    ]
    return max((float(y.max()) for y in tops), default=0) or 1


def _fine_edges(clock: Clock) -> FloatArray:
    days = len(clock.starts)
    if days <= 1:
        return clock.edges(clock.period / 300)
    if days <= 1200:
        return clock.edges(clock.period / (1200 // days))
    return clock.edges(clock.horizon / 1200)


def _along(clock: Clock, edges: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each bin's start and end, on the user's axis and on the open clock."""
    shown = np.column_stack([clock.shown(edges[:-1]), clock.shown(edges[1:], ending=True)])
    return shown.ravel(), np.repeat(edges, 2)[1:-1]


def _stairs(
    clock: Clock, edges: FloatArray, heights: FloatArray, smooth: bool = False
) -> tuple[FloatArray, FloatArray]:
    """Down to 0 and up again around each closed period. A `smooth` rate joins its bins' middles."""
    x, y = _along(clock, edges)[0], np.repeat(heights, 2)
    closed = np.flatnonzero(x[2::2] - x[1:-1:2] > 1e-6 * clock.period) * 2 + 2
    if smooth:
        joined = np.setdiff1d(np.arange(2, len(y), 2), closed)
        y[joined - 1] = y[joined] = (y[joined - 1] + y[joined]) / 2
    places = np.repeat(closed, 2)
    return np.insert(x, places, x[places - np.tile([1, 0], len(closed))]), np.insert(y, places, 0.0)


def _step_curves(clock: Clock, log: Log, ink: Ink, label: str) -> list[Layer]:
    edges = _fine_edges(clock)
    x = _along(clock, edges)[0]
    totals = (
        np.append(0, np.cumsum(log.only(np.array([owner])).counts(edges)))
        for owner in log.realisations[:_MOST_CURVES]
    )
    return [
        Line(
            x,
            np.repeat(total, 2)[1:-1],
            ink,
            "" if index else label,
            thin=len(log.realisations) > 3,
        )
        for index, total in enumerate(totals)
    ]
