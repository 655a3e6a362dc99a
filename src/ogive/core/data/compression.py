"""A few hundred weighted points that stand in for a large sample while an optimum is sought."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.fitting.targets import run_starts

_RUNS = 200
_MADE: WeakKeyDictionary[Sample, Sample] = WeakKeyDictionary()


def compressed(sample: Sample) -> Sample:
    """Sums of smooth functions change so little that the optimum's likelihood is all but exact.

    Intervals of unlike widths are left as they are.
    """
    if len(sample.values) <= 2.5 * _RUNS:
        return sample
    if sample not in _MADE:
        _MADE[sample] = _compressed(sample)
    return _MADE[sample]


def _compressed(sample: Sample) -> Sample:
    half = sample.rounding / 2
    plain = np.abs(sample.upper - sample.lower - 2 * half) <= 1e-6 * half
    rest = ~plain & ~sample.censored
    x, counts = _two_point_rules(sample.values[plain], sample.counts[plain])
    limits, limit_counts = _two_point_rules(
        sample.lower[sample.censored], sample.counts[sample.censored]
    )
    return replace(
        sample,
        values=np.concatenate([x, limits, sample.values[rest]]),
        lower=np.concatenate([x - half, limits, sample.lower[rest]]),
        upper=np.concatenate([x + half, limits + np.inf, sample.upper[rest]]),
        counts=np.concatenate([counts, limit_counts, sample.counts[rest]]),
    )


def _two_point_rules(values: FloatArray, counts: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each run of neighbours becomes the two points that share its first three moments."""
    if len(values) <= 2 * _RUNS:
        return values, counts
    first = run_starts(len(values), _RUNS)
    sizes = np.diff(first, append=len(values))
    total = np.add.reduceat(counts, first)
    offsets = values - np.repeat(values[first], sizes)
    mean = np.add.reduceat(counts * offsets, first) / total
    offsets -= np.repeat(mean, sizes)
    squares = counts * offsets * offsets
    variance = np.add.reduceat(squares, first) / total
    lean = np.add.reduceat(squares * offsets, first) / total / np.maximum(2 * variance, 1e-300)
    reach = np.sqrt(variance + lean * lean)
    upper_share = np.where(reach > 0, (1 - lean / np.maximum(reach, 1e-300)) / 2, 0.0)
    nodes = values[first, None] + (mean + lean)[:, None] + np.outer(reach, [-1, 1])
    masses = (total[:, None] * np.column_stack([1 - upper_share, upper_share])).ravel()
    return np.clip(nodes.ravel(), values[0], values[-1])[masses > 0], masses[masses > 0]
