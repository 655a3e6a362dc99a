"""Every family by name. Its module loads on first use, and scipy with it."""

from functools import cache
from importlib import import_module
from typing import Any

from ogive.core.arguments import plain
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.wording import listed

_CLASSES = {
    "bezier": "bezier.Bezier",
    "beta": "beta.Beta",
    "johnson_sb": "johnson.JohnsonSB",
    "johnson_su": "johnson.JohnsonSU",
    "johnson_sl": "johnson.JohnsonSL",
    "normal": "normal.Normal",
    "exponential": "exponential.Exponential",
    "gamma": "gamma.Gamma",
    "weibull": "weibull.Weibull",
    "lognormal": "lognormal.Lognormal",
    "loglogistic": "loglogistic.LogLogistic",
    "pearson5": "pearson5.Pearson5",
    "pearson6": "pearson6.Pearson6",
    "gumbel": "extreme_value.Gumbel",
    "gev": "extreme_value.GEV",
    "uniform": "uniform.Uniform",
    "triangular": "triangular.Triangular",
    "maximum_entropy": "maximum_entropy.MaximumEntropy",
    "empirical": "empirical.Empirical",
    "poisson": "poisson.Poisson",
    "binomial": "binomial.Binomial",
    "negative_binomial": "negative_binomial.NegativeBinomial",
    "geometric": "geometric.Geometric",
    "discrete_uniform": "discrete_uniform.DiscreteUniform",
    "discrete": "discrete.Discrete",
    "categories": "categories.Categories",
    "pool": "pool.Pool",
    "truncated": "truncated.Truncated",
}

FAMILIES = tuple(_CLASSES)
COMPOSED = ("pool", "truncated")
"""The families that are made of other curves."""
MIXABLE = ("gamma", "lognormal", "normal")
"""The families of which a mixture can be fitted."""
_STATED = ("categories", "maximum_entropy")
FITTABLE = tuple(family for family in FAMILIES if family not in (*COMPOSED, *_STATED))


def family_class(family: str) -> type[Distribution]:
    if not isinstance(family, str) or family not in _CLASSES:
        raise OgiveError(f"There is no family “{family}”. Choose {listed(FAMILIES, 'or')}.")
    return _loaded(family)


@cache
def _loaded(family: str) -> type[Distribution]:
    module, name = _CLASSES[family].split(".")
    found: type[Distribution] = getattr(import_module(f"{__package__}.families.{module}"), name)
    return found


def distribution(family: str, **parameters: Any) -> Distribution:
    """A member of `family`, as in ``distribution("normal", mean=0, sd=1)``."""
    kind = family_class(family)
    names = kind.names()
    if unknown := [name for name in parameters if name not in names]:
        raise OgiveError(f"The {kind.label} takes {listed(names)}, not {listed(unknown)}.")
    if absent := [p.name for p in kind.declared() if p.required and p.name not in parameters]:
        raise OgiveError(f"The {kind.label} also needs {listed(absent)}.")
    return kind(**{name: plain(value, name) for name, value in parameters.items()})
