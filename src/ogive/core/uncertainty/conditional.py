"""Correlations drawn given any combination of their inputs' draws, by the C-vine sampler."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.dependence.estimation import normal_scores
from ogive.core.posterior.draws import Draws
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.paired.correlations import vine_draws
from ogive.core.posterior.paired.many_rows import MANY_ROWS
from ogive.core.progress import Progress


@dataclass(frozen=True, eq=False)
class GivenMarginals:
    group: GroupPosterior
    rows: FloatArray
    curves: Mapping[str, Draws]
    """Of the inputs that have a family. The others keep the scores of their ranks."""

    @classmethod
    def of(
        cls, posterior: Posterior, group: GroupPosterior, rows: FloatArray
    ) -> "GivenMarginals | None":
        """None where only ranks tell of the correlations, or so many rows make it moot."""
        curves = {
            name: draws
            for name, draws in posterior.marginals.items()
            if name in group.names and not isinstance(draws, WeightDraws)
        }
        if not group.method.startswith("the C-vine") or not curves or len(rows) > MANY_ROWS:
            return None
        return cls(group, rows[~np.isnan(rows).any(axis=1)], curves)

    def __call__(
        self, picks: Mapping[str, IntArray], size: int, rng: np.random.Generator, progress: Progress
    ) -> FloatArray:
        names, ranked = self.group.names, normal_scores(self.rows)

        @lru_cache(len(self.curves) + 1)  # neighbouring cells share their outer draws
        def column(name: str, draw: int) -> FloatArray:
            levels = self.curves[name].member(draw).cdf(self.rows[:, names.index(name)])
            return np.asarray(special.ndtri(np.clip(levels, 1e-9, 1 - 1e-9)))

        def scores(cell: int) -> FloatArray:
            found = ranked.copy()
            for name in self.curves:
                found[:, names.index(name)] = column(name, int(picks[name][cell]))
            return found

        return vine_draws(scores, self.rows.shape, size, rng, progress, self.group.prior)
