"""The one number that stands for an output of a study."""

import numpy as np

from ogive.core.uncertainty.records import Findings


def centre_of(found: Findings) -> float:
    """Where the draws' responses are skewed, a few extreme ones sway their mean."""
    return float(np.median(found.responses)) if "percentiles" in found.intervals else found.mean
