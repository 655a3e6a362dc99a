"""Cooke's classical model: experts weighed by their answers to questions with known answers."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, rel_entr

from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.errors import OgiveError

OVERSHOOT = 0.1
_TIED = 1 - 1e-9
"""Mirrored counts have the same calibration, which rounding must not part."""
Weighting = Literal["global", "item"]


class PoolScore(NamedTuple):
    """A pool's scores, as if it were one more expert."""

    calibration: float
    information: float

    @property
    def combined(self) -> float:
        return self.calibration * self.information


@dataclass(frozen=True, eq=False)
class ExpertScores:
    """The arrays go by expert. One who answered no seed has NaN for scores, and no weight."""

    calibration: FloatArray
    information: FloatArray
    weights: FloatArray
    """The global weights, which sum to 1."""
    item_weights: FloatArray
    """By expert and seed. Each seed's sum to 1."""
    counts: FloatArray
    """By expert, how many true values fell below, between and above their quantiles."""
    chances: FloatArray
    """By expert and seed, the chance that they gave to values below the true one."""
    cutoff: float
    pool: PoolScore
    equal_pool: PoolScore


def score_experts(
    judgements: ArrayLike,
    truths: ArrayLike,
    levels: ArrayLike,
    *,
    log: ArrayLike = False,
    overshoot: float = OVERSHOOT,
    weighting: Weighting = "global",
    cutoff: float | Literal["best"] = 0.0,
) -> ExpertScores:
    """Score quantiles of shape (experts, seeds, levels) against each seed's true value.

    NaN marks a missing answer. `log` gives all seeds, or each, a log-uniform background. Experts
    whose calibration is under `cutoff` get no weight; "best" takes the one whose pool scores
    highest. `weighting` says which weights make that pool.
    """
    if weighting not in ("global", "item"):
        raise OgiveError(f"The weighting is “global” or “item”, not “{weighting}”.")
    if not 0 < overshoot < np.inf:
        raise OgiveError(f"The overshoot must be more than 0; it is {overshoot:g}.")
    seeds = _Seeds(*_checked(judgements, truths, levels, log), overshoot)
    counts = seeds.counts(seeds.quantiles)
    calibration = seeds.calibration(counts)
    by_seed = _information(seeds.quantiles, seeds.ends, seeds.levels)
    information = _mean_of_answered(by_seed)
    merit = by_seed if weighting == "item" else information[:, None]

    def pool_at(least: float) -> PoolScore:
        return seeds.pool(shares(calibration, merit, seeds.answered, least))

    def earned_at(least: float) -> float:
        """The pool has to pass its own cut-off, like any expert."""
        pool = pool_at(least)
        return pool.combined if pool.calibration >= least * _TIED else 0.0

    if cutoff == "best":
        # Of cut-offs that tie, the lowest keeps the most experts.
        candidates = np.unique(calibration[~np.isnan(calibration)]).tolist()
        least = max(candidates, key=earned_at)
    else:
        least = _checked_cutoff(cutoff, float(np.nanmax(calibration)))
    took_part = ~np.isnan(calibration)[:, None]
    return ExpertScores(
        calibration,
        information,
        shares(calibration, information[:, None], took_part, least)[:, 0],
        shares(calibration, by_seed, seeds.answered, least),
        counts,
        seeds.chances(),
        least,
        pool_at(least),
        seeds.pool(seeds.answered / seeds.answered.sum(axis=0)),
    )


def shares(
    calibration: FloatArray, information: FloatArray, answered: BoolArray, cutoff: float
) -> FloatArray:
    """Weights by expert and question, among those who answered it.

    Where the cut-off leaves none of them it is waived, and where none has a score they are equal.
    """
    merit = np.nan_to_num(calibration[:, None] * information) * answered
    weights = merit * (calibration >= cutoff * _TIED)[:, None]
    for fallback in (merit, answered):
        weights = np.where(weights.any(axis=0), weights, fallback)
    totals = weights.sum(axis=0)
    return np.asarray(weights / np.where(totals > 0, totals, 1))


def information_on(quantiles: FloatArray, levels: FloatArray, log: bool) -> FloatArray:
    """Each expert's, on one question without a true value. Rows of NaN give NaN."""
    values = (np.log(quantiles) if log else quantiles)[:, None, :]
    ends = _widened(np.nanmin(values, axis=(0, 2)), np.nanmax(values, axis=(0, 2)), OVERSHOOT)
    return _information(values, ends, levels)[:, 0]


