"""The density of the mean response, with the runs' noise taken out (Chick 2006, §1.3).

Its log is a penalised spline, fitted so that with noise added it explains the draws' averages.
"""

import numpy as np
from scipy import interpolate, optimize, special

from ogive.core.arrays import FloatArray
from ogive.core.uncertainty.anova import Cells

_FEWEST_DRAWS, _MOST_DRAWS = 50, 2000
_BINS, _KNOTS, _NOISE_GROUPS = 120, 16, 6
_PENALTY = 3.0
"""Less draws false shoulders from a few hundred draws, and more melts two humps into one."""
_LEAST_SIGNAL = 0.2


def response_density(cells: Cells) -> FloatArray | None:
    """A row of values and a row of densities. None if the runs cannot show a shape."""
    means, counts = cells.means[:_MOST_DRAWS], cells.counts[:_MOST_DRAWS]
    if len(means) < _FEWEST_DRAWS or np.count_nonzero(counts > 1) < _FEWEST_DRAWS:
        return None
    first, middle, third = np.quantile(means, [0.25, 0.5, 0.75]).tolist()
    is_lumpy = not cells.noise and len(np.unique(means)) < len(means) / 2
    if first == third or is_lumpy or cells.noise > (1 - _LEAST_SIGNAL) * cells.between:
        return None
    # The bins are even in the bulk, and widen along a heavy tail.
    scale = third - first
    low, high = np.arcsinh((np.array([means.min(), means.max()]) - middle) / scale).tolist()
    places = np.linspace(low, high, _BINS)
    step = places[1] - places[0]
    edges = middle + scale * np.sinh(np.append(places - step / 2, places[-1] + step / 2))
    centres, widths = middle + scale * np.sinh(places), np.diff(edges)
    if widths.min() <= 0:  # the averages differ only in their last digits
        return None
    sds = np.sqrt(_noise_at(centres, cells) / counts[:, None]) + 1e-6 * scale
    above = special.ndtr((edges[1:] - means[:, None]) / sds)
    below = special.ndtr((edges[:-1] - means[:, None]) / sds)
    return np.array([centres, _masses((above - below) * (scale / widths)) / widths])


def _noise_at(responses: FloatArray, cells: Cells) -> FloatArray:
    """A replication's variance, which in a queue grows with the mean."""
    squares = cells.squares
    repeated = np.flatnonzero(cells.counts > 1)
    groups = np.array_split(repeated[np.argsort(cells.means[repeated])], _NOISE_GROUPS)
    centres = [cells.means[group].mean() for group in groups]
    variances = [squares[group].sum() / (cells.counts[group] - 1).sum() for group in groups]
    return np.asarray(np.interp(responses, centres, variances))


def _masses(likelihoods: FloatArray) -> FloatArray:
    """Of the bins, given how likely each makes each average. The penalty spares a normal shape."""
    knots = np.arange(-3.0, _KNOTS + 4)
    basis = interpolate.BSpline.design_matrix(np.linspace(0, _KNOTS, _BINS), knots, 3).toarray()
    differences = np.diff(np.eye(basis.shape[1]), 3, axis=0)
    penalty = _PENALTY * differences.T @ differences

    def loss(weights: FloatArray) -> tuple[float, FloatArray]:
        masses = special.softmax(basis @ weights)
        heights = likelihoods @ masses + 1e-100
        surplus = masses * ((1 / heights) @ likelihoods - len(heights))
        bent = penalty @ weights
        return weights @ bent - np.log(heights).sum(), 2 * bent - surplus @ basis

    found = optimize.minimize(loss, np.zeros(basis.shape[1]), jac=True, options={"gtol": 1e-2})
    return np.asarray(special.softmax(basis @ found.x))
