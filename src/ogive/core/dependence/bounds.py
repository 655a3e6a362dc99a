"""Rows whose cells may be known only to lie in an interval."""

from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.sample import make_sample


@dataclass(frozen=True, eq=False)
class Bounds:
    """A cell lies in (lower, upper], is exact where the two are equal, and is empty at NaN."""

    lower: FloatArray
    upper: FloatArray

    @classmethod
    def exact(cls, rows: FloatArray) -> "Bounds":
        return cls(rows, rows)

    @property
    def starts(self) -> FloatArray:
        """The least value that each cell can have."""
        return np.where(self.lower < self.upper, np.nextafter(self.lower, np.inf), self.lower)

    def is_vague(self, column: int) -> bool:
        return bool((self.lower[:, column] < self.upper[:, column]).any())

    def of_rows(self, picked: IntArray) -> "Bounds":
        return Bounds(self.lower[picked], self.upper[picked])

    def levels(self, column: int) -> tuple[FloatArray, FloatArray]:
        """The probabilities between which each cell lies, by its column's own estimated CDF.

        That is Kaplan and Meier's, or Turnbull's. An empty cell lies between 0 and 1.
        """
        lower, upper = self.lower[:, column], self.upper[:, column]
        steps = make_sample(lower, upper=upper).steps
        reached = np.append(0.0, steps.after)
        low = reached[np.searchsorted(steps.right, self.starts[:, column])]
        high = np.where(upper < np.inf, reached[np.searchsorted(steps.right, upper, "right")], 1)
        return np.where(np.isnan(lower), 0, low), high
