"""Drawing samples from a fit that are rounded, grouped and censored as the data were."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.compression import compressed
from ogive.core.data.rounding import step_of_ties
from ogive.core.data.sample import Sample, make_sample
from ogive.core.data.steps import estimate_steps
from ogive.core.distributions.base import Distribution, weighted_moments
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import as_seen, probabilities

Resampler = Callable[[np.random.Generator], Sample]
_MOST_DRAWS = 20_000_000
_OVERLAP = (
    "These intervals overlap each other or lie among exact values, so there is no telling how new "
    "values would have been recorded, and no test can be simulated."
)


def resampler(sample: Sample, source: Distribution) -> Resampler:
    draw = _resampler(sample, as_seen(source, sample))
    return lambda rng: replace(draw(rng), offset=sample.offset, nature=sample.nature)


def _resampler(sample: Sample, source: Distribution) -> Resampler:
    recorded = sample.unrounded()
    if not recorded.exact.any():
        return _grouped(sample, source)
    if sample.weighted and sample.censored.any():
        raise OgiveError(
            "Censored values with weights cannot be tested: a test redraws whole units."
        )
    if sample.size > _MOST_DRAWS:
        raise OgiveError(f"A test would have to draw {sample.size:,.0f} values many times over.")
    bins = _end_bins(recorded)
    step = max(sample.rounding, 1) if source.discrete else sample.rounding or step_of_ties(sample)
    size = round(sample.size)
    origin = float(recorded.values[recorded.exact][0])
    limits = _censoring(recorded, step) if sample.censored.any() else lambda rng: np.inf

    def draw(rng: np.random.Generator) -> Sample:
        values, stops = source.sample(size, rng), limits(rng)
        if sample.offset:  # a mass lies on the edge between two intervals
            values = values + 1e-6 * sample.offset
        lower = upper = (
            step * (np.ceil((values - origin) / step - 0.5) + round(origin / step, 6))
            if step
            else values
        )
        for low, high in bins:
            inside = (low < values) & (values <= high)
            lower, upper = np.where(inside, low, lower), np.where(inside, high, upper)
        if not bins and not sample.censored.any():
            return make_sample(lower).rounded(sample.rounding)  # much the quicker tally
        stopped = (upper if sample.rounding else values) > stops
        return make_sample(np.where(stopped, stops, lower), stopped, upper).rounded(sample.rounding)

    return draw


def _end_bins(sample: Sample) -> list[tuple[float, float]]:
    """Intervals at the ends of the exact values, as for values too small to have been recorded."""
    binned, exact = ~(sample.exact | sample.censored), sample.values[sample.exact]
    lower = sample.lower[binned]
    upper = sample.upper[binned]
    slack = 1e-9 * sample.spread
    if ((upper > exact.min() + slack) & (lower < exact.max() - slack)).any():
        raise OgiveError(_OVERLAP)
    _require_apart(lower, upper)
    return list(zip(lower.tolist(), upper.tolist(), strict=True))


def _censoring(sample: Sample, step: float) -> Callable[[np.random.Generator], FloatArray]:
    """Davison and Hinkley's conditional scheme: a censored unit keeps its limit, and any other
    draws a later one from the Kaplan-Meier estimate of the limits' distribution.

    That estimate can stop short of 1. Units that outlasted it would never be censored, and give the
    resamples longer tails than the data could have. So it goes on at the rate last seen: one limit
    in all the time watched since the last.
    """
    stopped = sample.censored
    # A value tied with a limit came first, so it was never at risk of that limit.
    times = np.where(stopped, sample.values, np.nextafter(sample.values, -np.inf))
    order = np.argsort(times)
    law = estimate_steps(
        times[order], np.where(stopped, times, np.inf)[order], sample.counts[order]
    )
    wait = float(sample.counts @ np.maximum(sample.values - law.right[-1], 0))
    counts = sample.counts.astype(np.int64)
    values = np.repeat(sample.values, counts)
    is_stopped = np.repeat(stopped, counts)
    passed = np.append(0.0, law.after)[np.searchsorted(law.right, values)]
    later = np.append(law.right, sample.span[1])

    def draw(rng: np.random.Generator) -> FloatArray:
        places = np.searchsorted(law.after, passed + (1 - passed) * rng.random(len(values)))
        beyond = (places == len(law.after)) * rng.exponential(wait, len(values))
        beyond = step * np.round(beyond / step) if step else beyond
        return np.where(is_stopped, values, later[places] + beyond)

    return draw


def _require_apart(lower: FloatArray, upper: FloatArray) -> None:
    if (upper[:-1] > lower[1:]).any():
        raise OgiveError(_OVERLAP)


def _grouped(sample: Sample, source: Distribution) -> Resampler:
    _require_apart(sample.lower, sample.upper)
    edges = np.unique([-np.inf, *sample.lower, *sample.upper, np.inf])
    masses = probabilities(source, edges[:-1], edges[1:])

    def draw(rng: np.random.Generator) -> Sample:
        counts = rng.multinomial(round(sample.size), masses / masses.sum())
        return make_sample(edges[:-1], upper=edges[1:], counts=counts)

    return draw


def resampled_shapes(sample: Sample, rng: np.random.Generator, count: int = 150) -> FloatArray:
    """Skewness and kurtosis, a row each, of resamples of the data: how loosely they are known."""
    few = compressed(sample)
    tallies = rng.multinomial(int(sample.size), few.weights, count).astype(np.float64)
    return np.array([weighted_moments(few.values, tally)[2:] for tally in tallies]).T
