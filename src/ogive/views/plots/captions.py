"""Words put where they cover no curve. Sizes are shares of a plot as small as the window's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.views.plots.layers import Caption, Figure, Ink, Line, Range
from ogive.views.plots.legends import shortened
from ogive.views.plots.scales import position, positions, value_at

_LETTER, _LINE = 0.023, 0.07
_ACROSS = np.linspace(0, 1, 101)


class Room:
    """The space above a figure's curves, which captions take one after another."""

    def __init__(self, curves: Sequence[Line], x_range: Range, y_range: Range, log: bool) -> None:
        self._ends, self._top, self._log = positions(x_range, log), y_range[1], log
        places = np.linspace(*self._ends, len(_ACROSS))
        self.heights: list[FloatArray] = [
            np.interp(places, position(line.x, log), line.y, 0, 0) / self._top for line in curves
        ]
        self._taken: list[tuple[float, float, float]] = []

    def keep_clear(self, x: float, y: float) -> None:
        """Of a mark, such as a stem's head."""
        self._taken.append((*self._shares(x, y), 0.02))

    def near(self, x: float, y: float, text: str, ink: Ink) -> Caption:
        """Over the point or beside it or, if curves cross both, over it on a backing."""
        across, up = self._shares(x, y)
        half = _LETTER * len(text) / 2
        sides = [half + 0.02, -half - 0.02]
        tries = [
            (min(max(across + shift, half), 1 - half), max(up, _LINE / 2) + rise * _LINE)
            for rise, shifts in ((1, [0]), (0, sides), (1, sides), (2, [0]), (3, [0]), (4, [0]))
            for shift in shifts
            if rise or half <= across + shift <= 1 - half
        ]
        within = [spot for spot in tries if spot[1] <= 1 - _LINE / 2.5] or [(tries[0][0], up)]
        free = [spot for spot in within if self._is_untaken(*spot, half)] or within
        # Only other captions may push it further up, where it would no longer name its point.
        close = [spot for spot in free if spot[1] < max(up, _LINE / 2) + 1.5 * _LINE]
        clear = next((spot for spot in close if self._is_clear(*spot, half)), None)
        return replace(self._take(*(clear or free[0]), text, ink), backed=clear is None)

    def at_peak(self, index: int, text: str, ink: Ink) -> Caption | None:
        """Where a curve stands highest above the others, if it does anywhere."""
        own = self.heights[index]
        others = [h for i, h in enumerate(self.heights) if i != index]
        lead = np.where(own < 1 - 1.5 * _LINE, own - np.max([0 * own, *others], axis=0), 0)
        half = _LETTER * len(text) / 2
        for best in np.argsort(-lead * own)[:25].tolist():
            centre = min(max(float(_ACROSS[best]), half), 1 - half)
            height = float(own[np.abs(_ACROSS - centre) <= half].max()) + 0.6 * _LINE
            is_near = lead[best] > 0.02 and height < min(own[best] + 1.5 * _LINE, 1 - _LINE / 2.5)
            if (
                is_near
                and self._is_clear(centre, height, half)
                and self._is_untaken(centre, height, half)
            ):
                return self._take(centre, height, text, ink)
        return None

    def _shares(self, x: float, y: float) -> tuple[float, float]:
        start, stop = self._ends
        return (position(x, self._log) - start) / (stop - start or 1), y / self._top

    def _take(self, centre: float, height: float, text: str, ink: Ink) -> Caption:
        self._taken.append((centre, height, _LETTER * len(text) / 2))
        start, stop = self._ends
        place = value_at(start + centre * (stop - start), self._log)
        return Caption(place, height * self._top, text, ink)

    def _is_untaken(self, centre: float, height: float, half: float) -> bool:
        return not any(
            abs(centre - x) < half + reach and abs(height - y) < 0.99 * _LINE
            for x, y, reach in self._taken
        )

    def _is_clear(self, centre: float, height: float, half: float) -> bool:
        under = np.abs(_ACROSS - centre) <= half + 0.01
        return all(
            curve[under].max() < height - _LINE / 2 or curve[under].min() > height + _LINE / 2
            for curve in self.heights
        )


def with_names(densities: Figure) -> Figure:
    """Each of several curves named in its own ink, where there is room above it."""
    curves = [layer for layer in densities.layers if isinstance(layer, Line) and layer.label]
    if len(curves) < 2:
        return densities
    room = Room(curves, densities.x_range, densities.y_range, densities.x_log)
    names = [room.at_peak(i, shortened(c.label, 18), c.ink) for i, c in enumerate(curves)]
    return replace(densities, layers=(*densities.layers, *filter(None, names)))
