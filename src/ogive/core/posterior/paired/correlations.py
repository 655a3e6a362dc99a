"""Draws of a base correlation matrix: by the C-vine sampler, or by the rank likelihood."""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.dependence.rank_likelihood import RankChain
from ogive.core.posterior.chains import CHAINS, Diagnosis, Watch, run_until_good
from ogive.core.progress import Progress

THINNING = 2
_BLOCK_CELLS = 400_000
_MOST_CELL_UPDATES = 6e8
_MOST_KEPT = 3e7


def vine_draws(
    scores: Callable[[int], FloatArray],
    shape: tuple[int, int],
    size: int,
    rng: np.random.Generator,
    progress: Progress,
    prior: CorrelationPrior | None = None,
) -> FloatArray:
    """Biller and Corlu (2011), Figure 2. `scores` gives the rows' normal scores under a draw."""
    rows, count = shape
    found = np.empty((size, count, count))
    block = max(1, _BLOCK_CELLS // count**2 // 4)
    for start in range(0, size, block):
        grams = []
        for draw in range(start, min(start + block, size)):
            progress(draw / size)
            z = scores(draw)
            grams.append(z.T @ z)
        found[start : start + block] = _down_the_trees(np.array(grams), rows, rng, prior)
    return found


def _down_the_trees(
    grams: FloatArray, rows: int, rng: np.random.Generator, prior: CorrelationPrior | None
) -> FloatArray:
    """Each tree needs only the residuals' cross-products, so the rows are never visited again."""
    draws, count, _ = grams.shape
    factor, left = np.zeros_like(grams), np.ones((draws, count))
    for tree in range(count - 1):
        root, cross, rest = grams[:, :1, 0], grams[:, 0, 1:], grams[:, 1:, 1:]
        rho = _inverse_wishart_correlation(root, cross, np.einsum("kii->ki", rest), rows, rng)
        partials = prior.blended(rho, prior.partials[tree, tree + 1 :], rows, rng) if prior else rho
        factor[:, tree:, tree] = left[:, tree:] * np.column_stack([np.ones(draws), partials])
        left[:, tree + 1 :] *= np.sqrt(1 - partials**2)
        kept = np.sqrt(1 - rho**2)
        taken = rho[:, :, None] * (cross - rho * root / 2)[:, None, :]
        grams = (rest - taken - taken.transpose(0, 2, 1)) / (kept[:, :, None] * kept[:, None, :])
    factor[:, -1, -1] = left[:, -1]
    return floats(factor @ factor.transpose(0, 2, 1))


def _inverse_wishart_correlation(
    first: FloatArray,
    cross: FloatArray,
    second: FloatArray,
    freedom: int,
    rng: np.random.Generator,
) -> FloatArray:
    """Of 2 × 2 draws, made as one variance, a residual variance and a slope."""
    variance = first / rng.chisquare(freedom - 1, cross.shape)
    residual = np.maximum(second - cross**2 / first, 1e-12 * second) / rng.chisquare(
        freedom, cross.shape
    )
    slope = cross / first + rng.standard_normal(cross.shape) * np.sqrt(residual / first)
    return floats(slope * np.sqrt(variance / (slope**2 * variance + residual)))


def rank_draws(
    data: FloatArray,
    names: Sequence[str],
    size: int,
    rng: np.random.Generator,
    progress: Progress,
    watch: Watch,
    bounds: Bounds | None = None,
    prior: CorrelationPrior | None = None,
) -> tuple[FloatArray, Diagnosis]:
    """Akcay and Biller (2018), Algorithm 1, in several chains."""
    chains = [RankChain(data, child, bounds, prior) for child in rng.spawn(CHAINS)]
    first, second = np.triu_indices(len(names), 1)
    cost = data.size * max(1, len(names) // 10)
    steps = int(np.clip(_BLOCK_CELLS // cost // THINNING, 8, 100))
    rounds = int(
        np.clip(
            min(_MOST_CELL_UPDATES / cost / THINNING, _MOST_KEPT / len(first)) / CHAINS / steps,
            2,
            400,
        )
    )
    at_once = int(np.clip(_BLOCK_CELLS // cost // THINNING, 1, steps))

    def walk(chain: RankChain, share: Progress) -> FloatArray:
        parts = []
        for start in range(0, steps, at_once):
            share(0)
            parts.append(chain.run(min(at_once, steps - start), THINNING)[:, first, second])
        return np.concatenate(parts)

    pairs = [f"{a} and {b}" for a, b in combinations(names, 2)]
    drawn, diagnosis = run_until_good(
        lambda share: np.array([walk(chain, share) for chain in chains]),
        pairs,
        size,
        rounds,
        progress,
        watch,
    )
    found = np.ones((size, len(names), len(names)))
    found[:, first, second] = found[:, second, first] = drawn
    return found, diagnosis
