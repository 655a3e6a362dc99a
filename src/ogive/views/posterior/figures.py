"""Pictures of posteriors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.posterior.chains import Diagnosis
from ogive.core.posterior.rates import Flow
from ogive.core.uncertainty.level import USUAL_LEVEL, ends_of, level_text
from ogive.project.arrivals.source import Source
from ogive.views.arrivals.figures import time_cycle, time_label
from ogive.views.plots.charts import bulk_of, density_bars, density_figure
from ogive.views.plots.curves import Curve, curve_figures, over_data, view_range
from ogive.views.plots.layers import Band, Caption, Figure, Layer, Line, Points, padded
from ogive.views.plots.scales import evenly
from ogive.views.plots.tails import on_best_axis
from ogive.views.posterior.ranges import with_median

_FAN_LINES = 12


def fan_figure(
    axis: str,
    members: Sequence[Distribution],
    fitted: Distribution,
    sample: Sample | None,
    opinion: Distribution | None,
    level: float = USUAL_LEVEL,
) -> Figure:
    shown = [fitted, *filter(None, [opinion])]

    def draw(log: bool) -> Figure:
        opinions = [Curve(opinion, "opinion", 2)] if opinion else []
        plain = curve_figures(axis, opinions, sample, view_range(shown, sample, log), log=log)[0]
        return _with_fan(plain, [over_data(member, sample) for member in members], level)

    return on_best_axis(draw, shown, sample)


def _with_fan(plain: Figure, members: Sequence[Distribution], level: float) -> Figure:
    x = evenly(plain.x_range, 401, plain.x_log)
    curves = np.array([member.cdf(x) for member in members])
    low, high = np.quantile(curves, ends_of(level), axis=0)
    fan = [
        Line(x, curve, 0, "" if index else "plausible", thin=True, faint=True)
        for index, curve in enumerate(curves[:_FAN_LINES])
    ]
    layers = (
        Band(x, low, high, 0, f"{level_text(level)} band"),
        *fan,
        *(replace(layer, ink="text") if layer.ink == "data" else layer for layer in plain.layers),
        Line(x, curves.mean(axis=0), 0, "average"),
    )
    return replace(plain, title="Curves that the data allow", layers=layers, legend=True)


def parameter_figure(
    name: str,
    values: FloatArray,
    level: float,
    normal: tuple[float, float] | None = None,
    prior: FloatArray | Line | None = None,
) -> Figure:
    """`normal` is the approximation's mean and sd, and `prior` its draws or its outline."""
    x_range = bulk_of(values)
    bars = density_bars(values, x_range, 0, "after the data")
    layers: list[Layer] = [bars]
    if isinstance(prior, Line):
        layers.append(
            Line(
                prior.x,
                prior.y / prior.y.max() * bars.heights.max() / 4,
                2,
                "before (shape only)",
                dashed=True,
            )
        )
    elif prior is not None:
        outline = density_bars(prior, x_range)
        layers.append(
            Line(
                (outline.edges[1:] + outline.edges[:-1]) / 2,
                np.convolve(np.pad(outline.heights, 2, "edge"), np.ones(5) / 5, "valid"),
                2,
                "before",
                dashed=True,
            )
        )
    if normal:
        x = np.linspace(*x_range, 161)
        layers.append(
            Line(
                x,
                np.exp(-(((x - normal[0]) / normal[1]) ** 2) / 2) / normal[1] / np.sqrt(2 * np.pi),
                1,
                "normal approximation",
            )
        )
    layers.append(
        Line(
            np.quantile(values, ends_of(level)),
            np.full(2, bars.heights.max() / 50),
            "text",
            f"{level_text(level)} range",
        )
    )
    return density_figure(name, "", layers, x_range)


def scatter_figure(names: Sequence[str], x: FloatArray, y: FloatArray) -> Figure:
    return Figure(
        "Together",
        names[0],
        names[1],
        (Points(x[:2000], y[:2000], size=3),),
        bulk_of(x),
        bulk_of(y),
    )


def trace_figures(diagnosis: Diagnosis) -> list[Figure]:
    """Of the four quantities that mix worst."""
    steps, figures = np.linspace(0, diagnosis.steps, diagnosis.traces.shape[1]), []
    for index in sorted(np.argsort(diagnosis.effective)[:4].tolist()):
        traces = diagnosis.traces[..., index]
        layers = tuple(Line(steps, trace, chain, thin=True) for chain, trace in enumerate(traces))
        figures.append(
            Figure(
                diagnosis.names[index],
                "Step",
                "",
                layers,
                (0, diagnosis.steps),
                bulk_of(traces.ravel()),
            )
        )
    return figures


def histogram_matrix(names: Sequence[str], correlations: FloatArray) -> Figure:
    """Below the diagonal, each cell spans correlations from −1 to 1."""
    size, edges = len(names), np.linspace(-1, 1, 61)
    layers: list[Layer] = [
        Caption(i + 0.5, -i + 0.4, name[:14], "text") for i, name in enumerate(names)
    ]
    for row, place in zip(*np.tril_indices(size, -1), strict=True):
        counts = np.histogram(correlations[:, row, place], edges)[0]
        x = place + 0.5 + 0.45 * np.repeat(edges, 2)[1:-1]
        floor = np.full(2 * len(counts), -float(row))
        layers += [
            Line(
                floats([x[0], x[-1], place + 0.5, place + 0.5]),
                floor[:4] + np.array([0, 0, 0, 0.8]),
                "guide",
                thin=True,
            ),
            Band(x, floor, floor + 0.8 * np.repeat(counts / counts.max(), 2)),
            Line(x, floor + 0.8 * np.repeat(counts / counts.max(), 2), thin=True),
        ]
    return Figure(
        "Each pair’s posterior, from −1 to 1",
        "",
        "",
        tuple(layers),
        (0, size),
        (0.9 - size, 1),
        bare=True,
    )


def rate_figure(
    source: Source, flow: Flow, edges: FloatArray, rates: FloatArray, level: float
) -> Figure:
    x = np.column_stack(
        [flow.clock.shown(edges[:-1]), flow.clock.shown(edges[1:], ending=True)]
    ).ravel()
    low, middle, high = np.repeat(np.quantile(rates, with_median(level), axis=0), 2, axis=1)
    layers = (Band(x, low, high, 0, f"{level_text(level)} band"), Line(x, middle, 0, "median"))
    return Figure(
        "Rate in each interval",
        time_label(source),
        "Rate",
        layers,
        padded(*flow.clock.span, 0.01),
        (0, 1.08 * float(high.max())),
        legend=True,
        x_cycle=time_cycle(source),
    )
