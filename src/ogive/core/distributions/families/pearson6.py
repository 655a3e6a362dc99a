"""Pearson's type VI, the beta prime distribution: X/(X + scale) is a beta."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Moments
from ogive.core.distributions.families.beta import likeliest_shapes, standard_beta_logpdf
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.shifted import Shifted, shift_parameter


@dataclass(frozen=True)
class Pearson6(Shifted):
    family = "pearson6"
    label = "Pearson VI"

    shape1: float = parameter(Role.SHAPE, "More moves weight away from the low end", "shape 1")
    shape2: float = parameter(
        Role.SHAPE, "Less gives a heavier tail; at 1 the mean is infinite", "shape 2"
    )
    scale: float = parameter(
        Role.SCALE, "The mean is scale × shape 1/(shape 2 − 1), before any shift"
    )
    shift: float = shift_parameter()

    @classmethod
    def placement(cls) -> tuple[str, ...]:
        return "scale", "shift"

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        y, scale = values - ends["shift"], ends["scale"]
        return cls(
            *likeliest_shapes(y / (y + scale), scale / (y + scale), weights), scale, ends["shift"]
        )

    def moments(self) -> Moments:
        a, b = self.shape1, self.shape2
        joint = a * (a + b - 1)
        excess = (
            6 * (5 * b - 11 + (b - 1) ** 2 * (b - 2) / joint) / ((b - 3) * (b - 4))
            if b > 4
            else math.inf
        )
        return Moments(
            a / (b - 1) if b > 1 else math.inf,
            joint / ((b - 2) * (b - 1) ** 2) if b > 2 else math.inf,
            2 * (2 * a + b - 1) / (b - 3) * math.sqrt((b - 2) / joint) if b > 3 else math.inf,
            3 + excess,
        ).scaled(self.shift, self.scale)

    def peak(self) -> float | None:
        return (
            self.shift + self.scale * (self.shape1 - 1) / (self.shape2 + 1)
            if self.shape1 > 1
            else None
        )

    def _parts(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        y = x - self.shift
        return y / (y + self.scale), self.scale / (y + self.scale)

    def _logpdf(self, x: FloatArray) -> FloatArray:
        share, rest = self._parts(x)
        density = standard_beta_logpdf(self.shape1, self.shape2, share, rest)
        return floats(density + 2 * np.log(rest) - math.log(self.scale))

    def _cdf(self, x: FloatArray) -> FloatArray:
        share, _ = self._parts(x)
        below = special.betainc(self.shape1, self.shape2, share)
        if (far := share > 0.999).any():  # where the share has lost its digits
            below[far] = 1 - self._sf(x[far])
        return below

    def _sf(self, x: FloatArray) -> FloatArray:
        return special.betainc(self.shape2, self.shape1, self._parts(x)[1])

    def _ppf(self, p: FloatArray) -> FloatArray:
        share = special.betaincinv(self.shape1, self.shape2, p)
        rest = 1 - share
        if (far := share > 0.999).any():
            rest[far] = special.betainccinv(self.shape2, self.shape1, p[far])
        return self.shift + self.scale * share / rest
