"""Mixtures of two or three gammas, lognormals or normals, by the EM algorithm.

A slight penalty on narrow humps (Chen, Tan and Zhang 2008) keeps the likelihood bounded.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.climbing import climb
from ogive.core.data.compression import compressed
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.gamma import Gamma
from ogive.core.distributions.families.lognormal import Lognormal
from ogive.core.distributions.families.normal import Normal, mean_and_sd
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.registry import MIXABLE, family_class
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.methods.em import iterate
from ogive.core.fitting.problem import Estimate
from ogive.core.progress import Progress
from ogive.core.wording import listed

_FEWEST_IN_A_HUMP = 3
_SHORT_RUN, _LONG_RUN = 12, 400
_SPLITS = {
    2: ((0.5,), (0.15,), (0.85,)),
    3: ((0.33, 0.67), (0.1, 0.55), (0.5, 0.9)),
}
"""The levels at which starts part the data."""


@dataclass(frozen=True, eq=False)
class Mixing:
    """Points to be shared among humps. A state has a row a hump: share, centre and variance.

    Those are of the standardised values for normals, and of their logs for lognormals. For gammas
    they are the mean, in units of the data's, and 1/shape.
    """

    family: str
    values: FloatArray
    counts: FloatArray

    @cached_property
    def _frame(self) -> tuple[float, float]:
        weights = self.counts / self.counts.sum()
        if self.family == "gamma":
            return 0.0, float(weights @ self.values)
        return mean_and_sd(self._transformed, weights)

    @property
    def _transformed(self) -> FloatArray:
        return np.log(self.values) if self.family == "lognormal" else self.values

    @cached_property
    def _standard(self) -> FloatArray:
        return (self._transformed - self._frame[0]) / self._frame[1]

    @cached_property
    def _variance(self) -> float:
        """That of one hump for all the points, which the penalty pulls each towards."""
        if self.family != "gamma":
            return 1.0
        return -2 * float(self.counts @ np.log(self._standard)) / float(self.counts.sum())

    def run(
        self, state: FloatArray, steps: int, counts: FloatArray | None = None
    ) -> tuple[FloatArray, float]:
        """The state after at most so many steps, and its penalised log-likelihood."""
        counts = self.counts if counts is None else counts
        pull = 1 / math.sqrt(float(self.counts.sum()))
        found = np.array(state)
        arguments = (np.array(self._standard), np.array(counts), found, self.family == "gamma")
        return found, float(iterate(*arguments, pull, self._variance, steps))

    def starts(self, humps: int) -> list[FloatArray]:
        order = np.argsort(self.values)
        levels = np.empty(len(order))
        levels[order] = (np.cumsum(self.counts[order]) - self.counts[order] / 2) / self.counts.sum()
        few = 1 - min(5 / float(self.counts.sum()), 0.1)
        splits = [*_SPLITS[humps], (0.6, few)[-(humps - 1) :], (0.9, 0.99)[-(humps - 1) :]]
        groups = [np.searchsorted(split, levels) for split in splits]
        groups.append(np.minimum(np.abs(levels - 0.5) * 2 * humps, humps - 1).astype(int))  # nested
        return [self._state(group, humps) for group in groups if len(np.unique(group)) == humps]

    def _state(self, group: np.ndarray, humps: int) -> FloatArray:
        totals = np.bincount(group, self.counts, humps)
        means = np.bincount(group, self.counts * self._standard, humps) / totals
        deviations = self._standard - means[group]
        if self.family == "gamma":
            deviations = np.log(self._standard / means[group])
        variances = np.bincount(group, self.counts * deviations**2, humps) / totals
        return np.column_stack([totals / totals.sum(), means, variances + 0.01 * self._variance])

    def state_of(self, mixture: Pool) -> FloatArray:
        origin, unit = self._frame
        rows = []
        for hump, weight in mixture.humps:
            first, second = list(hump.parameters.values())[:2]
            if self.family == "gamma":
                rows.append([weight, first * second / unit, 1 / first])
            else:
                rows.append([weight, (first - origin) / unit, (second / unit) ** 2])
        return np.array(rows)

    def mixture(self, state: FloatArray) -> Pool:
        origin, unit = self._frame
        state = state[np.argsort(state[:, 1])]
        humps: list[Distribution] = []
        for _, centre, variance in state.tolist():
            if self.family == "gamma":
                humps.append(Gamma(1 / variance, unit * centre * variance))
            else:
                kind = Normal if self.family == "normal" else Lognormal
                humps.append(kind(origin + unit * centre, unit * math.sqrt(variance)))
        return Pool(tuple(humps), tuple(state[:, 0].tolist()))


def mixing(sample: Sample, family: str) -> Mixing:
    """An interval stands at its middle, and a censored value at its limit."""
    few = compressed(sample)
    if family == "normal":
        return Mixing(family, few.values, few.counts)
    values = np.where(few.lower < 0, few.upper / 2, few.values)
    possible = (values > 0) | few.censored
    if not possible.all():
        raise OgiveError(
            f"A mixture of {family_class(family).label}s is for values above 0, and the data go "
            f"down to {sample.span[0]:g}."
        )
    return Mixing(family, values[values > 0], few.counts[values > 0])


def fit_mixture(
    sample: Sample, family: str, humps: int, progress: Progress, near: Distribution | None = None
) -> Estimate:
    if family not in MIXABLE:
        raise OgiveError(f"Only {listed([f'{name}s' for name in MIXABLE])} are fitted as mixtures.")
    sample.require(3 * humps, f"a mixture of {humps}")
    points = mixing(sample, family)
    starts = points.starts(humps)
    if isinstance(near, Pool) and [hump.family for hump, _ in near.humps] == [family] * humps:
        starts = [points.state_of(near)]
    trials = [points.run(start, _SHORT_RUN) for start in starts]
    for state, _ in sorted(trials, key=lambda trial: -trial[1]):
        progress(0)
        state, height = points.run(state, _LONG_RUN)
        if math.isfinite(height) and state[:, 0].min() * sample.size >= _FEWEST_IN_A_HUMP:
            found = points.mixture(state)
            if not stands_for(sample, found):
                found = _polished(points, state, sample, progress)
            return Estimate(found)
    raise OgiveError(f"The data show no {humps} humps: one would rest on fewer than three values.")


def stands_for(sample: Sample, mixture: Pool) -> bool:
    """Whether the points are as good as the sample: no interval is wide beside a hump."""
    if sample.is_truncated or sample.censored.any():
        return False
    widest = float((sample.upper - sample.lower).max())
    return widest <= 0.7 * min(hump.moments().sd for hump, _ in mixture.humps)


def _polished(points: Mixing, state: FloatArray, sample: Sample, progress: Progress) -> Pool:
    """The summit of the true likelihood. No hump may shrink to under a third of its width."""
    few, humps = compressed(sample), len(state)

    def height(vector: FloatArray) -> float:
        progress(0)
        with suppress(OgiveError, ArithmeticError):
            return min(log_likelihood(points.mixture(decoded(points, vector)), few), 1e300)
        return -math.inf

    start = encoded(points, state)
    lower = np.concatenate([start[: 2 * humps - 1] - 8, start[-humps:] - 2.2])
    with np.errstate(all="ignore"):
        summit = climb(height, start, lower, start + 8, tolerance=1e-3)
    return points.mixture(decoded(points, summit.point))


def encoded(points: Mixing, state: FloatArray) -> FloatArray:
    """Free coordinates: the shares' log ratios, the centres, and the variances' logs."""
    shares, centres, variances = state.T
    centres = np.log(centres) if points.family == "gamma" else centres
    return np.concatenate([np.log(shares[1:] / shares[0]), centres, np.log(variances)])


def decoded(points: Mixing, vector: FloatArray) -> FloatArray:
    ratios, centres, logs = np.append(0.0, vector).reshape(3, -1)
    shares = np.exp(ratios - ratios.max())
    centres = np.exp(centres) if points.family == "gamma" else centres
    return np.column_stack([shares / shares.sum(), centres, np.exp(logs)])
