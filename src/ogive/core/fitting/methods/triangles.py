"""The triangular's likelihood has a local maximum for nearly every observation as its mode."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.families.triangular import Triangular
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood

_LUMPY_BELOW = 1000
"""With fewer values, maxima far apart can compete, so the search also starts from a grid."""
_SETTLED = 1e-3
"""After a step of this share of an end's gap from the data, Newton's next would be its square."""


def best_triangle(start: Triangular, sample: Sample) -> Triangular:
    """From one local maximum to the best, by a Newton step of the ends for every mode."""
    starts = [(start.low, start.high)]
    if len(sample.values) < _LUMPY_BELOW:
        starts.append(_best_on_a_grid(sample.values, sample.weights))
    trials = [start, *(trial for ends in starts for trial in _steps(sample, ends))]
    return max(trials, key=lambda trial: log_likelihood(trial, sample))


def _best_on_a_grid(x: FloatArray, weights: FloatArray) -> tuple[float, float]:
    gaps = np.geomspace(0.03 / len(x), 0.5, 24) * (x[-1] - x[0])
    sides = []
    for distance, mass in ((x - x[0], weights), (x[-1] - x[::-1], weights[::-1])):
        logs = np.log(distance + gaps[:, None])
        sides.append(np.cumsum(mass * logs, axis=1) - np.cumsum(mass) * logs)
    heights = (sides[0][:, None] + sides[1][None, :, ::-1]).max(axis=2)
    heights -= np.log(x[-1] - x[0] + gaps[:, None] + gaps)
    low, high = divmod(int(np.argmax(heights)), len(gaps))
    return float(x[0] - gaps[low]), float(x[-1] + gaps[high])


def _steps(sample: Sample, ends: tuple[float, float]) -> Iterator[Triangular]:
    with suppress(OgiveError):
        for _ in range(4):
            before, ends = ends, _most_promising_ends(sample.values, sample.weights, *ends)
            if not ends[0] < sample.span[0] or not sample.span[1] < ends[1]:
                break
            yield Triangular.estimate(
                sample.values, sample.weights, {"low": ends[0], "high": ends[1]}
            )
            gaps = sample.span[0] - ends[0], ends[1] - sample.span[1]
            if (np.abs(np.subtract(ends, before)) < _SETTLED * np.array(gaps)).all():
                break


def _most_promising_ends(
    x: FloatArray, weights: FloatArray, low: float, high: float
) -> tuple[float, float]:
    width = high - low
    rise, slope_low, bend_low = _side((x - low) / width, weights)
    fall, slope_high, bend_high = (
        part[::-1] for part in _side((high - x[::-1]) / width, weights[::-1])
    )
    determinant = bend_low * bend_high - 1
    out_low = (bend_high * slope_low + slope_high) / determinant
    out_high = (bend_low * slope_high + slope_low) / determinant
    promised = rise + fall + (slope_low * out_low + slope_high * out_high) / 2
    # The quadratic is trusted only for a step that is small beside each end's gap from the data.
    small = (np.abs(out_low) < (x[0] - low) / width / 2) & (
        np.abs(out_high) < (high - x[-1]) / width / 2
    )
    trusted = small & (determinant > 0) & (bend_low > 0)
    if not trusted.any():
        return low, high
    best = int(np.argmax(np.where(trusted, promised, -np.inf)))
    return low - width * float(out_low[best]), high + width * float(out_high[best])


def _side(distance: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """For each mode: one side's log-likelihood, with its slope and bend as that end moves out."""
    share, logs, inverse = np.cumsum(weights), np.log(distance), 1 / distance
    return (
        np.cumsum(weights * logs) - share * logs,
        np.cumsum(weights * inverse) - share * inverse - 1,
        np.cumsum(weights * inverse**2) - share * inverse**2 - 1,
    )
