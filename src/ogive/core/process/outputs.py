"""The outputs of a run of a process."""

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.process.routing import Routing
from ogive.core.process.running import History
from ogive.core.process.spec import Process

MEAN_TIME, LONG_TIME = "mean time in system", "90th percentile of time in system"
MEAN_WAIT, GIVE_UP = "mean wait in all", "share who give up"
_LEAST_VISITS = 0.01
"""For each case. Anything rarer would be missing from too many runs to have a mean in each."""
_MOST_BY_CLASS = 60


def wait_at(station: str) -> str:
    return f"wait at {station}"


def utilisation_at(station: str) -> str:
    return f"utilisation at {station}"


def for_class(output: str, kind: str) -> str:
    return f"{output}, class {kind}"


def is_a_time(output: str) -> bool:
    return output.startswith((MEAN_TIME, LONG_TIME, MEAN_WAIT, wait_at("")))


class Outputs:
    """Which there are follows from the usual routing, so that every run has the same."""

    def __init__(self, process: Process, usual: Routing) -> None:
        self._process, self._classes = process, usual.classes
        visits = usual.mix[:, None] * usual.visits
        served = np.array([bool(station.team) for station in process.stations])
        self._places = np.flatnonzero(served & (visits.sum(axis=0) >= _LEAST_VISITS)).tolist()
        self._kinds: list[int] = []
        self._cells: list[list[int]] = []
        if process.class_mix:
            self._kinds = np.flatnonzero(usual.mix >= _LEAST_VISITS).tolist()
            cells = np.argwhere(served & (visits >= _LEAST_VISITS)).tolist()
            commonest = sorted(cells, key=lambda cell: -visits[cell[0], cell[1]])
            self._cells = sorted(commonest[:_MOST_BY_CLASS])

    def of(self, history: History, staffed: dict[str, float]) -> dict[str, float]:
        """`staffed` is each team's time. Those who give up count until they do."""
        process, counts = self._process, history.counts
        totals, classes = history.times_in_system[counts], history.classes[counts]
        visits, waits, work = self._by_cell(history)
        found = _of_times(totals) | {MEAN_WAIT: waits.sum() / max(len(totals), 1)}
        if any(station.patience and station.team for station in process.stations):
            gone = np.count_nonzero(history.gave_up & counts[history.cases])
            found[GIVE_UP] = gone / max(len(totals), 1)
        room = np.array([staffed.get(station.team) or np.inf for station in process.stations])
        busy = work / room
        mean_waits = waits.sum(axis=0) / np.maximum(visits.sum(axis=0), 1)
        for place in self._places:
            name = process.stations[place].name
            found[wait_at(name)] = mean_waits[place]
            found[utilisation_at(name)] = busy[:, place].sum()
        for team in process.teams_at_work:
            own = [place for place, each in enumerate(process.stations) if each.team == team.name]
            if len(own) > 1:
                found[f"utilisation of all at {team.name}"] = busy[:, own].sum()
        for index in self._kinds:
            for output, value in _of_times(totals[classes == index]).items():
                found[for_class(output, self._classes[index])] = value
        for index, place in self._cells:
            name, kind = process.stations[place].name, self._classes[index]
            wait = waits[index, place] / max(visits[index, place], 1)
            found[for_class(wait_at(name), kind)] = wait
            found[for_class(utilisation_at(name), kind)] = busy[index, place]
        return {name: float(value) for name, value in found.items()}

    def _by_cell(self, history: History) -> list[FloatArray]:
        """By class and station: the visits and waits of cases that count, and the work done."""
        shape = len(self._classes), len(self._process.stations)
        cells = history.classes[history.cases] * shape[1] + history.stations
        counts, began = history.counts[history.cases], history.joined + history.waits
        ended = np.minimum(began + history.times, history.schedule.end)
        work = np.maximum(ended - np.maximum(began, history.schedule.start), 0)
        return [
            np.bincount(cells, weights, shape[0] * shape[1]).reshape(shape).astype(np.float64)
            for weights in (counts, history.waits * counts, work)
        ]


def _of_times(times: FloatArray) -> dict[str, float]:
    if not (count := len(times)):
        return {MEAN_TIME: 0.0, LONG_TIME: 0.0}
    # Hyndman and Fan's eighth quantile, which is nearly unbiased. np.quantile is ten times as slow.
    place = min(max(0.9 * (count + 1 / 3) - 2 / 3, 0), count - 1)
    below = int(place)
    above = min(below + 1, count - 1)
    low, high = np.partition(times, (below, above))[[below, above]].tolist()
    return {MEAN_TIME: float(times.sum()) / count, LONG_TIME: low + (place - below) * (high - low)}
