"""An empirical curve that keeps the data's mean, and has an exponential tail beyond them.

The tail is that of Bratley, Fox and Schrage (1987): it stands in for the few greatest values.
"""

import math

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.empirical import Empirical
from ogive.core.distributions.families.exponential import Exponential
from ogive.core.distributions.families.pool import Pool
from ogive.core.errors import OgiveError
from ogive.core.fitting.problem import Estimate
from ogive.core.fitting.targets import run_starts
from ogive.core.wording import number, percent

_IN_TAIL = 3
"""However the greatest three lie, a tail with their mean has 2/3 to 2 times their mean square."""
_MOST_CELLS = 100


def tailed_empirical(sample: Sample) -> Estimate:
    steps, (low, high) = sample.steps, sample.limits
    if len(steps.after) < 2 or np.isinf(steps.left[0]):
        raise OgiveError("An empirical curve needs two different values that are not censored.")
    left, right = np.maximum(steps.left, low), np.minimum(steps.right, high)
    values = (left + right) / 2
    masses = steps.masses
    unseen = 1 - float(steps.after[-1])
    edges = _edges(values, left, right, low, high)
    tail = None
    if unseen > 1e-9:
        tail = Exponential(late_mean_life(sample), max(float(edges[-1]), sample.lower.max()))
    elif math.isinf(high) and len(values) > 2 * _IN_TAIL:
        top = np.cumsum(masses[::-1]) * steps.size
        kept = max(len(values) - 1 - int(np.searchsorted(top, _IN_TAIL - 1e-6)), 2)
        unseen = float(masses[kept:].sum())
        excess = float(masses[kept:] @ (values[kept:] - edges[kept])) / unseen
        tail = Exponential(excess, float(edges[kept]))
        values, masses, edges = values[:kept], masses[:kept], edges[: kept + 1]
    body = _body(values, masses, edges)
    if tail is None:
        return Estimate(body)
    note = (
        f"Its tail, the {percent(unseen, 2)} above {number(tail.shift)}, is exponential and "
        f"averages {number(tail.shift + tail.mean)}."
    )
    whole: Distribution = Pool((body, tail), (1 - unseen, unseen))
    return Estimate(whole.cut(None, high), notes=(note,))


def _edges(
    values: FloatArray, left: FloatArray, right: FloatArray, low: float, high: float
) -> FloatArray:
    """Midway between neighbours, and at the ends as far out again, within the limits."""
    inner = (right[:-1] + left[1:]) / 2
    first = left[0] if left[0] < right[0] else max(2 * values[0] - inner[0], low)
    last = right[-1] if left[-1] < right[-1] else min(2 * values[-1] - inner[-1], high)
    return np.concatenate([[first], inner, [last]])


def _body(values: FloatArray, masses: FloatArray, edges: FloatArray) -> Empirical:
    """Each run of neighbours is two flat pieces that meet at its mean, and so keeps that mean."""
    first = run_starts(len(values), min(_MOST_CELLS, max(8, 4 * math.isqrt(len(values)))))
    if len(values) <= 30:
        first = np.arange(len(values))
    weights = np.add.reduceat(masses, first)
    starts, stops = edges[first], np.append(edges[first[1:]], edges[-1])
    means = np.add.reduceat(masses * values, first) / np.maximum(weights, 1e-300)
    below = np.clip((stops - means) / (stops - starts), 1e-4, 1 - 1e-4)
    means = stops - below * (stops - starts)
    x = np.append(np.column_stack([starts, means]), stops[-1])
    reached = np.append(0.0, np.cumsum(np.column_stack([below * weights, (1 - below) * weights])))
    distinct = np.append(np.diff(x) > 0, True)  # values a few bits apart leave no room between
    x, reached = x[distinct], reached[distinct] / reached[-1]
    reached[0] = 0
    return Empirical(tuple(x.tolist()), tuple(reached.tolist()))


def late_mean_life(sample: Sample) -> float:
    """How long a survivor has left, at the hazard of the last quarter of the observed values."""
    values, masses = sample.steps.right, sample.steps.masses
    since = float(values[int(np.searchsorted(np.cumsum(masses), 0.75 * masses.sum())) - 1])
    if since >= values[-1]:
        since = float(values[0])
    later = sample.values > since
    ended = float(sample.counts[later & ~sample.censored].sum())
    watched = float(sample.counts[later] @ (sample.values[later] - since))
    return watched / max(ended, 1.0)
