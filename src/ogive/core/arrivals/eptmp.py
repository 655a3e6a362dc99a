"""Exponential-polynomial-trigonometric rates with multiple periodicities, by maximum likelihood."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre
from numpy.typing import ArrayLike
from scipy import interpolate, optimize

from ogive.core.arrays import FloatArray, floats
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress

MOST_DEGREE, MOST_PERIODS = 8, 12
_MOST_WAVES = 5000
"""How many times the shortest period may fit into the horizon."""
_NODES, _WEIGHTS = legendre.leggauss(4)


@dataclass(frozen=True, eq=False, kw_only=True)
class Eptmp(ArrivalProcess):
    """rate(t) = exp(polynomial + Σ amplitude × sin(2πt/period + phase))."""

    degree: int
    periods: tuple[float, ...]
    weights: FloatArray
    """Of Legendre polynomials over the horizon, then of each period's sine, then its cosine."""
    loglik: float

    @property
    def coefficients(self) -> FloatArray:
        """Of the polynomial's powers of t."""
        return floats(
            Legendre(self.weights[: self.degree + 1], [0, self.horizon])
            .convert(kind=Polynomial)
            .coef
        )

    @property
    def amplitudes(self) -> FloatArray:
        return floats(np.hypot(*np.split(self.weights[self.degree + 1 :], 2)))

    @cached_property
    def knots(self) -> tuple[FloatArray, FloatArray]:
        times = np.linspace(0, self.horizon, 4 * _panels(self.horizon, self.periods, 50) + 1)
        nodes, widths = _quadrature(times)
        return times, np.append(
            0.0, np.cumsum((self._rate(nodes) * widths).reshape(-1, len(_NODES)).sum(axis=1))
        )

    def mean_value(self, t: ArrayLike) -> FloatArray:
        return floats(self._spline(np.clip(floats(t), 0, self.horizon)))[()]

    @cached_property
    def _spline(self) -> interpolate.CubicHermiteSpline:
        return interpolate.CubicHermiteSpline(*self.knots, self._rate(self.knots[0]))

    def _rate(self, t: FloatArray) -> FloatArray:
        logs = [
            _features(part, self.horizon, self.degree, self.periods) @ self.weights
            for part in _chunks(t.ravel())
        ]
        return np.exp(np.concatenate(logs)).reshape(t.shape)


def fit_eptmp(
    log: Log,
    degree: int | None = None,
    periods: Sequence[float] | None = None,
    progress: Progress = no_progress,
) -> Eptmp:
    """Periods not given come from the periodogram, and the degree from likelihood ratios."""
    if degree is not None and degree not in range(MOST_DEGREE + 1):
        raise OgiveError(
            f"The polynomial’s degree must be from 0 to {MOST_DEGREE}; it is {degree!r}."
        )
    if periods is not None and not all(
        log.horizon / _MOST_WAVES <= period < math.inf for period in periods
    ):
        raise OgiveError(
            f"Each period must be above 0, and fit into the whole at most {_MOST_WAVES:,} times."
        )
    if periods is None or degree is None:
        binned = _Binned(log)
        if periods is None:
            periods = binned.suggested_periods(2 if degree is None else degree, progress)
        if degree is None:
            degree = binned.best_degree(periods)
    periods = tuple(dict.fromkeys(map(float, periods)))
    if log.total <= (terms := degree + 2 * len(periods)):
        raise OgiveError(f"There are too few arrivals, {log.total:g}, to fit {terms + 1} terms.")
    edges, watchers = log.regions
    cuts = np.union1d(edges, np.linspace(0, log.horizon, _panels(log.horizon, periods, 8) + 1))
    nodes, widths = _quadrature(cuts)
    exposure = (
        widths
        * watchers[np.minimum(np.searchsorted(edges, nodes, side="right"), len(watchers)) - 1]
    )
    features = _features(nodes, log.horizon, degree, periods)
    if log.spell_counts is None:
        sums = sum(
            _features(part, log.horizon, degree, periods).sum(axis=0) for part in _chunks(log.times)
        )
    else:
        sums = (np.repeat(log.counts(cuts) / np.diff(cuts), len(_NODES)) * widths) @ features
    weights, loglik = _newton(features, exposure, floats(sums))
    return Eptmp(
        horizon=log.horizon, degree=degree, periods=periods, weights=weights, loglik=loglik
    )


def periodogram(log: Log) -> tuple[FloatArray, FloatArray]:
    """Periods, longest first, and their power once a quadratic trend is removed; noise gives 1."""
    binned = _Binned(log)
    frequencies, power = binned.power(binned.fit(2, ())[1])
    return 1 / frequencies, power


