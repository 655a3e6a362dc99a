"""The interface that every distribution shares."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from functools import cache
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arguments import plain
from ogive.core.arrays import FloatArray
from ogive.core.distributions.parameters import Parameter, Role
from ogive.core.errors import OgiveError
from ogive.core.reprs import brief


class Moments(NamedTuple):
    """A moment that diverges is infinite. The normal's kurtosis is 3."""

    mean: float
    variance: float
    skewness: float
    kurtosis: float

    @property
    def sd(self) -> float:
        return math.sqrt(self.variance)

    def scaled(self, location: float, scale: float) -> "Moments":
        """The moments of location + scale × X."""
        skewness = self.skewness if scale > 0 else -self.skewness
        variance = scale * scale * self.variance
        return Moments(location + scale * self.mean, variance, skewness, self.kurtosis)


def weighted_moments(values: FloatArray, weights: FloatArray) -> Moments:
    """The moments of point masses, which also serves quadrature rules."""
    weights = weights / weights.sum()
    mean = float(weights @ values)
    deviations = values - mean
    variance = float(weights @ (deviations * deviations))
    if variance == 0:
        return Moments(mean, 0.0, math.nan, math.nan)
    standard = deviations / math.sqrt(variance)
    cubes = weights * standard * standard * standard
    return Moments(mean, variance, float(cubes.sum()), float(cubes @ standard))


def pooled_moments(weights: FloatArray, parts: Sequence[Moments]) -> Moments:
    """Of a mixture with weights that sum to 1. A negative weight takes its part away."""
    means, variances, skewnesses, kurtoses = np.array(parts).T
    with np.errstate(all="ignore"):
        thirds = np.where(variances == 0, 0, skewnesses * variances**1.5)
        fourths = np.where(variances == 0, 0, kurtoses * variances**2)
        mean = weights @ means
        off = means - mean
        variance = weights @ (variances + off**2)
        third = weights @ (thirds + 3 * variances * off + off**3)
        fourth = weights @ (fourths + 4 * thirds * off + 6 * variances * off**2 + off**4)
        found = np.array([mean, variance, third / variance**1.5, fourth / variance**2])
    return Moments(*np.where(np.isnan(found), np.inf, found).tolist())


