"""Categories as named bars, over their shares of the data."""

from collections.abc import Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.families.categories import Categories
from ogive.core.wording import percent
from ogive.views.plots.charts import MOST_ROWS
from ogive.views.plots.layers import Caption, Figure, Layer, Range, Spans


def shown_categories(table: Categories) -> list[int]:
    """The places of the likeliest, as many as there is room for, in the table's order."""
    return sorted(_likeliest_first(table))


def data_shares(table: Categories, sample: Sample) -> FloatArray:
    """Matched by label, since the table may come from other data."""
    pairs = zip(sample.values.tolist(), sample.weights.tolist(), strict=True)
    seen = {sample.labels[round(value) - 1]: share for value, share in pairs}
    return np.array([seen.get(label, 0.0) for label in table.labels])


def category_figures(
    table: Categories, sample: Sample | None, x_range: Range | None = None
) -> tuple[Figure, Figure]:
    """The running total from the likeliest down, and each probability. Both are in percent."""
    own = np.array(table.probabilities)
    seen = data_shares(table, sample) if sample and sample.labels else None
    ranked, shown = _likeliest_first(table), shown_categories(table)
    totals = _figure(
        "Running total, likeliest first",
        [table.labels[place] for place in ranked],
        np.cumsum(own[ranked]),
        None if seen is None else np.cumsum(seen[ranked]),
        (0, 125),
    )
    title = "Probabilities"
    if len(shown) < len(own):
        title = f"The likeliest {len(shown)} of {len(own)}"
    widest = max(own.max(), 0 if seen is None else seen.max())
    each = _figure(
        title,
        [table.labels[place] for place in shown],
        own[shown],
        None if seen is None else seen[shown],
        x_range or (0, 140 * float(widest)),
    )
    return totals, each


def _likeliest_first(table: Categories) -> list[int]:
    places = sorted(range(len(table.labels)), key=lambda place: -table.probabilities[place])
    return places[:MOST_ROWS]


def _figure(
    title: str, names: Sequence[str], own: FloatArray, seen: FloatArray | None, x_range: Range
) -> Figure:
    y = -np.arange(len(names), dtype=np.float64)
    layers: list[Layer] = []
    ends, axis = own, "Probability (%)"
    if seen is not None:
        layers.append(Spans(y - 0.32, 0 * y, 100 * seen, "data", height=0.26))
        ends, axis = np.maximum(own, seen), "Probability (%); data in grey"
    layers.append(Spans(y, 0 * y, 100 * own, height=0.36))
    for end, height, chance in zip(ends.tolist(), y.tolist(), own.tolist(), strict=True):
        layers.append(Caption(100 * end + 0.11 * x_range[1], height, percent(chance), "text"))
    y_range = 0.3 - len(names), 0.6
    return Figure(title, axis, "", tuple(layers), x_range, y_range, rows=tuple(names))
