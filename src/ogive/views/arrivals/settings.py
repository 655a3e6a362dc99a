"""What the form beside an arrival process offers and holds."""

from dataclasses import dataclass
from functools import partial

from ogive.core.arrivals.fitting import METHODS
from ogive.core.wording import clock_time, number
from ogive.project.arrivals.source import Source

_CYCLES = {"day": "Every day", "week": "Every week", "custom": "Another cycle", "none": "Never"}


@dataclass(frozen=True)
class Options:
    """Each is a value and its text, and a method has its tooltip too."""

    counts: list[tuple[str, ...]]
    cycles: list[tuple[str, ...]]
    methods: list[tuple[str, ...]]


@dataclass(frozen=True)
class Texts:
    length: str
    length_tip: str
    opens: str
    closes: str
    interval: str
    cycles: str
    periods: str
    degree: str
    volume: str


@dataclass(frozen=True)
class Rows:
    """Which of the rows that come and go are shown."""

    counts: bool
    unit: bool
    length: bool
    weekdays: bool
    cycles: bool
    periods_and_degree: bool
    overlays: bool


def options(source: Source) -> Options:
    has_data = source.table is not None
    if not source.item.calendar.dated:
        cycles = ["custom", "none"]
    elif has_data:
        cycles = list(_CYCLES)
    else:
        cycles = ["day", "week", "custom"]
    columns = [(name, f"in “{name}”") for name in _possible_counts(source)]
    return Options(
        counts=[("", "one arrival a row"), *columns],
        cycles=[(cycle, _CYCLES[cycle]) for cycle in cycles],
        methods=[(name, *words) for name, words in METHODS.items() if has_data or name == "table"],
    )


def texts(source: Source, interval: float | None) -> Texts:
    item, calendar = source.item, source.item.calendar
    time = clock_time if calendar.dated else partial(number, digits=8)
    return Texts(
        length=number(calendar.length, 8),
        length_tip="In open days" if calendar.dated else "In the column’s unit",
        opens=time(calendar.opens),
        closes=time(calendar.closes),
        interval="" if interval is None else time(interval),
        cycles=_lengths(item.cycles),
        periods=_lengths(item.periods),
        degree="" if item.degree is None else str(item.degree),
        volume=number(100 * item.volume_cv, 3),
    )


def rows(source: Source) -> Rows:
    item, calendar = source.item, source.item.calendar
    has_data = source.table is not None
    return Rows(
        counts=bool(_possible_counts(source)),
        unit=not calendar.dated,
        length=calendar.cycle == "custom",
        weekdays=calendar.dated and (has_data or calendar.cycle == "week"),
        cycles=item.method == "multiresolution",
        periods_and_degree=item.method == "eptmp",
        overlays=has_data,
    )


def _possible_counts(source: Source) -> list[str]:
    columns = source.table.columns if source.table else ()
    return [c.name for c in columns if c.kind == "number" and c.name != source.item.column]


def _lengths(values: tuple[float, ...] | None) -> str:
    return "" if values is None else "  ".join(number(value, 8) for value in values) or "0"
