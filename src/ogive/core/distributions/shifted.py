"""What the families on (0, ∞) share: a shift of where they start."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.parameters import Role, parameter


def shift_parameter() -> Any:
    return parameter(Role.LOW, "The least possible value", default=0.0)


@dataclass(frozen=True)
class Shifted(Distribution):
    """Each subclass declares `shift` itself, so that it comes last among the parameters."""

    if TYPE_CHECKING:

        @property
        def shift(self) -> float: ...

    @property
    def support(self) -> tuple[float, float]:
        return self.shift, math.inf
