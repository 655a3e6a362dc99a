"""The posterior density of one family's parameters, on a chart that is free of the data's unit."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.climbing import climb, spread_at
from ogive.core.data.compression import compressed
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.chart import Chart
from ogive.core.distributions.families.johnson import JohnsonSU
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.problem import Problem
from ogive.core.posterior import unbounded

_Prior = Callable[[str, float], float]
_SHAPE_SD, _SCALE_SD, _LOCATION_SCALE = 3.0, 10.0, 10.0
_NEAREST_END = -20.0


def _softplus(x: float) -> float:
    return max(x, 0) + math.log1p(math.exp(-abs(x)))


# The usual improper priors, as log densities of a chart's coordinates, which are logs and logits.
_CLASSICAL: dict[str, tuple[str, _Prior]] = {
    "exponential": ("1/mean", lambda name, c: 0.0),
    "normal": ("1/sd", lambda name, c: 0.0),
    "lognormal": ("1/σ", lambda name, c: 0.0),
    "gamma": ("1/scale", lambda name, c: c * (name == "shape")),
    "poisson": ("Jeffreys’", lambda name, c: c / 2),
    "binomial": ("Jeffreys’", lambda name, c: c / 2 - _softplus(c)),
    "geometric": ("Jeffreys’", lambda name, c: -_softplus(c) / 2),
}


@dataclass(frozen=True, eq=False)
class Target:
    """`sample` includes any imagined observations, so the prior here is the noninformative one."""

    template: Distribution
    """A member near the mode, which also gives the parameters that are held."""
    sample: Sample
    fixed: Mapping[str, float]

    @cached_property
    def chart(self) -> Chart:
        return Problem(type(self.template), self.sample, self.fixed).chart()

    @cached_property
    def held(self) -> dict[str, float]:
        return {name: self.fixed[name] for name in self.template.names() if name in self.fixed}

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Those that vary. A locked high end makes the SB's width vary with its low end."""
        return tuple(name for name in self.template.names() if name not in self.held)

    @cached_property
    def is_classical(self) -> bool:
        return self.template.family in _CLASSICAL and not any(
            map(self.chart.is_end, self.chart.free)
        )

    @property
    def prior_in_words(self) -> str:
        return _CLASSICAL[self.template.family][0] if self.is_classical else "broad and proper"

    def log_prior(self, vector: FloatArray) -> float:
        if isinstance(self.template, JohnsonSU):
            return self._unbounded_prior(vector)
        pairs = zip(self.chart.free, vector.tolist(), strict=True)
        if self.is_classical:
            return sum(_CLASSICAL[self.template.family][1](name, c) for name, c in pairs)
        return sum(_broad(self.chart.roles[name], c) for name, c in pairs)

    def log_likelihood(self, vector: FloatArray) -> float:
        try:
            height = log_likelihood(self.chart.decode(vector), self._stand_in)
        except (OgiveError, ArithmeticError, ValueError):
            return -math.inf
        return height if height < math.inf else -math.inf

    def height(self, vector: FloatArray) -> float:
        return self.log_prior(vector) + self.log_likelihood(vector)

    def log_stretch(self, vector: FloatArray) -> float:
        """The log of how far the parameters move with the coordinates, up to a constant."""
        total = 0.0
        for role, c in zip(self.chart.roles.values(), vector.tolist(), strict=True):
            if role in (Role.PROBABILITY, Role.INSIDE):
                total += c - 2 * _softplus(c)
            if role is Role.INSIDE:
                found = self.chart.parameters(vector)
                total += math.log(found["high"] - found["low"])
            elif role not in (Role.REAL, Role.LOCATION, Role.PROBABILITY):
                total += c
        return total

    @cached_property
    def start(self) -> FloatArray:
        """The template's place, with its ends moved off the data and its shapes off infinity."""
        vector = self.chart.encode(self.template.parameters)
        for index, (name, role) in enumerate(self.chart.roles.items()):
            if self.chart.is_end(name):
                vector[index] = np.clip(vector[index], -math.log(self.sample.size + 1), 2)
            elif role in (Role.INSIDE, Role.PROBABILITY) and self.template.family == "triangular":
                vector[index] = np.clip(vector[index], -4, 4)
        problem = Problem(type(self.template), self.sample, self.fixed)
        others = (
            [self.chart.encode(guess.parameters) for guess in problem.starts()]
            if not self.is_classical
            else []
        )
        return max([vector, *others], key=self.height)

    def summit(
        self, height: Callable[[FloatArray], float], start: FloatArray
    ) -> tuple[FloatArray, FloatArray | None]:
        """A mode, and a square root of the normal approximation's covariance if there is one."""
        limit = np.full(len(start), np.inf)
        with np.errstate(all="ignore"):
            point = climb(height, start, -limit, limit).point
            return point, spread_at(
                height, point, np.eye(len(point)) / math.sqrt(self.sample.size + 1)
            )

    def tempered(self, power: float) -> "Target":
        return replace(self, sample=replace(self.sample, counts=self.sample.counts * power))

    @cached_property
    def _stand_in(self) -> Sample:
        return compressed(self.sample)

    @cached_property
    def _whole_chart(self) -> Chart:
        return replace(self.chart, fixed={}, free=self.template.names())

    def _unbounded_prior(self, vector: FloatArray) -> float:
        """With a parameter held, this is the prior of all four given that one."""
        if self.held:
            vector = self._whole_chart.encode(self.chart.parameters(vector))
        try:
            angle, log_delta, median, log_slope = unbounded.folded(vector).tolist()
            return (
                unbounded.log_shape_prior(angle, log_delta)
                + _broad(Role.LOCATION, median)
                + _broad(Role.SCALE, log_slope)
            )
        except ArithmeticError:
            return -math.inf


def _broad(role: Role, c: float) -> float:
    """Proper wherever a flat prior could leave the posterior improper."""
    if role in (Role.LOW, Role.HIGH, Role.WIDTH, Role.INSIDE):
        # An end's gap g, in spreads, has density 1/(1 + g)², which tames the likelihood's pole.
        return c - 2 * _softplus(c) if c > _NEAREST_END else -math.inf
    if role is Role.PROBABILITY:
        return c / 2 - _softplus(c)
    if role is Role.LOCATION:
        return -math.log1p((c / _LOCATION_SCALE) ** 2)
    if role is Role.REAL:
        return 0.0
    return -0.5 * (c / (_SHAPE_SD if role is Role.SHAPE else _SCALE_SD)) ** 2
