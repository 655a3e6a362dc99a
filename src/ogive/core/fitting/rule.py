"""The rule that a curve must pass before it is recommended for a simulation."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ogive.core.data.masses import masses_of
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.fitting.composing import mass_shares
from ogive.core.fitting.goodness.distances import is_misfit, largest_gap
from ogive.core.fitting.goodness.observed import censored_gap, observed_moments
from ogive.core.fitting.likelihood import as_seen
from ogive.core.fitting.scores import Fault
from ogive.core.wording import listed, number, percent

NEVER = 1e-9
"""A chance that no simulation is long enough to meet."""
MEAN_ERRORS, MEAN_SHARE, SD_FACTOR = 1.5, 0.02, 1.5


class Judgement(NamedTuple):
    faults: tuple[Fault, ...]
    mean_error: float


def judge(curve: Distribution, sample: Sample, gap: float | None = None) -> Judgement:
    """`gap` is the Kolmogorov-Smirnov distance, if it is known already."""
    faults = list(limit_faults(curve, *sample.limits))
    try:
        seen = as_seen(curve, sample)
    except OgiveError:
        return Judgement((*faults, Fault("shape", "misses the recorded range")), math.nan)
    if sample.nature.kind == "count" and not _gives_whole_numbers(curve):
        faults.append(Fault("whole", "gives fractions where only whole numbers occur"))
    else:
        faults += _mass_faults(seen, sample)
    if sample.censored.any() and len(sample.steps.after) < 2:  # which shows no mean and no shape
        return Judgement(tuple(faults), math.nan)
    moment_faults, mean_error = _moment_faults(seen, sample)
    gap = largest_gap(seen, sample.steps) if gap is None else gap
    faults += moment_faults
    # Late in a censored sample few units are left, and a wide gap there may be chance.
    if is_misfit(gap, sample.size) and (
        not sample.censored.any() or is_misfit(censored_gap(seen, sample), sample.size)
    ):
        faults.append(Fault("shape", f"misses the data’s CDF by up to {percent(gap, 2)}"))
    return Judgement(tuple(faults), mean_error)


def limit_faults(curve: Distribution, low: float, high: float) -> Iterator[Fault]:
    if (below := float(curve.cdf(math.nextafter(low, -math.inf)))) >= NEVER:
        if low == 0:
            yield Fault("limits", f"gives a negative value {_how_often(below)}")
        else:
            yield Fault("limits", f"goes below the limit of {number(low)} ({_how_often(below)})")
    if (above := float(curve.sf(high))) >= NEVER:
        yield Fault("limits", f"goes above the limit of {number(high)} ({_how_often(above)})")


def _how_often(chance: float) -> str:
    if chance >= 1e-3:
        return f"{percent(chance, 2)} of the time"
    return f"once in {float(f'{1 / chance:.2g}'):,.0f} draws"


def _gives_whole_numbers(curve: Distribution) -> bool:
    if not curve.discrete:
        return False
    values = curve.ppf(np.linspace(0, 1, 1001)[1:-1])
    return bool((values == np.round(values)).all())


def _mass_faults(curve: Distribution, sample: Sample) -> list[Fault]:
    shares = mass_shares(sample, masses_of(sample))
    lost = {value: share for value, share in shares.items() if curve.mass(value) < share / 2}
    if not lost:
        return []
    commonest = sorted(lost, key=lambda value: -lost[value])[:3]
    named = listed([number(value) for value in sorted(commonest)], "or")
    total = percent(math.fsum(lost[value] for value in commonest), 2)
    if own := math.fsum(float(curve.mass(value)) for value in commonest):
        text = f"gives exactly {named} only {percent(own, 2)} of the time for the data’s {total}"
        return [Fault("mass", text)]
    return [Fault("mass", f"never gives exactly {named} ({total} of the data)")]


def _beside(noun: str, value: float, data: float, where: str) -> str:
    if data > 0 and value > 1e6 * data:
        return f"has {noun} over a million times the data’s"
    if data > 0 and value > 10 * data:
        return f"has {noun} {value / data:,.0f} times the data’s"
    return f"has {noun} of {number(value, 3)}{where} for the data’s {number(data, 3)}"


def _moment_faults(curve: Distribution, sample: Sample) -> tuple[list[Fault], float]:
    whole, found = curve.moments(), observed_moments(curve, sample)
    if not math.isfinite(whole.mean):
        return [Fault("mean", "has an infinite mean")], math.inf
    miss = found.mean - found.data_mean
    error = miss / (max(abs(found.data_mean), found.standard_error) or 1.0)
    where = " over the observed range" if sample.censored.any() else ""
    faults = []
    allowed = max(MEAN_ERRORS * found.standard_error, MEAN_SHARE * abs(found.data_mean))
    if not abs(miss) <= allowed:
        faults.append(Fault("mean", _beside("a mean", found.mean, found.data_mean, where)))
    text = _beside("an sd", found.sd, found.data_sd, where)
    if not math.isfinite(whole.variance):
        faults.append(Fault("heavy", "has an infinite sd"))
    elif found.sd > SD_FACTOR * found.data_sd:
        faults.append(Fault("heavy", text))
    elif found.sd < found.data_sd / SD_FACTOR:
        faults.append(Fault("sd", text))
    return faults, error
