"""Figures of the data in the order they were observed."""

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.findings import Checks
from ogive.views.plots.layers import Band, Bars, Figure, Layer, Line, Points, padded

_MOST_POINTS = 1200
_BLOCKS = 20


def run_chart(axis: str, series: FloatArray, rows: IntArray) -> Figure:
    """Each value against its row, with the means of successive stretches."""
    x = rows.astype(np.float64)
    if len(series) <= _MOST_POINTS:
        values: Layer = Points(x, series, "data", size=3)
    else:
        first = np.linspace(0, len(series), 400, endpoint=False).astype(int)
        least = np.minimum.reduceat(series, first)
        greatest = np.maximum.reduceat(series, first)
        values = Band(x[first], least, greatest, "data", "range")
    first = np.linspace(
        0, len(series), max(1, min(_BLOCKS, len(series) // 8)), endpoint=False
    ).astype(int)
    centres, means = (
        np.add.reduceat(a, first) / np.diff(first, append=len(series)) for a in (x, series)
    )
    y_range = padded(float(series.min()), float(series.max()), 0.08)
    return Figure(
        "Run chart",
        "Row",
        axis,
        (values, Line(centres, means, 0, "local mean")),
        padded(x[0], x[-1]),
        y_range,
        legend=True,
    )


def autocorrelation_figure(checks: Checks) -> Figure:
    heights = np.array(checks.autocorrelations)
    edges = np.linspace(0.5, len(heights) + 0.5, len(heights) + 1)
    ends = np.array([0, edges[-1] + 0.5])
    noise = np.full(2, checks.noise)
    reach = 1.3 * max(2 * checks.noise, float(np.abs(heights).max(initial=0.05)))
    layers = Band(ends, -noise, noise, "data", "95% noise"), Bars(edges, heights, 0)
    return Figure(
        "Likeness to earlier values (autocorrelation)",
        "Rows apart",
        "Rank correlation",
        layers if len(heights) else (),
        (0, ends[1]),
        (-reach, reach),
        legend=True,
    )
