"""Correlations from rows of data."""

from collections.abc import Sequence

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.matrices import as_correlation
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.dependence.rank_likelihood import RankChain
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress

_MOST_CELLS = 200_000
"""Past this, rows are drawn at random for the Gibbs sampler, whose error is by then small."""


def check_rows(data: FloatArray, names: Sequence[str]) -> None:
    """Refuse data from which some correlation cannot be learnt."""
    known = ~np.isnan(data)
    for name, column in zip(names, data.T, strict=True):
        if len(np.unique(column[~np.isnan(column)])) < 2:
            raise OgiveError(f"“{name}” is constant or empty, so it has no correlations.")
    if len(data) <= len(names):
        raise OgiveError(
            f"{len(names)} inputs need more than {len(names)} rows, and there are {len(data)}."
        )
    shared = known.T.astype(np.float64) @ known
    if shared.min() < 3:
        first, second = np.argwhere(shared < 3)[0]
        raise OgiveError(
            f"“{names[first]}” and “{names[second]}” have values together in fewer than 3 rows."
        )


def needs_rank_likelihood(data: FloatArray) -> bool:
    """Whether normal scores would mislead: cells are empty, or a column has heavy ties."""
    if np.isnan(data).any():
        return True
    return any(
        ((np.unique(column, return_counts=True)[1] - 1) / len(data)).max() > 0.02
        for column in data.T
    )


def normal_scores(data: FloatArray) -> FloatArray:
    return special.ndtri(scipy.stats.rankdata(data, axis=0) / (len(data) + 1))


def estimate_base(
    data: FloatArray,
    names: Sequence[str],
    rng: np.random.Generator,
    progress: Progress = no_progress,
    has_masses: bool = False,
    bounds: Bounds | None = None,
    prior: CorrelationPrior | None = None,
) -> FloatArray:
    """The base correlation: that of the normal scores, or the rank likelihood's posterior mean.

    `has_masses` says that some marginal has, so that its ties are real however few each value has.
    """
    check_rows(data, names)
    if not (has_masses or bounds or needs_rank_likelihood(data)):
        observed = as_correlation(np.cov(normal_scores(data).T))
        return prior.estimate(observed, len(data)) if prior else observed
    if data.size > _MOST_CELLS:
        count = min(max(_MOST_CELLS // len(names), 20 * len(names)), len(data))
        picked = rng.choice(len(data), count, replace=False)
        prior = prior and prior.for_share(count / len(data))
        data, bounds = data[picked], bounds and bounds.of_rows(picked)
    chain, rounds = RankChain(data, rng, bounds, prior), int(np.clip(1e6 / data.size, 40, 400))
    total = np.zeros((len(names), len(names)))
    for done in range(rounds):
        progress(done / rounds)
        total += chain.run(10).sum(axis=0) * (done >= rounds // 4)
    return as_correlation(total)


def sample_correlation(rows: FloatArray, measure: str) -> FloatArray:
    """Of complete rows. A constant column correlates 0 with everything."""
    size = rows.shape[1]
    if measure == "kendall":
        # τ-b is the cosine between two columns' signs of differences, here over some of the pairs.
        lags = range(1, min(len(rows) // 2, 1 + 4_000_000 // rows.size) + 1)
        gram = sum((signs := np.sign(rows - np.roll(rows, lag, axis=0))).T @ signs for lag in lags)
        return as_correlation(gram + 1e-300 * np.eye(size))
    if measure != "pearson":
        rows = scipy.stats.rankdata(rows, "max" if measure == "rank" else "average", axis=0)
    return as_correlation(np.cov(rows.T) + 1e-300 * np.eye(size))
