"""The picture of a study repeated on fresh data: which intervals hit the truth."""

from collections.abc import Callable

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress
from ogive.core.uncertainty.level import level_text
from ogive.core.uncertainty.repetition import TRUTHS, Procedure, repetitions
from ogive.core.wording import listed
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project
from ogive.project.uncertainty.procedure import procedure_of
from ogive.views.plots.layers import Figure, Line, Range, Spans, padded
from ogive.views.view import Gist, View

COUNT = 60


def repeated_view(
    project: Project, output: str, truth_kind: str, progress: Progress, show: Callable[[View], None]
) -> View:
    bound = Bound.of(project)
    if not bound.own:
        raise OgiveError(
            "Repeating takes some 50,000 runs, so it is for built-in models and formulas."
        )
    intervals: list[list[tuple[float, float]]] = []
    procedure = procedure_of(project, bound.basis, progress)
    held, level = held_fixed(procedure, truth_kind), project.design.level
    studies = repetitions(
        procedure,
        truth_kind,
        bound.own,
        bound.decisions,
        project.seed,
        lambda _: progress(len(intervals) / COUNT),
        level,
    )
    chosen = (
        next((found for found in each if found.output == output), each[0]) for each in studies
    )
    truth = next(chosen)
    while len(intervals) < COUNT:
        found = next(chosen)
        intervals.append([found.intervals["plug_in"][::2], found.interval])
        show(view := _view(truth.output, truth.mean, floats(intervals), truth_kind, held, level))
    return view


def held_fixed(procedure: Procedure, truth_kind: str) -> list[str]:
    """What fresh data do not change, as phrases."""
    posterior, refitted = procedure.posterior, procedure.refitted
    repeated = {*refitted, *procedure.arrivals}
    arrivals = procedure.arrivals.items()
    learnt = [g.names[0] for g in posterior.groups if g.worth and g.correlations is not None]
    parts = {
        "": [name for name in (*posterior.curves, *posterior.flows) if name not in repeated],
        "the family of ": [name for name, each in refitted.items() if each.request],
        "the number of lags of ": [name for name in posterior.series if name in refitted],
        "the degrees and periods of ": [
            name for name, each in arrivals if each.form.method in ("eptmp", "multiresolution")
        ],
        "the daily volume’s sd of ": [name for name, each in arrivals if not each.estimates_volume],
        "the correlations of ": [g.names[0] for g in posterior.groups if g.names[0] not in learnt],
        "the kind of dependence of ": learnt,
    }
    if truth_kind == "data":
        parts["the fitted curve as the truth of "] = [
            name for name, each in refitted.items() if each.recorder.sample.is_truncated
        ]
    return [start + _some(names) for start, names in parts.items() if names]


def _some(names: list[str]) -> str:
    quoted = [f"“{name}”" for name in names]
    return listed(quoted if len(names) <= 3 else [*quoted[:2], f"{len(names) - 2} others"])


def _view(
    output: str, truth: float, intervals: FloatArray, truth_kind: str, held: list[str], level: float
) -> View:
    x_range = padded(
        min(float(np.quantile(intervals, 0.01)), truth),
        max(float(np.quantile(intervals, 0.99)), truth),
    )
    hits = (intervals[..., 0] <= truth) & (truth <= intervals[..., 1])
    figures = [
        _figure(title, output, truth, intervals[:, side], x_range)
        for side, title in enumerate(
            (f"The usual {level_text(level)} intervals", "The ones to quote")
        )
    ]
    usual, honest = hits.sum(axis=0).tolist()
    studies = "1 study" if len(hits) == 1 else f"{len(hits)} studies each"
    text = (
        f"With {TRUTHS[truth_kind][0].lower()} as the truth, {studies} collected "
        f"fresh data and fitted them anew. The usual interval caught the true mean in {usual}, "
        f"and the one to quote in {honest}."
    )
    if held:
        text += f" Held fixed: {'; '.join(held)}."
    gist = Gist(f"{honest} of {len(hits)} hit", f"against {usual} for the usual interval")
    return View(figures, text, gist=gist)


def _figure(title: str, output: str, truth: float, intervals: FloatArray, x_range: Range) -> Figure:
    (low, high), y = intervals.T, np.arange(1.0, len(intervals) + 1)
    hit = (low <= truth) & (truth <= high)
    layers = (
        Spans(y[hit], low[hit], high[hit], 0, "hit"),
        Spans(y[~hit], low[~hit], high[~hit], 1, "miss"),
        Line(floats([truth, truth]), floats([0, COUNT + 1]), "text", "truth", thin=True),
    )
    return Figure(title, output, "Study", layers, x_range, (0, COUNT + 1), legend=True)
