"""Drawing parameters afresh, where few of the posterior's own draws suit a likelihood."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ogive.core.arrays import BoolArray, FloatArray, floats
from ogive.core.progress import Progress, no_progress

_KNOTS = np.array([-2.0, -1.3, -0.65, 0, 0.65, 1.3, 2.0])
_TAIL_FROM, _FAR = 1.0, 50.0
_PARTICLES, _MOVES, _MOST_STAGES = 1000, 8, 25


@dataclass(frozen=True, eq=False)
class SmoothPrior:
    """A distribution like that of some draws, as a map from independent standard normals.

    Each parameter is linear in those before it, plus a remainder with percentiles of its own. So a
    narrow ridge, such as that of a gamma's shape and scale, is kept.
    """

    logged: BoolArray
    centre: FloatArray
    mixing: FloatArray
    heights: FloatArray
    """For each remainder, its values at the knots and far beyond them."""

    @classmethod
    def of(cls, draws: FloatArray, bounded: BoolArray) -> "SmoothPrior":
        """Positive parameters are taken by their logs, unless `bounded`: shares keep their sum."""
        logged = (draws.min(axis=0) > 0) & ~bounded & (np.ptp(draws, axis=0) > 0)
        plain = draws.copy()
        plain[:, logged] = np.log(plain[:, logged])
        centre = np.where(np.ptp(plain, axis=0) > 0, plain.mean(axis=0), plain[0])
        remainders: list[FloatArray] = []
        for column in (plain - centre).T:
            left = column - sum((each @ column) * each for each in remainders)
            if (size := np.linalg.norm(left)) > 1e-6 * np.linalg.norm(column):
                remainders.append(left / size)
        mixing = np.array(remainders) @ (plain - centre)
        return cls(logged, centre, mixing, np.array([_heights(each) for each in remainders]))

    def values(self, scores: FloatArray) -> FloatArray:
        knots = np.array([-_FAR, *_KNOTS, _FAR])
        remainders = [np.interp(z, knots, y) for z, y in zip(scores.T, self.heights, strict=True)]
        found = self.centre + np.column_stack(remainders) @ self.mixing
        found[:, self.logged] = np.exp(np.clip(found[:, self.logged], -230, 230))
        return floats(found)


def effective_size(weights: FloatArray) -> float:
    return float(weights.sum() ** 2 / (weights @ weights))


def tempered(
    log_likelihood: Callable[[FloatArray], FloatArray],
    dimensions: int,
    rng: np.random.Generator,
    progress: Progress = no_progress,
) -> FloatArray | None:
    """Draws under a standard normal prior, by sequential Monte Carlo. None if it cannot arrive.

    The likelihood is brought in by powers, each of which leaves half of the particles useful.
    """
    scores = rng.normal(size=(_PARTICLES, dimensions))
    logs, power = log_likelihood(scores), 0.0
    for _ in range(_MOST_STAGES):
        if np.isfinite(logs).sum() < _PARTICLES / 10:
            return None
        rise = _next_rise(logs[np.isfinite(logs)], 1 - power)
        power = 1.0 if rise == 1 - power else power + rise
        marks = (rng.random() + np.arange(_PARTICLES)) / _PARTICLES
        kept = np.searchsorted(np.cumsum(special.softmax(rise * logs))[:-1], marks)
        scores, logs = _moved(scores[kept], logs[kept], log_likelihood, power, rng, progress)
        if power == 1:
            return scores
    return None


def _heights(values: FloatArray) -> FloatArray:
    """Beyond the knots, a tail goes on with the slope that it has on normal paper."""
    ordered = np.sort(values)
    scores = special.ndtri((np.arange(len(values)) + 0.5) / len(values))
    heights = np.interp(_KNOTS, scores, ordered)
    low, high = (
        np.polyfit(scores[tail], ordered[tail], 1)[0]
        for tail in (scores < -_TAIL_FROM, scores > _TAIL_FROM)
    )
    reach = _FAR - _KNOTS[-1]
    return np.array([heights[0] - low * reach, *heights, heights[-1] + high * reach])


def _next_rise(logs: FloatArray, most: float) -> float:
    def spare(log_rise: float) -> float:
        return effective_size(special.softmax(math.exp(log_rise) * logs)) - len(logs) / 2

    if spare(math.log(most)) >= 0:
        return most
    return math.exp(optimize.brentq(spare, math.log(1e-3 / np.ptp(logs)), math.log(most)))


def _moved(
    scores: FloatArray,
    logs: FloatArray,
    log_likelihood: Callable[[FloatArray], FloatArray],
    power: float,
    rng: np.random.Generator,
    progress: Progress,
) -> tuple[FloatArray, FloatArray]:
    """Metropolis steps that leave a normal like the particles' unchanged (Crank–Nicolson)."""
    centre, (count, dimensions) = scores.mean(axis=0), scores.shape
    variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(scores.T)))
    # A direction that is narrow only by the luck of few particles keeps the prior's width.
    by_luck = variances > (1 - min(2 * math.sqrt(dimensions / count), 0.7)) ** 2
    sds = np.sqrt(np.where(by_luck, np.maximum(variances, 1), np.maximum(variances, 1e-20)))
    places, stride = (scores - centre) @ axes / sds, 0.8

    def excess(places: FloatArray, scores: FloatArray, logs: FloatArray) -> FloatArray:
        return floats(power * logs + ((places**2).sum(axis=1) - (scores**2).sum(axis=1)) / 2)

    travelled = 0.0
    for _ in range(_MOVES * (4 if power == 1 else 2)):
        progress(power)
        tried = math.sqrt(1 - stride**2) * places + stride * rng.normal(size=places.shape)
        new = centre + (tried * sds) @ axes.T
        new_logs = log_likelihood(new)
        gain = excess(tried, new, new_logs) - excess(places, scores, logs)
        taken = -rng.exponential(size=count) < gain
        places[taken], scores[taken], logs[taken] = tried[taken], new[taken], new_logs[taken]
        travelled += float(taken.mean()) * stride**2
        if travelled > (3 if power == 1 else 1.5):  # they have all but forgotten where they began
            break
        stride = min(stride * math.exp(2 * (float(taken.mean()) - 0.3)), 1.0)
    return scores, logs
