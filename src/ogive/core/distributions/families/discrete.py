"""Any listed values, each with its probability."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution, Moments, weighted_moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError


@dataclass(frozen=True)
class Tabled(Distribution):
    """What a table of values shares with one of categories."""

    discrete = True

    if TYPE_CHECKING:

        @property
        def values(self) -> tuple[float, ...]: ...

        @property
        def probabilities(self) -> tuple[float, ...]: ...

    def _check(self) -> None:
        if len(self.values) != len(self.probabilities):
            raise OgiveError("A discrete table needs one probability for each of its values.")
        if len(set(self.values)) < len(self.values):
            raise OgiveError("A discrete table cannot list one of its values twice.")
        total = math.fsum(self.probabilities)
        if min(self.probabilities) < 0 or abs(total - 1) > 1e-6:
            raise OgiveError(
                "A discrete table’s probabilities must be 0 or more and sum to 1; they sum to "
                f"{total:g}."
            )

    @cached_property
    def _table(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The possible values in order, their masses and their CDF."""
        values, masses = np.array(sorted(zip(self.values, self.probabilities, strict=True))).T
        values, masses = values[masses > 0], masses[masses > 0]
        reached = np.cumsum(masses)
        return values, masses / reached[-1], reached / reached[-1]

    @property
    def support(self) -> tuple[float, float]:
        return float(self._table[0][0]), float(self._table[0][-1])

    def moments(self) -> Moments:
        return weighted_moments(*self._table[:2])

    def _logpdf(self, x: FloatArray) -> FloatArray:
        values, masses, _ = self._table
        place = np.searchsorted(values, x)
        return np.log(np.where(values[place] == x, masses[place], 0.0))

    def _cdf(self, x: FloatArray) -> FloatArray:
        values, _, reached = self._table
        return reached[np.searchsorted(values, x, side="right") - 1]

    def _ppf(self, p: FloatArray) -> FloatArray:
        values, _, reached = self._table
        return values[np.searchsorted(reached, p)]


@dataclass(frozen=True)
class Discrete(Tabled):
    family = "discrete"
    label = "discrete table"

    values: tuple[float, ...] = parameter(Role.LIST, "The possible values")
    probabilities: tuple[float, ...] = parameter(Role.LIST, "The probability of each")