@dataclass(frozen=True)
class Distribution(ABC):
    """A family subclasses this, declares its parameters and gives formulas on its support."""

    family: ClassVar[str]
    label: ClassVar[str]
    """The family's name inside a sentence."""
    discrete: ClassVar[bool] = False
    ends_on_data: ClassVar[bool] = False
    """Whether the likeliest ends are the least and greatest observations themselves."""
    estimate_is_likeliest: ClassVar[bool] = True
    """False where `estimate` gives only a start for a search."""

    def __init_subclass__(cls) -> None:
        cls.__repr__ = Distribution.__repr__  # type: ignore[method-assign]  # or dataclass writes one

    def __repr__(self) -> str:
        """Exact, except that a long list is cut short."""
        parts = [
            f"{name}={brief(value) if len(repr(value)) > 200 else repr(value)}"
            for name, value in self.parameters.items()
        ]
        return f"{type(self).__name__}({', '.join(parts)})"

    def __post_init__(self) -> None:
        for declared in self.declared():
            value = getattr(self, declared.name)
            if not declared.plainly_allows(value):
                object.__setattr__(self, declared.name, declared.checked(value, self.label))
        self._check()

    @classmethod
    @cache
    def declared(cls) -> tuple[Parameter, ...]:
        return tuple(
            Parameter(
                item.name,
                item.metadata["role"],
                item.metadata["label"] or item.name,
                item.metadata["meaning"],
                required=item.default is MISSING,
            )
            for item in fields(cls)
        )

    @classmethod
    @cache
    def names(cls) -> tuple[str, ...]:
        return tuple(declared.name for declared in cls.declared())

    @classmethod
    def placement(cls) -> tuple[str, ...]:
        """The parameters that `estimate` must be given: as a rule, the ends of the support."""
        roles = (Role.LOW, Role.HIGH, Role.WIDTH, Role.DIRECTION)
        return tuple(declared.name for declared in cls.declared() if declared.role in roles)

    @classmethod
    def end_parameters(cls, low: float, high: float) -> dict[str, float]:
        """The parameters that put the support's ends here, for those ends the family has."""
        start = low if math.isfinite(low) else high  # a mirrored curve has only a high end
        by_role = {Role.LOW: start, Role.HIGH: high, Role.WIDTH: high - low}
        return {p.name: by_role[p.role] for p in cls.declared() if p.role in by_role}

    @classmethod
    def estimate(cls, values: FloatArray, weights: FloatArray, ends: Mapping[str, float]) -> Self:
        """The most likely member whose `placement` parameters are `ends`.

        `values` ascend and lie inside that support; `weights` sum to 1.
        """
        raise OgiveError(f"The {cls.label} has no maximum-likelihood estimate.")

    @property
    def parameters(self) -> dict[str, Any]:
        return {declared.name: getattr(self, declared.name) for declared in self.declared()}

    def changed(self, **parameters: Any) -> Self:
        return replace(self, **parameters)

    @property
    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The least and greatest possible values."""

    @abstractmethod
    def moments(self) -> Moments:
        """Mean, variance, skewness and kurtosis."""

    def peak(self) -> float | None:
        """The mode, if the density has just one and it lies inside the support."""
        return None

    @property
    def has_masses(self) -> bool:
        """Whether any single value has a chance of its own, so that the CDF jumps."""
        return self.discrete

    def mass(self, x: ArrayLike) -> FloatArray:
        """The chance of exactly x."""
        return self.pdf(x) if self.discrete else np.zeros_like(_numbers(x))[()]

    def cut(self, low: float | None = None, high: float | None = None) -> "Distribution":
        """The distribution of the values that lie from `low` to `high`."""
        from ogive.core.distributions.cutting import cut  # its families are subclasses of this

        return cut(self, plain(low, "low"), plain(high, "high"))

    def pdf(self, x: ArrayLike) -> FloatArray:
        """The density, or the mass at a value that has one."""
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(x))

    def logpdf(self, x: ArrayLike) -> FloatArray:
        return self._on_support(self._logpdf, x, -np.inf, -np.inf)

    def cdf(self, x: ArrayLike) -> FloatArray:
        return self._on_support(self._cdf, x, 0.0, 1.0)

    def sf(self, x: ArrayLike) -> FloatArray:
        """1 − cdf, accurate far into the upper tail."""
        return self._on_support(self._sf, x, 1.0, 0.0)

    def ppf(self, p: ArrayLike) -> FloatArray:
        """The quantile function; NaN where `p` is no probability."""
        p = _numbers(p)
        flat = p.ravel()
        low, high = self.support
        with np.errstate(all="ignore"):
            if _all_between(flat, 0, 1):
                x = self._ppf(flat)
            else:
                inside = (flat > 0) & (flat < 1)
                x = np.where(flat == 0, low, np.where(flat == 1, high, np.nan))
                if inside.any():
                    x[inside] = self._ppf(flat[inside])
        return np.clip(x, low, high).reshape(p.shape)[()]

    def inner_quantiles(self, p: FloatArray) -> FloatArray:
        """`ppf` without its checks, for a flat array strictly between 0 and 1."""
        return self._ppf(p)

    def cdf_along(self, x: FloatArray) -> FloatArray:
        """`cdf` for a search: `x` is flat, ascending and not empty, and warnings are off."""
        return self._along(self._cdf, x, 0.0, 1.0)

    def sf_along(self, x: FloatArray) -> FloatArray:
        return self._along(self._sf, x, 1.0, 0.0)

    def logpdf_along(self, x: FloatArray) -> FloatArray:
        return self._along(self._logpdf, x, -np.inf, -np.inf)

    def from_scores(self, z: FloatArray) -> FloatArray:
        """The quantiles at standard normal scores. Floats resolve Φ(z) only up to z = 8.2."""
        from scipy import special  # this module loads before scipy

        return self.ppf(special.ndtr(np.clip(z, -37, 8.2)))

    def sample(
        self, size: int | tuple[int, ...], rng: np.random.Generator | int | None = None
    ) -> FloatArray:
        """Variates by inversion, one uniform each, so that common random numbers work."""
        try:
            uniforms = np.random.default_rng(rng).random(size)
        except (TypeError, ValueError) as error:
            raise OgiveError(f"Cannot draw {size!r} variates with {rng!r}: {error}.") from None
        return self.ppf(np.maximum(uniforms, 2.0**-54))  # 0 would give an infinite end

    def _check(self) -> None:  # noqa: B027 (most families need no more than their domains)
        """Refuse parameters that are each valid but do not go together."""

    @abstractmethod
    def _logpdf(self, x: FloatArray) -> FloatArray: ...

    @abstractmethod
    def _cdf(self, x: FloatArray) -> FloatArray: ...

    @abstractmethod
    def _ppf(self, p: FloatArray) -> FloatArray: ...

    def _sf(self, x: FloatArray) -> FloatArray:
        return 1 - self._cdf(x)

    def _on_support(
        self, formula: Callable[[FloatArray], FloatArray], x: ArrayLike, below: float, above: float
    ) -> FloatArray:
        x = _numbers(x)
        flat = x.ravel()
        low, high = self.support
        with np.errstate(all="ignore"):
            if _all_between(flat, low, high):
                return formula(flat).reshape(x.shape)[()]
            inside = (flat >= low) & (flat <= high) & np.isfinite(flat)
            result = np.where(flat <= low, below, np.where(flat >= high, above, np.nan))
            if inside.any():
                # At an end a formula can give ∞ − ∞, where the value from outside is the limit.
                found = formula(flat[inside])
                result[inside] = np.where(np.isnan(found), result[inside], found)
        return result.reshape(x.shape)[()]

    def _along(
        self, formula: Callable[[FloatArray], FloatArray], x: FloatArray, below: float, above: float
    ) -> FloatArray:
        """`_on_support` where the values inside the support are one slice."""
        low, high = self.support
        if low < x[0] and x[-1] < high:
            return formula(x)
        first, stop = int(x.searchsorted(low, "right")), int(x.searchsorted(high))
        on_low = first > 0 and x[first - 1] == low > -math.inf
        on_high = stop < len(x) and x[stop] == high < math.inf
        if on_low or on_high or first >= stop:
            return self._on_support(formula, x, below, above)
        result = np.empty(len(x))
        result[:first], result[first:stop], result[stop:] = below, formula(x[first:stop]), above
        return result


def require_order(label: str, low: float, high: float) -> None:
    if not low < high:
        raise OgiveError(f"The {label}’s low end ({low:g}) must be below its high end ({high:g}).")


def _all_between(flat: FloatArray, low: float, high: float) -> bool:
    if flat.size == 1:  # a drag asks for hundreds of single values, and reducing each is slow
        return low < flat.item() < high
    return bool(flat.size and low < flat.min() and flat.max() < high)


def _numbers(values: ArrayLike) -> FloatArray:
    if type(values) is float:
        return np.array(values)
    if type(values) is not np.ndarray or values.dtype.kind != "f":
        values = plain(values, "x")
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise OgiveError(f"Numbers are needed here: {error}.") from None
