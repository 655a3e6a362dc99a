"""The CDF and the density of distributions, over their data."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.data.histogram import bulk, histogram
from ogive.core.data.masses import masses_of
from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.pool import Pool
from ogive.core.errors import OgiveError
from ogive.core.fitting.composing import mass_shares
from ogive.core.fitting.likelihood import as_seen
from ogive.views.plots import stems
from ogive.views.plots.captions import Room
from ogive.views.plots.categories import category_figures
from ogive.views.plots.layers import Bars, Figure, Ink, Layer, Line, Range, padded
from ogive.views.plots.scales import evenly, padded_on, plotted_height, position, positions
from ogive.views.plots.tails import log_bars, log_range, zero_share

CDF_TITLE, PDF_TITLE = "Chance below (CDF)", "Where values fall (PDF)"
_ALONG = np.linspace(0, 1, 161)
_ALONG_FROM_END = np.union1d(_ALONG, np.geomspace(1e-7, 0.05, 40))
_LEVELS = (1 - np.cos(np.linspace(0, np.pi, 32)[1:-1])) / 2


class Curve(NamedTuple):
    distribution: Distribution
    label: str = ""
    ink: Ink = 0
    thin: bool = False
    """Whether it is only there for comparison, and so is not filled."""


def over_data(distribution: Distribution, sample: Sample | None) -> Distribution:
    """What to compare with the data: the part of the curve that could have been recorded."""
    try:
        return as_seen(distribution, sample) if sample else distribution
    except OgiveError:  # a hand has taken the whole curve out of the recorded range
        return distribution


def curve_figures(
    axis: str,
    curves: Sequence[Curve],
    sample: Sample | None,
    x_range: Range | None = None,
    bins: int | None = None,
    settle: Callable[[Range], Range] = lambda wanted: wanted,
    log: bool = False,
) -> tuple[Figure, Figure]:
    """The two figures, their data thinned to what a screen can show.

    `settle` has the last word on the density's axis, by which stems are scaled.
    """
    if curves and isinstance(table := curves[0].distribution, Categories):
        return category_figures(table, sample)
    curves = [c._replace(distribution=over_data(c.distribution, sample)) for c in curves]
    x_range = x_range or view_range([curve.distribution for curve in curves], sample, log)
    cdf_layers: list[Layer] = []
    pdf_layers: list[Layer] = []
    tallest, apart = 0.0, _set_apart(curves, sample)
    if sample:
        steps, bars = _data_layers(sample, bins, tuple(apart), log)
        cdf_layers, pdf_layers, tallest = [steps], [bars], float(bars.heights.max())
    # Tints over each other turn muddy, so only the leading curve has one.
    leading = next((index for index, curve in enumerate(curves) if not curve.thin), None)
    for index, (distribution, label, ink, _) in enumerate(curves):
        x, cdf, pdf = trace(distribution, x_range, log)
        cdf_layers.append(Line(x, cdf, ink, label))
        pdf_layers.append(Line(x, pdf, ink, label, filled=index == leading))
        passed = sum(p * (x >= value) for value, p in stems.stem_masses(distribution).items())
        tallest = max(tallest, _visible_height(x, cdf - passed, pdf, x_range, log))
    y_range = settle((0, 1.12 * tallest or 1))
    zeros = zero_share(sample) if log and sample else 0
    if zeros or apart or any(stems.stem_masses(curve.distribution) for curve in curves):
        lines = [layer for layer in pdf_layers if isinstance(layer, Line)]
        room = Room(lines, x_range, y_range, log)
        if zeros:
            pdf_layers.append(stems.zeros_caption(zeros, room, x_range, y_range))
        pdf_layers += _stem_layers(curves, apart, room, x_range, y_range)
    legend = any(curve.label for curve in curves)
    title = f"{CDF_TITLE}, as recorded" if sample and sample.is_truncated else CDF_TITLE
    height = "Density per tenfold step" if log else "Density"
    return (
        Figure(
            title,
            axis,
            "Chance at or below",
            tuple(cdf_layers),
            x_range,
            (-0.04, 1.04),
            legend,
            x_log=log,
        ),
        Figure(PDF_TITLE, axis, height, tuple(pdf_layers), x_range, y_range, x_log=log),
    )


def _set_apart(curves: Sequence[Curve], sample: Sample | None) -> dict[float, float]:
    """The recorded values that stems stand for, with their shares of the data."""
    values = {value for curve in curves for value in stems.stem_masses(curve.distribution)}
    if not values or not sample:
        return {}
    # The data's own masses stay out of the histogram while a stem is dragged off them.
    shares = {value: _recorded_share(sample, value) for value in {*values, *masses_of(sample)}}
    return {value: shares[value] for value in sorted(shares) if shares[value]}


@remembered(64)
def _recorded_share(sample: Sample, value: float) -> float:
    return mass_shares(sample, (value,))[value] if sample.recorded_as(value).any() else 0.0


def _stem_layers(
    curves: Sequence[Curve], apart: dict[float, float], room: Room, x_range: Range, y_range: Range
) -> list[Layer]:
    """Only the first curve that has masses gets captions, or they would cover each other."""
    found = [(masses, c.ink) for c in curves if (masses := stems.stem_masses(c.distribution))]
    layers: list[Layer] = [stems.data_marks(apart, y_range)] if apart else []
    for masses, ink in found:
        layers += stems.stems(masses, ink, y_range)
    if found:
        layers += stems.captions(found[0][0], room, x_range, y_range)
    return layers


def view_range(
    distributions: Sequence[Distribution], sample: Sample | None, log: bool = False
) -> Range:
    """The bulk of the data and of each curve, with any end of a curve that is near."""
    if log:
        return log_range(distributions, sample)
    ends = (
        [bulk(sample)[0] - sample.rounding / 2, bulk(sample)[1] + sample.rounding / 2]
        if sample
        else []
    )
    reach = (ends[1] - ends[0]) / 2 if sample else np.inf
    floor, ceiling = (ends[0] - reach, ends[1] + reach) if sample else (-np.inf, np.inf)
    for whole in distributions:
        distribution = whole
        if isinstance(whole, Pool) and whole.rest and whole.masses:
            distribution = whole.rest  # a large mass would leave no distance between the quartiles
            ends += [value for value, chance in whole.masses.items() if chance >= 0.01]
        far_low, low, first, third, high, far_high = np.clip(
            distribution.ppf([0.002, 0.03, 0.25, 0.75, 0.97, 0.998]), -1e150, 1e150
        )
        limit = 8 * (third - first) + 3 * distribution.discrete
        low, high = max(far_low, low - limit), min(far_high, high + limit)
        start, stop = distribution.support
        low = start if low - start < 0.6 * (high - low) else low
        high = stop if stop - high < 0.6 * (high - low) else high
        low, high = low - distribution.discrete / 2, high + distribution.discrete / 2
        overlaps = first < ceiling and third > floor
        ends += [max(low, floor), min(high, ceiling)] if overlaps else [low, high]
    return padded(*np.clip([min(ends, default=0), max(ends, default=1)], -1e150, 1e150).tolist())


def trace(
    distribution: Distribution, x_range: Range, log: bool = False
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Values, CDF and the density's plotted height, at enough points to draw smoothly."""
    low, high = distribution.support
    if distribution.discrete:
        x, cdf, pdf = _stairs(distribution, x_range)
        return x, cdf, plotted_height(x, pdf, log)
    if isinstance(distribution, Pool) and distribution.rest and distribution.masses:
        return _with_jumps(distribution, trace(distribution.rest, x_range, log), x_range)
    if isinstance(distribution, Bezier):
        x, cdf, pdf = distribution.trace(_along_log(distribution, x_range) if log else _ALONG)
    else:
        start, stop = max(low, x_range[0]), min(high, x_range[1])
        spaced = evenly((start, stop), len(_ALONG), log)
        spaced[[0, -1]] = start, stop  # exactly, for the ends are told by comparison
        x = np.sort(np.append(spaced, _landmarks(distribution)))
        x = np.clip(x, *padded_on(*x_range, log, 1 if log else 10))
        cdf, pdf = distribution.cdf(x), distribution.pdf(x)
    pdf = plotted_height(x, pdf, log)
    # An infinite density is drawn as very tall, since painters mishandle huge coordinates.
    pdf = np.minimum(pdf, 30 * _visible_height(x, cdf, pdf, x_range, log))
    if x[0] <= low:
        x = np.append([min(x_range[0], low), low], x)
        cdf = np.append([0, 0], cdf)
        pdf = np.append([0, 0], pdf)
    if x[-1] >= high - 1e-12 * (x[-1] - x[0]):
        x = np.append(x, [high, max(x_range[1], high)])
        cdf = np.append(cdf, [1, 1])
        pdf = np.append(pdf, [0, 0])
    return x, cdf, pdf


