"""Figures that several analyses share: histograms of draws, ranked bars, and intervals."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arrays import FloatArray, floats
from ogive.views.plots.layers import (
    Bars,
    Caption,
    Figure,
    Ink,
    Layer,
    Line,
    Points,
    Range,
    Spans,
    padded,
)

MOST_ROWS = 14


def bulk_of(values: FloatArray) -> Range:
    """All but the far tails."""
    low, first, third, high = np.nanquantile(values, [0.002, 0.25, 0.75, 0.998]).tolist()
    reach = 4 * (third - first) or np.inf
    return padded(max(low, first - reach), min(high, third + reach), 0.08)


def density_bars(values: FloatArray, x_range: Range, ink: Ink = "data", label: str = "") -> Bars:
    counts, edges = np.histogram(values, int(np.clip(np.sqrt(len(values)), 8, 36)), x_range)
    return Bars(floats(edges), counts / len(values) / np.diff(edges), ink, label)


def density_figure(title: str, axis: str, layers: Sequence[Layer], x_range: Range) -> Figure:
    tops = [layer.heights.max() for layer in layers if isinstance(layer, Bars)]
    top = max(
        [
            *tops,
            *(
                min(layer.y.max(), 2 * max(tops, default=np.inf))
                for layer in layers
                if isinstance(layer, Line)
            ),
        ]
    )
    return Figure(
        title, axis, "Density", tuple(layers), x_range, (0, 1.1 * float(top) or 1), legend=True
    )


def ranked_bars(
    title: str,
    axis: str,
    values: Mapping[str, float],
    errors: Mapping[str, float] | None = None,
    suffix: str = "%",
    inks: Mapping[str, Ink] | None = None,
) -> Figure:
    """Largest first, with ± errors as whiskers. A name that `inks` lacks is grey."""
    names = sorted(values, key=lambda name: -values[name])[:MOST_ROWS]
    x = np.array([values[name] for name in names])
    y = -np.arange(len(names), dtype=np.float64)
    reach = np.array([errors[name] if errors else 0.0 for name in names])
    top = float((x + reach).max()) or 1.0
    layers: list[Layer] = []
    for row, name in enumerate(names):
        ink = inks.get(name, "guide") if inks else 0
        layers.append(Spans(floats([-row]), floats([0]), floats([values[name]]), ink))
    for value, height, error in zip(x.tolist(), y.tolist(), reach.tolist(), strict=True):
        if error:
            layers.append(
                Line(
                    floats([max(value - error, 0), value + error]),
                    floats([height, height]),
                    "text",
                    thin=True,
                )
            )
        layers.append(Caption(value + error + 0.14 * top, height, f"{value:,.0f}{suffix}", "text"))
    return Figure(
        title, axis, "", tuple(layers), (0, 1.3 * top), _row_range(names), rows=tuple(names)
    )


def interval_figure(
    title: str, axis: str, names: Sequence[str], intervals: ArrayLike, inks: Sequence[Ink]
) -> Figure:
    """Each interval is its low end, its centre and its high end."""
    low, centre, high = floats(intervals)[:MOST_ROWS].T
    y = -np.arange(len(low), dtype=np.float64)
    layers = [
        Spans(y[i : i + 1], low[i : i + 1], high[i : i + 1], inks[i], height=0.4)
        for i in range(len(y))
    ]
    shown = tuple(names[:MOST_ROWS])
    return Figure(
        title,
        axis,
        "",
        (*layers, Points(centre, y, "text", size=6)),
        padded(float(low.min()), float(high.max()), 0.1),
        _row_range(shown),
        rows=shown,
    )


def _row_range(names: Sequence[str]) -> Range:
    return 0.4 - len(names), 0.6
