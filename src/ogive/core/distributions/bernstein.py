"""Polynomials on [0, 1] in the Bernstein basis, which are the coordinates of Bézier curves."""

import math
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev

from ogive.core.arrays import FloatArray, frozen
from ogive.core.kernels import kernel

_TABLE_STEPS = 1024


@cache
def _binomials(degree: int) -> FloatArray:
    return frozen([math.comb(degree, i) for i in range(degree + 1)])


def basis(degree: int, t: FloatArray) -> FloatArray:
    """The blending functions (Kuhl et al. 2006, equation 11), one row for each t."""
    return _basis(_binomials(degree), _plain(t))


class Polynomial:
    """One that is evaluated many times, as a curve's is in a drag."""

    def __init__(self, coefficients: FloatArray) -> None:
        degree = len(coefficients) - 1
        self.coefficients = coefficients
        self._scaled = coefficients * _binomials(degree)
        self._slopes = derivative(coefficients) * _binomials(degree - 1)

    def at(self, t: FloatArray) -> FloatArray:
        return _evaluate(self._scaled, _plain(t))

    def slope_at(self, t: FloatArray) -> FloatArray:
        return _evaluate(self._slopes, _plain(t))

    def solve(self, targets: FloatArray) -> FloatArray:
        """The t at which it reaches each target, if it never decreases."""
        return _solve(self._scaled, self._slopes, _plain(targets))


def evaluate(coefficients: FloatArray, t: FloatArray) -> FloatArray:
    return _evaluate(coefficients * _binomials(len(coefficients) - 1), _plain(t))


def derivative(coefficients: FloatArray) -> FloatArray:
    return (len(coefficients) - 1) * (coefficients[1:] - coefficients[:-1])


def elevated(coefficients: FloatArray) -> FloatArray:
    """The same polynomial with one more coefficient."""
    share = np.arange(1, len(coefficients)) / len(coefficients)
    inner = share * coefficients[:-1] + (1 - share) * coefficients[1:]
    return np.concatenate([coefficients[:1], inner, coefficients[-1:]])


@cache
def slope_bounds(degree: int, halvings: int = 5) -> FloatArray:
    """A matrix S such that min(S @ c) is a lower bound on the slope over the whole of [0, 1].

    Its rows give the derivative's coefficients on 2**halvings equal pieces. A polynomial lies
    within its coefficients, and the gap falls fourfold with each halving.
    """
    pieces = [derivative(np.eye(degree + 1))]
    for _ in range(halvings):
        pieces = [half for piece in pieces for half in _halves(piece)]
    return frozen(np.vstack([pieces[0], *(piece[1:] for piece in pieces[1:])]))


def never_decreases(coefficients: FloatArray) -> bool:
    """Whether the slope is nowhere negative on [0, 1], rounding error aside."""
    degree = len(coefficients) - 1
    shifted = coefficients - coefficients[0]
    if (least := (slope_bounds(degree) @ shifted).min()) >= 0:
        return True
    tolerance = 1e-10 * shifted[-1] + 8 * degree * np.spacing(np.abs(coefficients).max())
    if least >= -tolerance:
        return True
    slopes = derivative(shifted)
    series = Chebyshev.interpolate(lambda t: evaluate(slopes, t), degree - 1, domain=[0, 1])
    turns = np.clip(series.deriv().roots().real, 0, 1)
    return bool(evaluate(slopes, np.append(turns, [0.0, 1.0])).min() >= -tolerance)


def _halves(coefficients: FloatArray) -> tuple[FloatArray, FloatArray]:
    """De Casteljau's subdivision at t = ½."""
    left, right = [coefficients[0]], [coefficients[-1]]
    while len(coefficients) > 1:
        coefficients = (coefficients[:-1] + coefficients[1:]) / 2
        left.append(coefficients[0])
        right.append(coefficients[-1])
    return np.array(left), np.array(right[::-1])


def _plain(array: FloatArray) -> FloatArray:
    """Numba compiles anew for read-only and strided arrays, so give it neither."""
    if array.dtype == np.float64 and array.flags.carray:
        return array
    return np.require(array, np.float64, ["C", "W"])


@kernel
def _basis(binomials: FloatArray, t: FloatArray) -> FloatArray:
    size = len(binomials)
    rows = np.empty((len(t), size))
    for k in range(len(t)):
        rising, falling = 1.0, 1.0
        for i in range(size):
            rows[k, i] = binomials[i] * rising
            rising *= t[k]
        for i in range(size - 1, -1, -1):
            rows[k, i] *= falling
            falling *= 1 - t[k]
    return rows


@kernel
def _at(scaled: FloatArray, t: float) -> float:
    """Horner's rule, for coefficients already multiplied by their binomials."""
    total: float = scaled[0]
    power = 1.0
    for i in range(1, len(scaled)):
        power *= t
        total = total * (1 - t) + scaled[i] * power
    return total


@kernel
def _evaluate(scaled: FloatArray, t: FloatArray) -> FloatArray:
    values = np.empty(len(t))
    for k in range(len(t)):
        values[k] = _at(scaled, t[k])
    return values


@kernel
def _root(
    scaled: FloatArray, slopes: FloatArray, target: float, low: float, high: float, t: float
) -> float:
    """Newton's method from t, which bisects whenever a step would leave [low, high]."""
    for _ in range(120):
        excess = _at(scaled, t) - target
        if excess == 0:
            break
        if excess > 0:
            high = t
        else:
            low = t
        step = excess / _at(slopes, t)
        if not low <= t - step <= high:
            t = (low + high) / 2
            if high - low <= 1e-16 * high:
                break
        else:
            t -= step
            if abs(step) <= 1e-9 * min(t, 1 - t):  # the next step would be its square
                break
    return t


@kernel
def _solve(scaled: FloatArray, slopes: FloatArray, targets: FloatArray) -> FloatArray:
    first, last = scaled[0], scaled[-1]
    # A table of roots at equal steps of the target brackets each root and starts Newton near it.
    steps = max(1, min(_TABLE_STEPS, len(targets) // 8))
    table = np.empty(steps + 1)
    table[0], table[steps] = 0.0, 1.0
    for i in range(1, steps):
        level = first + (last - first) * i / steps
        start = table[i - 1] + (1 - table[i - 1]) / (steps - i + 1)
        table[i] = _root(scaled, slopes, level, table[i - 1], 1.0, start)
    roots = np.empty(len(targets))
    for k in range(len(targets)):
        position = (targets[k] - first) / (last - first) * steps
        if not position > 0:
            roots[k] = 0.0
        elif position >= steps:
            roots[k] = 1.0
        else:
            i = int(position)
            low, high = table[i], table[i + 1]
            roots[k] = _root(
                scaled, slopes, targets[k], low, high, low + (high - low) * (position - i)
            )
    return roots
