"""Turns drags of a curve and of its handles into previews and undo steps."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.shaping.pins import Pin
from ogive.core.shaping.pulling import Side, holding
from ogive.gui.plots.curve_plot import CurvePlot
from ogive.gui.workspace import Workspace
from ogive.project.edits import Edit
from ogive.project.shaping.edits import reshape
from ogive.views.shaping import pulls
from ogive.views.shaping.grips import Grip, Grips

_SIDES: tuple[Side, Side] = ("cdf", "pdf")


class Gestures:
    def __init__(self, workspace: Workspace, plots: tuple[CurvePlot, CurvePlot]) -> None:
        self._workspace, self._plots = workspace, plots
        self.grips: Grips = [], []
        """Of the committed curve, so that each step of a drag starts from where it began."""
        self._wish: tuple[str, Callable[[], Distribution], Distribution] | None = None
        """The undo step, a last and longer search, and the curve so far."""
        self._pulling: pulls.Pulling | None = None
        self._change: tuple[Distribution, Distribution] | None = None
        for side, plot in enumerate(plots):
            plot.dragged.connect(partial(self._drag, side))
            plot.nudged.connect(partial(self._nudge, side))
            plot.grabbed.connect(partial(self._grab, side))
            plot.pulled.connect(self._pull)
            plot.released.connect(self._release)
            plot.abandoned.connect(self._abandon)
            plot.picked.connect(lambda _, other=plots[1 - side]: other.select(-1))

    def ghost_of(self, curve: Distribution) -> Distribution | None:
        """The curve before the gesture that made this one."""
        return self._change[0] if self._change and self._change[1] == curve else None

    def replacing(self, before: Distribution, after: Distribution) -> None:
        self._change = before, after

    def let_go(self) -> None:
        self._wish = self._pulling = None
        for plot in self._plots:
            plot.let_go()

    def forget(self) -> None:
        self.let_go()
        self.grips, self._change = ([], []), None

    def commit(self, step: str, curve: Distribution) -> bool:
        return self._workspace.edit(step, self._reshaping(curve))

    @property
    def _committed(self) -> tuple[Distribution, tuple[Pin, ...]]:
        item = self._workspace.document.committed.find_input(self._workspace.place.key)
        assert item
        return item.required_distribution(), item.pins

    def _grab(self, side: int, x: float, y: float) -> None:
        (curve, pins), figure = self._committed, self._plots[side].figure
        log = bool(figure and figure.x_log)
        try:
            self._pulling = pulls.pulling(curve, _SIDES[side], x, y, pins, log)
        except OgiveError as error:
            self.let_go()
            self._workspace.complain(error)

    def _pull(self, x: float, y: float, jumped: bool) -> None:
        if pulling := self._pulling:
            move = partial(pulling, x, y, pulls.JUMP if jumped else pulls.MOVE)
            self._preview("pull the curve", move, partial(pulling, x, y, pulls.RELEASE))

    def _drag(self, side: int, index: int, x: float, y: float) -> None:
        if index < len(self.grips[side]):  # later handles are not the curve's
            grip = self.grips[side][index]
            move = partial(self._moved, grip, x, y)
            self._preview(f"move {grip.name}", move, move)

    def _moved(self, grip: Grip, x: float, y: float) -> Distribution:
        curve, pins = grip.moved_to(x, y), self._committed[1]
        return holding(curve, pins, x) if pins else curve

    def _preview(
        self, step: str, move: Callable[[], Distribution], finish: Callable[[], Distribution]
    ) -> None:
        before, pins = self._committed
        try:
            curve = move()
        except OgiveError as error:  # the curve waits where it last was valid
            if pins:
                self._workspace.complain(error)
            return
        self._wish = step, finish, curve
        self.replacing(before, curve)
        self._workspace.say(None)
        self._workspace.document.preview(self._reshaping(curve))

    def _release(self) -> None:
        wish, self._wish, self._pulling = self._wish, None, None
        if wish is None:
            return
        step, finish, curve = wish
        with suppress(OgiveError):
            curve = finish()
        self.replacing(self._committed[0], curve)
        self.commit(step, curve)

    def _abandon(self) -> None:
        self.let_go()
        self._workspace.document.abandon()

    def _nudge(self, side: int, index: int, x: float, y: float) -> None:
        if index >= len(self.grips[side]) or not self._workspace.input:
            return
        grip = self.grips[side][index]
        run = self._workspace.place.key, grip.name
        try:
            edit = self._reshaping(self._moved(grip, x, y))
            self._workspace.edit(f"nudge {grip.name}", edit, run=run)
        except OgiveError as error:
            self._workspace.complain(error)

    def _reshaping(self, curve: Distribution) -> Edit:
        return partial(reshape, key=self._workspace.place.key, distribution=curve)
