"""Coordinates in which an optimiser can move parameters freely, whatever the data's unit."""

import math
from collections.abc import Mapping, Sequence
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
        pairs = zip(self.free, map(float, vector), strict=True)
        for name, coordinate in sorted(pairs, key=lambda pair: self.roles[pair[0]] is Role.INSIDE):
            found[name] = self._value(self.roles[name], coordinate, found)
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

    def _value(self, role: Role, coordinate: float, known: Mapping[str, float]) -> float:
        if role is Role.REAL:
            return coordinate
        if role is Role.LOCATION:
            return self.span[0] + self.unit * coordinate
        size = math.exp(max(-_LOG_LIMIT, min(coordinate, _LOG_LIMIT)))
        if role in (Role.PROBABILITY, Role.INSIDE):
            low, high = (known["low"], known["high"]) if role is Role.INSIDE else (0, 1)
            return low + (high - low) * min(size / (1 + size), 1 - 1e-15)
        if role is Role.SHAPE:
            return size
        origin, sign = self._origin(role, known)
        return origin + sign * self.unit * size

    def _origin(self, role: Role, known: Mapping[str, float]) -> tuple[float, int]:
        """The value that a logarithmic coordinate measures from, and in which direction."""
        if role is Role.LOW:
            return self.span[0], -1
        if role is Role.HIGH:
            return self.span[1], 1
        if role is Role.WIDTH:
            return self.span[1] - known["location"], 1
        return 0.0, 1
