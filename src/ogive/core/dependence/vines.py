"""Vines whose pairs can have tail dependence."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.copula_library import copula_library, obstacle
from ogive.core.dependence.matrices import factor
from ogive.core.dependence.norta import values_at
from ogive.core.dependence.pair_copulas import Family, PairShape
from ogive.core.dependence.partials import Vine, from_partials, tree_edges
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.randomness import Seed, checked_size, generator

Shapes = Mapping[tuple[int, int], PairShape]
MOST_FITTED_INPUTS = 20
_MOST_FITTED_ROWS = 3000
_LIBRARY_NAMES: dict[Family, str] = {
    "normal": "gaussian",
    "t": "student",
    "clayton": "clayton",
    "gumbel": "gumbel",
    "two_tailed": "bb1",
}


@dataclass(frozen=True, eq=False)
class VineModel:
    marginals: tuple[Distribution, ...]
    vine: Vine
    partials: FloatArray
    shapes: Shapes

    @cached_property
    def copula(self) -> Any:
        library = copula_library()
        size = len(self.partials)
        trees = [
            [
                bicop(self.shapes.get(edge, PairShape()), self.partials[edge])
                for edge in library_edges(self.vine, size, tree)
            ]
            for tree in range(size - 1)
        ]
        return library.Vinecop.from_structure(
            structure=_structure(self.vine, size), pair_copulas=trees
        )

    def sample(self, size: int, rng: Seed = None) -> FloatArray:
        uniforms = generator(rng).random((checked_size(size), len(self.marginals)))
        if not size:
            return uniforms
        return values_at(self.marginals, self._scores(uniforms).T, tabulated=size > 4000).T

    def _scores(self, uniforms: FloatArray) -> FloatArray:
        if not self.shapes and obstacle():  # a vine of normal pairs is a normal copula
            mixing = factor(from_partials(self.partials, self.vine))
            return floats(special.ndtri(uniforms) @ mixing.T)
        return floats(special.ndtri(self.copula.inverse_rosenblatt(np.asfortranarray(uniforms))))


def tail_coefficients(shape: PairShape, partial: float) -> tuple[float, float]:
    """Lower and upper: the chance that one is extreme given that the other is, in the limit.

    With a negative correlation they refer to the corners where one is low and the other high.
    """
    values = _parameters(shape, partial)
    match shape.family:
        case "normal":
            low = high = 0.0
        case "t":
            rho, nu = abs(values[0]), values[1]
            low = high = 2 * float(
                special.stdtr(nu + 1, -math.sqrt((nu + 1) * (1 - rho) / (1 + rho)))
            )
        case "clayton":
            low, high = math.pow(2, -1 / values[0]), 0.0
        case "gumbel":
            low, high = 0.0, 2 - math.pow(2, 1 / values[0])
        case "two_tailed":
            low = math.pow(2, -1 / (values[0] * values[1]))
            high = 2 - math.pow(2, 1 / values[1])
    return (high, low) if shape.flipped else (low, high)


def bicop(shape: PairShape, partial: float) -> Any:
    library = copula_library()
    rotation = 0 if shape.family in ("normal", "t") else 90 * (partial < 0) + 180 * shape.flipped
    family = getattr(library.BicopFamily, _LIBRARY_NAMES[shape.family])
    return library.Bicop(
        family=family,
        rotation=int(rotation),
        parameters=np.array(_parameters(shape, partial))[:, None],
    )


def library_edges(vine: Vine, size: int, tree: int) -> list[tuple[int, int]]:
    """A tree's pairs in pyvinecopulib's order, in which the later input of each comes first."""
    return tree_edges(vine, size, tree)[::-1]


def fit_vine(
    rows: FloatArray, vine: Vine, rng: np.random.Generator
) -> tuple[FloatArray, dict[tuple[int, int], PairShape]]:
    """Partial correlations and shapes from complete rows, each pair's family chosen by BIC."""
    library = copula_library()
    size = rows.shape[1]
    if size > MOST_FITTED_INPUTS or len(rows) < 20:
        raise OgiveError(
            f"Choosing tails from data takes up to {MOST_FITTED_INPUTS} inputs and 20 or more "
            f"complete rows; there are {size} and {len(rows)}."
        )
    rows = (
        rng.choice(rows, _MOST_FITTED_ROWS, replace=False)
        if len(rows) > _MOST_FITTED_ROWS
        else rows
    )
    levels, kinds = pseudo_observations(rows)
    families = [getattr(library.BicopFamily, name) for name in _LIBRARY_NAMES.values()]
    controls = library.FitControlsVinecop(family_set=families, selection_criterion="bic")
    fitted = library.Vinecop.from_data(
        levels, controls, structure=_structure(vine, size), var_types=kinds
    )
    partials, shapes = np.eye(size), {}
    for tree, copulas in enumerate(fitted.pair_copulas):
        for (i, j), copula in zip(library_edges(vine, size, tree), copulas, strict=True):
            partials[i, j] = partials[j, i] = math.sin(math.pi * copula.tau / 2)
            if (shape := _shape_of(copula)).family != "normal":
                shapes[i, j] = shape
    return partials, shapes


def pseudo_observations(rows: FloatArray) -> tuple[FloatArray, list[Any]]:
    """Ranks as probabilities. A column with heavy ties is given as intervals, and marked "d"."""
    top, bottom = (scipy.stats.rankdata(rows, way, axis=0) for way in ("max", "min"))
    tied = (top - bottom).max(axis=0) > 0.1 * len(rows)
    levels = np.hstack([np.where(tied, top + 0.5, (top + bottom) / 2), (bottom - 0.5)[:, tied]]) / (
        len(rows) + 1
    )
    return np.asfortranarray(levels), ["d" if is_tied else "c" for is_tied in tied]


def _structure(vine: Vine, size: int) -> Any:
    library = copula_library()
    return (library.CVineStructure if vine == "C" else library.DVineStructure)(
        order=list(range(size, 0, -1))
    )


def _parameters(shape: PairShape, partial: float) -> list[float]:
    """The family's own, within the limits that pyvinecopulib sets."""
    partial = min(max(float(partial), -0.9999), 0.9999)
    loose = 1 - 2 / math.pi * math.asin(abs(partial))  # 1 − τ
    match shape.family:
        case "normal":
            return [partial]
        case "t":
            return [partial, min(max(shape.freedom, 2.0), 50.0)]
        case "clayton":
            return [min(max(2 / loose - 2, 1e-4), 28.0)]
        case "gumbel":
            return [min(1 / loose, 50.0)]
        case "two_tailed":
            delta = min(max(math.pow(loose, -shape.balance), 2 / (9 * loose), 1.0), 7.0)
            return [min(max(2 / (delta * loose) - 2, 1e-4), 7.0), delta]


def _shape_of(copula: Any) -> PairShape:
    family = {name: ours for ours, name in _LIBRARY_NAMES.items()}.get(copula.family.name, "normal")
    values, flipped = copula.parameters.ravel().tolist(), copula.rotation >= 180
    if family == "t":
        return PairShape(family, freedom=values[1])
    if family == "two_tailed":
        return PairShape(
            family, flipped, balance=math.log(values[1]) / -math.log(1 - max(abs(copula.tau), 1e-9))
        )
    return PairShape(family, flipped)
