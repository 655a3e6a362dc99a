"""A first look at a column: its histogram, a summary, and what may be wrong with it."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from ogive.core.data.histogram import histogram
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.readable import readable
from ogive.core.time_units import SECONDS_IN
from ogive.core.wording import counted, percent
from ogive.formats.memory import release_freed_memory
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.describe import shortened, skipped_cells
from ogive.formats.tables.hints import Hint, likeliest_column, missing_code, role_hints
from ogive.formats.tables.table import Column, Table
from ogive.project.data.observations import linked_sample, require_enough
from ogive.project.data.suspects import Suspects, negative_durations, outliers
from ogive.project.state import DataLink
from ogive.views.plots.charts import MOST_ROWS
from ogive.views.plots.layers import Bars, Figure, Spans, blank, padded
from ogive.views.plots.unseen import noting_unseen

LONG = 50_000
"""Rows beyond which sorting would make the window stutter."""


@dataclass(frozen=True)
class ColumnPreview:
    figure: Figure
    summary: str = ""
    skipped: str = ""
    refusal: str = ""
    negative: bool = False
    hints: tuple[Hint, ...] = ()
    code: str = ""
    """A value that seems to stand for "missing"."""
    negatives: Suspects | None = None
    outliers: Suspects | None = None


_PREVIEWS: WeakKeyDictionary[Table, dict[DataLink, ColumnPreview]] = WeakKeyDictionary()
_FIRST: WeakKeyDictionary[Table, str] = WeakKeyDictionary()


def known(table: Table, link: DataLink) -> ColumnPreview | None:
    return _PREVIEWS.get(table, {}).get(replace(link, dataset=""))


def prepare(table: Table, link: DataLink, gaps: bool = False) -> ColumnPreview:
    if (found := known(table, link)) is None:
        found = _look(table, link, gaps)
        _PREVIEWS.setdefault(table, {})[replace(link, dataset="")] = found
        release_freed_memory(table.column(link.column).values.nbytes)
    return found


def fit_button(holds_arrivals: bool, preview: ColumnPreview | None) -> tuple[str, bool]:
    """Its text, and whether it can be pressed."""
    if holds_arrivals:
        return "Model the arrivals", True
    return "Fit this column", not (preview and preview.refusal)


def first_column(table: Table) -> str:
    if table.columns and table not in _FIRST:
        _FIRST[table] = likeliest_column(table)
    return _FIRST.get(table, "")


def prepare_first(table: Table) -> None:
    if table.columns:
        prepare(table, DataLink("", first_column(table)))


def _look(table: Table, link: DataLink, gaps: bool) -> ColumnPreview:
    column = table.column(link.column)
    skipped = skipped_cells(table, link.column, [link.counts, link.flag], gaps)
    hints = tuple(role_hints(table, link.column))
    try:
        # Samples are cached as long as their table lives, and this one is not worth its memory.
        sample = linked_sample(replace(table), link)
        require_enough(sample)
    except OgiveError as error:
        figure = blank("Histogram", "This column cannot be drawn")
        return ColumnPreview(figure, skipped=skipped, refusal=str(error), hints=hints)
    if sample.labels:
        summary = _category_summary(link, sample)
        return ColumnPreview(_category_figure(sample), summary, skipped, hints=hints)
    return ColumnPreview(
        _figure(column, sample),
        " ".join([_summary(link, sample, unit_of(column)), *sample.notes]),
        skipped,
        negative=bool((column.values < 0).any()),
        hints=hints,
        code=missing_code(column),
        negatives=None if link.upper else negative_durations(table, link.column, sample),
        outliers=None if link.counts or link.upper else outliers(table, link.column),
    )


def _figure(column: Column, sample: Sample) -> Figure:
    bins, zero, unit = histogram(_thinned(sample)), 0.0, unit_of(column)
    scale = SECONDS_IN["h"] if column.kind in ("timestamp", "clock") else 1
    if column.kind == "timestamp":
        zero, unit = sample.span[0], "hours from the first"
    edges, heights = (bins.edges - zero) / scale, bins.densities * scale
    figure = Figure(
        "Histogram",
        f"{column.name} ({unit})" if unit else column.name,
        "Density",
        (Bars(edges, heights, 0),),
        padded(float(edges[0]), float(edges[-1])),
        (0, 1.12 * float(heights.max()) or 1),
    )
    if column.kind == "clock":
        return replace(figure, x_label=column.name, x_cycle="day")
    return noting_unseen(figure, sample) if scale == 1 else figure


def _category_figure(sample: Sample) -> Figure:
    commonest = np.argsort(-sample.counts, kind="stable")[:MOST_ROWS]
    title = "Categories" if len(sample.labels) <= MOST_ROWS else "The commonest categories"
    shares = 100 * sample.weights[commonest]
    bars = (Spans(-np.arange(len(shares), dtype=float), 0 * shares, shares, height=0.6),)
    names = tuple(sample.labels[int(value) - 1] for value in sample.values[commonest])
    heights = 0.4 - len(names), 0.6
    return Figure(title, "Share (%)", "", bars, (0, 1.08 * shares[0]), heights, rows=names)


def _category_summary(link: DataLink, sample: Sample) -> str:
    top = int(np.argmax(sample.counts))
    commonest = shortened(sample.labels[int(sample.values[top]) - 1])
    kinds = "1 category" if len(sample.values) == 1 else f"{len(sample.values)} categories"
    text = (
        f"“{link.column}” has {counted(sample.size, 'value')} in {kinds}. The commonest is "
        f"“{commonest}”, with {percent(sample.weights[top], 2)}."
    )
    return " ".join([text, *sample.notes])


def _thinned(sample: Sample) -> Sample:
    """Neighbours merged, which no screen can show and which spares a dozen long arrays."""
    if len(sample.values) <= LONG or not sample.all_exact:
        return sample
    firsts = np.arange(0, len(sample.values), len(sample.values) // LONG)
    values = sample.values[firsts]
    return Sample(values, values, values, np.add.reduceat(sample.counts, firsts))


def _summary(link: DataLink, sample: Sample, unit: str) -> str:
    least, greatest = sample.span
    low, high = (readable(end, spread=greatest - least) for end in sample.span)
    text = f"“{link.column}” has {counted(sample.size, 'value')}"
    if link.upper:
        text += " in intervals"
    elif least == greatest:
        text += f", each {low} {unit}".rstrip()
    else:
        text += f" from {low} to {high} {unit}".rstrip()
    if link.flag:
        text += f", {sample.counts[sample.censored].sum():,.0f} of them censored"
    return f"{text}."
