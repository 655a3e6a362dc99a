"""The values that data repeat far beyond chance, which a curve must keep as masses."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample

LEAST_SHARE = 0.02
"""A rarer value changes no simulation's answer by being spread over its neighbourhood."""
FEWEST_CONSTANT = 101
"""With so many equal values, any other has a chance under 3%."""
_LEAST_EXCESS = 3.0
"""A density that rises like x^−0.7 puts 2.6 times as much in its first step as in the next."""
_FALSE_ALARM = 0.002
_NEIGHBOURS = 10
_FEW_VALUES = 12
_FOUND: WeakKeyDictionary[Sample, tuple[float, ...]] = WeakKeyDictionary()


def masses_of(sample: Sample) -> tuple[float, ...]:
    """In ascending order, as they were recorded."""
    if sample not in _FOUND:
        _FOUND[sample] = _search(sample)
    return _FOUND[sample]


def are_all_masses(sample: Sample) -> bool:
    return len(masses_of(sample)) == len(sample.values)


def _search(sample: Sample) -> tuple[float, ...]:
    if sample.labels:
        return ()
    points = sample.unrounded().exact
    if points.any():
        points = points | sample.recorded_as(0)  # zeros may have been given an interval
    values, counts = sample.values[points] - sample.offset, sample.counts[points]
    if len(values) < 2:
        alone = len(sample.values) == 1 and sample.size >= FEWEST_CONSTANT
        return tuple(values.tolist()) if alone else ()
    suspects = np.flatnonzero(counts >= max(3, LEAST_SHARE * sample.size)).tolist()
    if not suspects:
        return _zero_rounded_up(sample)
    step = sample.rounding or recording_step(values)
    if sample.weighted and not _fill_a_grid(values, step):
        return ()  # a large weight is no tie
    if points.all() and _are_a_short_list(values, counts, step):
        return tuple(values.tolist())
    chance = _FALSE_ALARM / len(values)
    found = [place for place in suspects if _stands_out(values, counts, place, step, chance)]
    return tuple(
        sorted({*(_tidy(values[place], sample) for place in found), *_zero_rounded_up(sample)})
    )


def _tidy(value: float, sample: Sample) -> float:
    """Taking the offset away again can leave rounding error."""
    return float(f"{value:.12g}") if sample.offset else float(value)


def _zero_rounded_up(sample: Sample) -> tuple[float, ...]:
    """Nothing above 0 is rounded up to it."""
    return (0.0,) if sample.offset < 0 <= sample.limits[0] and sample.recorded_as(0).any() else ()


def _fill_a_grid(values: FloatArray, step: float) -> bool:
    return bool(step and len(values) > 0.7 * (np.ptp(values) / step + 1))


def _are_a_short_list(values: FloatArray, counts: FloatArray, step: float) -> bool:
    """As pack sizes or booked slots are: few, each common, and not what rounding would leave."""
    common = len(values) <= _FEW_VALUES and counts.sum() >= 10 * len(values) and counts.min() >= 2
    return common and (len(values) == 2 or not _fill_a_grid(values, step))


def _stands_out(
    values: FloatArray, counts: FloatArray, place: int, step: float, chance: float
) -> bool:
    """Whether a count is several times what its neighbours suggest, and not by luck."""
    near = np.r_[
        counts[max(place - _NEIGHBOURS, 0) : place], counts[place + 1 : place + 1 + _NEIGHBOURS]
    ]
    # Other masses nearby say nothing of the background.
    near = near[near <= _LEAST_EXCESS * np.median(near)]
    rate = _rate_of_seen((float(near.sum()) + 1) / len(near))
    rate = max(rate, *(_continued(values, counts, place, side, step) for side in (-1, 1)))
    count = float(counts[place])
    if count < _LEAST_EXCESS * max(rate, 1):
        return False
    # The Poisson's tail, given that the value was seen. Each term is under a third of the last.
    log_tail = count * math.log(rate) - rate - math.lgamma(count + 1) + math.log(1.5)
    return log_tail - math.log(-math.expm1(-rate)) < math.log(chance)


def _rate_of_seen(mean: float) -> float:
    """The Poisson's mean, from the mean of the counts that are not 0."""
    rate = min(mean, 2 * (mean - 1)) if mean > 1 else 0.01
    for _ in range(20):
        rate = max(mean * -math.expm1(-rate), 0.01)
    return rate


def _continued(values: FloatArray, counts: FloatArray, place: int, side: int, step: float) -> float:
    """The count that the two steps on one side lead up to, as they do to a narrow peak."""
    along = []
    for distance in (1, 2):
        other = place + side * distance
        adjoins = 0 <= other < len(values) and abs(values[other] - values[place]) < (
            (distance + 0.5) * step
        )
        along.append(float(counts[other]) if adjoins else 0.0)
    first, second = along
    if first < 2:  # a lone neighbour is part of the background
        return 0.0
    is_edge = place in (0, len(values) - 1)
    return first if is_edge else first * min(max((first + 10) / (second + 10), 1), _LEAST_EXCESS)
