"""A log's waits and times in system, beside those of logs that the model would have written."""

import math
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.posterior.model import Posterior
from ogive.core.process.logged import Logged
from ogive.core.process.model import ProcessModel
from ogive.core.process.routing import classes_of
from ogive.core.process.running import History
from ogive.core.process.timing import CASES, DAYS, WARM_UP_CASES, WARM_UP_DAYS
from ogive.core.progress import Progress
from ogive.core.simulation.inputs import Inputs, World

FEWEST = 20
"""Values in the log that a comparison needs."""
LEVELS = np.linspace(0.01, 0.99, 50)
_MOST_LOGS, _FEWEST_LOGS, _VISITS_IN_ALL = 100, 40, 2_000_000
_MOST_CASES, _MOST_DAYS = 20_000, 3660
_TIME_OFF, _WAIT_OFF = 0.1, 0.25


@dataclass(frozen=True)
class Measure:
    """Waits at a station; or else times in system, of one class or of all."""

    station: str = ""
    kind: str = ""
    is_tail: bool = False
    """Whether it is their 90th percentile rather than their mean."""

    def of(self, values: FloatArray) -> float:
        if not len(values):
            return math.nan
        return float(np.quantile(values, 0.9) if self.is_tail else values.mean())


@dataclass(frozen=True, eq=False)
class Compared:
    measure: Measure
    count: int
    observed: float
    simulated: FloatArray
    """One for each simulated log."""
    service: float
    """The mean duration of the visits that are waited for."""
    observed_levels: FloatArray
    simulated_levels: FloatArray
    """The quantiles at `LEVELS`, the latter with a row for each simulated log."""

    @property
    def typical(self) -> float:
        return float(np.median(self.simulated))

    @property
    def gap(self) -> float:
        return abs(self.observed - self.typical)

    @property
    def is_beyond_chance(self) -> bool:
        """The most extreme simulated log at each end is passed over, as it may be a wild one."""
        ordered = np.sort(self.simulated)
        spare = len(ordered) // _MOST_LOGS
        return not ordered[spare] <= self.observed <= ordered[-1 - spare]

    @property
    def is_missed(self) -> bool:
        """Beyond chance, and large enough to matter."""
        larger = max(self.observed, self.typical)
        least = _TIME_OFF * (larger + self.service)
        if self.measure.station:
            least = max(least, _WAIT_OFF * larger)
        return self.is_beyond_chance and self.gap > least


def compared(
    model: ProcessModel,
    posterior: Posterior,
    log: Logged,
    rng: np.random.Generator,
    progress: Progress,
) -> list[Compared]:
    """Each simulated log has its own draw of the inputs, and the teams' own counts."""
    observed = _observed(model, log)
    if not observed:
        return []
    decisions = model.defaults(model.curves) | _length(model, posterior, log)
    count = min(max(_VISITS_IN_ALL // len(log.starts), _FEWEST_LOGS), _MOST_LOGS)
    overrun = float(np.nanmax(log.ends, initial=-np.inf) - log.arrivals.max())
    summaries = np.full((len(observed), count, 1 + len(LEVELS)), np.nan)
    for run in range(count):
        progress(run / count)
        picks = [run * posterior.draws // count] * len(posterior.factors)
        history = model.history(Inputs(World(posterior, picks), decisions, rng), rng)
        seen = _AsLogged(model, history, max(overrun, 0.0), log.knows_first_waits)
        for row, measure in enumerate(observed):
            if len(values := seen.values(measure)):
                summaries[row, run] = measure.of(values), *np.quantile(values, LEVELS)
    found = []
    for (measure, values), rows in zip(observed.items(), summaries, strict=True):
        kept = rows[~np.isnan(rows[:, 0])]
        if not len(kept):  # the model never brings a case there
            kept = np.zeros_like(rows)
        work = log.work_at([measure.station])
        service = float(np.mean(work.ends - work.starts)) if len(work.ends) else 0.0
        own = len(values), measure.of(values), kept[:, 0], service
        found.append(Compared(measure, *own, np.quantile(values, LEVELS), kept[:, 1:]))
    return found


def _observed(model: ProcessModel, log: Logged) -> dict[Measure, FloatArray]:
    found = {Measure(): log.times_in_system, Measure(is_tail=True): log.times_in_system}
    for station in model.process.stations:
        found[Measure(station.name)] = log.waits[log.at([station.name])]
    for kind in classes_of(model.process, model.curves):
        if kind in log.kinds:
            found[Measure(kind=kind)] = log.times_in_system[
                log.case_classes == log.kinds.index(kind)
            ]
    known = {measure: values[~np.isnan(values)] for measure, values in found.items()}
    enough = {measure: values for measure, values in known.items() if len(values) >= FEWEST}
    return enough if len(log.arrivals) else {}


def _length(model: ProcessModel, posterior: Posterior, log: Logged) -> dict[str, float]:
    """That of the log, within bounds."""
    timing, process = model.timing, model.process
    share = min(1.0, _MOST_CASES / len(log.arrivals))
    if process.arrivals not in posterior.flows:
        count = share * len(np.unique(log.arrivals) if process.batch_size else log.arrivals)
        return {CASES: max(round(count), 1), WARM_UP_CASES: round(count / 20)}
    if not timing.cycle_days:
        return {}
    days = np.unique(np.floor(log.arrivals / (24 * timing.hour)))
    length = len(days) if timing.cycle_days == 1 else np.ptp(days) + 1
    length = min(max(math.ceil(share * length), timing.cycle_days), _MOST_DAYS)
    return {DAYS: length, WARM_UP_DAYS: timing.warm_up_days}


class _AsLogged:
    """A run, without what the real log could not have shown."""

    def __init__(
        self, model: ProcessModel, history: History, overrun: float, knows_first_waits: bool
    ) -> None:
        self._stations = [station.name for station in model.process.stations]
        self._kinds = classes_of(model.process, model.curves)
        self._history, cases, size = history, history.cases, len(history.arrivals)
        is_unlogged = (np.diff(cases, prepend=-1) > 0) & (not knows_first_waits) | history.gave_up
        waits = np.where(is_unlogged, 0.0, history.waits)
        stop = history.schedule.end + overrun
        is_late = history.joined + history.waits + history.times > stop
        self._is_seen = history.counts[cases] & ~is_late & ~is_unlogged
        self._totals = np.bincount(cases, waits + history.times, size).astype(np.float64)
        is_served = np.bincount(cases, ~history.gave_up, size) > 0
        self._is_whole = history.counts & is_served & (np.bincount(cases, is_late, size) == 0)

    def values(self, measure: Measure) -> FloatArray:
        history = self._history
        if measure.station:
            is_there = history.stations == self._stations.index(measure.station)
            return floats(history.waits[self._is_seen & is_there])
        if measure.kind:
            is_theirs = history.classes == self._kinds.index(measure.kind)
            return floats(self._totals[self._is_whole & is_theirs])
        return floats(self._totals[self._is_whole])
