"""From a project's arrivals to their log, their process and their times."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.arrivals.calendar import Calendar
from ogive.core.arrivals.clock import Clock
from ogive.core.arrivals.dispersion import Dispersion, dispersion
from ogive.core.arrivals.fitting import MOST_STEPS, Form, fit_log
from ogive.core.arrivals.process import ArrivalProcess, Piecewise
from ogive.core.arrivals.splitting import Entries, Split, clock_for, split_log
from ogive.core.caches import remembered
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, Unkeyed, no_progress
from ogive.core.randomness import stream
from ogive.formats.tables.table import Table
from ogive.project.state import Arrivals, Project

_ROUND_HOURS = (1 / 12, 1 / 4, 1 / 2, 1, 2, 4, 24, 168, 720, 8760)


@dataclass(frozen=True)
class Source:
    """Arrivals with their table: all that their results depend on."""

    item: Arrivals
    table: Table | None

    @classmethod
    def of(cls, project: Project, item: Arrivals) -> "Source":
        dataset = project.find_dataset(item.dataset)
        return cls(item, dataset.table if dataset else None)

    @property
    def split(self) -> Split | None:
        item = self.item
        return _split(self.table, item.column, item.counts, item.calendar) if self.table else None

    @property
    def clock(self) -> Clock:
        return split.clock if (split := self.split) else clock_for(self.item.calendar)

    @property
    def interval(self) -> float:
        """Of the rate table and of the observed counts."""
        return self.item.interval or _round_interval(self.clock, self.item.calendar, self.split)

    @property
    def edges(self) -> FloatArray:
        if self.clock.horizon / self.interval > MOST_STEPS:
            raise OgiveError(
                f"That interval would give over {MOST_STEPS:,} steps. Choose a longer one."
            )
        return self.clock.edges(self.interval)

    @property
    def spread(self) -> Dispersion | None:
        return _dispersion(split) if (split := self.split) else None

    @property
    def suggested_cv(self) -> float:
        """Above 0 if a random volume is called for and not yet in use."""
        spread = self.spread
        return spread.needed_cv if spread and not self.item.volume_cv else 0.0

    def form(self, method: str) -> Form:
        item = self.item
        if method == "multiresolution":
            return Form(method, self.natural_cycles() if item.cycles is None else item.cycles)
        if method == "eptmp":
            return Form(method, periods=item.periods, degree=item.degree)
        return Form(method, edges=tuple(self.edges.tolist()) if method == "table" else ())

    def natural_cycles(self) -> tuple[float, ...]:
        """The week and the day, on the open clock, where the cycle holds two or more."""
        clock, calendar = self.clock, self.item.calendar
        lengths = {clock.period * len(calendar.weekdays), clock.period} if calendar.dated else set()
        return tuple(
            sorted((length for length in lengths if 2 * length <= clock.horizon), reverse=True)
        )

    def process(
        self, method: str | None = None, progress: Progress = no_progress
    ) -> ArrivalProcess:
        """On the open clock."""
        method, rates, split = method or self.item.method, self.item.rates, self.split
        if method == "table" and rates:
            if len(rates) != len(self.edges) - 1:
                raise OgiveError("The rate table no longer suits the log’s cycle. Make it again.")
            fitted: ArrivalProcess = Piecewise.from_rates(self.edges, np.array(rates))
        elif split:
            fitted = _fitted(split, self.form(method), Unkeyed(progress))
        else:
            raise OgiveError("Without data, arrivals can only have a rate table.")
        return replace(fitted, volume_cv=self.item.volume_cv, day=self.clock.day)


def arrival_blocks(
    source: Source, cycles: int, seed: int, progress: Progress = no_progress
) -> Iterator[FloatArray]:
    """Rows of a cycle's number, from 1, and a time within it."""
    if cycles < 1:
        raise OgiveError(f"The number of cycles must be 1 or more; it is {cycles}.")
    process = source.process()
    clock = source.clock
    rng = stream(seed, "arrivals", source.item.id)

    def blocks() -> Iterator[FloatArray]:
        for cycle in range(cycles):
            times = clock.shown(process.sample(rng))
            for part in np.array_split(times, len(times) // 10_000 + 1):
                progress(cycle / cycles)
                yield np.column_stack([np.full(len(part), cycle + 1.0), part])

    return blocks()


def column_names(item: Arrivals) -> list[str]:
    return ["cycle", f"{item.name} ({item.unit})" if item.unit else item.name]


def is_dated(table: Table, column: str) -> bool:
    return table.column(column).kind in ("timestamp", "clock")


def _round_interval(clock: Clock, calendar: Calendar, split: Split | None) -> float:
    """Enough steps to show the shape, each with enough arrivals to be more than noise."""
    wanted = clock.horizon / np.clip(
        split.log.total / 14 if split else 24, 6, 170 if len(clock.starts) > 1 else 30
    )
    if split and split.log.spell_counts is not None:
        wanted = max(wanted, float(np.median(split.log.spell_ends - split.log.spell_starts)))
    power = math.pow(10, math.floor(math.log10(wanted)))
    choices = _ROUND_HOURS if calendar.dated else [power * factor for factor in (1, 2, 5, 10)]
    return min(choices, key=lambda choice: abs(math.log(choice / wanted)))


@remembered(2)
def entries_of(table: Table, column: str, counts: str | None) -> Entries:
    return Entries.of(
        table[column], table[counts] if counts else None, table.rows, is_dated(table, column)
    )


@remembered(4)
def _split(table: Table, column: str, counts: str | None, calendar: Calendar) -> Split:
    return split_log(entries_of(table, column, counts), calendar)


@remembered(4)
def _dispersion(split: Split) -> Dispersion:
    return dispersion(
        split.log.untied(), split.clock.day if len(split.log.realisations) > 1 else math.inf
    )


@remembered(12)
def _fitted(split: Split, form: Form, unkeyed: Unkeyed) -> ArrivalProcess:
    return fit_log(split.log, form, unkeyed.progress)
