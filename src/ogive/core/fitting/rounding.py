"""The step to which data were recorded."""

import numpy as np

from ogive.core.arrays import FloatArray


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


def _multiples(ratios: FloatArray) -> bool:
    return bool(np.abs(ratios - np.round(ratios)).max() < 1e-3)
