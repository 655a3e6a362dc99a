"""The picture of a study repeated on fresh data: which intervals hit the truth."""

from collections.abc import Callable

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress
from ogive.core.uncertainty.repetition import repetitions
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound
from ogive.views.plots.layers import Figure, Line, Range, Spans, padded
from ogive.views.view import View

COUNT = 60


def repeated_view(
    bound: Bound, output: str, progress: Progress, show: Callable[[View], None]
) -> View:
    if not bound.own:
        raise OgiveError(
            "Repeating takes some 50,000 runs, so it is for built-in models and formulas."
        )
    intervals: list[list[tuple[float, float]]] = []
    studies = repetitions(
        posterior_of(bound.basis, progress),
        bound.basis.subjects,
        bound.own,
        bound.decisions,
        bound.basis.project.seed,
        lambda _: progress(len(intervals) / COUNT),
    )
    chosen = (
        next((found for found in each if found.output == output), each[0]) for each in studies
    )
    truth = next(chosen)
    while len(intervals) < COUNT:
        found = next(chosen)
        intervals.append([found.intervals["plug_in"][::2], found.interval])
        show(view := _view(truth.output, truth.mean, floats(intervals)))
    return view


def _view(output: str, truth: float, intervals: FloatArray) -> View:
    x_range = padded(
        min(float(np.quantile(intervals, 0.01)), truth),
        max(float(np.quantile(intervals, 0.99)), truth),
    )
    hits = (intervals[..., 0] <= truth) & (truth <= intervals[..., 1])
    figures = [
        _figure(title, output, truth, intervals[:, side], x_range)
        for side, title in enumerate(("Plug-in 95% intervals", "Honest 95% intervals"))
    ]
    usual, honest = hits.sum(axis=0).tolist()
    return View(
        figures,
        f"With the fitted curves as the truth, {len(hits)} studies each collected fresh data. The "
        f"plug-in interval caught the true mean in {usual}, and the honest one in {honest}.",
    )


def _figure(title: str, output: str, truth: float, intervals: FloatArray, x_range: Range) -> Figure:
    (low, high), y = intervals.T, np.arange(1.0, len(intervals) + 1)
    hit = (low <= truth) & (truth <= high)
    layers = (
        Spans(y[hit], low[hit], high[hit], 0, "hit"),
        Spans(y[~hit], low[~hit], high[~hit], 1, "miss"),
        Line(floats([truth, truth]), floats([0, COUNT + 1]), "text", "truth", thin=True),
    )
    return Figure(title, output, "Study", layers, x_range, (0, 1.14 * COUNT), "right")
