"""Trying an input as an ARTA series."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import arta
from ogive.core.errors import OgiveError
from ogive.core.randomness import stream
from ogive.project import edits
from ogive.project.figures.dependence import autocorrelation_figure, series_figure
from ogive.project.figures.layers import Figure
from ogive.project.model import Input, Project
from ogive.project.observations import linked_series, table_of

_SHOWN = 80


@dataclass(frozen=True, eq=False)
class SeriesTrial:
    figures: tuple[Figure, Figure]
    base: FloatArray
    least: FloatArray
    implied: FloatArray
    """The model's autocorrelations at every lag that can be set; none if there is a conflict."""
    conflict: arta.ArtaConflict | None


def observed_series(project: Project, item: Input) -> FloatArray | None:
    series = item.data and linked_series(table_of(project, item.data), item.data)
    return series[0] if series and len(series[0]) >= 8 and np.ptp(series[0]) else None


def estimated_autocorrelations(item: Input, series: FloatArray) -> FloatArray:
    """At the lags already chosen, or else at as many as the data call for."""
    lags = min(len(item.autocorrelations), len(series) // 2) or arta.suggested_order(series)
    return arta.observed_autocorrelations(series, item.autocorrelation_measure, lags).round(3)


def with_measure(project: Project, key: str, measure: str) -> Project:
    """The same series in another measure. Numbers that describe none are kept as they are."""
    item = edits.existing_input(project, key)
    project = edits.change_input(project, key, autocorrelation_measure=measure)
    if not item.autocorrelations:
        return project
    try:
        model = arta.arta(
            item.required_distribution(), item.autocorrelations, item.autocorrelation_measure
        )
        values = replace(model, measure=measure).autocorrelations(len(model.base))
    except OgiveError:
        return project
    return edits.set_autocorrelations(project, key, values)


def try_series(project: Project, item: Input) -> SeriesTrial:
    curve, measure, series = (
        item.required_distribution(),
        item.autocorrelation_measure,
        observed_series(project, item),
    )
    rng, target, conflict = (
        stream(project.seed, "series", item.id),
        np.array(item.autocorrelations or [0.0]),
        None,
    )
    try:
        model = arta.arta(curve, target.tolist(), measure)
        implied, generated = model.autocorrelations(arta.MOST_LAGS), model.sample(_SHOWN, rng)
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
