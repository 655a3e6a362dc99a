"""The Gaussian random function metamodel, with a linear trend and a nugget (Chick 2006, §4.1)."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize
from scipy.spatial import distance

from ogive.core.arrays import FloatArray, floats
from ogive.core.progress import Progress, no_progress


@dataclass(frozen=True, eq=False)
class GaussianModel:
    """Over standardised factors and outputs."""

    x: FloatArray
    lengths: FloatArray
    signal: float
    nugget: float
    inverse: FloatArray
    weights: FloatArray
    left_out: FloatArray
    """Each point's prediction from the others."""

    def covariance(self, x: FloatArray) -> FloatArray:
        """Of the mean response."""
        cross = self._prior(x, self.x)
        return self._prior(x, x) - cross @ self.inverse @ cross.T

    def pointwise(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The mean response and its variance."""
        cross = self._prior(x, self.x)
        known = ((cross @ self.inverse) * cross).sum(axis=1)
        return cross @ self.weights, self.signal + 1 + (x * x).sum(axis=1) - known

    def _prior(self, a: FloatArray, b: FloatArray) -> FloatArray:
        return _smooth(a, b, self.lengths, self.signal) + _trend(a, b)


def fit_gaussian(x: FloatArray, y: FloatArray, progress: Progress = no_progress) -> GaussianModel:
    """A length for each factor, the signal and the nugget, by maximum marginal likelihood."""
    trend, identity = _trend(x, x), np.eye(len(y))

    def solved(logs: FloatArray) -> tuple[FloatArray, FloatArray, float]:
        smooth = _smooth(x, x, np.exp(logs[2:]), float(np.exp(logs[0])))
        factor = linalg.cholesky(smooth + trend + np.exp(logs[1]) * identity, lower=True)
        inverse = np.tril(linalg.lapack.dpotri(factor, lower=1)[0])
        return smooth, inverse + np.tril(inverse, -1).T, float(np.log(np.diag(factor)).sum())

    def cost(logs: FloatArray) -> tuple[float, FloatArray]:
        progress(0)
        smooth, inverse, half_determinant = solved(logs)
        weights = inverse @ y
        slope = (inverse - np.outer(weights, weights)) / 2
        weighted, scaled = slope * smooth, x / np.exp(logs[2:])
        by_length = 2 * (
            weighted.sum(axis=1) @ scaled**2 - np.sum(scaled * (weighted @ scaled), axis=0)
        )
        return float(y @ weights) / 2 + half_determinant, np.array(
            [weighted.sum(), np.trace(slope) * np.exp(logs[1]), *by_length]
        )

    start = np.array([-1.0, -2.0, *np.full(x.shape[1], np.log(1.5 * np.sqrt(x.shape[1])))])
    bounds = [(-12, 6), (-13, 1), *[(-1.5, 5)] * x.shape[1]]
    logs = optimize.minimize(
        cost,
        start,
        jac=True,
        method="L-BFGS-B",
        bounds=bounds,
        options={"maxfun": 80, "ftol": 1e-6},
    ).x
    inverse = solved(logs)[1]
    weights = inverse @ y
    return GaussianModel(
        x,
        np.exp(logs[2:]),
        float(np.exp(logs[0])),
        float(np.exp(logs[1])),
        inverse,
        weights,
        y - weights / np.diag(inverse),
    )


def _smooth(a: FloatArray, b: FloatArray, lengths: FloatArray, signal: float) -> FloatArray:
    return floats(signal * np.exp(-distance.cdist(a / lengths, b / lengths, "sqeuclidean") / 2))


def _trend(a: FloatArray, b: FloatArray) -> FloatArray:
    """The covariance of a plane whose coefficients are standard normal."""
    return 1 + a @ b.T
