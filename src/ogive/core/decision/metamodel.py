"""Both metamodels of one output, in its own units, and what they can be asked."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.decision.gaussian import GaussianModel, fit_gaussian
from ogive.core.decision.linear import LinearModel, fit_linear
from ogive.core.distributions.base import weighted_moments
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import stream
from ogive.core.uncertainty.level import USUAL_LEVEL, ends_of
from ogive.core.uncertainty.records import Interval

_MOST_SMOOTH_FACTORS = 20


@dataclass(frozen=True)
class NextPoints:
    chosen: list[int]
    """Of the candidates, the most useful first."""
    narrowing: float
    """The part of the metamodel's root-mean-square error that their runs should remove."""


@dataclass(frozen=True, eq=False)
class Metamodel:
    names: tuple[str, ...]
    x: FloatArray
    y: FloatArray
    logged: bool
    """Whether the log is modelled, as it is of a positive and strongly skewed output."""
    linear: LinearModel
    gaussian: GaussianModel
    smooth_factors: IntArray
    chosen: int = 0
    """How many points, at the end, were picked. Being extreme, they would flatter its scores."""

    @classmethod
    def fit(
        cls, factors: Mapping[str, FloatArray], y: FloatArray, progress: Progress = no_progress
    ) -> "Metamodel":
        varied = {name: values for name, values in factors.items() if np.ptp(values) > 0}
        if not varied or not np.ptp(y):
            raise OgiveError(
                "Nothing varies from run to run but noise. Make an input uncertain, or give a "
                "decision a range."
            )
        if len(y) < len(varied) + 10:
            raise OgiveError(
                f"A metamodel of {len(varied)} factors needs runs at {len(varied) + 10} points or "
                f"more; there are {len(y)}."
            )
        x = np.column_stack(list(varied.values()))
        logged = bool(y.min() > 0 and weighted_moments(y, np.ones(len(y))).skewness > 1)
        plain_x = _standard(x, x)
        plain_y = _standard(np.log(y) if logged else y, np.log(y) if logged else y)
        linear = fit_linear(plain_x, plain_y, stream(0, "active"), portion(progress, 0, 0.3))
        smooth = np.sort(np.argsort(-linear.active)[:_MOST_SMOOTH_FACTORS])
        return cls(
            tuple(varied),
            x,
            y,
            logged,
            linear,
            fit_gaussian(plain_x[:, smooth], plain_y, portion(progress, 0.3, 1)),
            smooth,
        )

    def points(self, factors: Mapping[str, FloatArray]) -> FloatArray:
        return np.column_stack([factors[name] for name in self.names])

    def band(self, points: FloatArray, kind: str = "gaussian") -> FloatArray:
        """Rows of the low end, the estimate and the high end of the mean response, at 95%."""
        plain = _standard(points, self.x)
        if kind == "linear":
            mean, variance = self.linear.pointwise(plain)
        else:
            mean, variance = self.gaussian.pointwise(plain[:, self.smooth_factors])
        return self._in_units(
            mean + np.array([[-1.96], [0], [1.96]]) * np.sqrt(np.maximum(variance, 0))
        )

    def curve(self, factor: int, kind: str) -> tuple[FloatArray, FloatArray]:
        """Along one factor, with the others at their medians."""
        points = np.tile(np.median(self.x, axis=0), (60, 1))
        points[:, factor] = np.linspace(
            np.quantile(self.x[:, factor], 0.01), np.quantile(self.x[:, factor], 0.99), 60
        )
        return points[:, factor], self.band(points, kind)

    def left_out(self, kind: str) -> FloatArray:
        return self._in_units((self.linear if kind == "linear" else self.gaussian).left_out)

    def predicted_share(self, kind: str) -> float:
        """Of the modelled variance, by leave-one-out cross-validation. Noise keeps it below 1."""
        model = self.linear if kind == "linear" else self.gaussian
        errors = self._fair - model.left_out[: len(self._fair)]
        return float(1 - np.mean(errors**2) / (self._fair.var() or 1))

    @property
    def noise_share(self) -> float:
        return self.gaussian.nugget / float(self._fair.var() or 1)

    def next_points(self, candidates: FloatArray, count: int = 5) -> NextPoints:
        """Each in turn is the one whose run would most cut the variance over all candidates."""
        covariance = self.gaussian.covariance(_standard(candidates, self.x)[:, self.smooth_factors])
        before = max(float(np.trace(covariance)), 1e-300)
        chosen: list[int] = []
        for _ in range(min(count, len(candidates))):
            noisy = np.maximum(np.diag(covariance), 0) + self.gaussian.nugget
            gains = np.einsum("ij,ij->j", covariance, covariance) / noisy
            gains[chosen] = -1
            chosen.append(best := int(np.argmax(gains)))
            covariance -= np.outer(covariance[best], covariance[best] / noisy[best])
        left = np.clip(np.trace(covariance) / before, 0, 1)
        return NextPoints(chosen, float(1 - np.sqrt(left)))

    def stand_in(self, points: FloatArray, level: float = USUAL_LEVEL) -> tuple[Interval, Interval]:
        """The mean response over posterior draws: by the metamodel alone, and with its error."""
        low, mean, high = self.band(points)
        signs = special.ndtri((np.arange(40) + 0.5) / 40)[:, None] / 1.96
        blurred = mean + np.where(signs > 0, high - mean, mean - low) * signs
        return _interval(mean, level), _interval(blurred, level)

    @cached_property
    def _modelled(self) -> FloatArray:
        return np.log(self.y) if self.logged else self.y

    @cached_property
    def _fair(self) -> FloatArray:
        return _standard(self._modelled, self._modelled)[: len(self.y) - self.chosen]

    def _in_units(self, plain: FloatArray) -> FloatArray:
        found = self._modelled.mean() + self._modelled.std() * plain
        return floats(np.exp(found) if self.logged else found)


def _standard(values: FloatArray, like: FloatArray) -> FloatArray:
    return floats((values - like.mean(axis=0)) / like.std(axis=0))


def _interval(values: FloatArray, level: float) -> Interval:
    low, high = np.quantile(values, ends_of(level)).tolist()
    return low, float(values.mean()), high
