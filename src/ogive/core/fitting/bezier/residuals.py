"""A Bézier's residuals and their derivatives, in loops: a fit asks for them hundreds of times.

A table has a column for each residual. Its rows are the derivatives by each element of the curve's
vector, and then the residuals themselves. Inner loops run along rows, which lets them vectorise.
"""

import math
from functools import cache

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions import bernstein
from ogive.core.kernels import kernel

_NODES = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2
"""The values of t at which roughness is measured."""
_NEWTON_ERROR = 1e-8
"""After a step in t this short, the next would be its square."""


@cache
def node_bases(points: int) -> FloatArray:
    """Two linear maps from a coordinate: to its values at the nodes, and to its slopes there."""
    slopes = bernstein.basis(points - 2, _NODES) @ bernstein.derivative(np.eye(points))
    return np.array([bernstein.basis(points - 1, _NODES).T, slopes.T], order="C")


@kernel
def penalised_squares(
    bases: FloatArray, targets: FloatArray, spread: float, weight: float, vector: FloatArray
) -> tuple[float, FloatArray, FloatArray]:
    """The Gauss-Newton model of the squared gaps from `targets`, plus `weight` × the roughness.

    The rows of `targets` are values, levels, and the roots of their weights.
    """
    nodes = at_nodes(bases, vector)
    gaps = gap_table(nodes, targets, vector)
    bends = bend_table(bases, nodes, spread, weight)
    size = len(vector)
    products = np.zeros((size + 1, size + 1))
    _add_products(gaps, products)
    _add_products(bends, products)
    gradient, hessian = np.empty(size), np.empty((size, size))
    for i in range(size):
        gradient[i] = 2 * products[size, i]
        for j in range(i + 1):
            hessian[i, j] = hessian[j, i] = 2 * products[i, j]
    return products[size, size], gradient, hessian


@kernel
def at_nodes(bases: FloatArray, vector: FloatArray) -> FloatArray:
    """Rows of x(t), x′(t) and z′(t)."""
    _, points, count = bases.shape
    nodes = np.zeros((3, count))
    for i in range(points):
        x, z = vector[i], _height(vector, i)
        for k in range(count):
            nodes[0, k] += x * bases[0, i, k]
        for k in range(count):
            nodes[1, k] += x * bases[1, i, k]
        for k in range(count):
            nodes[2, k] += z * bases[1, i, k]
    return nodes


@kernel
def gap_table(nodes: FloatArray, targets: FloatArray, vector: FloatArray) -> FloatArray:
    """The weighted gaps of the CDF from its targets. Moving x shifts the curve sideways."""
    points, count = len(vector) // 2 + 1, targets.shape[1]
    t = _places(nodes, targets[0], vector)
    table = np.zeros((len(vector) + 1, count))
    run = np.zeros(count)
    rise = np.zeros(count)
    for k in range(count):
        table[0, k] = targets[2, k]
    for degree in range(1, points):  # the first rows become the weighted blending functions
        if degree == points - 1:
            for i in range(degree):
                across = vector[i + 1] - vector[i]
                up = _height(vector, i + 1) - _height(vector, i)
                _add_multiple(run, across, table[i])
                _add_multiple(rise, up, table[i])
        for i in range(degree, 0, -1):
            this, previous = table[i], table[i - 1]
            for k in range(count):
                moved = t[k] * previous[k]
                this[k] += moved
                previous[k] -= moved
    gaps, shift = table[len(vector)], np.empty(count)
    for k in range(count):
        gaps[k] = table[points - 1, k] - targets[2, k] * targets[1, k]
        shift[k] = -rise[k] / run[k] if 0 < t[k] < 1 and targets[2, k] > 0 else 0.0
    for i in range(1, points - 1):
        _add_multiple(gaps, vector[points + i - 1], table[i])
        _add_multiple(table[points + i - 1], 1.0, table[i])
    for i in range(points):
        for k in range(count):
            table[i, k] *= shift[k]
    return table


