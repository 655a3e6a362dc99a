"""Two multivariate Johnson models that match moments (Kuhl et al. 2006, §3)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, special

from ogive.core.arrays import FloatArray
from ogive.core.dependence.matrices import as_correlation
from ogive.core.dependence.norta import Norta, values_at
from ogive.core.distributions.base import Distribution, Moments, weighted_moments
from ogive.core.errors import OgiveError
from ogive.core.fitting.moment_matching import match_moments
from ogive.core.randomness import Seed, checked_size, generator

_KURTOSIS_MARGIN = 0.1
"""How far above the limit skewness² + 1 an impossible kurtosis is put."""


@dataclass(frozen=True, eq=False)
class Stanfield:
    """Equation (17): independent standard Johnson variates, mixed linearly."""

    means: FloatArray
    mixing: FloatArray
    sources: tuple[Distribution, ...]
    kurtoses: FloatArray
    """Those achieved, which exceed those asked for where that was impossible."""

    def sample(self, size: int, rng: Seed = None) -> FloatArray:
        scores = generator(rng).standard_normal((checked_size(size), len(self.means)))
        return self.means + (self.mixing @ values_at(self.sources, scores.T, tabulated=False)).T


def column_moments(rows: FloatArray) -> list[Moments]:
    return [weighted_moments(column, np.ones(len(rows))) for column in rows.T]


def johnson_translation(
    moments: Sequence[Moments], correlation: FloatArray, rows: FloatArray | None
) -> Norta:
    """Equations (15) and (16). Without rows to translate, the base is the correlation as it is."""
    marginals = tuple(_johnson(*each) for each in moments)
    if rows is None:
        return Norta(marginals, correlation)
    # A curve matched by moments can leave values out, and those get the most extreme score.
    edge = 0.5 / len(rows)
    levels = [
        np.clip(curve.cdf(column), edge, 1 - edge)
        for curve, column in zip(marginals, rows.T, strict=True)
    ]
    return Norta(marginals, as_correlation(np.cov(special.ndtri(levels))))


def stanfield(moments: Sequence[Moments], correlation: FloatArray) -> Stanfield:
    """Equations (18) to (21), solved in order so that a raised kurtosis is allowed for later on."""
    means, variances, skewnesses, kurtoses = np.array(moments).T
    _require_finite(kurtoses)
    try:
        theta = np.linalg.cholesky(correlation)
    except np.linalg.LinAlgError:
        raise OgiveError(
            "Stanfield’s method needs inputs none of which the others determine."
        ) from None
    fourth = theta**4
    cross = 3 * (1 - fourth.sum(axis=1))  # ψ, since each row of squares sums to 1
    source_skews = linalg.solve_triangular(theta**3, skewnesses, lower=True)
    source_kurtoses = np.zeros(len(means))
    for i in range(len(means)):
        wanted = (kurtoses[i] - cross[i] - fourth[i] @ source_kurtoses) / fourth[i, i]
        limit = source_skews[i] ** 2 + 1
        source_kurtoses[i] = wanted if wanted > limit * (1 + 1e-6) else limit + _KURTOSIS_MARGIN
    sources = tuple(
        _johnson(0, 1, *shape) for shape in zip(source_skews, source_kurtoses, strict=True)
    )
    return Stanfield(
        means, np.sqrt(variances)[:, None] * theta, sources, fourth @ source_kurtoses + cross
    )


def _johnson(mean: float, variance: float, skewness: float, kurtosis: float) -> Distribution:
    _require_finite(np.array(kurtosis))
    kurtosis = max(kurtosis, (skewness**2 + 1) * (1 + 1e-6))  # a two-valued input lies on the limit
    return match_moments(
        "johnson", mean=mean, sd=variance**0.5, skewness=skewness, kurtosis=kurtosis
    )


def _require_finite(kurtoses: FloatArray) -> None:
    if not np.isfinite(kurtoses).all():
        raise OgiveError("Matching moments needs every input to have a finite kurtosis.")
