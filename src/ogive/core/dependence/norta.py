"""NORTA: correlated normals, each carried to its own marginal (Cario and Nelson 1997)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arguments import takes_values
from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.dependence import matrices
from ogive.core.dependence.matching import all_pairs
from ogive.core.dependence.matrices import symmetric, upper
from ogive.core.dependence.score_maps import score_map
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import Seed, checked_size, generator
from ogive.core.reprs import summary
from ogive.core.wording import number

_BLOCK_CELLS = 100_000
_WORTH_A_TABLE = 4000


@dataclass(frozen=True, eq=False)
class Norta:
    marginals: tuple[Distribution, ...]
    base_correlation: FloatArray

    def __repr__(self) -> str:
        return summary(
            self,
            marginals=[curve.family for curve in self.marginals],
            base_correlation=self.base_correlation,
        )

    @cached_property
    def _factor(self) -> FloatArray:
        return matrices.factor(self.base_correlation)

    def sample(self, size: int, rng: Seed = None) -> FloatArray:
        """`size` vectors, a row each."""
        rng, count = generator(rng), len(self.marginals)
        vectors = np.empty((checked_size(size), count))
        rows = max(1, _BLOCK_CELLS // count)  # blocks that stay in the processor's cache
        for start in range(0, size, rows):
            scores = self._factor @ rng.standard_normal((min(rows, size - start), count)).T
            vectors[start : start + rows] = values_at(
                self.marginals, scores, size >= _WORTH_A_TABLE
            ).T
        return vectors


@dataclass(frozen=True, eq=False)
class Matched:
    """A target matrix's base matrix, or what stands in its way."""

    base: FloatArray
    low: FloatArray
    high: FloatArray
    """Each pair's attainable range."""
    unattainable: BoolArray
    problem: str = ""
    repaired: FloatArray | None = None
    """If there is a problem: the target whose base matrix is the nearest valid one."""


def values_at(
    marginals: Sequence[Distribution], scores: FloatArray, tabulated: bool = True
) -> FloatArray:
    """For normal scores with a row for each marginal."""
    pairs = zip(marginals, scores, strict=True)
    return np.array([score_map(d)(z) if tabulated else d.from_scores(z) for d, z in pairs])


def match(
    marginals: Sequence[Distribution],
    target: FloatArray,
    measure: str,
    names: Sequence[str] = (),
    progress: Progress = no_progress,
) -> Matched:
    size = len(marginals)
    names = names or [str(i + 1) for i in range(len(marginals))]
    pairs = all_pairs(marginals, measure, names)
    base = symmetric(pairs.base(upper(target), progress), size)
    low, high = symmetric(pairs.low, size), symmetric(pairs.high, size)
    unattainable = (
        symmetric(np.where(pairs.attainable(upper(target)), 0.0, 1.0), size) - np.eye(size) > 0
    )
    if unattainable.any():
        i, j = np.argwhere(unattainable)[0]
        others = (
            f" {unattainable.sum() // 2 - 1} more pairs are out of range."
            if unattainable.sum() > 2
            else ""
        )
        problem = (
            f"Inputs “{names[i]}” and “{names[j]}” cannot have a correlation of "
            f"{number(target[i, j])}: with their distributions it lies between "
            f"{number(low[i, j])} and {number(high[i, j])}.{others}"
        )
    elif matrices.is_valid(base):
        return Matched(base, low, high, unattainable)
    elif not matrices.is_valid(target):
        problem = (
            "The target matrix is not positive definite: its correlations contradict each other."
        )
    else:
        problem = (
            "The target matrix is valid, but the base matrix that it needs is not positive "
            "definite, so NORTA cannot reach it."
        )
    valid = base if matrices.is_valid(base) else matrices.nearest_valid(base)
    return Matched(
        base, low, high, unattainable, problem, symmetric(pairs.achieved(upper(valid)), size)
    )


@takes_values("correlation")
def norta(
    marginals: Iterable[Distribution],
    correlation: ArrayLike,
    measure: str = "pearson",
    *,
    repair: bool = False,
) -> Norta:
    """Random vectors with these marginals and this correlation matrix.

    `measure` is "pearson", "spearman", "kendall", or "rank" for the correlation of F(X) with G(Y).
    A matrix that cannot be reached is refused, unless `repair` asks for the nearest that can.
    """
    marginals = tuple(marginals) if isinstance(marginals, Iterable) else ()
    if not marginals or not all(isinstance(marginal, Distribution) for marginal in marginals):
        raise OgiveError("The marginals must be distributions, such as ogive.distribution returns.")
    target = matrices.checked_matrix(correlation, len(marginals))
    found = match(marginals, target, measure)
    if found.repaired is None:
        return Norta(marginals, found.base)
    if repair:
        return Norta(
            marginals,
            found.base if matrices.is_valid(found.base) else matrices.nearest_valid(found.base),
        )
    change = number(np.abs(found.repaired - target).max(), 2)
    raise OgiveError(
        f"{found.problem} repair=True takes the nearest valid matrix, which differs by up to "
        f"{change}."
    )
