"""How well a fit does."""

import math
from dataclasses import dataclass
from typing import Literal

from ogive.core.fitting.request import FitRequest


@dataclass(frozen=True)
class Fault:
    """A reason that a simulation should not use a curve."""

    kind: Literal["limits", "whole", "mass", "mean", "heavy", "sd", "shape"]
    text: str
    """It follows the curve's name, as in "the normal gives a negative value 7% of the time"."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Scores:
    method: str = ""
    estimated: int = 0
    """How many parameters came from the data."""
    pinned: int = 0
    """How many of them are ends that sit on an observation."""
    size: float = 1.0
    """How many observations there were."""
    loglik: float = math.nan
    ks: float = math.nan
    cvm: float = math.nan
    ad: float = math.nan
    notes: tuple[str, ...] = ()
    """What the user should know before relying on the fit."""
    limit: FitRequest | None = None
    """The simpler family that its parameters ran away towards, if they did."""
    faults: tuple[Fault, ...] = ()
    mean_error: float = math.nan
    """How far its mean is above the data's, as a share of that."""

    @property
    def aic(self) -> float:
        return 2 * self.estimated - 2 * self.loglik

    @property
    def bic(self) -> float:
        """A pinned end gains 1 in log-likelihood over one that leaves room for new values."""
        return math.log(self.size) * self.estimated + 2 * self.pinned - 2 * self.loglik
