"""Checks that simulate the fitted process and fit it again."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.arrivals.fitting import Form, refitter
from ogive.core.arrivals.leemis import rate_table
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress

_Refit = Callable[[Log], ArrivalProcess]
_MOST_TESTED = 20_000
"""A larger log is thinned at random, which leaves a Poisson process Poisson."""


@dataclass(frozen=True, eq=False)
class CrossValidation:
    gaps: FloatArray
    """The held-out arrivals' transformed interarrival times, sorted; ideally unit exponentials."""
    ks: float
    p_value: float
    simulations: int
    low: FloatArray
    high: FloatArray
    """Where 90% of the simulations' quantiles lay, at `LEVELS`."""


LEVELS = 1 - np.exp(-np.linspace(0.02, 5, 40))


def simulated_log(process: ArrivalProcess, like: Log, rng: np.random.Generator) -> Log:
    """Watched and recorded just as `like` was."""
    drawn, counts = [], np.zeros(len(like.spell_owners))
    order = np.lexsort((like.spell_starts, like.spell_owners))
    for spells in np.split(order, np.flatnonzero(np.diff(like.spell_owners[order])) + 1):
        times = process.sample(rng)
        first, last = np.searchsorted(times, [like.spell_starts[spells], like.spell_ends[spells]])
        counts[spells] = last - first
        if like.spell_counts is None:
            drawn.append(np.concatenate([times[a:b] for a, b in zip(first, last, strict=True)]))
    if like.spell_counts is not None:
        return replace(like, spell_counts=counts)
    return like.with_times(
        np.concatenate(drawn), np.repeat(like.realisations, list(map(len, drawn)))
    )


def cross_validate(
    log: Log,
    form: Form,
    fitted: ArrivalProcess,
    rng: np.random.Generator,
    simulations: int = 199,
    progress: Progress = no_progress,
) -> CrossValidation:
    """Kuhl's test of a held-out realisation, with its p-value from simulations that refit.

    The table of critical values would take the estimate for the truth, and reject most true models.
    """
    if log.spell_counts is not None:
        raise OgiveError("This test needs the times of single arrivals, and these data are counts.")
    log = log.untied(rng)
    keep = rng.random(len(log.times)) < _MOST_TESTED / log.total
    log = log.with_times(log.times[keep], log.owners[keep])
    refit = refitter(form, fitted)
    gaps = _held_out_gaps(log, refit, rng)
    # Leemis's estimate is rough between arrivals, and simulating that roughness would blunt the
    # test.
    truth = rate_table(log, _even_shares(log)) if form.method == "leemis" else refit(log)
    truth = replace(truth, volume_cv=fitted.volume_cv, day=fitted.day)
    others = []
    for done in range(simulations):
        progress(done / simulations)
        with suppress(OgiveError):
            others.append(_held_out_gaps(simulated_log(truth, log, rng), refit, rng))
    if len(others) < simulations / 2:
        raise OgiveError("There are too few arrivals to test.")
    as_far = sum(_ks(other) >= _ks(gaps) for other in others)
    low, high = np.quantile([np.quantile(other, LEVELS) for other in others], [0.05, 0.95], axis=0)
    return CrossValidation(
        gaps, _ks(gaps), (as_far + 1) / (len(others) + 1), len(others), low, high
    )


def tolerance_bands(
    log: Log,
    form: Form,
    fitted: ArrivalProcess,
    edges: FloatArray,
    rng: np.random.Generator,
    progress: Progress = no_progress,
) -> tuple[FloatArray, FloatArray]:
    """The 5% and 95% points, over 100 replications of the whole study, of the estimated rate in
    each bin and of the estimated mean value at each edge (Kuhl et al. 2006, Figures 8 and 9).
    """
    refit, curves = refitter(form, fitted), []
    for done in range(100):
        progress(done / 100)
        with suppress(OgiveError):
            curves.append(refit(simulated_log(fitted, log, rng)).mean_value(edges))
    if len(curves) < 50:
        raise OgiveError("There are too few arrivals to fit the process again to its own samples.")
    return np.quantile(np.diff(curves) / np.diff(edges), [0.05, 0.95], axis=0), np.quantile(
        curves, [0.05, 0.95], axis=0
    )


def _held_out_gaps(log: Log, refit: _Refit, rng: np.random.Generator) -> FloatArray:
    """Of the last realisation that was watched longest or, if there is just one, a random half."""
    if len(log.realisations) == 1:
        held = rng.random(len(log.times)) < 0.5
        rest = log.with_times(log.times[~held], log.owners[~held])
        owner = log.realisations[0]
    else:
        watched = np.round(
            np.bincount(log.spell_owners, log.spell_ends - log.spell_starts) / log.horizon, 9
        )
        owner = np.flatnonzero(watched == watched.max())[-1]
        held = log.owners == owner
        rest = log.only(log.realisations[log.realisations != owner])
    if held.sum() < 5 or rest.total < 5:
        raise OgiveError("There are too few arrivals to test.")
    mean_value, mine = refit(rest).mean_value, log.spell_owners == owner
    starts = np.sort(log.spell_starts[mine])
    ends = np.sort(log.spell_ends[mine])
    times = log.times[held]
    unwatched = np.cumsum(mean_value(starts) - mean_value(np.append(0, ends[:-1])))
    spell = np.maximum(np.searchsorted(starts, times, side="right") - 1, 0)
    return np.sort(np.diff(mean_value(times) - unwatched[spell], prepend=0.0))


def _even_shares(log: Log) -> FloatArray:
    """Edges with about equally many arrivals between them."""
    bins = int(np.clip(log.total / 40, 1, 200))
    return np.unique([0.0, *np.quantile(log.times, np.arange(1, bins) / bins), log.horizon])


def _ks(gaps: FloatArray) -> float:
    misses = -np.expm1(-gaps) - (np.arange(len(gaps)) + 0.5) / len(gaps)
    return float(np.abs(misses).max()) + 0.5 / len(gaps)