class _Binned:
    """The likelihood on bins, whose cost does not grow with the arrivals, for choosing a form."""

    def __init__(self, log: Log) -> None:
        self._horizon = log.horizon
        bins = int(np.clip(log.total / 2, 64, 8192))
        if log.spell_counts is not None:  # nothing is known within a counted interval
            bins = int(
                np.clip(round(log.horizon / np.median(log.spell_ends - log.spell_starts)), 8, 8192)
            )
        edges = np.linspace(0, log.horizon, bins + 1)
        self._times = (edges[:-1] + edges[1:]) / 2
        self._counts = log.counts(edges)
        self._exposure = log.exposure(edges)

    def fit(self, degree: int, periods: Sequence[float]) -> tuple[float, FloatArray]:
        """The log-likelihood, and the expected counts."""
        features = _features(self._times, self._horizon, degree, periods)
        weights, loglik = _newton(features, self._exposure, self._counts @ features)
        return loglik, self._exposure * np.exp(np.minimum(features @ weights, 300))

    def power(self, expected: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Eight frequencies to each that can be told apart, from one wave in the whole upwards."""
        size = len(expected)
        power = np.abs(np.fft.rfft(self._counts - expected, 8 * size)) ** 2 / self._counts.sum()
        return np.arange(8, 2 * size) / (8 * self._horizon), power[8 : 2 * size]

    def suggested_periods(self, degree: int, progress: Progress) -> list[float]:
        """Each time the residuals' highest peak, while noise would reach it in under 1% of logs."""
        periods: list[float] = []
        loglik, expected = self.fit(degree, periods)
        while len(periods) < MOST_PERIODS:
            progress(len(periods) / MOST_PERIODS)
            frequencies, power = self.power(expected)
            for period in periods:
                power[np.abs(frequencies - 1 / period) < 0.6 / self._horizon] = 0
            try:
                period = self._refined(float(frequencies[np.argmax(power)]), degree, periods)
                reached, expected = self.fit(degree, [*periods, period])
            except OgiveError:
                break
            if reached - loglik < math.log(100 * len(frequencies) / 3):
                break
            periods, loglik = [*periods, period], reached
        return periods

    def best_degree(self, periods: Sequence[float]) -> int:
        """Raised while the test at 5% says so, looking past one degree that gains nothing."""
        best, best_loglik = 0, self.fit(0, periods)[0]
        for degree in range(1, MOST_DEGREE + 1):
            try:
                loglik = self.fit(degree, periods)[0]
            except OgiveError:
                break
            if loglik - best_loglik > (1.92, 3.0)[degree - best - 1]:
                best, best_loglik = degree, loglik
            elif degree - best == 2:
                break
        return best

    def _refined(self, frequency: float, degree: int, others: list[float]) -> float:
        """The likeliest period near a peak, or one that divides the whole if that is as likely."""

        def loss(waves: float) -> float:
            return -self.fit(degree, [*others, self._horizon / waves])[0]

        waves = frequency * self._horizon
        best = optimize.minimize_scalar(
            loss, bounds=(max(waves - 0.2, 1), waves + 0.2), options={"xatol": 2e-3}
        )
        return self._horizon / (
            round(best.x) if loss(round(best.x)) - best.fun < 3.3 else float(best.x)
        )


def _newton(
    features: FloatArray, exposure: FloatArray, sums: FloatArray
) -> tuple[FloatArray, float]:
    """The likelihood is concave in the weights, so halving a step until it gains is enough."""

    def height(weights: FloatArray) -> float:
        return float(sums @ weights - exposure @ np.exp(np.minimum(features @ weights, 300)))

    weights = np.append(math.log(sums[0] / exposure.sum()), np.zeros(len(sums) - 1))
    here = height(weights)
    for _ in range(60):
        expected = exposure * np.exp(np.minimum(features @ weights, 300))
        gradient = sums - expected @ features
        step = np.linalg.lstsq((features.T * expected) @ features, gradient, rcond=1e-13)[0]
        if gradient @ step < 1e-10 * max(1, sums[0] / 1e4):
            return weights + step, here
        while (there := height(weights + step)) < here - 1e-9 * abs(here):
            step /= 2
        weights, here = weights + step, there
    raise OgiveError(
        "The likelihood has no maximum: there are too few arrivals for so many waves and bends."
    )


def _features(t: FloatArray, horizon: float, degree: int, periods: Sequence[float]) -> FloatArray:
    angles = np.outer(t, 2 * np.pi / floats(periods))
    return np.hstack(
        [legendre.legvander(2 * t / horizon - 1, degree), np.sin(angles), np.cos(angles)]
    )


def _panels(horizon: float, periods: Sequence[float], to_a_wave: int) -> int:
    return min(
        max(25 * to_a_wave, math.ceil(to_a_wave * horizon / min(periods, default=horizon))), 60_000
    )


def _quadrature(cuts: FloatArray) -> tuple[FloatArray, FloatArray]:
    half = np.diff(cuts)[:, None] / 2
    return (cuts[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def _chunks(t: FloatArray) -> list[FloatArray]:
    return np.array_split(t, len(t) // 50_000 + 1)
