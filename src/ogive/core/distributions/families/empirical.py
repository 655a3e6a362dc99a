"""A CDF that is straight between given points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution, Moments, weighted_moments
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.errors import OgiveError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)  # exact for each flat piece


@dataclass(frozen=True)
class Empirical(Distribution):
    family = "empirical"
    label = "empirical"

    values: tuple[float, ...] = parameter(Role.LIST, "Where the CDF bends, in ascending order")
    cumulative: tuple[float, ...] = parameter(Role.LIST, "The CDF there, from 0 to 1")

    @classmethod
    def through(cls, values: FloatArray, cumulative: FloatArray) -> "Empirical":
        """From arrays that are known to be valid. A study makes thousands, and checks are slow."""
        curve = object.__new__(cls)
        lists = {"values": tuple(values.tolist()), "cumulative": tuple(cumulative.tolist())}
        vars(curve).update(lists, _x=values, _p=cumulative)
        return curve

    def _check(self) -> None:
        if len(self.values) != len(self.cumulative) or len(self.values) < 2:
            raise OgiveError(
                "The empirical needs as many cumulative probabilities as values, and at least two."
            )
        if (np.diff(self._x) <= 0).any():
            raise OgiveError("The empirical’s values must ascend, with none repeated.")
        if self.cumulative[0] != 0 or self.cumulative[-1] != 1 or (np.diff(self._p) < 0).any():
            raise OgiveError(
                "The empirical’s cumulative probabilities must run from 0 to 1 without falling."
            )

    @cached_property
    def _x(self) -> FloatArray:
        return np.array(self.values)

    @cached_property
    def _p(self) -> FloatArray:
        return np.array(self.cumulative)

    @property
    def support(self) -> tuple[float, float]:
        return self.values[0], self.values[-1]

    def moments(self) -> Moments:
        points = self._x[:-1, None] + np.outer(np.diff(self._x), (_NODES + 1) / 2)
        return weighted_moments(points.ravel(), np.outer(np.diff(self._p), _WEIGHTS).ravel())

    def _logpdf(self, x: FloatArray) -> FloatArray:
        piece = np.minimum(np.searchsorted(self._x, x, side="right"), len(self._x) - 1)
        return floats(
            np.log((self._p[piece] - self._p[piece - 1]) / (self._x[piece] - self._x[piece - 1]))
        )

    def _cdf(self, x: FloatArray) -> FloatArray:
        return np.interp(x, self._x, self._p)

    def _ppf(self, p: FloatArray) -> FloatArray:
        piece = np.searchsorted(self._p, p)
        share = (p - self._p[piece - 1]) / (self._p[piece] - self._p[piece - 1])
        return self._x[piece - 1] + share * (self._x[piece] - self._x[piece - 1])
