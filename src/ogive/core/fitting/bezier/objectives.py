"""What each method minimises over a Bézier's control points.

Each is scaled like a mean squared error of the CDF, so that one roughness penalty serves all.
"""

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions import bernstein
from ogive.core.distributions.base import Moments
from ogive.core.distributions.families.bezier import exact_rule
from ogive.core.fitting.bezier import curve
from ogive.core.fitting.bezier.solver import Local, squares
from ogive.core.fitting.targets import Targets

_LIKELIHOOD_SCALE = 0.003
"""A smooth ripple that costs 1 in mean log-likelihood costs about this in squared error."""


def squared_gaps(targets: Targets, vector: FloatArray) -> Local:
    root = np.sqrt(targets.weights)
    cdf, jacobian = curve.cdf_at(vector, targets.x)
    return squares(root * (cdf - targets.p), root[:, None] * jacobian)


def power_mean(targets: Targets, power: float, vector: FloatArray) -> Local:
    """The squared power mean of the gaps: L1 at a power of 1, and L∞ in the limit."""
    cdf, jacobian = curve.cdf_at(vector, targets.x)
    gaps = cdf - targets.p
    sizes = np.hypot(gaps, 1e-5)
    weights = targets.weights if power == 1 else np.full(len(gaps), 1 / len(gaps))
    mean = float(sizes.max() * (weights @ (sizes / sizes.max()) ** power) ** (1 / power))
    pull = weights * (sizes / mean) ** (power - 2)
    hessian = 2 * max(power - 1, 1) * (jacobian.T * pull) @ jacobian
    return Local(mean * mean, 2 * (pull * gaps) @ jacobian, hessian)


def unlikelihood(
    lower: FloatArray, upper: FloatArray, weights: FloatArray, vector: FloatArray
) -> Local:
    """Less the mean log-likelihood, with the outer product of the scores for its Hessian."""
    exact = lower == upper
    densities, exact_scores = curve.density_at(vector, lower[exact])
    (below, d_below), (through, d_through) = (
        curve.cdf_at(vector, edge[~exact]) for edge in (lower, upper)
    )
    masses = np.maximum(through - below, 1e-300)
    scores = np.vstack([exact_scores, (d_through - d_below) / masses[:, None]])
    weights = _LIKELIHOOD_SCALE * np.append(weights[exact], weights[~exact])
    value = -float(weights @ np.log(np.append(densities, masses)))
    return Local(value, -weights @ scores, (scores.T * weights) @ scores)


def moment_misses(wanted: Moments, vector: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The first four moments about the wanted mean, in wanted sds, less their wanted values."""
    x, z = curve.split(vector)
    t, weights = exact_rule(len(x) - 1)
    blend = bernstein.basis(len(x) - 1, t)
    slopes = bernstein.basis(len(x) - 2, t) @ bernstein.derivative(np.eye(len(x)))
    y = (blend @ x - wanted.mean) / wanted.sd
    masses = weights * (slopes @ z)
    orders = np.arange(1, 5)[:, None]
    by_x = (orders * y ** (orders - 1) * masses) @ blend / wanted.sd
    jacobian = np.hstack([by_x, ((y**orders * weights) @ slopes)[:, 1:-1]])
    sizes = np.array([1, 1, np.sqrt(wanted.kurtosis), wanted.kurtosis])
    misses = y**orders @ masses - [0, 1, wanted.skewness, wanted.kurtosis]
    return misses / sizes, jacobian / sizes[:, None]
