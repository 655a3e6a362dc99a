"""The families that can be averaged over, and their prior weights."""

import math
from collections.abc import Collection, Mapping
from numbers import Real

from ogive.core.distributions.registry import MIXABLE, family_class
from ogive.core.errors import OgiveError

Priors = tuple[tuple[str, float], ...]
"""Families with their prior weights, which need not sum to 1."""

CONTINUOUS = ("exponential", "gamma", "weibull", "lognormal", "loglogistic", "pearson5", "normal")
COUNTING = ("poisson", "negative_binomial", "geometric")
MIXTURES = {
    f"{word}_{family}s": (family, humps)
    for word, humps in (("two", 2), ("three", 3))
    for family in MIXABLE
}
FLEXIBLE = ("beta", "johnson_sb", "johnson_su", "bezier", *MIXTURES)
"""They take longer, and are weighed only on request."""
_ALL = (*CONTINUOUS, *FLEXIBLE, *COUNTING)


def usual_priors(discrete: bool) -> Priors:
    return tuple((name, 1.0) for name in (COUNTING if discrete else CONTINUOUS))


def label_of(name: str) -> str:
    if name in MIXTURES:
        return f"mixture of {MIXTURES[name][1]} {family_class(MIXTURES[name][0]).label}s"
    return family_class(name).label


def checked_priors(given: Collection[str] | Mapping[str, float]) -> Priors:
    """From names, or weights by name. "johnson" stands for the SB and SU, with half each."""
    pairs = given.items() if isinstance(given, Mapping) else [(name, 1.0) for name in given]
    found: dict[str, float] = {}
    for name, weight in pairs:
        if not isinstance(name, str) or name not in (*_ALL, "johnson"):
            raise OgiveError(f"“{name}” cannot be averaged over. Choose among {', '.join(_ALL)}.")
        if not isinstance(weight, Real) or not 0 <= float(weight) < math.inf:
            raise OgiveError(f"The prior weight of “{name}” must be 0 or more; it is {weight!r}.")
        members = ("johnson_sb", "johnson_su") if name == "johnson" else (name,)
        found |= dict.fromkeys(members, float(weight) / len(members))
    if not any(found.values()):
        raise OgiveError("At least one family needs a prior weight above 0.")
    return tuple((name, weight) for name, weight in found.items() if weight)
