"""Trying an input as an ARTA series."""

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence import arta
from ogive.project.data.observations import linked_series, table_of
from ogive.project.state import Input, Project


def observed_series(project: Project, item: Input) -> FloatArray | None:
    series = item.data and linked_series(table_of(project, item.data), item.data)
    return series[0] if series and len(series[0]) >= 8 and np.ptp(series[0]) else None


def estimated_autocorrelations(item: Input, series: FloatArray) -> FloatArray:
    """At the lags already chosen, or else at as many as the data call for."""
    lags = min(len(item.autocorrelations), len(series) // 2) or arta.suggested_order(series)
    return arta.observed_autocorrelations(series, item.autocorrelation_measure, lags).round(3)
