"""Updating finished runs by importance weights, with no new runs (Zouaoui and Wilson 2003)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import make_sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.posterior.model import Posterior
from ogive.core.posterior.weights import WeightDraws
from ogive.core.uncertainty import intervals
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.records import Interval, Runs


@dataclass(frozen=True)
class Reweighted:
    interval: Interval
    effective_draws: float


def reweighted(
    runs: Runs, output: str, posterior: Posterior, name: str, new_values: FloatArray
) -> Reweighted:
    """Each draw is weighted by how likely it makes the new observations of one input."""
    draws = posterior.marginals.get(name)
    if draws is None or (isinstance(draws, WeightDraws) and not draws.discrete):
        raise OgiveError(
            f"“{name}” has no family to weigh new values by. Add them to its data and run again."
        )
    cells = Cells.of(runs.scenarios, runs.outputs[output])
    sample = make_sample(new_values)
    picks = runs.picks[cells.scenarios, list(posterior.factors).index(name)]
    logs = np.array([log_likelihood(draws.member(k), sample) for k in picks.tolist()])
    if not np.isfinite(logs.max()):
        raise OgiveError(
            f"No draw of “{name}” allows these values. Add them to its data and fit again."
        )
    weights = special.softmax(logs)
    mean, effective = float(weights @ cells.means), float(1 / (weights @ weights))
    if effective < 10:
        raise OgiveError(
            "These values change the posterior too much for the old runs to serve. Add them to "
            "the data and run again."
        )
    spread = float(weights @ (cells.means - mean) ** 2) * effective / (effective - 1)
    return Reweighted(
        intervals.around(mean, max(spread - cells.noise, 0) + spread / effective, effective - 1),
        effective,
    )