def _along_log(curve: Bezier, x_range: Range) -> FloatArray:
    """A log axis stretches the curve's first part, which even steps would cross in one."""
    reached = curve.trace(_ALONG_FROM_END)[0]
    return np.union1d(_ALONG[::2], np.interp(evenly(x_range, 120, True), reached, _ALONG_FROM_END))


def _landmarks(distribution: Distribution) -> FloatArray:
    """Quantiles of each hump, so that a narrow one is not stepped over."""
    if isinstance(distribution, Pool):
        return np.concatenate([part.ppf(_LEVELS) for part, _ in distribution.parts])
    return distribution.ppf(_LEVELS)


def _with_jumps(
    pool: Pool, rest: tuple[FloatArray, FloatArray, FloatArray], x_range: Range
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The CDF jumps at each mass. The density is the rest's, with the area of its share."""
    x, _, pdf = rest
    values = np.array(list(pool.masses))
    added = np.concatenate([np.nextafter(values, -np.inf), values, x_range])
    # What ties with a point of the rest follows it, and so takes the density on its right.
    order = np.argsort(np.append(x, added), kind="stable")
    density = np.append(pdf, np.interp(added, x, pdf, 0, 0))[order]
    x = np.append(x, added)[order]
    return x, pool.cdf(x), pool.curve_share * density


def _stairs(
    distribution: Distribution, x_range: Range
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each mass is spread over its step, as in a histogram, and the CDF jumps at its value."""
    listed = distribution.parameters.get("values")
    if isinstance(distribution, Pool) and distribution.rest is None:
        listed = list(distribution.masses)
    step = (recording_step(np.array(listed)) if listed else 1.0) or (x_range[1] - x_range[0]) / 100
    step *= math.ceil((x_range[1] - x_range[0]) / step / 300)
    origin = distribution.support[0]
    first, last = ((end - origin) / step for end in x_range)
    centres = origin + step * np.arange(math.floor(first), math.ceil(last) + 1)
    before = distribution.cdf(centres - step / 2)
    after = distribution.cdf(centres + step * 0.4999)
    x = centres[:, None] + step * np.array([-0.5, 0, 0, 0.5])
    cdf = np.column_stack([before, before, after, after])
    return x.ravel(), cdf.ravel(), np.repeat((after - before) / step, 4)


def _visible_height(
    x: FloatArray, cdf: FloatArray, pdf: FloatArray, x_range: Range, log: bool
) -> float:
    """The density's top, unless that is a spike far above its average over any 40th of the view."""
    edges = np.linspace(*positions(x_range, log), 41)
    if edges[1] == edges[0]:  # the view is narrower than its numbers' precision
        return float(pdf.max())
    averages = np.diff(np.interp(edges, position(x, log), cdf)) / (edges[1] - edges[0])
    return float(min(pdf.max(), 1.5 * averages.max()))


@remembered(4)
def _data_layers(
    sample: Sample, bins: int | None, apart: tuple[float, ...], log: bool
) -> tuple[Line, Bars]:
    """Cached, so that the window sees the same layers at each step of a drag and leaves them be."""
    steps = sample.unrounded().steps.thinned(300)
    x = np.column_stack([steps.left, steps.right]).ravel()
    y = np.column_stack([steps.before, steps.after]).ravel()
    if sample.censored.any() and len(x):
        x, y = np.append(x, max(sample.span[1], x[-1])), np.append(y, y[-1])
    shown = np.isfinite(x)
    return Line(x[shown], y[shown], "data", "data", faint=True), _bars(sample, bins, apart, log)


def _bars(sample: Sample, bins: int | None, apart: tuple[float, ...], log: bool) -> Bars:
    """Of the values that are not set apart, with the area of their share."""
    if not apart:
        return log_bars(sample, bins) if log else Bars(*histogram(sample, bins))
    others = ~np.any([sample.recorded_as(value) for value in apart], axis=0)
    if not others.any():
        return Bars(np.array(sample.span), np.zeros(1))
    bars = _bars(sample.only(others), bins, (), log)
    share = 1 - sum(_recorded_share(sample, value) for value in apart)
    return Bars(bars.edges, share * bars.heights)
