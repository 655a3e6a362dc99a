"""Many bracketed roots at once.

scipy's elementwise solver spends over a millisecond on each call, too much to follow a drag.
"""

from collections.abc import Callable

import numpy as np

from ogive.core.arrays import FloatArray


def roots(
    function: Callable[[FloatArray], FloatArray],
    low: FloatArray,
    high: FloatArray,
    tolerance: float = 1e-12,
) -> FloatArray:
    """Chandrupatla's method, to `tolerance` of each bracket's width. NaN where no sign changes."""
    a, b = low.astype(np.float64), high.astype(np.float64)
    fa, fb = function(a), function(b)
    bracketed = np.sign(fa) * np.sign(fb) <= 0
    close = tolerance * np.abs(b - a) + 2e-16 * np.maximum(np.abs(a), np.abs(b))
    share = np.full(a.shape, 0.5)
    with np.errstate(all="ignore"):
        for _ in range(100):
            x = a + share * (b - a)
            fx = function(x)
            same = np.sign(fx) == np.sign(fa)
            c, fc = np.where(same, a, b), np.where(same, fa, fb)
            b, fb = np.where(same, b, a), np.where(same, fb, fa)
            a, fa = x, fx
            least = close / np.abs(b - a)
            done = ~(least < 0.5) | (fa == 0) | (fb == 0) | ~bracketed | np.isnan(fa)
            if done.all():
                break
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            curved = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (
                fc - fb
            )
            share = np.where((phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi), curved, 0.5)
            share = np.where(done, 0.0, np.minimum(np.maximum(share, least), 1 - least))
    return np.where(bracketed, np.where(np.abs(fa) <= np.abs(fb), a, b), np.nan)
