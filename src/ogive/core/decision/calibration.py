"""Learning input parameters from the real system's outputs (Chick 2006, §4.2)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision.metamodel import Metamodel
from ogive.core.errors import OgiveError
from ogive.core.randomness import stream
from ogive.core.uncertainty.records import LARGEST_OUTPUT

_ENOUGH_FOR_A_VARIANCE = 8


@dataclass(frozen=True, eq=False)
class Calibration:
    draws: IntArray
    """Of the prior's draws, resampled by their likelihood."""
    effective: float
    biases: FloatArray
    surprise: float
    """How many standard errors the observed mean is from the nearest draw's."""


def calibrate(
    model: Metamodel,
    points: FloatArray,
    observed: FloatArray,
    run_variance: float,
    bias_sd: float = 0.0,
) -> Calibration:
    """Each observed value is like one replication's output. `points` are the prior's draws."""
    if np.abs(observed).max(initial=0) > LARGEST_OUTPUT:
        raise OgiveError("An observed output is too large to work with. Try a larger unit.")
    low, means, high = model.band(points)
    spread = (
        float(observed.var(ddof=1)) if len(observed) >= _ENOUGH_FOR_A_VARIANCE else run_variance
    )
    noise = np.maximum(((high - low) / 3.92) ** 2 + spread / len(observed), 1e-200)
    gaps, total = observed.mean() - means, noise + bias_sd**2
    weights = special.softmax(-(gaps**2) / total / 2 - np.log(total) / 2)
    rng = stream(0, "calibration")
    draws = rng.choice(len(weights), 4000, p=weights)
    part = bias_sd**2 / total[draws]
    return Calibration(
        draws,
        float(1 / (weights @ weights)),
        rng.normal(part * gaps[draws], np.sqrt(part * noise[draws])),
        float(np.min(np.abs(gaps) / np.sqrt(total))),
    )
