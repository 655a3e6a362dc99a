"""The triangular's likelihood has a local maximum for nearly every observation as its mode."""

from contextlib import suppress

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.families.triangular import Triangular
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.sample import Sample


def best_triangle(start: Triangular, sample: Sample) -> Triangular:
    """From one local maximum to the best near it, by a Newton step of the ends for every mode."""
    best, best_loglik = start, log_likelihood(start, sample)
    ends = start.low, start.high
    with suppress(OgiveError):
        for _ in range(4):
            ends = _most_promising_ends(sample.values, sample.weights, *ends)
            if not ends[0] < sample.span[0] or not sample.span[1] < ends[1]:
                break
            trial = Triangular.estimate(
                sample.values, sample.weights, {"low": ends[0], "high": ends[1]}
            )
            if (loglik := log_likelihood(trial, sample)) > best_loglik:
                best, best_loglik = trial, loglik
    return best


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
