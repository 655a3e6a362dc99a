"""An input tried as an ARTA series, beside its data."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import arta
from ogive.core.randomness import stream
from ogive.core.wording import number
from ogive.project.dependence.edits import require_order
from ogive.project.dependence.series import observed_series
from ogive.project.state import Input, Project
from ogive.views.dependence.figures import autocorrelation_figure, series_figure
from ogive.views.message import Message
from ogive.views.plots.layers import Figure

_SHOWN = 80


@dataclass(frozen=True, eq=False)
class SeriesTrial:
    figures: tuple[Figure, Figure]
    base: FloatArray
    least: FloatArray
    implied: FloatArray
    """The model's autocorrelations at every lag that can be set; none if there is a conflict."""
    conflict: arta.ArtaConflict | None


def try_series(project: Project, item: Input) -> SeriesTrial:
    require_order(item)
    curve = item.required_distribution()
    measure = item.autocorrelation_measure
    series = observed_series(project, item)
    rng = stream(project.seed, "series", item.id)
    target = np.array(item.autocorrelations or [0.0])
    conflict = None
    try:
        model = arta.arta(curve, target.tolist(), measure)
        implied = model.autocorrelations(arta.MOST_LAGS)
        generated = model.sample(_SHOWN, rng)
    except arta.ArtaConflict as error:
        implied, generated, conflict = np.zeros(0), curve.sample(_SHOWN, rng), error
    observed = (
        None
        if series is None
        else arta.observed_autocorrelations(series, measure, min(arta.MOST_LAGS, len(series) // 2))
    )
    pairs = arta.lag_pairs(curve, measure, len(target))
    figures = (
        autocorrelation_figure(None if conflict else implied, observed, measure),
        series_figure(
            item.axis_label,
            None if conflict else generated,
            None if series is None else series[:_SHOWN],
        ),
    )
    return SeriesTrial(figures, pairs.base(target), pairs.low, implied, conflict)


def lag_rows(item: Input, trial: SeriesTrial | None) -> list[list[str]]:
    """The target, base and least possible autocorrelations; only the first until the trial ends."""
    lags = len(item.autocorrelations)
    rows = [[number(value, 3) for value in item.autocorrelations]]
    if trial is None:
        return [*rows, [""] * lags, [""] * lags]
    return rows + [[number(x, 3) for x in values[:lags]] for values in (trial.base, trial.least)]


def with_lags(item: Input, trial: SeriesTrial | None, lags: int) -> FloatArray:
    """A new lag starts at what the earlier ones imply, so that the series stays as it was."""
    implied = trial.implied if trial and len(trial.implied) else np.zeros(arta.MOST_LAGS)
    added = implied[len(item.autocorrelations) :].round(3)
    return np.append(item.autocorrelations, added)[:lags]


def series_sentence(
    item: Input, trial: SeriesTrial, take: Callable[[FloatArray], object]
) -> Message:
    """`take` sets the autocorrelations."""
    if trial.conflict:
        nearest = trial.conflict.nearest.round(4)
        label = "Use " + ", ".join(number(value, 2) for value in nearest[:4])
        if len(nearest) > 4:
            label += "…"
        return Message(str(trial.conflict), "error", ((label, partial(take, nearest)),))
    if not (lags := len(item.autocorrelations)):
        return Message(
            "Values are drawn independently. Choose a number of lags to make each depend on "
            "those before it."
        )
    return Message(
        "Each value keeps this input’s curve and depends on the "
        f"{lags if lags > 1 else 'one'} before it. Variates are written as one such series."
    )