@kernel
def bend_table(bases: FloatArray, nodes: FloatArray, spread: float, weight: float) -> FloatArray:
    """Second differences of the density's square root, whose squares sum to the roughness."""
    _, points, count = bases.shape
    root, by_run, by_rise = np.empty(count), np.empty(count), np.empty(count)
    for k in range(count):
        run = max(nodes[1, k], 1e-12 * spread)  # a trial step can pile points up at an end
        density = spread * nodes[2, k] / run
        root[k] = math.sqrt(max(density, 0.0) + 0.02)
        by_rise[k] = spread / (2 * root[k] * run)
        by_run[k] = -density * by_rise[k] / spread
    per_width, slope = np.empty(count - 1), np.empty(count - 1)
    for k in range(count - 1):
        per_width[k] = spread / (nodes[0, k + 1] - nodes[0, k])
        slope[k] = (root[k + 1] - root[k]) * per_width[k]
    table = np.empty((2 * points - 1, count - 2))
    factor = np.empty(count - 2)
    by_span = np.empty(count - 2)
    d_slope = np.empty(count - 1)
    for k in range(count - 2):
        span = nodes[0, k + 2] - nodes[0, k]
        factor[k] = math.sqrt(2 * spread * weight / span)
        table[2 * points - 2, k] = (slope[k + 1] - slope[k]) * factor[k]
        by_span[k] = -table[2 * points - 2, k] / (2 * span)
    for row in range(2 * points - 2):
        i, by_slope, sideways = row, by_run, 1.0
        if row >= points:
            i, by_slope, sideways = row - points + 1, by_rise, 0.0
        blend, slopes, per_spread = bases[0, i], bases[1, i], sideways / spread
        for k in range(count - 1):
            d_root = by_slope[k + 1] * slopes[k + 1] - by_slope[k] * slopes[k]
            d_width = (blend[k + 1] - blend[k]) * per_spread
            d_slope[k] = (d_root - slope[k] * d_width) * per_width[k]
        for k in range(count - 2):
            d_span = (blend[k + 2] - blend[k]) * sideways
            table[row, k] = (d_slope[k + 1] - d_slope[k]) * factor[k] + by_span[k] * d_span
    return table


@kernel
def _height(vector: FloatArray, point: int) -> float:
    last = len(vector) // 2
    if 0 < point < last:
        return float(vector[last + point])
    return point / last


@kernel
def _places(nodes: FloatArray, values: FloatArray, vector: FloatArray) -> FloatArray:
    """The t at which x(t) reaches each value: Newton's method on all at once, between two nodes."""
    degree, count, last = len(vector) // 2, len(values), nodes.shape[1] - 1
    t, low, high = np.empty(count), np.empty(count), np.empty(count)
    node = 0
    for k in range(count):
        while node > 0 and values[k] < nodes[0, node]:
            node -= 1
        while node < last - 1 and values[k] >= nodes[0, node + 1]:
            node += 1
        low[k], high[k] = _NODES[node], _NODES[node + 1]
        share = (values[k] - nodes[0, node]) / (nodes[0, node + 1] - nodes[0, node])
        t[k] = low[k] + share * (high[k] - low[k])
        if not 0 < share < 1:  # on a node, or beyond an end
            t[k] = low[k] = high[k] = high[k] if share >= 1 else low[k]
    x, run, power = np.empty(count), np.empty(count), np.empty(count)
    for _ in range(60):
        for k in range(count):
            x[k], run[k], power[k] = vector[0], 0.0, 1.0
        binomial = 1.0
        for i in range(1, degree + 1):
            binomial *= (degree - i + 1) / i
            term, slope = binomial * vector[i], binomial * i * (vector[i] - vector[i - 1])
            for k in range(count):
                run[k] = run[k] * (1 - t[k]) + slope * power[k]
                power[k] *= t[k]
                x[k] = x[k] * (1 - t[k]) + term * power[k]
        if _newton_step(t, low, high, x, run, values) == 0:
            break
    return t


@kernel
def _newton_step(
    t: FloatArray,
    low: FloatArray,
    high: FloatArray,
    x: FloatArray,
    run: FloatArray,
    values: FloatArray,
) -> int:
    """Bisects where a step would leave its bracket. Returns how many of `t` are still moving."""
    moving = 0
    for k in range(len(t)):
        here, excess, below, above = t[k], x[k] - values[k], low[k], high[k]
        below = here if excess < 0 else below
        above = here if excess > 0 else above
        there = here - excess / run[k]
        there = there if (below <= there) & (there <= above) else (below + above) / 2
        t[k], low[k], high[k] = there, below, above
        moving += abs(there - here) > _NEWTON_ERROR
    return moving


@kernel
def _add_multiple(total: FloatArray, factor: float, row: FloatArray) -> None:
    for k in range(len(total)):
        total[k] += factor * row[k]


@kernel
def _add_products(table: FloatArray, products: FloatArray) -> None:
    """Adds table @ table.T to the lower triangle, four sums at a time so that none waits."""
    size, count = table.shape
    for i in range(size - 1, -1, -2):
        for j in range(i, -1, -2):
            above, left = max(i - 1, 0), max(j - 1, 0)
            first = second = third = fourth = 0.0
            for k in range(count):
                first += table[i, k] * table[j, k]
                second += table[i, k] * table[left, k]
                third += table[above, k] * table[j, k]
                fourth += table[above, k] * table[left, k]
            products[i, j] += first
            if j > 0:
                products[i, left] += second
                products[above, left] += fourth
            if i > j:
                products[above, j] += third
