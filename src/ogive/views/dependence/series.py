"""An input tried as an ARTA series, beside its data."""

from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import arta
from ogive.core.randomness import stream
from ogive.project.dependence.series import observed_series
from ogive.project.state import Input, Project
from ogive.views.dependence.figures import autocorrelation_figure, series_figure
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
