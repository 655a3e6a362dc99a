"""The likelihood of exact, censored, rounded and grouped observations."""

import math

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.truncated import share_between

_LEAST_SEEN = 1e-6
"""Past this the likelihood is level: the data are a tail that many curves share."""


def log_likelihood(distribution: Distribution, sample: Sample) -> float:
    terms = log_terms(distribution, sample)
    if not np.isfinite(terms).all():  # one impossible value outweighs any infinite density
        return np.inf if (terms > -np.inf).all() else -np.inf
    return float(sample.counts @ terms)


def log_terms(distribution: Distribution, sample: Sample) -> FloatArray:
    """The log density of each exact observation, and the log probability of each interval."""
    if not sample.is_truncated:
        return _log_terms(distribution, sample, sample.lower, sample.upper)
    low, high = sample.window
    if not (seen := share_between(distribution, low, high)) >= _LEAST_SEEN:
        return np.full(len(sample.values), -np.inf)
    lower = np.maximum(sample.lower, math.nextafter(low, -math.inf))
    return _log_terms(distribution, sample, lower, np.minimum(sample.upper, high)) - math.log(seen)


def as_seen(distribution: Distribution, sample: Sample) -> Distribution:
    """The distribution of the values that could have been recorded."""
    return distribution.cut(*sample.window) if sample.is_truncated else distribution


def _log_terms(
    distribution: Distribution, sample: Sample, lower: FloatArray, upper: FloatArray
) -> FloatArray:
    if sample.all_exact:
        return distribution.logpdf(lower)
    exact = sample.exact
    terms = np.empty(len(exact))
    if exact.any():
        terms[exact] = distribution.logpdf(lower[exact])
    with np.errstate(divide="ignore"):
        terms[~exact] = np.log(probabilities(distribution, lower[~exact], upper[~exact]))
    return terms


def probabilities(distribution: Distribution, lower: FloatArray, upper: FloatArray) -> FloatArray:
    """P(lower < X ≤ upper), taken from the upper tail where the CDF would lose its digits."""
    below, through = distribution.cdf(np.concatenate([lower, upper])).reshape(2, -1)
    mass = through - below
    if (far := below > 0.999).any():
        mass[far] = distribution.sf(lower[far]) - distribution.sf(upper[far])
    return np.maximum(mass, 0)
