"""Drawing samples from a fit that are rounded, grouped and censored as the data were."""

from collections.abc import Callable

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution, weighted_moments
from ogive.core.errors import OgiveError
from ogive.core.fitting.compression import compressed
from ogive.core.fitting.likelihood import probabilities
from ogive.core.fitting.rounding import recording_step
from ogive.core.fitting.sample import Sample, make_sample
from ogive.core.fitting.steps import estimate_steps

Resampler = Callable[[np.random.Generator], Sample]
_MOST_DRAWS = 20_000_000


def resampler(sample: Sample, source: Distribution) -> Resampler:
    recorded = sample.unrounded()
    zeros = (recorded.values == 0) & (recorded.lower == -recorded.upper) & ~recorded.exact
    if not (recorded.exact | recorded.censored | zeros).all():
        return _grouped(sample, source)
    if sample.size > _MOST_DRAWS:
        raise OgiveError(f"A test would have to draw {sample.size:,.0f} values many times over.")
    step = sample.rounding or (recording_step(sample.values) if sample.counts.max() > 1 else 0)
    origin = float(sample.values[0])
    limits = _censoring(recorded) if sample.censored.any() else None

    def draw(rng: np.random.Generator) -> Sample:
        values = source.sample(int(sample.size), rng)
        if step and not source.discrete:
            values = step * (np.round((values - origin) / step) + round(origin / step, 6))
        stops = limits(rng) if limits else np.inf
        if zeros.any():
            width = float(recorded.upper[zeros][0])
            small = np.abs(values) < width
            lower, upper = np.where(small, -width, values), np.where(small, width, values)
            return make_sample(np.where(values > stops, stops, lower), values > stops, upper)
        drawn = (
            make_sample(np.minimum(values, stops), values > stops)
            if limits
            else make_sample(values)
        )
        return drawn.rounded(sample.rounding)

    return draw


def _censoring(sample: Sample) -> Callable[[np.random.Generator], FloatArray]:
    """Davison and Hinkley's conditional scheme: a censored unit keeps its limit, and any other
    draws a later one from the Kaplan-Meier estimate of the limits' distribution.
    """
    stopped = sample.censored
    upper = np.where(stopped, sample.values, np.inf)
    order = np.lexsort((upper, sample.values))
    law = estimate_steps(sample.values[order], upper[order], sample.counts[order])
    counts = sample.counts.astype(np.int64)
    values, is_stopped = np.repeat(sample.values, counts), np.repeat(stopped, counts)
    passed = np.append(0.0, law.after)[np.searchsorted(law.right, values)]
    later = np.append(law.right, np.inf)

    def draw(rng: np.random.Generator) -> FloatArray:
        levels = passed + (1 - passed) * rng.random(len(values))
        return np.where(is_stopped, values, later[np.searchsorted(law.after, levels)])

    return draw


def _grouped(sample: Sample, source: Distribution) -> Resampler:
    if sample.exact.any() or (sample.upper[:-1] > sample.lower[1:]).any():
        raise OgiveError(
            "These intervals overlap, so there is no telling how new values would have been "
            "recorded, and no test can be simulated."
        )
    edges = np.unique([-np.inf, *sample.lower, *sample.upper, np.inf])
    masses = probabilities(source, edges[:-1], edges[1:])

    def draw(rng: np.random.Generator) -> Sample:
        counts = rng.multinomial(int(sample.size), masses / masses.sum())
        return make_sample(edges[:-1], upper=edges[1:], counts=counts)

    return draw


def resampled_shapes(sample: Sample, rng: np.random.Generator, count: int = 150) -> FloatArray:
    """Skewness and kurtosis, a row each, of resamples of the data: how loosely they are known."""
    few = compressed(sample)
    tallies = rng.multinomial(int(sample.size), few.weights, count).astype(np.float64)
    return np.array([weighted_moments(few.values, tally)[2:] for tally in tallies]).T
