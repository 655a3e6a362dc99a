"""Drawing a density by hand, and finding the curve nearest to it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.freehand import nearest_to_stroke, stroke_curve
from ogive.core.shaping.pulling import holding
from ogive.core.wording import percent
from ogive.gui.plots.curve_plot import CurvePlot
from ogive.gui.widgets.icon_button import IconButton
from ogive.gui.workspace import Workspace
from ogive.project.shaping.edits import redraw
from ogive.project.state import Project
from ogive.views.message import Message


class Pencil:
    """It is put down after one stroke, so that the new curve can be grabbed at once."""

    def __init__(
        self,
        workspace: Workspace,
        plot: CurvePlot,
        replacing: Callable[[Distribution, Distribution], None],
    ) -> None:
        self._workspace, self._plot, self._replacing = workspace, plot, replacing
        tip = "Sketch the density freehand, and get the nearest curve"
        self.button = IconButton("Draw", "pencil-outline", tip, checkable=True)
        self.button.toggled.connect(self._take)
        plot.drawn.connect(self._follow)

    def _take(self, taken: bool) -> None:
        self._plot.has_pencil = taken

    def _follow(self, x: FloatArray, heights: FloatArray) -> None:
        workspace = self._workspace
        place = self._workspace.place
        figure = self._plot.figure
        if not (item := workspace.input) or not (present := item.distribution) or not figure:
            return
        try:
            drawn = stroke_curve(x, heights, figure.x_log)
        except OgiveError as error:
            self._fail(error)
            return

        def work(progress: Progress) -> tuple[Distribution, float]:
            curve, gap = nearest_to_stroke(drawn, present, progress)
            with suppress(OgiveError):  # pins that the stroke cannot keep go along with it
                curve = holding(curve, item.pins, float(curve.ppf(0.5)))
            return curve, gap

        def done(result: tuple[Distribution, float]) -> None:
            curve, gap = result
            self._replacing(present, curve)
            workspace.edit("draw a density", partial(redraw, key=item.id, curve=curve), place)
            name = anatomy(curve).body.label
            text = f"The {name}’s CDF stays within {percent(gap, 2)} of your stroke’s."
            if not item.pins:
                workspace.say(Message(text, "warning" if gap > 0.05 else "info"))

        def basis(project: Project) -> object:
            return (now := project.find_input(item.id)) and (now.distribution, now.pins)

        self.button.setChecked(False)
        label = "Following the stroke"
        workspace.run(f"draw {item.id}", label, work, done, basis, failed=self._fail)

    def _fail(self, error: OgiveError) -> None:
        self._plot.let_go()
        self._workspace.complain(error)
