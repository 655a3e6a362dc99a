"""The pairs of plots in which fits are judged, and the curves that they show."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

from ogive.core.data.findings import Checks
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.fitting.goodness.assessment import Assessment
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.formats.tables.table import Table
from ogive.project.data.observations import linked_sample, linked_series
from ogive.project.state import Input
from ogive.views.data import sequence
from ogive.views.fitting import diagnostics
from ogive.views.fitting.candidates import candidate_name, in_focus
from ogive.views.input.descriptions import curve_name
from ogive.views.plots.curves import Curve, curve_figures
from ogive.views.plots.layers import Figure, blank
from ogive.views.plots.tails import on_best_axis
from ogive.views.plots.unseen import noting_unseen

PAIRS = {
    "Curves": "The curve over the data: the chance below each value, and where values fall",
    "Value by value": "A good fit follows the diagonal. Values show faults in the tails, and "
    "chances those in the middle.",
    "Where it misses": "Where the curve is off, and which families can have the data’s skewness "
    "and kurtosis",
    "Data checks": "Whether the values look like independent draws from one distribution",
}
CURVES, PROBABILITIES, GAPS, CHECKS = range(len(PAIRS))
_MARKS = {"fine": "✓", "note": "ℹ", "problem": "⚠"}


@dataclass(frozen=True)
class Overlay:
    """What is drawn over the data."""

    curves: Sequence[Curve]
    inks: dict[Distribution, int]
    band: tuple[Assessment, int] | None
    """A test and its curve's ink, if just one fit in focus has been tested."""


def overlay_of(item: Input, shown: Sequence[Candidate], selected: Sequence[Candidate]) -> Overlay:
    """The input's curve and the selected fits or, with neither, the table's first row."""
    in_use = item.distribution
    inks = {in_use: 0} if in_use else {}
    curves = [Curve(found, curve_name(item)) for found in inks]
    for candidate in selected if selected or in_use else shown[:1]:
        if (found := candidate.distribution) and found not in inks:
            inks[found] = len(inks)
            curves.append(Curve(found, candidate_name(candidate), inks[found]))
    bands = [
        (candidate.assessment, inks[candidate.distribution])
        for candidate in in_focus(in_use, shown, selected)
        if candidate.assessment and candidate.distribution
    ]
    return Overlay(curves, inks, bands[0] if len(bands) == 1 else None)


def figures(pair: int, item: Input, table: Table, overlay: Overlay) -> tuple[Figure, Figure]:
    assert item.data
    axis, curves = item.axis_label, overlay.curves
    sample = linked_sample(table, item.data)
    if pair == CURVES:
        return _curve_pair(item, sample, overlay)
    if pair == PROBABILITIES:
        return diagnostics.probability_plots(axis, curves, sample)
    if pair == GAPS:
        draw = partial(diagnostics.difference_figure, axis, curves, sample)
        gaps = on_best_axis(draw, [curve.distribution for curve in curves], sample)
        return gaps, diagnostics.shape_map(curves, sample)
    if series := linked_series(table, item.data):
        chart = sequence.run_chart(axis, *series)
    else:
        chart = blank("Run chart", "These data have no order")
    return chart, sequence.autocorrelation_figure(_checks(item))


def _curve_pair(item: Input, sample: Sample, overlay: Overlay) -> tuple[Figure, Figure]:
    @cache
    def both(log: bool) -> tuple[Figure, Figure]:
        cdf, pdf = curve_figures(item.axis_label, overlay.curves, sample, bins=item.bins, log=log)
        if overlay.band:
            cdf = diagnostics.with_band(cdf, *overlay.band)
        return cdf, noting_unseen(pdf, sample)

    shown = [curve.distribution for curve in overlay.curves]
    return (
        on_best_axis(lambda log: both(log)[0], shown, sample),
        on_best_axis(lambda log: both(log)[1], shown, sample),
    )


def checks_title(item: Input) -> str:
    has_problem = any(finding.level == "problem" for finding in _checks(item).findings)
    return "Data checks ⚠" if has_problem else "Data checks"


def finding_rows(item: Input) -> list[tuple[str, str]]:
    return [(f"{_MARKS[f.level]} {f.check}", f.text) for f in _checks(item).findings]


def _checks(item: Input) -> Checks:
    return item.comparison.checks if item.comparison else Checks()
