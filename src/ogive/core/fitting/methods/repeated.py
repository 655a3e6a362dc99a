"""The likelihood of one sample under the hundreds of curves that a search tries."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.fitting.likelihood import log_likelihood

_FAR = 0.999
"""Past this the CDF has lost digits that the upper tail keeps."""


def likelihood_of(sample: Sample) -> Callable[[Distribution], float]:
    """`log_likelihood`, with the sample sorted into values and shared edges once and for all.

    Call the result with NumPy's warnings off. It may give NaN where the other gives an infinity.
    """
    if sample.all_exact or sample.is_truncated:
        return partial(log_likelihood, sample=sample)
    exact = sample.exact
    order = np.argsort(sample.lower[exact])
    values = sample.lower[exact][order]
    value_counts = sample.counts[exact][order]
    counts = sample.counts[~exact]
    edges, places = np.unique([sample.lower[~exact], sample.upper[~exact]], return_inverse=True)
    starts, stops = places.reshape(2, -1)
    last_start = starts.max()

    def height(curve: Distribution) -> float:
        cdf = curve.cdf_along(edges)
        below = cdf[starts]
        masses = cdf[stops] - below
        if cdf[last_start] > _FAR:
            tail = curve.sf_along(edges)
            masses = np.where(below > _FAR, tail[starts] - tail[stops], masses)
        total = float(counts.dot(np.log(masses)))
        if len(values) and total > -math.inf:
            total += float(value_counts.dot(curve.logpdf_along(values)))
        return total

    return height
