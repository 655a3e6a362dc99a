"""The value of information for a go or no-go decision (Chick 2006, §1.2).

The unknown mean is normal, `gap` from the threshold, and a wrong call loses its distance from it.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ogive.core.arrays import FloatArray, floats


def information_value(gap: float, variance: float, worth: float, added: ArrayLike) -> FloatArray:
    """The expected loss that `added` observations save, where `worth` left this `variance`."""
    return _expected_gain(gap, variance * floats(added) / (floats(added) + worth))


def loss_now(gap: float, variance: float) -> float:
    """Equation (9) with no further data, which is also the value of perfect information."""
    return float(_expected_gain(gap, floats(variance)))


def best_size(gap: float, variance: float, worth: float, cost: float) -> int:
    """Over whole numbers, 0 included, since equation (10) only holds for small costs."""
    low, high = 0.0, min(loss_now(gap, variance) / cost, 1e15)
    for _ in range(12):  # ample, and rounding can stall the search among huge sizes
        sizes = np.unique(np.round(np.append(low, np.geomspace(max(low, 1), max(high, 1), 500))))
        best = int(np.argmax(information_value(gap, variance, worth, sizes) - cost * sizes))
        low, high = sizes[max(best - 1, 0)], sizes[min(best + 1, len(sizes) - 1)]
        if high - low <= 2:
            break
    return int(sizes[best])


def asymptotic_size(gap: float, variance: float, worth: float, cost: float) -> float:
    """Equation (10)."""
    density = math.exp(-gap * gap / variance / 2) / math.sqrt(2 * math.pi) if variance else 0.0
    return math.sqrt(math.sqrt(variance) * worth * density / (2 * cost))


def _expected_gain(gap: float, variance: FloatArray) -> FloatArray:
    """From learning a normal quantity of this variance."""
    sd = np.sqrt(variance)
    z = np.minimum(min(abs(gap), 1e150) / np.maximum(sd, 1e-150), 40)
    return floats(sd * (np.exp(-z * z / 2) / math.sqrt(2 * math.pi) - z * special.ndtr(-z)))
