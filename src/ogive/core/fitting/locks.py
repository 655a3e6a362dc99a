"""The parameters and ends that a user holds fixed, checked against the family and the data."""

import math
from collections.abc import Mapping

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.parameters import Parameter, Role
from ogive.core.distributions.registry import family_class
from ogive.core.errors import OgiveError
from ogive.core.fitting.problem import Problem
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import counted, listed

_ENDS = (
    Parameter("low", Role.LOW, "low", "The least possible value", required=False),
    Parameter("high", Role.HIGH, "high", "The greatest possible value", required=False),
)


def lockable(family: str) -> tuple[Parameter, ...]:
    """What can be locked: the parameters, and any end that is not one of them."""
    if family == "bezier":
        return _ENDS
    if family == "johnson":
        return (*family_class("johnson_su").declared(), *_ENDS)
    declared = tuple(p for p in family_class(family).declared() if p.is_number)
    return (*declared, _ENDS[1]) if family == "johnson_sb" else declared


def takes_shift(family: str) -> bool:
    return any(parameter.name == "shift" for parameter in lockable(family))


def checked_locks(request: FitRequest) -> dict[str, float]:
    """The request's locks, with a shift of 0 unless one is to be estimated."""
    allowed = {parameter.name: parameter for parameter in lockable(request.family)}
    if takes_shift(request.family) or request.family == "johnson_sb":
        allowed.setdefault("low", _ENDS[0])
    locks: dict[str, float] = {}
    for name, value in request.fixed.items():
        if name not in allowed:
            choices = listed(list(allowed), "or") or "nothing"
            raise OgiveError(
                f"The {request.family_label} has no “{name}” to lock; it can lock {choices}."
            )
        locks[name] = float(np.asarray(allowed[name].checked(value, request.family_label)))
    if not locks.get("low", -math.inf) < locks.get("high", math.inf):
        raise OgiveError("The locked low end must be below the locked high end.")
    if takes_shift(request.family) and not request.shift and "low" not in locks:
        locks.setdefault("shift", 0.0)
    return locks


def as_parameters(kind: type[Distribution], locks: Mapping[str, float]) -> dict[str, float]:
    """Locked ends under the names that the family has for them."""
    low = next((p.name for p in kind.declared() if p.role is Role.LOW), "low")
    fixed = {low if name == "low" else name: value for name, value in locks.items()}
    width = next((p.name for p in kind.declared() if p.role is Role.WIDTH), None)
    if width in fixed and "high" in fixed:
        fixed.setdefault(low, fixed["high"] - fixed[width])
        del fixed["high"]
    return fixed


def require_room(problem: Problem) -> None:
    """Refuse locked ends that leave observations out."""
    sample, (low, high) = problem.sample, problem.support(problem.fixed)
    below = sample.counts[np.where(sample.exact, sample.upper < low, sample.upper <= low)].sum()
    above = sample.counts[np.where(sample.exact, sample.lower > high, sample.lower >= high)].sum()
    if below:
        cure = "Estimate a shift" if problem.fixed.get("shift") == 0 else "Move that end"
        raise OgiveError(
            f"The {problem.kind.label} starts at {low:g}, above "
            f"{counted(below, 'observed value')}. {cure}, or choose another family."
        )
    if above:
        raise OgiveError(
            f"The {problem.kind.label} ends at {high:g}, below "
            f"{counted(above, 'observed value')}. Move that end."
        )
