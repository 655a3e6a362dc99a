"""Figures that show where a fit departs from its data."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.data.histogram import bulk
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.fitting.goodness.assessment import Assessment
from ogive.core.fitting.goodness.resampling import resampled_shapes
from ogive.core.fitting.moment_matching import gamma_kurtosis, lognormal_kurtosis
from ogive.core.fitting.targets import Targets, midpoint_targets, run_starts
from ogive.core.randomness import stream
from ogive.views.plots.curves import Curve, over_data
from ogive.views.plots.layers import Band, Caption, Figure, Layer, Line, Points, blank, padded
from ogive.views.plots.tails import log_range

_UNORDERED = "Categories have no order"


def with_band(cdf: Figure, assessment: Assessment, ink: int) -> Figure:
    """The bootstrap's band, between the data and the curves."""
    if cdf.rows:  # categories have no CDF
        return cdf
    x, low, high = map(np.array, (assessment.band_x, assessment.band_low, assessment.band_high))
    return replace(
        cdf, layers=(cdf.layers[0], Band(x, low, high, ink, "95% band"), *cdf.layers[1:])
    )


def probability_plots(axis: str, curves: Sequence[Curve], sample: Sample) -> tuple[Figure, Figure]:
    """Q-Q, which shows the tails, and P-P, which shows the middle."""
    if sample.labels:
        return blank("Values (Q-Q)", _UNORDERED), blank("Chances (P-P)", _UNORDERED)
    curves = _over_data(curves, sample)
    seen, recorded = _targets(sample), _targets(sample, as_recorded=True)
    levels = np.minimum(recorded.p, 1 - 0.5 / sample.size)
    ends = padded(float(recorded.x.min()), float(recorded.x.max()))
    quantiles = [Points(c.distribution.ppf(levels), recorded.x, c.ink, c.label) for c in curves]
    reach = padded(*ends, 1)
    extent = np.clip(np.concatenate([ends, *(layer.x for layer in quantiles)]), *reach)
    probabilities = [Points(_levels(c.distribution, sample), seen.p, c.ink) for c in curves]
    unit = padded(0, 1)
    return (
        Figure(
            "Values (Q-Q)",
            "The value that the curve expects",
            axis,
            (_diagonal(reach), *quantiles),
            padded(extent.min(), extent.max(), 0.02),
            ends,
            legend=True,
        ),
        Figure(
            "Chances (P-P)",
            "Chance below, by the curve",
            "Share of the data below",
            (_diagonal(unit), *probabilities),
            unit,
            unit,
        ),
    )


def difference_figure(
    axis: str, curves: Sequence[Curve], sample: Sample, log: bool = False
) -> Figure:
    if sample.labels:
        return blank("Mismatch in the chance below", _UNORDERED)
    curves, seen = _over_data(curves, sample), _targets(sample)
    noise = 1.96 * np.sqrt(np.maximum(seen.p * (1 - seen.p), 0) / sample.size)
    lines = [Line(seen.x, _levels(c.distribution, sample) - seen.p, c.ink, c.label) for c in curves]
    reach = max(float(np.abs(y).max()) for y in (noise, *(line.y for line in lines)))
    band = Band(seen.x, -noise, noise, "data", "95% sampling noise")
    y_range = -1.1 * reach, 1.1 * reach
    return Figure(
        "Mismatch in the chance below",
        axis,
        "Curve minus data",
        (band, *lines),
        log_range([], sample) if log else padded(*bulk(sample)),
        y_range,
        legend=True,
        x_log=log,
    )


def shape_map(curves: Sequence[Curve], sample: Sample) -> Figure:
    """Kurtosis against squared skewness, with the regions that each family can reach."""
    if sample.labels:
        return blank("Shapes that families can take", _UNORDERED)
    curves = _over_data(curves, sample)
    marks: list[Layer] = []
    shapes = [(c.distribution.moments(), c.ink, c.label) for c in curves]
    if not sample.censored.any():
        marks.append(_cloud(sample))
        shapes.insert(0, (sample.moments, "text", "data"))
    right = (
        max(4.6, 1.6 * shapes[0][0].skewness ** 2)
        if shapes and np.isfinite(shapes[0][0].skewness)
        else 4.6
    )
    top = max(
        2.5 * right + 1,
        1.25 * shapes[0][0].kurtosis if shapes and np.isfinite(shapes[0][0].kurtosis) else 0,
    )
    for moments, ink, label in shapes:
        if moments.kurtosis < top and moments.skewness**2 < right:
            x, y = np.array([moments.skewness**2]), np.array([moments.kurtosis])
            marks.append(Points(x, y, ink, label, size=9))
    return Figure(
        "Shapes that families can take",
        "Lopsidedness (skewness²)",
        "Tail weight (kurtosis)",
        (*_regions(right), *marks),
        (-0.03 * right, right),
        (0, top),
        legend=True,
    )


def _regions(right: float) -> list[Layer]:
    squared = np.linspace(0, right, 30)
    limit = squared + 1
    gamma, lognormal = (
        np.array([line(s) for s in np.sqrt(squared)])
        for line in (gamma_kurtosis, lognormal_kurtosis)
    )
    x = squared[20]
    return [
        Band(squared, 0 * limit, limit, "data"),
        Line(squared, gamma, "guide", "gamma", dashed=True, thin=True),
        Line(squared, lognormal, "guide", "lognormal", thin=True),
        Caption(x, limit[20] / 2, "impossible"),
        Caption(x, (limit[20] + gamma[20]) / 2, "beta, Johnson SB"),
        Caption(squared[27], (gamma[27] + lognormal[27]) / 2, "SB"),
        Caption(x, 1.25 * lognormal[20], "Johnson SU"),
    ]


def _diagonal(ends: tuple[float, float]) -> Line:
    return Line(np.array(ends), np.array(ends), "guide", thin=True)


def _over_data(curves: Sequence[Curve], sample: Sample) -> list[Curve]:
    return [c._replace(distribution=over_data(c.distribution, sample)) for c in curves]


def _levels(distribution: Distribution, sample: Sample) -> FloatArray:
    """The curve's CDF at the targets. A jump of the data's is taken halfway up, and so is its."""
    x, steps = _targets(sample).x, sample.steps
    if not distribution.has_masses:
        return distribution.cdf(x)
    is_jump = np.isin(x, steps.right[steps.left == steps.right])
    return distribution.cdf(x) - np.where(is_jump, distribution.mass(x) / 2, 0)


@remembered(4)
def _targets(sample: Sample, as_recorded: bool = False) -> Targets:
    """About 300 of them. They are picked, not averaged, so that a mass stays on its value."""
    every = midpoint_targets((sample.unrounded() if as_recorded else sample).steps)
    if len(every.x) <= 300:
        return every
    heavy = np.flatnonzero(every.weights > 0.005)
    kept = np.unique(np.concatenate([run_starts(len(every.x), 300), heavy, [len(every.x) - 1]]))
    return Targets(every.x[kept], every.p[kept], every.weights[kept])


@remembered(2)
def _cloud(sample: Sample) -> Points:
    skewness, kurtosis = resampled_shapes(sample, stream(0, "shape map"))
    return Points(skewness**2, kurtosis, "guide", "resampled data", size=3)
