"""Metropolis chains that learn their proposals from their past, and so need no tuning.

Half the proposals are independent draws from a t fitted to the past, which suits a posterior that
is nearly normal. The others are differences of past states (ter Braak and Vrugt 2008), which follow
a ridge.
"""

import math
from collections.abc import Callable

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.posterior.chains import CHAINS
from ogive.core.progress import Progress

_FREEDOM, _STEPS = 5, 200


class Metropolis:
    def __init__(
        self,
        height: Callable[[FloatArray], float],
        mode: FloatArray,
        spread: FloatArray,
        rng: np.random.Generator,
    ) -> None:
        self._height, self._rng = height, rng
        self._past = mode + rng.standard_normal((_STEPS, len(mode))) @ spread.T
        starts = 2 * self._past[:CHAINS] - mode  # wider than the posterior, so that R-hat can tell
        self._points = np.array([start if height(start) > -math.inf else mode for start in starts])
        self._heights = [height(point) for point in self._points]

    def advance(self, progress: Progress) -> FloatArray:
        states = np.array([self._walk(chain, progress) for chain in range(CHAINS)])
        newest = states.transpose(1, 0, 2).reshape(-1, states.shape[2])
        self._past = np.vstack([self._past[len(self._past) // 8 :], newest])
        return states

    def _walk(self, chain: int, progress: Progress) -> FloatArray:
        rng, past, size = self._rng, self._past, self._past.shape[1]
        centre = past.mean(axis=0)
        covariance = np.atleast_2d(np.cov(past.T))
        root = np.linalg.cholesky(covariance + 1e-10 * np.diag(np.diag(covariance)))
        whiten = np.linalg.inv(root)

        def proposal_height(point: FloatArray) -> float:
            standard = whiten @ (point - centre)
            return float(-(_FREEDOM + size) / 2 * math.log1p(standard @ standard / _FREEDOM))

        leaps = rng.standard_normal((_STEPS, size)) @ root.T
        leaps = centre + leaps / np.sqrt(rng.chisquare(_FREEDOM, (_STEPS, 1)) / _FREEDOM)
        first, second = rng.integers(len(past), size=(2, _STEPS))
        strides = (past[first] - past[second]) * rng.uniform(0.2, 2, (_STEPS, 1)) / math.sqrt(size)
        thresholds, states = -rng.standard_exponential(_STEPS), np.empty((_STEPS, size))
        point, here = self._points[chain].copy(), self._heights[chain]
        for step in range(_STEPS):
            progress(chain / CHAINS)
            trial = point + strides[step] if step % 2 else leaps[step]
            bias = 0.0 if step % 2 else proposal_height(trial) - proposal_height(point)
            if (there := self._height(trial)) - here - bias > thresholds[step]:
                point, here = trial, there
            states[step] = point
        self._points[chain], self._heights[chain] = point, here
        return states
