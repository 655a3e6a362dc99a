"""A weighted mixture: of experts' curves, of humps fitted to data, or of masses and a curve."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import methodcaller

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.distributions.base import Distribution, Moments, pooled_moments
from ogive.core.distributions.families.discrete import Discrete, Tabled
from ogive.core.distributions.families.truncated import Truncated
from ogive.core.distributions.parameters import Role, parameter
from ogive.core.distributions.registry import MIXABLE
from ogive.core.errors import OgiveError
from ogive.core.roots import roots
from ogive.core.wording import listed, number

_NEWTON_STEPS = 4
_NUMBER_WORDS = {2: "two", 3: "three"}


@dataclass(frozen=True)
class Pool(Distribution):
    """Tables among the components are its masses, and the other components are the rest."""

    family = "pool"
    label = "pool"

    components: tuple[Distribution, ...] = parameter(Role.CURVES, "The curves that are pooled")
    weights: tuple[float, ...] = parameter(Role.LIST, "Their weights, which need not sum to 1")

    def _check(self) -> None:
        if not all(isinstance(part, Distribution) for part in self.components):
            raise OgiveError("A pool’s components must be distributions.")
        if (
            len(self.weights) != len(self.components)
            or min(self.weights) < 0
            or not any(self.weights)
        ):
            raise OgiveError(
                "A pool needs one weight for each curve: weights of 0 or more, not all 0."
            )
        if len(self.humps) > 1 and any(part.discrete for part, _ in self.humps):
            raise OgiveError(
                "Beside tables of masses, a pool’s components must be continuous, or one family "
                "for counts."
            )
        object.__setattr__(self, "discrete", all(part.discrete for part, _ in self.parts))
        object.__setattr__(self, "label", self._name())

    @cached_property
    def parts(self) -> list[tuple[Distribution, float]]:
        """The components that have weight, with pools among them opened, and their shares."""
        total = math.fsum(self.weights)
        found = []
        for part, weight in zip(self.components, self.weights, strict=True):
            inner = part.parts if isinstance(part, Pool) else [(part, 1.0)]
            found += [(each, share * weight / total) for each, share in inner if weight]
        return found

    @cached_property
    def humps(self) -> list[tuple[Distribution, float]]:
        """The parts that are not tables of masses."""
        return [(part, weight) for part, weight in self.parts if not isinstance(part, Tabled)]

    @cached_property
    def masses(self) -> dict[float, float]:
        """The tables' values in ascending order, each with its share of the whole."""
        found: dict[float, float] = {}
        for part, weight in self.parts:
            if isinstance(part, Tabled):
                for value, chance in zip(part.values, part.probabilities, strict=True):
                    found[value] = found.get(value, 0.0) + weight * chance
        return {value: found[value] for value in sorted(found) if found[value] > 0}

    @cached_property
    def curve_share(self) -> float:
        """The share of the rest."""
        return math.fsum(weight for _, weight in self.humps)

    @cached_property
    def rest(self) -> Distribution | None:
        """What is left without the masses."""
        if len(self.humps) < 2:
            return self.humps[0][0] if self.humps else None
        if not self.masses:
            return self
        return Pool(
            tuple(part for part, _ in self.humps),
            tuple(weight / self.curve_share for _, weight in self.humps),
        )

    @property
    def has_masses(self) -> bool:
        return self.discrete or bool(self.masses)

    @cached_property
    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(part.support for part, _ in self.parts), strict=True)
        return min(lows), max(highs)

    def moments(self) -> Moments:
        weights = np.array([weight for _, weight in self.parts])
        return pooled_moments(weights, [part.moments() for part, _ in self.parts])

    def mass(self, x: ArrayLike) -> FloatArray:
        return floats(sum(weight * part.mass(x) for part, weight in self.parts))[()]

    def _name(self) -> str:
        name = _name_of_humps([part for part, _ in self.humps])
        if not self.masses or not self.humps:
            return name
        joiner = "and" if " with " in name else "with"
        if self.discrete and list(self.masses) == [0]:
            return f"{name} {joiner} extra zeros"
        if len(self.masses) > 3:
            return f"{name} {joiner} {len(self.masses)} masses"
        noun = "a mass" if len(self.masses) == 1 else "masses"
        return f"{name} {joiner} {noun} at {listed([number(value) for value in self.masses])}"

    def _mixed(self, of: Callable[[Distribution], FloatArray]) -> FloatArray:
        return floats(sum(weight * of(part) for part, weight in self.parts))

    def _logpdf(self, x: FloatArray) -> FloatArray:
        terms = [part.logpdf(x) + math.log(weight) for part, weight in self.parts]
        found = floats(np.logaddexp.reduce(terms))
        if self.masses and not self.discrete:  # a density adds nothing to a mass
            mass = self.mass(x)
            found = np.where(mass > 0, np.log(mass), found)
        return found

    def _cdf(self, x: FloatArray) -> FloatArray:
        return np.minimum(self._mixed(lambda part: part.cdf(x)), 1.0)

    def _sf(self, x: FloatArray) -> FloatArray:
        return np.minimum(self._mixed(lambda part: part.sf(x)), 1.0)

    def _ppf(self, p: FloatArray) -> FloatArray:
        if self.masses:
            return self._ppf_with_masses(p)
        if self._are_in_turn:
            return self._ppf_in_turn(p)
        x, reached = self._brackets
        found = np.interp(p, reached, x)
        for _ in range(_NEWTON_STEPS):
            misses = self._mixed(methodcaller("cdf", found)) - p
            settled = np.abs(misses) < 1e-6 * np.minimum(p, 1 - p)  # the next would be its square
            found = found - misses / self._mixed(methodcaller("pdf", found))
            if settled.all():
                break
        if (unsettled := ~(settled & np.isfinite(found))).any():
            found[unsettled] = self._ppf_by_brackets(p[unsettled])
        return found

    def _ppf_by_brackets(self, p: FloatArray) -> FloatArray:
        x, reached = self._brackets
        above = np.clip(np.searchsorted(reached, p), 1, len(x) - 1)
        found = roots(lambda trial: self._cdf(trial) - p, x[above - 1], x[above], 1e-10)
        return np.where(np.isnan(found), np.where(p < 0.5, x[above - 1], x[above]), found)

    @cached_property
    def _are_in_turn(self) -> bool:
        """Whether each hump ends before the next begins, as a body does before its tail."""
        supports = [part.support for part, _ in self.humps]
        return all(first[1] <= second[0] for first, second in pairwise(supports))

    def _ppf_in_turn(self, p: FloatArray) -> FloatArray:
        found, passed = np.empty(len(p)), 0.0
        for part, weight in self.humps:
            if (own := p > passed).any():
                levels = np.minimum((p[own] - passed) / weight, 1 - 2e-16)
                found[own] = part.inner_quantiles(levels)
            passed += weight
        return found

    @cached_property
    def _brackets(self) -> tuple[FloatArray, FloatArray]:
        """Values near enough together that a root between two is found in a few steps."""
        levels = np.append([1e-300, 1 - 1e-16], special.ndtr(np.linspace(-8, 8, 129)))
        x = np.unique([part.ppf(levels) for part, _ in self.parts])
        x = x[np.isfinite(x)]
        return x, np.maximum.accumulate(self.cdf(x))

    @cached_property
    def _jumps(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The masses' values between two outer bounds, the CDF at each, and their running total."""
        values = np.array(list(self.masses))
        top = max(values[-1], self.rest.ppf(1 - 2e-16)) if self.rest else values[-1]
        passed = np.append(0.0, np.cumsum(list(self.masses.values())))
        return np.concatenate([[-np.inf], values, [top]]), self.cdf(values), passed

    def _ppf_with_masses(self, p: FloatArray) -> FloatArray:
        """The rest's quantile at the level that the masses below leave, held between two masses."""
        bounds, reached, passed = self._jumps
        place = np.searchsorted(reached, p)
        if self.rest is None:
            return bounds[place + 1]
        levels = (p - passed[place]) / self.curve_share
        found = self.rest.inner_quantiles(np.clip(levels, 1e-300, 1 - 2e-16))
        found = np.where(levels < 1, found, np.inf)
        return floats(np.clip(found, bounds[place], bounds[place + 1]))


def with_masses(masses: dict[float, float], rest: Distribution) -> Distribution:
    """Each value has its chance, and `rest` shares what is left."""
    total = math.fsum(masses.values())
    if not total:
        return rest
    table = Discrete(tuple(masses), tuple(chance / total for chance in masses.values()))
    humps = rest.parts if isinstance(rest, Pool) else [(rest, 1.0)]
    return Pool(
        (table, *(part for part, _ in humps)),
        (total, *(weight * max(1 - total, 0.0) for _, weight in humps)),
    )


def _name_of_humps(humps: list[Distribution]) -> str:
    if len(humps) == 1:
        return humps[0].label
    whole = [part.curve if isinstance(part, Truncated) else part for part in humps]
    families = [part.family for part in whole]
    if families == ["empirical", "exponential"]:
        return "empirical with an exponential tail"
    if len(set(families)) != 1 or families[0] not in MIXABLE or len(humps) > 3:
        return "pool"
    name = f"mixture of {_NUMBER_WORDS[len(humps)]} {whole[0].label}s"
    limits = {part.limits_in_words for part in humps if isinstance(part, Truncated)}
    return f"{name} {limits.pop()}" if len(limits) == 1 else name
