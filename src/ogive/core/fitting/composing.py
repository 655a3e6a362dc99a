"""Fits that are more than a family's member: one with masses beside it, or one cut to limits."""

import math
from collections.abc import Callable
from dataclasses import replace
from numbers import Real

import numpy as np

from ogive.core.data.nature import NO_LIMITS, Limits, as_range, range_in_words
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool, with_masses
from ogive.core.distributions.families.truncated import Truncated, share_between
from ogive.core.errors import OgiveError
from ogive.core.fitting.problem import Estimate
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import counted, number

Estimator = Callable[[Sample], tuple[Estimate, int]]
"""Gives an estimate, and how many parameters it took from the data."""


def composed(
    sample: Sample, request: FitRequest, for_counts: bool, estimator: Estimator
) -> tuple[Estimate, int]:
    if not request.masses:
        return _within_limits(sample, request.limits, estimator)
    shares = mass_shares(sample, request.masses)
    others = without_masses(sample, request.masses)
    # Some of a count's zeros are the family's own, so it is fitted as if none could be seen.
    own_zeros = for_counts and 0 in shares and sample.limits[0] == 0
    if own_zeros:
        others = seen_within(others, (1.0, None))
    found, estimated = _within_limits(others, request.limits, estimator)
    curve = found.distribution
    if own_zeros:
        shares[0] = _extra_zeros(curve, shares)
    if sample.is_truncated:  # the curve's share of all values is more than of those recorded
        total = math.fsum(shares.values())
        total += (1 - total) / share_between(curve, *sample.window)
        shares = {value: share / total for value, share in shares.items()}
    return replace(found, distribution=with_masses(shares, curve)), estimated + len(shares)


def mass_shares(sample: Sample, masses: tuple[float, ...]) -> dict[float, float]:
    """Under censoring, a value's share is its step of the Kaplan-Meier estimate."""
    shares, steps = {}, sample.steps
    for value in sorted(masses):
        rows = sample.recorded_as(value)
        if not rows.any():
            raise OgiveError(f"No value is {number(value)}, so there can be no mass there.")
        shares[value] = float(sample.weights[rows].sum())
        if sample.censored.any():
            place = np.searchsorted(steps.right, sample.values[rows][0])
            shares[value] = float(steps.masses[min(int(place), len(steps.masses) - 1)])
    return shares


def without_masses(sample: Sample, masses: tuple[float, ...]) -> Sample:
    others = ~np.any([sample.recorded_as(value) for value in masses], axis=0)
    if not others.any():
        raise OgiveError(
            "Every value is a mass, which leaves no curve to fit. Use a discrete table."
        )
    return sample.only(others)


def seen_within(sample: Sample, limits: Limits) -> Sample:
    """A curve that is cut has the likelihood of a whole one whose values were seen only there."""
    low, high = as_range(limits)
    beyond = (sample.upper < low) | (sample.lower > high)
    if beyond.any():
        raise OgiveError(
            f"A curve that runs only {range_in_words(low, high)} leaves out "
            f"{counted(sample.counts[beyond].sum(), 'observed value')}."
        )
    window = max(low, sample.window[0]), min(high, sample.window[1])
    return replace(sample, nature=replace(sample.nature, window=window))


def bare(curve: Distribution | None) -> Distribution | None:
    """What an estimator would have found before masses or limits were added."""
    if isinstance(curve, Pool):
        curve = curve.rest
    return curve.curve if isinstance(curve, Truncated) else curve


def checked_masses(masses: object) -> tuple[float, ...]:
    given = [masses] if isinstance(masses, Real) else masses
    try:
        values = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError):
        values = np.array(math.nan)
    if values.ndim != 1 or not np.isfinite(values).all():
        raise OgiveError(f"“masses” must list the values that have one; it is {masses!r}.")
    return tuple(np.unique(values).tolist())


def _within_limits(sample: Sample, limits: Limits, estimator: Estimator) -> tuple[Estimate, int]:
    if limits == NO_LIMITS:
        return estimator(sample)
    found, estimated = estimator(seen_within(sample, limits))
    return replace(found, distribution=found.distribution.cut(*limits)), estimated


def _extra_zeros(curve: Distribution, shares: dict[float, float]) -> float:
    own = float(curve.mass(0))
    extra = shares[0] - own * (1 - math.fsum(shares.values())) / (1 - own)
    if not extra > 0:
        raise OgiveError(f"The data have no more zeros than the {curve.label} gives by itself.")
    return extra
