"""`ogive.bezier_pair`, and the model that it returns."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arguments import takes_values
from ogive.core.arrays import FloatArray
from ogive.core.data.masses import are_all_masses, masses_of
from ogive.core.data.sample import Sample, make_sample
from ogive.core.dependence import estimation
from ogive.core.dependence.bezier import surface
from ogive.core.dependence.bezier.fitting import fitted_weights
from ogive.core.dependence.bounds import Bounds
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError, OgiveWarning
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.request import FitRequest
from ogive.core.randomness import Seed, checked_size, generator, stream
from ogive.core.reprs import summary

_TOLERATED = 0.03


@dataclass(frozen=True, eq=False)
class BezierPair:
    marginals: tuple[Distribution, ...]
    weights: FloatArray

    def __repr__(self) -> str:
        families = [curve.family for curve in self.marginals]
        return summary(self, marginals=families, degree=self.degree)

    @property
    def degree(self) -> int:
        return len(self.weights)

    def sample(self, size: int, rng: Seed = None) -> FloatArray:
        """`size` pairs, a row each."""
        levels = np.maximum(generator(rng).random((checked_size(size), 2)), 2.0**-54)
        if not size:
            return levels
        levels[:, 1] = surface.second_levels(self.weights, levels[:, 0], levels[:, 1])
        pairs = zip(self.marginals, levels.T, strict=True)
        with np.errstate(all="ignore"):
            return np.column_stack([curve.inner_quantiles(column) for curve, column in pairs])


def shortfall(pair: BezierPair, rows: FloatArray) -> str:
    """A warning if complete, exact rows are linked more tightly than the surface."""
    observed = estimation.sample_correlation(rows, "spearman")[0, 1]
    reached = surface.spearman(pair.weights, pair.marginals)
    noise = 2 * (1 - observed**2) / np.sqrt(len(rows))
    if abs(observed - reached) <= _TOLERATED + noise:
        return ""
    return (
        f"The data’s rank correlation is {observed:.2f}, but the surface’s is {reached:.2f}. "
        "NORTA can follow a tighter link."
    )


@takes_values("x", "y")
def bezier_pair(
    x: ArrayLike,
    y: ArrayLike,
    *,
    marginals: Iterable[Distribution] | None = None,
    degree: int | None = None,
    seed: int = 0,
) -> BezierPair:
    """Pairs that depend on each other as x and y do, in whatever pattern.

    The two curves are the data's own unless `marginals` are given. The surface's `degree` is
    chosen by cross-validation unless it is given. NaN is an empty cell.
    """
    samples = [_sample("x", x), _sample("y", y)]
    columns = [np.asarray(values, dtype=np.float64).ravel() for values in (x, y)]
    if len(columns[0]) != len(columns[1]):
        raise OgiveError(
            f"x and y must be equally long; they have {len(columns[0])} and {len(columns[1])}."
        )
    is_whole = isinstance(degree, int | np.integer)
    if degree is not None and not (is_whole and 1 <= degree <= surface.MOST_DEGREE):
        raise OgiveError(
            f"The degree must be a whole number from 1 to {surface.MOST_DEGREE}; it is {degree!r}."
        )
    rows = np.column_stack(columns)
    estimation.check_rows(rows, "xy")
    curves = tuple(map(_own_curve, samples)) if marginals is None else _checked(marginals)
    pair = BezierPair(curves, fitted_weights(Bounds.exact(rows), stream(seed, "surface"), degree))
    if marginals is None and (text := shortfall(pair, rows[~np.isnan(rows).any(axis=1)])):
        warnings.warn(text, OgiveWarning, stacklevel=3)
    return pair


def _sample(name: str, values: ArrayLike) -> Sample:
    try:
        return make_sample(values)
    except OgiveError as error:
        raise OgiveError(f"“{name}”: {error}") from None


def _own_curve(sample: Sample) -> Distribution:
    if sample.whole or are_all_masses(sample):
        return fit_sample(sample, FitRequest("discrete")).distribution
    return fit_sample(sample, FitRequest("empirical", masses=masses_of(sample))).distribution


def _checked(marginals: object) -> tuple[Distribution, ...]:
    curves = tuple(marginals) if isinstance(marginals, Iterable) else ()
    if len(curves) != 2 or not all(isinstance(curve, Distribution) for curve in curves):
        raise OgiveError(
            "The marginals must be two distributions, such as ogive.distribution returns."
        )
    return curves
