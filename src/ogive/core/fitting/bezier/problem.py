"""A Bézier to be fitted to points of a CDF by least squares, which every method starts from."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.fitting.bezier import curve
from ogive.core.fitting.bezier.objectives import squared_gaps
from ogive.core.fitting.bezier.solver import Local, Objective, minimise
from ogive.core.fitting.targets import Targets


@dataclass(frozen=True, eq=False)
class Problem:
    """Residuals are vertical, and every objective carries a slight penalty on a rough density."""

    frame: curve.Frame
    targets: Targets
    """In standard units."""
    smoothing: float

    def solve(self, points: int, also_from: Iterable[FloatArray] = ()) -> FloatArray:
        """The best of several short descents, carried on to its minimum."""
        squares = partial(squared_gaps, self.targets)
        starts = [*also_from, *(self._start(points, evenness) for evenness in (0.02, 0.5, 1.0))]
        trials = [self._minimised(squares, start, steps=15) for start in starts[:3]]
        return self.descend(squares, min(trials, key=lambda trial: trial[1])[0])

    def descend(self, objective: Objective, start: FloatArray) -> FloatArray:
        return self._minimised(objective, start, steps=80)[0]

    def _minimised(
        self, objective: Objective, start: FloatArray, steps: int
    ) -> tuple[FloatArray, float]:
        def penalised(vector: FloatArray) -> Local:
            return objective(vector).plus(
                curve.roughness(vector, self.frame.spread, self.smoothing)
            )

        return minimise(penalised, start, *self.frame.limits(len(start) // 2 + 1), steps)

    def _start(self, points: int, evenness: float) -> FloatArray:
        """Points on the empirical CDF, spaced between equal probabilities and equal widths."""
        even = np.linspace(0, 1, points)
        low, high = self.frame.standard([self.frame.low[1], self.frame.high[0]])
        values = np.concatenate([[low], self.targets.x, [high]])
        levels = np.concatenate([[0], self.targets.p, [1]])
        straight = low + (high - low) * even
        x = evenness * straight + (1 - evenness) * np.interp(even, levels, values)
        x[[0, -1]] = low, high
        wanted = curve.join(x, 0.95 * np.interp(x, values, levels) + 0.05 * even)
        # Heavy ties can break the density's bound, which the straight line never does.
        rows, floors = self.frame.limits(points)
        for share in (1.0, 0.99, 0.9, 0.5):
            start = share * wanted + (1 - share) * curve.join(straight, even)
            if (rows @ start - floors).min() > -1e-10:
                return start
        return curve.join(straight, even)
