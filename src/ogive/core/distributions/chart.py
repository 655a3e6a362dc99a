"""Coordinates in which an optimiser can move parameters freely, whatever the data's unit."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.parameters import Role

_LOG_LIMIT = 300.0


@dataclass(frozen=True, eq=False)
class Chart:
    """Maps the `free` parameters to a vector. Every vector gives a support that holds `span`."""

    kind: type[Distribution]
    fixed: Mapping[str, float]
    free: Sequence[str]
    span: tuple[float, float]
    unit: float

    @cached_property
    def roles(self) -> dict[str, Role]:
        """The free parameters' roles. The end of a mirrored curve is a high one."""
        roles = {declared.name: declared.role for declared in self.kind.declared()}
        if any(role is Role.DIRECTION and self.fixed.get(n, 1) < 0 for n, role in roles.items()):
            roles = {name: Role.HIGH if role is Role.LOW else role for name, role in roles.items()}
        return {name: roles[name] for name in self.free}

    def is_end(self, name: str) -> bool:
        """Whether the coordinate is the log of a gap between the span and an end."""
        role = self.roles[name]
        return role in (Role.LOW, Role.HIGH, Role.WIDTH)

    def encode(self, parameters: Mapping[str, float]) -> FloatArray:
        return np.array([self._coordinate(name, parameters) for name in self.free])

    def parameters(self, vector: Sequence[float] | FloatArray) -> dict[str, float]:
        found = dict(self.fixed)
        coordinates = np.asarray(vector, dtype=np.float64).tolist()
        for index, name, role in self._in_order:
            found[name] = _VALUES.get(role, _scale)(self, coordinates[index], found)
        if "high" in found and "high" not in self.kind.names():  # a locked end sets the width
            found["scale"] = found.pop("high") - found["location"]
        return found

    def decode(self, vector: Sequence[float] | FloatArray) -> Distribution:
        return self.kind(**self.parameters(vector))

    def _coordinate(self, name: str, parameters: Mapping[str, float]) -> float:
        role, value = self.roles[name], parameters[name]
        if role is Role.REAL:
            return value
        if role is Role.LOCATION:
            return (value - self.span[0]) / self.unit
        if role in (Role.PROBABILITY, Role.INSIDE):
            low, high = (parameters["low"], parameters["high"]) if role is Role.INSIDE else (0, 1)
            share = min(max((value - low) / (high - low), 1e-9), 1 - 1e-9)
            return math.log(share / (1 - share))
        if role is Role.SHAPE:
            return math.log(value)
        origin, sign = self._origin(role, parameters)
        return math.log(max(sign * (value - origin) / self.unit, 1e-100))

    @cached_property
    def _in_order(self) -> list[tuple[int, str, Role]]:
        """Each coordinate's index, name and role. A point between the ends comes after them."""
        found = [(index, name, self.roles[name]) for index, name in enumerate(self.free)]
        return sorted(found, key=lambda each: each[2] is Role.INSIDE)

    def _origin(self, role: Role, known: Mapping[str, float]) -> tuple[float, int]:
        """The value that a logarithmic coordinate measures from, and in which direction."""
        if role is Role.LOW:
            return self.span[0], -1
        if role is Role.HIGH:
            return self.span[1], 1
        if role is Role.WIDTH:
            return self.span[1] - known["location"], 1
        return 0.0, 1


def _size(coordinate: float) -> float:
    if -_LOG_LIMIT < coordinate < _LOG_LIMIT:
        return math.exp(coordinate)
    return math.exp(_LOG_LIMIT if coordinate > 0 else -_LOG_LIMIT)


def _scale(chart: Chart, coordinate: float, known: Mapping[str, float]) -> float:
    return chart.unit * _size(coordinate)


def _between(low: float, high: float, coordinate: float) -> float:
    odds = _size(coordinate)
    return low + (high - low) * min(odds / (1 + odds), 1 - 1e-15)


_VALUES: dict[Role, Callable[[Chart, float, Mapping[str, float]], float]] = {
    Role.REAL: lambda chart, x, known: x,
    Role.LOCATION: lambda chart, x, known: chart.span[0] + chart.unit * x,
    Role.SHAPE: lambda chart, x, known: _size(x),
    Role.LOW: lambda chart, x, known: chart.span[0] - chart.unit * _size(x),
    Role.HIGH: lambda chart, x, known: chart.span[1] + chart.unit * _size(x),
    Role.WIDTH: lambda chart, x, known: chart.span[1] - known["location"] + chart.unit * _size(x),
    Role.PROBABILITY: lambda chart, x, known: _between(0, 1, x),
    Role.INSIDE: lambda chart, x, known: _between(known["low"], known["high"], x),
}
"""A parameter's value from its coordinate and the parameters before it. Other roles are scales."""