class _Seeds:
    """The answers on the scale of each seed's background, which is uniform between its ends."""

    def __init__(
        self, quantiles: FloatArray, truths: FloatArray, levels: FloatArray, overshoot: float
    ) -> None:
        self.quantiles, self.truths, self.levels = quantiles, truths, levels
        self.answered: BoolArray = ~np.isnan(quantiles[:, :, 0])
        low = np.minimum(np.nanmin(quantiles, axis=(0, 2)), truths)
        high = np.maximum(np.nanmax(quantiles, axis=(0, 2)), truths)
        if (low == high).any():
            raise OgiveError("A seed has no range: every answer to it is its true value.")
        self.ends = _widened(low, high, overshoot)
        self._edges = np.r_[0, levels, 1]
        self._knots = _with_ends(quantiles, self.ends)
        answers = self.answered.sum(axis=1)
        self._fewest = int(answers[answers > 0].min())
        self._cdfs = [self._tabulated(seed) for seed in range(len(truths))]

    def counts(self, quantiles: FloatArray) -> FloatArray:
        """A true value that equals a quantile counts as below it."""
        bins = (quantiles < self.truths[:, None]).sum(axis=2)
        is_in = bins[:, :, None] == np.arange(len(self.levels) + 1)
        return np.asarray((is_in & ~np.isnan(quantiles[:, :, :1])).sum(axis=1), float)

    def calibration(self, counts: FloatArray) -> FloatArray:
        """All are tested as if on the fewest seeds that any answered, or skipping would pay."""
        totals = counts.sum(axis=1, keepdims=True)
        observed = counts / np.where(totals > 0, totals, np.nan)
        surprise = rel_entr(observed, np.diff(self._edges)).sum(axis=1)
        return np.asarray(chdtrc(len(self.levels), 2 * self._fewest * np.maximum(surprise, 0)))

    def chances(self) -> FloatArray:
        columns = [self._cdf(self.truths[[seed]], seed) for seed in range(len(self.truths))]
        return np.where(self.answered, np.hstack(columns), np.nan)

    def pool(self, weights: FloatArray) -> PoolScore:
        quantiles = np.array(
            [
                np.interp(self.levels, weights[:, seed] @ cdfs, grid)
                for seed, (grid, cdfs) in enumerate(self._cdfs)
            ]
        )
        # Rounding must not carry a quantile across a true value that it equals.
        truths, width = self.truths[:, None], np.diff(self.ends)
        quantiles = np.where(abs(quantiles - truths) < 1e-13 * width, truths, quantiles)[None]
        return PoolScore(
            float(self.calibration(self.counts(quantiles))[0]),
            float(_information(quantiles, self.ends, self.levels).mean()),
        )

    def _tabulated(self, seed: int) -> tuple[FloatArray, FloatArray]:
        grid = np.unique(self._knots[self.answered[:, seed], seed])
        return grid, self._cdf(grid, seed)

    def _cdf(self, values: FloatArray, seed: int) -> FloatArray:
        """By expert, and 0 for one who did not answer."""
        cdfs = np.zeros((len(self._knots), len(values)))
        for expert in np.flatnonzero(self.answered[:, seed]):
            cdfs[expert] = np.interp(values, self._knots[expert, seed], self._edges)
        return cdfs


def _widened(low: FloatArray, high: FloatArray, overshoot: float) -> FloatArray:
    margin = overshoot * (high - low)
    return np.column_stack([low - margin, high + margin])


def _with_ends(quantiles: FloatArray, ends: FloatArray) -> FloatArray:
    each = np.broadcast_to(ends, (len(quantiles), *ends.shape))
    return np.concatenate([each[:, :, :1], quantiles, each[:, :, 1:]], axis=2)


def _information(quantiles: FloatArray, ends: FloatArray, levels: FloatArray) -> FloatArray:
    background = np.diff(_with_ends(quantiles, ends)) / np.diff(ends)
    return np.asarray(np.maximum(rel_entr(np.diff(np.r_[0, levels, 1]), background).sum(axis=2), 0))


def _mean_of_answered(values: FloatArray) -> FloatArray:
    answers = (~np.isnan(values)).sum(axis=1)
    return np.asarray(np.nansum(values, axis=1) / np.where(answers > 0, answers, np.nan))


def _checked_cutoff(cutoff: float, best: float) -> float:
    if isinstance(cutoff, str) or not cutoff >= 0:
        raise OgiveError(f"The cut-off is a number from 0 to 1, or “best”; it is {cutoff}.")
    if cutoff > best:
        raise OgiveError(f"No expert reaches a cut-off of {cutoff:g}. The best has {best:.3g}.")
    return float(cutoff)


def _checked(
    judgements: ArrayLike, truths: ArrayLike, levels: ArrayLike, log: ArrayLike
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Copies, with logarithms taken, and with any answer that is partly missing wholly so."""
    try:
        values, known, chances = (np.array(part, float) for part in (judgements, truths, levels))
    except (TypeError, ValueError):
        raise OgiveError(
            "The judgements, truths and levels must be full arrays of numbers. Write NaN for a "
            "missing answer."
        ) from None
    if values.ndim != 3 or not values.size or values.shape[1:] != (*known.shape, *chances.shape):
        raise OgiveError(
            "The judgements, truths and levels need the shapes (experts, seeds, levels), (seeds,) "
            f"and (levels,); they have {values.shape}, {known.shape} and {chances.shape}."
        )
    if not (np.diff(np.r_[0, chances, 1]) > 0).all():
        raise OgiveError("The levels must rise, between 0 and 1, such as 0.05, 0.5 and 0.95.")
    if not np.isfinite(known).all() or np.isinf(values).any():
        raise OgiveError("Each seed needs a true value, and no value may be infinite.")
    if np.shape(log) not in ((), known.shape):
        raise OgiveError("“log” must be true or false, for all the seeds or for each.")
    values[np.isnan(values).any(axis=2)] = np.nan
    for seed, is_log in enumerate(np.broadcast_to(np.asarray(log, bool), known.shape)):
        if np.isnan(values[:, seed]).all():
            raise OgiveError(f"Nobody has answered seed {seed + 1}.")
        if is_log:
            if min(np.nanmin(values[:, seed]), known[seed]) <= 0:
                raise OgiveError(f"Seed {seed + 1} has a log background, but a value of 0 or less.")
            both = np.log(np.append(values[:, seed], known[seed]))
            values[:, seed], known[seed] = both[:-1].reshape(len(values), -1), both[-1]
    if len(wrong := np.argwhere(np.diff(values) <= 0)):
        expert, seed, _ = wrong[0] + 1
        raise OgiveError(
            f"The quantiles of expert {expert} on seed {seed} must rise, without ties."
        )
    return values, known, chances
