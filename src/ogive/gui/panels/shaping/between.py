"""A shaded range of the density, whose two handles give the chance between them."""

from collections.abc import Callable

from ogive.core.distributions.base import Distribution
from ogive.gui.plots.curve_plot import CurvePlot
from ogive.gui.plots.handles import Handle
from ogive.gui.widgets.icon_button import IconButton
from ogive.views.plots.layers import Figure
from ogive.views.shaping import readouts


class Between:
    """It changes nothing in the project, so it is neither saved nor undone."""

    def __init__(self, plot: CurvePlot, changed: Callable[[], None]) -> None:
        self._plot, self._changed = plot, changed
        tip = "Shade a range of the density, and read the chance of a value within it"
        self.button = IconButton("Chance between", "arrow-expand-horizontal", tip, checkable=True)
        self.button.toggled.connect(self._toggle)
        self.ends: list[float] = []
        self._when_picked: list[float] = []
        self._curve: Distribution | None = None
        plot.picked.connect(self._remember)
        plot.released.connect(self._remember)
        plot.dragged.connect(self._move)
        plot.nudged.connect(self._nudge)
        plot.abandoned.connect(self._go_back)

    def start_afresh(self) -> None:
        self.ends, self._when_picked, self._curve = [], [], None

    def added_to(
        self, density: Figure, curve: Distribution, unit: str
    ) -> tuple[Figure, list[Handle]]:
        """The figure with its shading, and handles to follow the curve's own."""
        if not self.button.isChecked() or curve.family == "categories":
            self._plot.note, self.ends = "", []
            return density, []
        self._curve, (left, right) = curve, density.x_range
        if not self._plot.dragging and not any(left <= end <= right for end in self.ends):
            quartiles = curve.ppf([0.25, 0.75]).tolist()
            self.ends = [readouts.tidied(x, curve, density.x_log) for x in quartiles]
            self._remember()
        first, last = self.ends
        self._plot.note = readouts.chance_between(curve, (first, last), unit)
        names = ("from", "to") if first <= last else ("to", "from")
        handles = [Handle(x, 0, name) for x, name in zip(self.ends, names, strict=True)]
        return readouts.shaded(density, (first, last), curve.discrete), handles

    def _toggle(self) -> None:
        self.start_afresh()
        self._changed()

    def _remember(self) -> None:
        self._when_picked = list(self.ends)

    def _go_back(self) -> None:
        if self.ends != self._when_picked:
            self.ends = list(self._when_picked)
            self._changed()

    def _which(self, index: int) -> int:
        """Negative for a handle of the curve."""
        return index - (len(self._plot.handles) - len(self.ends))

    def _move(self, index: int, x: float, _: float) -> None:
        if self._curve and self._plot.figure and (which := self._which(index)) >= 0:
            self.ends[which] = readouts.tidied(x, self._curve, self._plot.figure.x_log)
            self._changed()

    def _nudge(self, index: int, x: float, y: float) -> None:
        """A count's end goes by whole numbers, which a pixel would not reach."""
        if self._curve and self._curve.discrete and (which := self._which(index)) >= 0:
            end = self.ends[which]
            x = end + max(1, abs(x - end)) * ((x > end) - (x < end))
        self._move(index, x, y)
        self._remember()
