"""A Bézier to be fitted to points of a CDF by least squares, which every method starts from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.fitting.bezier import curve, residuals
from ogive.core.fitting.bezier.solver import Local, Objective, minimise
from ogive.core.fitting.targets import Targets

_SHORT_DESCENT, _LONG_DESCENT = 15, 80
_EVENNESSES = (0.02, 0.5, 1.0)
"""One for each start. A start that is given takes the place of the last."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Residuals are vertical, and every objective carries a slight penalty on a rough density."""

    frame: curve.Frame
    targets: Targets
    """In standard units."""
    smoothing: float

    def solve(self, points: int, also_from: Sequence[FloatArray] = ()) -> FloatArray:
        """The best of several short descents, carried on to its minimum."""
        squares = partial(
            residuals.penalised_squares,
            residuals.node_bases(points),
            self._target_rows,
            float(self.frame.spread),
            float(self.smoothing),
        )
        limits = self.frame.limits(points)
        evennesses = _EVENNESSES[: len(_EVENNESSES) - len(also_from)]
        starts = [*also_from, *self._starts(points, evennesses, *limits)]
        trials = [minimise(squares, start, *limits, _SHORT_DESCENT) for start in starts]
        best = min(trials, key=lambda trial: trial[1])[0]
        return minimise(squares, best, *limits, _LONG_DESCENT)[0]

    def descend(self, objective: Objective, start: FloatArray) -> FloatArray:
        def penalised(vector: FloatArray) -> Local:
            return objective(vector).plus(
                curve.roughness(vector, self.frame.spread, self.smoothing)
            )

        return minimise(penalised, start, *self.frame.limits(len(start) // 2 + 1), _LONG_DESCENT)[0]

    @cached_property
    def _target_rows(self) -> FloatArray:
        return np.array([self.targets.x, self.targets.p, np.sqrt(self.targets.weights)])

    @cached_property
    def _polygon(self) -> tuple[FloatArray, FloatArray]:
        """The targets' values and levels, between the nearest ends allowed."""
        low, high = self.frame.standard([self.frame.low[1], self.frame.high[0]])
        values = np.concatenate([[low], self.targets.x, [high]])
        return values, np.concatenate([[0], self.targets.p, [1]])

    def _starts(
        self, points: int, evennesses: Sequence[float], rows: FloatArray, floors: FloatArray
    ) -> Iterator[FloatArray]:
        """Points on the empirical CDF, spaced between equal probabilities and equal widths."""
        values, levels = self._polygon
        even = np.arange(points) / (points - 1)
        straight = values[0] + (values[-1] - values[0]) * even
        line, quantiles = curve.join(straight, even), np.interp(even, levels, values)
        for evenness in evennesses:
            x = evenness * straight + (1 - evenness) * quantiles
            x[0], x[-1] = values[0], values[-1]
            wanted = curve.join(x, 0.95 * np.interp(x, values, levels) + 0.05 * even)
            # Heavy ties can break the density's bound, which the straight line never does.
            blends = (share * wanted + (1 - share) * line for share in (1.0, 0.99, 0.9, 0.5))
            yield next((start for start in blends if (rows @ start - floors).min() > -1e-10), line)
