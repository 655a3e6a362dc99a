"""The step to which data were recorded, and what follows from it."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.wording import counted, number


def recording_step(values: FloatArray) -> float:
    """The largest step of which all differences are multiples, or 0 if there is none."""
    distinct = np.unique(values)
    if len(distinct) < 2:
        return 0.0
    gaps = np.diff(distinct)
    noise = 1e-11 * float(np.abs(distinct).max())
    gaps = np.sort(gaps[gaps > noise])
    if not len(gaps):
        return 0.0
    for parts in range(1, 51):
        step = float(gaps[0]) / parts
        if step < 100 * noise:
            break
        if all(_multiples(some / step) for some in (gaps[-20:], gaps)):
            return float(f"{gaps.sum() / np.round(gaps / step).sum():.9g}")
    return 0.0


def step_of_ties(sample: Sample) -> float:
    """The step to which values that are taken as exact were recorded, if ties betray one."""
    plain = sample.exact | sample.censored
    if not sample.exact.any() or sample.counts[plain].max() <= 1:
        return 0.0
    return recording_step(sample.values[plain])


def _multiples(ratios: FloatArray) -> bool:
    return bool(np.abs(ratios - np.round(ratios)).max() < 1e-3)


def with_ends_as_intervals(sample: Sample, low: float, high: float) -> tuple[Sample, str]:
    """Give a likelihood to exact values that sit on an end, such as zeros among durations.

    The density there is 0 or infinite, but such a value only says "nearer than was recorded".
    Returns the sample to use, and a note if it differs.
    """
    at_low, at_high = (sample.exact & (sample.values == end) for end in (low, high))
    if not (count := sample.counts[at_low | at_high].sum()):
        return sample, ""
    where = " or ".join(f"{end:g}" for end, at in ((low, at_low), (high, at_high)) if at.any())
    subject = (
        f"{counted(count, 'value')} of exactly {where} {'is' if count == 1 else 'are'} taken as"
    )
    if step := recording_step(sample.values):
        return (
            sample.rounded(step),
            f"{subject} within half the recording step of {number(step)}, and the rest as "
            "rounded to it.",
        )
    others = sample.values[~(at_low | at_high)]
    # Past a wide gap, such values are a mass of their own, and must not hide in a wide interval.
    gaps = others.min() - low, high - others.max()
    if sample.censored.any():  # Turnbull's estimate would move them onto a value that they reach
        gaps = gaps[0] * (1 - 1e-9), gaps[1]
    below, above = (gap if gap < sample.spread / 2 else sample.spread / 100 for gap in gaps)
    lower = np.where(at_low, low - below, np.where(at_high, high - above, sample.lower))
    upper = np.where(at_low, low + below, np.where(at_high, high + above, sample.upper))
    note = f"{subject} too near it to have been recorded."
    return replace(sample, lower=lower, upper=upper), note
