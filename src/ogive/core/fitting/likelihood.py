"""The likelihood of exact, censored, rounded and grouped observations."""

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution


def log_likelihood(distribution: Distribution, sample: Sample) -> float:
    terms = log_terms(distribution, sample)
    if not np.isfinite(terms).all():  # one impossible value outweighs any infinite density
        return np.inf if (terms > -np.inf).all() else -np.inf
    return float(sample.counts @ terms)


def log_terms(distribution: Distribution, sample: Sample) -> FloatArray:
    """The log density of each exact observation, and the log probability of each interval."""
    if sample.all_exact:
        return distribution.logpdf(sample.lower)
    exact = sample.exact
    terms = np.empty(len(exact))
    terms[exact] = distribution.logpdf(sample.lower[exact])
    with np.errstate(divide="ignore"):
        terms[~exact] = np.log(
            probabilities(distribution, sample.lower[~exact], sample.upper[~exact])
        )
    return terms


def probabilities(distribution: Distribution, lower: FloatArray, upper: FloatArray) -> FloatArray:
    """P(lower < X ≤ upper), taken from the upper tail where the CDF would lose its digits."""
    below, through = np.split(distribution.cdf(np.concatenate([lower, upper])), 2)
    mass = through - below
    if (far := below > 0.999).any():
        mass[far] = distribution.sf(lower[far]) - distribution.sf(upper[far])
    return np.maximum(mass, 0)
