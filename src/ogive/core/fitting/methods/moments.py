"""The method of moments."""

import math
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.beta import Beta, matching_shapes
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.fitting.methods import least_squares
from ogive.core.fitting.moment_matching import JOHNSON_FAMILIES, match_moments
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.wording import listed

_NAMES = ("mean", "variance", "skewness", "kurtosis")


def moments(problem: Problem) -> Estimate:
    """Match as many moments as there are free parameters."""
    require_uncensored(problem.sample)
    if problem.kind is Beta:
        return _beta(problem, *problem.sample.outer_ends)
    if len(problem.free) == 4 and problem.kind.family in JOHNSON_FAMILIES:
        return Estimate(four_moments(problem.kind.family, problem.sample))
    return _numerically(problem)


def moments_within_extremes(problem: Problem) -> Estimate:
    """The beta whose ends are the least and greatest values."""
    require_uncensored(problem.sample)
    return _beta(problem, *problem.sample.span)


def four_moments(family: str, sample: Sample) -> Distribution:
    require_uncensored(sample)
    mean, _, skewness, kurtosis = sample.moments
    return match_moments(
        family, mean=mean, sd=sample.moments.sd, skewness=skewness, kurtosis=kurtosis
    )


def require_uncensored(sample: Sample) -> None:
    if np.isinf(sample.upper - sample.lower).any():
        raise OgiveError("Censored values have no moments to match. Use maximum likelihood.")


def _beta(problem: Problem, low: float, high: float) -> Estimate:
    """Equations (4) and (5) of Kuhl et al. 2006, whose variance has divisor n − 1."""
    sample = problem.sample
    low, high = problem.fixed.get("low", low), problem.fixed.get("high", high)
    if "alpha" in problem.fixed or "beta" in problem.fixed:
        ends = {**problem.fixed, "low": low, "high": high}
        return _numerically(Problem(Beta, sample, ends, problem.progress))
    sd = sample.moments.sd * math.sqrt(sample.size / (sample.size - 1))
    alpha, beta = matching_shapes((sample.moments.mean - low) / (high - low), sd / (high - low))
    if min(alpha, beta) <= 0:
        raise OgiveError(f"The data vary more than any beta from {low:g} to {high:g} can.")
    return Estimate(Beta(alpha, beta, low, high))


def _numerically(problem: Problem) -> Estimate:
    wanted, count = problem.sample.moments, len(problem.free)
    if not count:
        return Estimate(problem.chart().decode([]))

    def residuals(distribution: Distribution) -> FloatArray:
        got = distribution.moments()
        spread = math.log(max(got.variance, 1e-300) / wanted.variance) / 2
        shape = got.skewness - wanted.skewness, math.log(got.kurtosis / wanted.kurtosis)
        return np.array([(got.mean - wanted.mean) / wanted.sd, spread, *shape][:count])

    starts = problem.starts()
    # A likelihood's estimate can have infinite moments, which leave a search nothing to follow.
    shapes = [
        p.name for p in problem.kind.declared() if p.role is Role.SHAPE and p.name in problem.free
    ]
    starts += [start.changed(**{n: start.parameters[n] + 5 for n in shapes}) for start in starts]
    found = least_squares.solve(
        replace(problem, held=(wanted.mean, wanted.mean)), residuals, starts, tries=3
    )
    if not found.loss < 1e-10:
        raise OgiveError(
            f"No {problem.kind.label} has the data’s {listed(_NAMES[:count])}. Try another method."
        )
    return replace(found, loss=0.0)
