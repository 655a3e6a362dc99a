"""How a family declares its parameters. Validation, forms, fitting and storage derive from it."""

import math
from dataclasses import MISSING, dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError


class Role(Enum):
    """What a parameter does, which fixes its domain and how an optimiser moves it."""

    SHAPE = auto()  # positive, without a unit
    REAL = auto()  # any number, without a unit
    LOCATION = auto()
    SCALE = auto()  # positive, in the data's unit
    LOW = auto()  # where the support starts
    HIGH = auto()  # where it ends
    WIDTH = auto()  # the distance between the two
    INSIDE = auto()  # a point between the two
    DIRECTION = auto()  # a scale whose negative sign mirrors the curve
    PROBABILITY = auto()
    WHOLE = auto()
    LIST = auto()
    LIMIT = auto()  # where a curve is cut, which may be infinite
    CURVE = auto()  # another distribution, which the family checks itself
    CURVES = auto()
    LABELS = auto()


_PLAIN_RANGES = {
    **dict.fromkeys((Role.SHAPE, Role.SCALE, Role.WIDTH, Role.DIRECTION), (1e-50, 1e50)),
    **dict.fromkeys((Role.REAL, Role.LOCATION, Role.LOW, Role.HIGH, Role.INSIDE), (-1e50, 1e50)),
    Role.PROBABILITY: (1e-50, 1.0),
}
"""Open ranges that lie within the roles' domains."""


@dataclass(frozen=True)
class Parameter:
    name: str
    role: Role
    label: str
    meaning: str
    required: bool

    @property
    def is_number(self) -> bool:
        return self.role not in (Role.LIST, Role.LIMIT, Role.CURVE, Role.CURVES, Role.LABELS)

    def plainly_allows(self, value: Any) -> bool:
        """Whether `checked` can be skipped, as it can for nearly every curve of a search."""
        low, high = self._plain_range
        return type(value) is float and low < value < high

    @cached_property
    def _plain_range(self) -> tuple[float, float]:
        return _PLAIN_RANGES.get(self.role, (0.0, 0.0))

    def checked(self, value: Any, family: str) -> Any:
        """`value` as a plain number or tuple, if it lies in this parameter's domain."""
        if self.role is Role.LIST:
            return self._checked_list(value, family)
        if self.role is Role.CURVE:
            return value
        if self.role in (Role.CURVES, Role.LABELS):
            return tuple(value) if isinstance(value, list | tuple) else (value,)
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if demand := self._unmet_demand(number):
            raise OgiveError(f"The {family}’s {self.name} must be {demand}; it is {value}.")
        return int(number) if self.role is Role.WHOLE else number

    def _unmet_demand(self, number: float) -> str:
        if self.role is Role.LIMIT:
            return "a number" if math.isnan(number) else ""
        if not math.isfinite(number):
            return "a finite number"
        if self.role in (Role.SHAPE, Role.SCALE, Role.WIDTH) and number <= 0:
            return "above 0"
        if self.role is Role.SHAPE and not 1e-50 <= number <= 1e50:  # its powers would overflow
            return "from 1e-50 to 1e50"
        if self.role is Role.DIRECTION and number == 0:
            return "above or below 0"
        if self.role is Role.PROBABILITY and not 1e-100 < number < 1:
            return "between 0 and 1"
        if self.role is Role.WHOLE and not number.is_integer():
            return "a whole number"
        if self.role in (Role.WHOLE, Role.REAL) and abs(number) > 1e50:
            return "within 1e50 of 0"
        return ""

    def _checked_list(self, value: Any, family: str) -> tuple[float, ...]:
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError, OverflowError):
            array = np.array(math.nan)
        if array.ndim != 1 or not array.size or not np.isfinite(array).all():
            raise OgiveError(f"The {family}’s {self.name} must be a list of finite numbers.")
        return tuple(array.tolist())


def parameter(role: Role, meaning: str, label: str = "", default: Any = MISSING) -> Any:
    """Declare a dataclass field as a parameter; `label` is its name on screen."""
    return field(default=default, metadata={"role": role, "meaning": meaning, "label": label})
