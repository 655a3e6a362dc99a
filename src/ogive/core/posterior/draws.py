"""Draws from one input's posterior. Each draw is a whole distribution."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.distributions.base import Distribution
from ogive.core.posterior.chains import Diagnosis
from ogive.core.posterior.target import Target

_LEVELS = np.array([0.5, 0.9, 0.1, 0.99, 0.3, 0.7])


@dataclass(frozen=True, eq=False, kw_only=True)
class Draws(ABC):
    worth: float
    """The observations behind the posterior, imagined ones included."""
    method: str
    diagnosis: Diagnosis | None = None

    @abstractmethod
    def member(self, draw: int) -> Distribution: ...

    @property
    @abstractmethod
    def parameters(self) -> dict[str, FloatArray]:
        """The uncertain quantities by name, with a value for each draw."""

    @property
    def features(self) -> FloatArray:
        """A few numbers a draw, the most telling first, that a response is smooth in."""
        return np.column_stack(list(self.parameters.values()))


@dataclass(frozen=True, eq=False, kw_only=True)
class ParameterDraws(Draws):
    target: Target
    values: Mapping[str, FloatArray]
    """Of the free parameters."""
    coordinates: FloatArray
    """The same on the target's chart, where they are nearer to normal."""

    @property
    def parameters(self) -> dict[str, FloatArray]:
        return dict(self.values)

    @property
    def features(self) -> FloatArray:
        if len(self.values) < 3:
            return self.coordinates
        return self._quantiles  # three or four parameters lie along a curved ridge

    def member(self, draw: int) -> Distribution:
        drawn = {name: column[draw] for name, column in self.values.items()}
        return self.target.chart.kind(**self.target.held, **drawn)

    def reordered(self, order: IntArray) -> Self:
        values = {name: column[order] for name, column in self.values.items()}
        return replace(self, values=values, coordinates=self.coordinates[order])

    @cached_property
    def _quantiles(self) -> FloatArray:
        return np.array([self.member(k).ppf(_LEVELS) for k in range(len(self.coordinates))])


@dataclass(frozen=True, eq=False, kw_only=True)
class AveragedDraws(Draws):
    """Each draw picks a family, then takes that family's draw of the same number."""

    probabilities: Mapping[str, float]
    priors: Mapping[str, float]
    """The weights of all that were asked for, even those that the data rule out."""
    best_fit: Distribution
    parts: Mapping[str, ParameterDraws]
    refits: Mapping[str, Draws]
    """The Bézier's draws and the mixtures', which have no chart of parameters."""
    families: tuple[str, ...] = field(repr=False)

    @cached_property
    def by_family(self) -> dict[str, Draws]:
        """Of those that are drawn, likeliest first."""
        drawn: dict[str, Draws] = {**self.parts, **self.refits}
        return {name: drawn[name] for name in self.probabilities if name in drawn}

    @property
    def left_out(self) -> list[str]:
        return [name for name in self.priors if name not in self.probabilities]

    def member(self, draw: int) -> Distribution:
        return self.by_family[self.families[draw]].member(draw)

    @cached_property
    def features(self) -> FloatArray:
        return np.array([self.member(k).ppf(_LEVELS) for k in range(len(self.families))])

    @property
    def parameters(self) -> dict[str, FloatArray]:
        """Families share no parameters, and a heavy tail has no mean, so these are percentiles."""
        return {"median": self.features[:, 0], "90th percentile": self.features[:, 1]}
