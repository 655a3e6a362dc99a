"""Updating finished runs by importance weights, with no new runs (Zouaoui and Wilson 2003)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.data.sample import make_sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.posterior.draws import Draws
from ogive.core.posterior.model import Posterior
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.uncertainty import intervals
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.level import USUAL_LEVEL
from ogive.core.uncertainty.records import Interval, Runs
from ogive.core.wording import number

_FEWEST_DRAWS = 10
_MOST_BINS, _MOST_CLASSES = 12, 20
_FAR_IN_SDS = 3
_RUN_AGAIN = "Add them to its data and run again."


@dataclass(frozen=True)
class Reweighted:
    interval: Interval
    effective_draws: float


def reweighted(
    runs: Runs,
    output: str,
    posterior: Posterior,
    name: str,
    new_values: FloatArray,
    by_percentiles: bool = False,
    level: float = USUAL_LEVEL,
) -> Reweighted:
    """Each draw is weighted by how likely it makes the new observations of one input."""
    if (draws := posterior.marginals.get(name)) is None:
        raise OgiveError(f"“{name}” is treated as known, so new values change nothing.")
    cells = Cells.of(runs.scenarios, runs.outputs[output])
    picks = runs.picks[cells.scenarios, list(posterior.factors).index(name)]
    logs = _log_weights(draws, picks, new_values, name)
    if not np.isfinite(logs.max()):
        raise OgiveError(f"No draw of “{name}” allows these values. {_RUN_AGAIN}")
    weights = special.softmax(logs)
    mean, effective = float(weights @ cells.means), float(1 / (weights @ weights))
    if effective < _FEWEST_DRAWS:
        raise OgiveError(
            f"These values change the posterior of “{name}” too much for the old runs to serve. "
            f"{_RUN_AGAIN}"
        )
    spread = float(weights @ (cells.means - mean) ** 2) * effective / (effective - 1)
    variance = max(spread - cells.noise, 0) + spread / effective
    if not (by_percentiles and spread):
        return Reweighted(intervals.around(mean, variance, effective - 1, level), effective)
    tail = float(special.ndtr(-intervals.normal_reach(level) * math.sqrt(variance / spread)))
    ends = np.quantile(cells.means, [tail, 1 - tail], weights=weights, method="inverted_cdf")
    return Reweighted((float(ends[0]), mean, float(ends[1])), effective)


def _log_weights(draws: Draws, picks: IntArray, values: FloatArray, name: str) -> FloatArray:
    sample = make_sample(values)
    if not isinstance(draws, WeightDraws) or _are_classes(draws, values):
        return np.array([log_likelihood(draws.member(k), sample) for k in picks.tolist()])
    reach = _FAR_IN_SDS * float(draws.parameters["sd"].mean())
    if (far := (values < draws.atoms[0] - reach) | (values > draws.atoms[-1] + reach)).any():
        raise OgiveError(
            f"{number(values[far][0])} is far beyond the values seen of “{name}”, so the old runs "
            f"say little of these. {_RUN_AGAIN}"
        )
    chances, bins = _binned(draws, values)
    # A Dirichlet's spread tells what its data are worth: less than their count, if they depend on
    # one another, and then so are the new ones.
    usual = chances.mean(axis=0)
    worth = float(usual @ (1 - usual) / (chances.var(axis=0).sum() or math.inf)) or draws.worth
    each = 1.0 if worth > 0.8 * draws.worth else worth / draws.worth
    counts = each * np.bincount(bins, minlength=len(usual))
    logs = np.log(np.maximum(chances[picks], 1e-300)) @ counts
    return _tilted(logs, draws, picks, values)


def _are_classes(draws: WeightDraws, values: FloatArray) -> bool:
    if draws.labels:
        return True
    few = draws.discrete and len(draws.atoms) <= _MOST_CLASSES
    return few and bool(np.isin(values, draws.atoms).all())


def _binned(draws: WeightDraws, values: FloatArray) -> tuple[FloatArray, IntArray]:
    """Each draw's chance of each of a few bins, and the bin of each value.

    Weighing by the chances of single atoms would halve the useful draws with each new value.
    """
    count = int(np.clip(1 + draws.worth / len(values), 2, _MOST_BINS))
    usual = draws.masses.mean(axis=0)
    ranks = (np.cumsum(usual) - usual / 2) / usual.sum()
    _, starts, bins = np.unique(np.floor(ranks * count), return_index=True, return_inverse=True)
    chances = np.add.reduceat(draws.masses, starts, axis=1)
    for end in draws.ends:
        chances[:, -1 if end.side > 0 else 0] += end.chances
    return chances, bins[np.searchsorted(draws.edges[1:-1], values)]


def _tilted(
    logs: FloatArray, draws: WeightDraws, picks: IntArray, values: FloatArray
) -> FloatArray:
    """With what bins lose put back: moments and their doubt move as the exact posterior's do."""
    means, sds = draws.parameters["mean"], draws.parameters["sd"]
    centre, scale = means.mean(), sds.mean()
    first, new = (means - centre) / scale, (values - centre) / scale
    moments = np.column_stack([first, first**2 + (sds / scale) ** 2])
    seen = np.array([new.mean(), np.mean(new**2)])
    shift = (seen - moments.mean(axis=0)) * len(values) / (draws.worth + len(values))
    gaps = (moments[picks] - moments[picks].mean(axis=0) - shift) / (moments.std(axis=0) + 1e-12)
    # The mean's variance is that of the values, old and new, over their number.
    before, after = moments.mean(axis=0), moments.mean(axis=0) + shift
    ratio = (after[1] - after[0] ** 2) / (before[1] - before[0] ** 2)
    variance = ratio * draws.worth / (draws.worth + len(values))
    gaps = np.column_stack([gaps, (gaps[:, 0] ** 2 - variance) / math.sqrt(2)])

    def dual(tilt: FloatArray) -> float:
        """Its penalty keeps the tilt finite when no weights can reach the moments."""
        return float(special.logsumexp(logs + gaps @ tilt) + 0.005 * tilt @ tilt)

    best = optimize.minimize(dual, np.zeros(3))
    return floats(logs + gaps @ best.x)
