"""Whether days vary more than a Poisson process allows."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.arrivals.leemis import leemis
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import even_edges

_WIDEST_CV = 1.5
"""Two or three days would otherwise allow volumes too large to simulate."""


@dataclass(frozen=True, eq=False)
class Dispersion:
    observed: FloatArray
    expected: FloatArray
    """Each watched day's total, and the mean for that day of the cycle over the time watched."""
    ratio: float = math.nan
    """Variance over mean, which is 1 for a Poisson process; NaN if no day was seen twice."""
    p_value: float = math.nan
    volume_cv: float = 0.0
    """The sd of a daily factor that would explain the excess."""
    freedom: int = 0

    @property
    def excessive(self) -> bool:
        return self.p_value < 0.01

    @property
    def needed_cv(self) -> float:
        """The random volume to simulate with: none unless chance cannot explain the excess."""
        return round(self.volume_cv, 4) if self.excessive else 0.0

    def plausible_cvs(self, size: int, rng: np.random.Generator) -> FloatArray:
        """Draws of `volume_cv`, by the usual posterior of a variance."""
        ratios = self.ratio * self.freedom / rng.chisquare(self.freedom, size)
        cvs = np.sqrt(np.maximum(ratios - 1, 0) / self.expected.mean())
        return floats(np.minimum(cvs, max(_WIDEST_CV, self.volume_cv)))


def dispersion(log: Log, day: float = math.inf) -> Dispersion:
    """Pearson's chi-square on each day's total against the same day of the other cycles."""
    edges = even_edges(log.horizon, min(day, log.horizon))
    mean_value = leemis(log).mean_value
    shape = int(log.spell_owners.max()) + 1, len(edges) - 1
    observed, expected = np.zeros(shape), np.zeros(shape)
    for index in range(shape[1]):
        starts, ends = (
            np.clip(t, edges[index], edges[index + 1]) for t in (log.spell_starts, log.spell_ends)
        )
        expected[:, index] = np.bincount(
            log.spell_owners, mean_value(ends) - mean_value(starts), shape[0]
        )
        if log.spell_counts is not None:
            shares = (ends - starts) / (log.spell_ends - log.spell_starts)
            observed[:, index] = np.bincount(log.spell_owners, log.spell_counts * shares, shape[0])
    np.add.at(
        observed,
        (log.owners, np.minimum(np.searchsorted(edges, log.times, side="right"), shape[1]) - 1),
        1,
    )
    seen = expected > 1e-9 * expected.max()
    freedom = int(seen.sum() - seen.any(axis=0).sum())
    if not freedom:
        return Dispersion(observed[seen], expected[seen])
    ratio = float(((observed - expected)[seen] ** 2 / expected[seen]).sum()) / freedom
    volume_cv = math.sqrt(max(ratio - 1, 0) / expected[seen].mean())
    return Dispersion(
        observed[seen],
        expected[seen],
        ratio,
        float(special.chdtrc(freedom, ratio * freedom)),
        volume_cv,
        freedom,
    )
