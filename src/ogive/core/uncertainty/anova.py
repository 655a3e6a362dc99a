"""Variance components by the analysis of variance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arguments import takes_values
from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.errors import OgiveError


@takes_values("outputs")
def nested_variance(outputs: ArrayLike) -> FloatArray:
    """The variance components of a balanced nested array, outermost first and not truncated."""
    try:
        means = np.asarray(outputs, dtype=np.float64)
    except (TypeError, ValueError):
        raise OgiveError("The outputs must be a balanced array of numbers.") from None
    if not means.ndim or min(means.shape) < 2 or not np.isfinite(means).all():
        raise OgiveError(
            f"Every level needs two or more entries, all finite; the shape is {means.shape}."
        )
    components, noise = [], 0.0
    while means.ndim:
        spread = float(means.var(axis=-1, ddof=1).mean())
        components.append(spread - noise)
        noise, means = spread / means.shape[-1], means.mean(axis=-1)
    return np.array(components[::-1])


@dataclass(frozen=True, eq=False)
class Cells:
    """Runs grouped by scenario. The groups may differ in size."""

    scenarios: IntArray
    counts: IntArray
    means: FloatArray
    places: IntArray
    values: FloatArray

    @classmethod
    def of(cls, scenarios: IntArray, values: FloatArray) -> "Cells":
        made = ~np.isnan(values) & (scenarios > 0)
        used, places, counts = np.unique(scenarios[made], return_inverse=True, return_counts=True)
        kept = values[made]
        # Measured from one of them, equal values leave no rounding error to pass for variance.
        means = kept[:1] + np.bincount(places, kept - kept[:1]) / counts
        return cls(used, counts, floats(means), places, kept)

    @property
    def freedom_within(self) -> int:
        return len(self.values) - len(self.means)

    @property
    def squares(self) -> FloatArray:
        """Each cell's sum of squares about its own mean."""
        return floats(np.bincount(self.places, (self.values - self.means[self.places]) ** 2))

    @property
    def within(self) -> float:
        """The variance of one replication."""
        if not self.freedom_within:
            return 0.0
        return float(((self.values - self.means[self.places]) ** 2).sum() / self.freedom_within)

    @property
    def between(self) -> float:
        """The variance of the cells' means."""
        return float((self.means - self.means[0]).var(ddof=1))

    @property
    def noise(self) -> float:
        """The part of `between` that the replications' own variance causes."""
        return self.within * float(np.mean(1 / self.counts))
