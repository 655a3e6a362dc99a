"""The empirical distributions, which are the data themselves."""

import numpy as np

from ogive.core.data.sample import Sample
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.discrete import Discrete
from ogive.core.distributions.families.empirical import Empirical
from ogive.core.errors import OgiveError

_MOST_KNOTS = 2000


def empirical(sample: Sample) -> Empirical:
    """Straight between the order statistics at (i − 1)/(n − 1), or between intervals' edges."""
    sample.require(2, "an empirical distribution")
    steps = sample.steps.thinned(_MOST_KNOTS) if not sample.all_exact else sample.steps
    if not len(steps.after) or steps.after[-1] < 1 - 1e-9 or np.isinf(steps.left[0]):
        raise OgiveError(
            "The data do not show where the distribution ends, as the outermost value is "
            "censored. Fit a family, which can reach beyond them."
        )
    if len(steps.after) == 1 and steps.left[0] == steps.right[0]:
        raise OgiveError(
            f"Only one value, {steps.left[0]:g}, was observed, and an empirical distribution needs "
            "two. The others are censored."
        )
    if (steps.left == steps.right).all():
        x = steps.left
        p = np.clip(((steps.before + steps.after) * steps.size - 1) / (2 * steps.size - 2), 0, 1)
        keep = np.unique(np.linspace(0, len(x) - 1, min(len(x), _MOST_KNOTS)).round().astype(int))
        tails = np.unique(np.geomspace(1, len(x), 60).astype(int)) - 1
        keep = np.unique(np.concatenate([keep, tails, len(x) - 1 - tails]))
        x, p = x[keep], p[keep]
        sliver = max(1e-9 * (x[-1] - x[0]), 4 * float(np.spacing(np.abs(x).max())))
        if p[0] > 0 and sliver < (x[1] - x[0]) / 3:  # a tie at an end keeps its weight there
            x, p = np.insert(x, 1, x[0] + sliver), np.insert(p, 1, 2 * p[0])
        if p[-1] < 1 and sliver < (x[-1] - x[-2]) / 3:
            x = np.insert(x, -1, x[-1] - sliver)
            p = np.insert(p, -1, max(2 * p[-1] - 1, p[-2]))
    else:
        x = np.column_stack([steps.left, steps.right]).ravel()
        p = np.column_stack([steps.before, steps.after]).ravel()
        x = np.maximum(x, 0) if sample.span[0] >= 0 else x  # a rounded 0 was not negative
        distinct = np.append(np.diff(x) > 1e-9 * (x[-1] - x[0]), True)
        x, p = x[distinct], p[distinct]
    p[[0, -1]] = 0, 1
    return Empirical(tuple(x), tuple(p))


def categories(sample: Sample) -> Categories:
    shares = np.bincount(sample.values.astype(int) - 1, sample.weights, len(sample.labels))
    return Categories(sample.labels, tuple(shares.tolist()))


def frequencies(sample: Sample) -> Discrete:
    if not sample.all_exact:
        raise OgiveError("A discrete table needs exact values, not censored or grouped ones.")
    if len(sample.values) > 10 * _MOST_KNOTS:
        raise OgiveError(
            f"With {len(sample.values):,} different values, use the empirical instead of a "
            "discrete table."
        )
    return Discrete(tuple(sample.values - sample.offset), tuple(sample.weights))
