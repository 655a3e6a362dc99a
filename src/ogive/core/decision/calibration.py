"""Learning input parameters from the real system's outputs (Chick 2006, §4.2)."""

from dataclasses import dataclass

import numpy as np
import scipy
from scipy import special

from ogive.core.arrays import BoolArray, FloatArray, floats
from ogive.core.decision.fresh_draws import SmoothPrior, effective_size, tempered
from ogive.core.decision.metamodel import Metamodel
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.core.uncertainty.records import LARGEST_OUTPUT

ENOUGH_DRAWS = 100
_ENOUGH_FOR_A_VARIANCE = 8
_FEWEST_TO_SMOOTH = 50
_MOST_MISFIT = 0.05
"""Beyond luck, of the smooth prior's distribution function of the response."""


@dataclass(frozen=True, eq=False)
class Calibration:
    points: FloatArray
    """Draws of the factors, given the observed outputs."""
    effective: float
    """What the prior's draws are worth, once weighted by their likelihood."""
    afresh: bool
    """Whether that was too few, and the points are new."""
    biases: FloatArray
    surprise: float
    """How far the observed mean lies in a tail of what the prior predicts, as a normal score."""
    beyond: float
    """The share of the points that lie outside the range of the runs."""


@dataclass(frozen=True, eq=False)
class _Observed:
    model: Metamodel
    mean: float
    variance: float
    """Of that mean."""
    bias_variance: float

    def misses(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The observed mean less each point's, and the variance of that without a bias."""
        low, means, high = self.model.band(points)
        noise = np.maximum(((high - low) / 3.92) ** 2 + self.variance, 1e-200)
        return self.mean - means, floats(noise)

    def log_likelihood(self, points: FloatArray) -> FloatArray:
        with np.errstate(all="ignore"):
            gaps, noise = self.misses(points)
            total = noise + self.bias_variance
            logs = -(gaps**2) / total / 2 - np.log(total) / 2
        return np.where(np.isnan(logs), -np.inf, logs)


def calibrate(
    model: Metamodel,
    points: FloatArray,
    observed: FloatArray,
    run_variance: float,
    bias_sd: float = 0.0,
    floors: FloatArray | None = None,
    progress: Progress = no_progress,
) -> Calibration:
    """Each observed value is like one replication's output. `points` are the prior's draws.

    A factor with a finite floor, a share or a correlation, stays between that and 1.
    """
    if np.abs(observed).max(initial=0) > LARGEST_OUTPUT:
        raise OgiveError("An observed output is too large to work with. Try a larger unit.")
    spread = (
        float(observed.var(ddof=1)) if len(observed) >= _ENOUGH_FOR_A_VARIANCE else run_variance
    )
    seen = _Observed(model, float(observed.mean()), spread / len(observed), bias_sd**2)
    weights = special.softmax(np.maximum(seen.log_likelihood(points), -1e300))
    effective, rng = effective_size(weights), stream(0, "calibration")
    gaps, noise = seen.misses(points)
    below = special.ndtr(gaps / np.sqrt(noise + bias_sd**2)).mean()
    after = None
    if effective < ENOUGH_DRAWS and len(points) >= _FEWEST_TO_SMOOTH and np.ptp(gaps):
        floors = np.full(points.shape[1], -np.inf) if floors is None else floors
        after = _drawn_afresh(seen, points, floors, rng, progress)
    afresh = after is not None
    if after is None:
        after = points[rng.choice(len(weights), 4000, p=weights)]
    gaps, noise = seen.misses(after)
    part = bias_sd**2 / (noise + bias_sd**2)
    return Calibration(
        after,
        effective,
        afresh,
        rng.normal(part * gaps, np.sqrt(part * noise)),
        abs(float(special.ndtri(below))),
        float(_are_beyond(model, after, np.ptp(points, axis=0) > 0).mean()),
    )


def _drawn_afresh(
    seen: _Observed,
    points: FloatArray,
    floors: FloatArray,
    rng: np.random.Generator,
    progress: Progress,
) -> FloatArray | None:
    """None if no smooth prior predicts what the draws do, or the outputs are out of its reach."""
    prior = SmoothPrior.of(points, np.isfinite(floors))
    ceilings = np.where(np.isfinite(floors), 1, np.inf)
    dimensions = len(prior.heights)
    like = prior.values(rng.normal(size=(2000, dimensions)))
    misfit = scipy.stats.ks_2samp(
        seen.misses(like)[0], seen.misses(points)[0], method="asymp"
    ).statistic
    if not misfit <= _MOST_MISFIT + 1 / np.sqrt(len(points)):
        return None

    def log_likelihood(scores: FloatArray) -> FloatArray:
        values = prior.values(scores)
        allowed = ((floors <= values) & (values <= ceilings)).all(axis=1)
        return np.where(allowed, seen.log_likelihood(values), -np.inf)

    scores = tempered(log_likelihood, dimensions, rng, progress)
    return None if scores is None else prior.values(scores)


def _are_beyond(model: Metamodel, points: FloatArray, varied: BoolArray) -> BoolArray:
    outside = (points < model.x.min(axis=0)) | (points > model.x.max(axis=0))
    return np.asarray(outside[:, varied & (model.linear.active > 0.5)].any(axis=1))
