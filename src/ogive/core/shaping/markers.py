"""Shaping a parametric curve by its ends, its mode and its quantiles, in the manner of VIBES."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from scipy import optimize

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.chart import Chart
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError

# As many quantiles as there are parameters besides the ends, so that together they fix the curve.
_LEVELS = {0: (), 1: (0.5,), 2: (0.25, 0.75), 3: (0.1, 0.5, 0.9), 4: (0.025, 0.25, 0.75, 0.975)}
_SHAPING_ROLES = (Role.SHAPE, Role.REAL, Role.LOCATION, Role.SCALE)


@dataclass(frozen=True)
class Marker:
    kind: Literal["low", "high", "mode", "quantile"]
    x: float
    p: float
    """The CDF at x."""

    @property
    def label(self) -> str:
        names = {"low": "min", "high": "max", "mode": "mode"}
        return names.get(self.kind, f"{100 * self.p:g}%")


def markers(distribution: Distribution) -> list[Marker]:
    if distribution.discrete or not all(p.is_number for p in distribution.declared()):
        return []
    low, high = _ends(distribution)
    levels = _LEVELS[len(_free(distribution))]
    quantiles = zip(distribution.ppf(levels).tolist(), levels, strict=True)
    found = [Marker("low", low, 0.0), *(Marker("quantile", *pair) for pair in quantiles)]
    found.append(Marker("high", high, 1.0))
    if (mode := distribution.parameters.get("mode", distribution.peak())) is not None:
        found.append(Marker("mode", mode, float(distribution.cdf(mode))))
    return [marker for marker in found if math.isfinite(marker.x)]


def dragged(
    distribution: Distribution, marker: Marker, x: float, near: Distribution | None = None
) -> Distribution:
    """Move a marker to `x`, or as far that way as the family allows.

    The other ends and quantiles stay put. When the mode moves, the ends stay and the quantiles
    keep their distances from each other. The search is shorter from an answer that is `near`.
    """
    if near and (found := _solved(distribution, marker, x, near)):
        return found
    reached, done, stride = distribution, 0.0, 1.0
    for _ in range(9):
        share = min(done + stride, 1.0)
        goal = x if share == 1 else marker.x + share * (x - marker.x)
        if (found := _solved(distribution, marker, goal, reached)) is None:
            stride /= 2
            continue
        reached, done = found, share
        if done == 1:
            break
    return reached


def _ends(distribution: Distribution) -> tuple[float, float]:
    """Those that can be set. A GEV's only follows from its other parameters."""
    return distribution.support if distribution.placement() else (-math.inf, math.inf)


def _free(distribution: Distribution) -> list[str]:
    return [p.name for p in distribution.declared() if p.role in _SHAPING_ROLES]


def _solved(
    original: Distribution, marker: Marker, x: float, guess: Distribution
) -> Distribution | None:
    if "mode" in original.parameters:
        return _with_mode_as_given(original, marker, x)
    free = _free(original)
    levels = np.array(_LEVELS[len(free)], dtype=np.float64)
    found = original.ppf([0.25, 0.75, *levels])
    quantiles, unit = found[2:], float(found[1] - found[0])
    low, high = _ends(original)
    low = x if marker.kind == "low" else low
    high = x if marker.kind == "high" else high
    if marker.kind == "quantile":
        quantiles[levels == marker.p] = x
    if not (np.diff([low, *quantiles, high]) > 0).all():
        return None
    fixed = {**original.parameters, **original.end_parameters(low, high)}
    chart = Chart(type(original), fixed, free, (marker.x, marker.x), unit)

    def misses(trial: Distribution) -> FloatArray:
        if marker.kind != "mode":
            return np.subtract(trial.cdf(quantiles), levels)
        mode = trial.peak()
        moves = trial.inner_quantiles(levels) - quantiles
        gaps = moves[1:] - moves[:-1]
        return np.array([*gaps, math.nan if mode is None else mode - x], dtype=np.float64) / unit

    return _root(chart, misses, guess)


def _with_mode_as_given(original: Distribution, marker: Marker, x: float) -> Distribution | None:
    """A family whose mode is a parameter needs no solving. An end pushes the mode ahead of it."""
    values = {**original.parameters, marker.kind: x}
    if not values["low"] < values["high"]:
        return None
    return original.changed(
        **values | {"mode": min(max(values["mode"], values["low"]), values["high"])}
    )


def _root(
    chart: Chart, misses: Callable[[Distribution], FloatArray], guess: Distribution
) -> Distribution | None:
    origin = chart.encode(guess.parameters)

    @cache  # MINPACK and its wrapper each ask for the start, and the end is checked below
    def at(*step: float) -> FloatArray:
        with suppress(OgiveError, ArithmeticError, ValueError, RuntimeError):
            if math.isfinite((found := misses(chart.decode(origin + step - 1))).sum()):
                return found
        return np.full(len(origin), 1e3)

    # MINPACK scales its first step and its differences by the start, so that is made 1, not 0.
    step = np.ones(len(origin))
    if len(origin):
        options = {"maxfev": 25 * len(origin), "factor": 0.5, "xtol": 1e-9}
        step = optimize.root(lambda x: at(*x.tolist()).copy(), step, options=options).x  # type: ignore[call-overload]
    if np.abs(at(*step.tolist())).max(initial=0) > 1e-8:
        return None
    return chart.decode(origin + step - 1)
