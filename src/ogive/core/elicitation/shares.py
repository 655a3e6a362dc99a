"""Shares that sum to 1: the Dirichlet whose margins best keep what was said of each."""

from collections.abc import Sequence

import numpy as np
from scipy import optimize, special

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.judgements import Conflict, Points
from ogive.core.elicitation.shapes import UNIT_FAMILIES
from ogive.core.wording import percent

_SLACK = 0.25
"""Medians of skewed shares need not sum to 1, but so far off they are a slip."""


def fit_dirichlet(judged: Sequence[Points]) -> tuple[float, ...]:
    """By least squares on the values of every part's percentiles."""
    parts = np.repeat(np.arange(len(judged)), [len(points) for points in judged])
    values, levels = np.concatenate([np.array(points) for points in judged]).T
    middles = np.array([np.interp(0.5, *np.array(points).T[::-1]) for points in judged])
    if abs(middles.sum() - 1) > _SLACK:
        raise Conflict(
            f"The shares’ middle values add up to {percent(float(middles.sum()), 3)}, and should "
            "come to about 100%."
        )
    sticks = np.sqrt(middles * (1 - middles))[parts]

    def residuals(logs: FloatArray) -> FloatArray:
        alphas = np.exp(logs)
        fitted = special.betaincinv(alphas[parts], alphas.sum() - alphas[parts], levels)
        return np.asarray((fitted - values) / sticks)

    start = np.clip(np.log(20 * middles), -4, 15)
    return tuple(np.exp(optimize.least_squares(residuals, start, bounds=(-5, 16)).x).tolist())


def margins(alphas: Sequence[float]) -> list[Distribution]:
    return [UNIT_FAMILIES["beta"].placed(alpha, sum(alphas) - alpha, 0, 1) for alpha in alphas]
