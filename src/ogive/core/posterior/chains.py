"""Running Markov chains until they agree and have enough independent draws."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import FloatArray, floats
from ogive.core.progress import Progress, portion

CHAINS = 4
GOOD_RHAT, GOOD_SIZE = 1.01, 600
_MOST_WATCHED, _TRACE_POINTS = 24, 250


@dataclass(frozen=True, eq=False)
class Diagnosis:
    names: tuple[str, ...]
    rhat: FloatArray
    effective: FloatArray
    traces: FloatArray
    """By chain, step and quantity, thinned for drawing."""
    steps: int

    @property
    def good(self) -> bool:
        return bool(self.rhat.max() < GOOD_RHAT and self.effective.min() >= GOOD_SIZE)


Watch = Callable[[Diagnosis], None]


def unwatched(diagnosis: Diagnosis) -> None:
    """The callback of chains that nobody follows."""


def run_until_good(
    advance: Callable[[Progress], FloatArray],
    names: Sequence[str],
    draws: int,
    rounds: int,
    progress: Progress,
    watch: Watch = unwatched,
) -> tuple[FloatArray, Diagnosis]:
    """`advance` gives the next states by chain, step and quantity. The first fifth is dropped."""
    blocks: list[FloatArray] = []
    watched = np.unique(np.linspace(0, len(names) - 1, _MOST_WATCHED).round().astype(int))
    next_check = 2
    while True:
        blocks.append(advance(portion(progress, len(blocks) / rounds, (len(blocks) + 1) / rounds)))
        fewest = math.ceil(draws / (0.8 * CHAINS * blocks[0].shape[1]))
        rounds = max(rounds, fewest)
        if len(blocks) < next_check and len(blocks) < rounds:
            continue
        next_check = max(len(blocks) + 1, int(1.3 * len(blocks)))
        states = np.concatenate([block[..., watched] for block in blocks], axis=1)
        dropped = states.shape[1] // 5
        diagnosis = diagnose(states[:, dropped:], [names[index] for index in watched])
        watch(diagnosis)
        if len(blocks) >= fewest and (diagnosis.good or len(blocks) >= rounds):
            kept = np.concatenate(blocks, axis=1)[:, dropped:].reshape(-1, len(names))
            return kept[np.linspace(0, len(kept) - 1, draws).round().astype(int)], diagnosis


def diagnose(states: FloatArray, names: Sequence[str]) -> Diagnosis:
    """Split R-hat and effective sample size of the normal scores (Vehtari et al. 2021)."""
    half = states.shape[1] // 2
    split = np.concatenate([states[:, :half], states[:, -half:]])
    ranks = scipy.stats.rankdata(split.reshape(-1, split.shape[2]), axis=0)
    scores = special.ndtri((ranks - 0.375) / (len(ranks) + 0.25)).reshape(split.shape)
    within = np.maximum(scores.var(axis=1, ddof=1).mean(axis=0), 1e-300)
    pooled = within * (half - 1) / half + scores.mean(axis=1).var(axis=0, ddof=1)
    spectrum = np.fft.rfft(scores - scores.mean(axis=1, keepdims=True), 2 * half, axis=1)
    covariances = np.fft.irfft(np.abs(spectrum) ** 2, axis=1)[:, :half].mean(axis=0) / half
    correlations = 1 - (within - covariances) / pooled
    # Geyer's rule: sums of neighbouring lags are positive and falling until noise takes over.
    pairs = correlations[: half // 2 * 2].reshape(half // 2, 2, -1).sum(axis=1)
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum(axis=0) - 1
    return Diagnosis(
        tuple(names),
        floats(np.sqrt(pooled / within)),
        len(ranks) / np.maximum(time, 1),
        states[:, :: max(1, states.shape[1] // _TRACE_POINTS)],
        states.shape[1],
    )
