"""Fitting an arrival process by any method."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arguments import takes_values
from ogive.core.arrays import FloatArray, floats
from ogive.core.arrivals.dispersion import dispersion
from ogive.core.arrivals.eptmp import Eptmp, fit_eptmp
from ogive.core.arrivals.leemis import leemis, rate_table
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.multiresolution import Multiresolution, fit_multiresolution
from ogive.core.arrivals.process import ArrivalProcess, even_edges
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import listed

METHODS = {
    "leemis": ("Follow the data", "Leemis’s estimate, which assumes no form for the rate"),
    "multiresolution": (
        "Nested cycles",
        "Multiresolution: a smooth trend with cycles of any shape",
    ),
    "eptmp": ("Trend and waves", "EPTMP: the exponential of a polynomial plus sine waves"),
    "table": (
        "Rate table",
        "One rate for each interval, as simulators take it. Its steps can be dragged.",
    ),
}
MOST_STEPS = 5000


@dataclass(frozen=True)
class Form:
    """A method and its settings. Those left as None are chosen from the data."""

    method: str = "leemis"
    cycles: tuple[float, ...] = ()
    periods: tuple[float, ...] | None = None
    degree: int | None = None
    edges: tuple[float, ...] = ()


def fit_log(log: Log, form: Form, progress: Progress = no_progress) -> ArrivalProcess:
    if form.method not in METHODS:
        raise OgiveError(
            f"Arrivals are fitted by {listed(list(METHODS), 'or')}, not by “{form.method}”."
        )
    if not log.total:
        raise OgiveError("There are no arrivals to fit.")
    log = log.untied()
    if form.method == "multiresolution":
        return fit_multiresolution(log, form.cycles, progress=progress)
    if form.method == "eptmp":
        return fit_eptmp(log, form.degree, form.periods, progress)
    return rate_table(log, floats(form.edges)) if form.method == "table" else leemis(log)


def refitter(form: Form, fitted: ArrivalProcess) -> Callable[[Log], ArrivalProcess]:
    """Fits again with the degrees and periods that were chosen, which is far quicker."""
    if isinstance(fitted, Multiresolution):
        return lambda log: fit_multiresolution(log, form.cycles, fitted.degrees)
    if isinstance(fitted, Eptmp):
        form = replace(form, degree=fitted.degree, periods=fitted.periods)
    return lambda log: fit_log(log, form)


def table_edges(horizon: float, interval: float) -> FloatArray:
    if not isinstance(interval, Real) or not horizon / MOST_STEPS <= interval < math.inf:
        raise OgiveError(
            f"A rate table needs an interval above 0 that gives at most {MOST_STEPS:,} steps; it "
            f"is {interval!r}."
        )
    return even_edges(horizon, interval)


@takes_values("realizations", "horizon", "windows", "edges", "cycles", "periods", "interval")
def fit_arrivals(
    realizations: Iterable[ArrayLike],
    horizon: float | None = None,
    method: str = "leemis",
    *,
    windows: Sequence[tuple[float, float]] | None = None,
    edges: ArrayLike | None = None,
    cycles: Sequence[float] = (),
    periods: Sequence[float] | None = None,
    degree: int | None = None,
    interval: float | None = None,
    random_volume: bool = False,
) -> ArrivalProcess:
    """Fit a process on [0, horizon] to realisations, each a list of arrival times.

    `windows` gives the part of the horizon that each was watched for. With `edges`, each is
    instead a list of counts between them, NaN where unobserved. The "multiresolution" method takes
    nested `cycles`; "eptmp" takes `periods` and a `degree`, or chooses them; "table" takes an
    `interval`. `random_volume` scales each sampled cycle as widely as the totals vary.
    """
    rows = _rows(realizations)
    log = _timed(rows, horizon, windows) if edges is None else _counted(rows, _numbers(edges))
    if interval is None:
        interval = log.horizon / 24
    steps = table_edges(log.horizon, interval) if method == "table" else ()
    form = Form(
        method,
        tuple(_numbers(cycles)),
        None if periods is None else tuple(_numbers(periods)),
        degree,
        tuple(steps),
    )
    process = fit_log(log, form)
    return replace(process, volume_cv=dispersion(log).volume_cv) if random_volume else process


def _numbers(values: ArrayLike) -> FloatArray:
    try:
        return floats(values).ravel()
    except (TypeError, ValueError) as error:
        raise OgiveError(f"Arrival times, counts and lengths must be numbers: {error}.") from None


def _rows(realizations: Iterable[ArrayLike]) -> list[FloatArray]:
    """A plain list of numbers is one realisation."""
    if (
        isinstance(realizations, np.ndarray)
        and realizations.ndim == 1
        and realizations.dtype != object
    ):
        return [_numbers(realizations)]
    items = list(realizations) if isinstance(realizations, Iterable) else []
    if not items:
        raise OgiveError("There are no realisations to fit.")
    return [_numbers(items)] if isinstance(items[0], Real) else list(map(_numbers, items))  # type: ignore[arg-type]


def _timed(
    rows: list[FloatArray], horizon: float | None, windows: Sequence[tuple[float, float]] | None
) -> Log:
    if not isinstance(horizon, Real) or not 0 < horizon < math.inf:
        raise OgiveError(
            "The horizon, the length of one realisation, must be a number above 0; it is "
            f"{horizon!r}."
        )
    spells = np.tile([0.0, horizon], len(rows)) if windows is None else _numbers(windows)
    starts, ends = spells[::2], spells[1::2]
    if (
        len(spells) != 2 * len(rows)
        or not ((starts >= 0) & (starts < ends) & (ends <= horizon)).all()
    ):
        raise OgiveError("Each realisation needs one window (start, end) within the horizon.")
    for index, times in enumerate(rows):
        if (outside := np.flatnonzero((times < starts[index]) | (times > ends[index]))).size:
            raise OgiveError(
                f"Realisation {index + 1}, entry {outside[0] + 1} ({times[outside[0]]:g}) is "
                f"outside its window, {starts[index]:g} to {ends[index]:g}."
            )
    rows = [times[~np.isnan(times)] for times in rows]
    owners = np.arange(len(rows))
    empty = Log(float(horizon), owners, starts, ends, np.zeros(0), owners[:0])
    return empty.with_times(np.concatenate(rows), np.repeat(owners, list(map(len, rows))))


def _counted(rows: list[FloatArray], edges: FloatArray) -> Log:
    if any(len(row) != len(edges) - 1 for row in rows) or not (
        len(edges) > 1 and edges[0] >= 0 and (np.diff(edges) > 0).all()
    ):
        raise OgiveError(
            "The edges must ascend from 0 or more, and each realisation needs one count between "
            "each two."
        )
    counts = np.array(rows)
    if (wrong := np.argwhere((counts < 0) | np.isinf(counts))).size:
        raise OgiveError(
            f"Realisation {wrong[0, 0] + 1}, entry {wrong[0, 1] + 1} is "
            f"{counts[tuple(wrong[0])]:g}, which is no count."
        )
    owners, places = np.nonzero(~np.isnan(counts))
    return Log(
        float(edges[-1]),
        owners,
        edges[places],
        edges[places + 1],
        np.zeros(0),
        owners[:0],
        counts[owners, places],
    )
