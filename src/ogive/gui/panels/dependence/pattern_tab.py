"""A pair's Bézier surface as a map that can be pulled on, beside what it draws."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter, QPen

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.gui import theme
from ogive.gui.panels.dependence.shown_group import ShownGroup
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.handles import Handle, HandlePlot
from ogive.gui.plots.painting import Axes, paint_layers
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import button, column, label, row
from ogive.project.dependence.edits import replace_group
from ogive.project.dependence.surfaces import with_fitted_surface, with_model, with_pull
from ogive.project.edits import Edit
from ogive.views.dependence import surface
from ogive.views.message import Message
from ogive.views.plots.layers import blank

_NUDGE = 8
"""A key moves a handle by a pixel, which would carry too little to see."""


class DensityMap(HandlePlot):
    shades: FloatArray | None = None
    held: tuple[float, float] | None = None
    """Where the selected handle has been dragged to."""

    def paint_beneath_handles(self, painter: QPainter, axes: Axes) -> None:
        if self.shades is None or not self.figure:
            return
        colours = theme.current()
        ink, (height, width) = colours.ink(0), self.shades.shape
        pixels = np.empty((height, width, 4), np.uint8)
        pixels[..., :3], pixels[..., 3] = (ink.red(), ink.green(), ink.blue()), 235 * self.shades
        image = QImage(pixels.data, width, height, QImage.Format.Format_RGBA8888)
        painter.save()
        painter.setClipRect(axes.area)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(axes.pixel(0, 1), axes.pixel(1, 0)), image)
        paint_layers(painter, self.figure.layers, axes, colours)  # the shading has covered them
        if self.held and self.dragging:
            painter.setPen(QPen(colours.ink(1), 2))
            start = axes.pixel(*surface.SPOTS[self.selected])
            painter.drawLine(start, axes.pixel(*self.held))
        painter.restore()


class PatternTab(Panel):
    def __init__(self, shown: ShownGroup) -> None:
        super().__init__(workspace := shown.workspace)
        self._shown = shown
        self._problem = ""
        self.map, self.scatter = DensityMap(workspace), FigureView(workspace)
        self.map.dragged.connect(self._drag)
        self.map.released.connect(self._release)
        self.map.abandoned.connect(self._abandon)
        self.map.nudged.connect(self._nudge)
        self.fit_button = button(
            "Fit the pattern to the data",
            self._fit,
            "A Bézier surface (a Bernstein copula), as detailed as cross-validation supports",
        )
        self._leave_button = button(
            "Back to a correlation", self._leave, "Drop the surface, and keep its rank correlation"
        )
        hint = label("Drag a grey dot to carry the pairs around it elsewhere.")
        plots = row(self.map, self.scatter)
        tools = row(hint, None, self._leave_button, self.fit_button)
        self.setLayout(column(tools, plots, margin=6, grow=plots))

    def forget(self) -> None:
        self.map.shades = self.map.held = None

    def refresh(self) -> None:
        recipe = self._shown.recipe
        self.fit_button.setEnabled(recipe.table is not None)
        self._leave_button.setVisible(bool(recipe.group.surface))
        try:
            pattern = surface.pattern(recipe, self.workspace.project.seed)
        except OgiveError as error:
            self._problem, self.map.shades = str(error), None
            self.map.show_handles([])
            for plot in (self.map, self.scatter):
                plot.show_figure(blank("", ""))
            return
        self._problem, self.map.shades = "", pattern.shades
        spots = list(surface.SPOTS)
        if self.map.held and self.map.dragging:
            spots[self.map.selected] = self.map.held
        self.map.show_figure(pattern.frame)
        self.map.show_handles([Handle(*spot, "", quiet=True) for spot in spots])
        self.scatter.show_figure(pattern.scatter)

    def sentence(self) -> Message:
        if self._problem:
            return Message(self._problem, "error")
        return surface.sentence(self._shown.recipe)

    def _fit(self) -> None:
        seed = self.workspace.project.seed
        self._shown.work_out(
            "fit the pattern",
            "Fitting the pattern",
            lambda recipe, job: with_fitted_surface(recipe, seed, job),
        )

    def _leave(self) -> None:
        seed = self.workspace.project.seed
        self._shown.set("drop the pattern", with_model(self._shown.recipe, "norta", seed))

    def _pulling(self, index: int, end: tuple[float, float]) -> Edit:
        start = surface.SPOTS[index]
        return lambda project: replace_group(
            project, with_pull(self._shown.recipe_in(project), start, end)
        )

    def _drag(self, index: int, across: float, up: float) -> None:
        self.map.held = min(max(across, 0), 1), min(max(up, 0), 1)
        self.workspace.document.preview(self._pulling(index, self.map.held))

    def _release(self) -> None:
        end, self.map.held = self.map.held, None
        if end and not np.allclose(end, surface.SPOTS[self.map.selected], atol=0.01):
            self.workspace.edit("pull the pattern", self._pulling(self.map.selected, end))
        else:  # a click must not change the model
            self._abandon()

    def _abandon(self) -> None:
        self.map.held = None
        self.workspace.document.abandon()

    def _nudge(self, index: int, across: float, up: float) -> None:
        x, y = surface.SPOTS[index]
        end = x + _NUDGE * (across - x), y + _NUDGE * (up - y)
        run = "pattern", self._shown.recipe.group.id, index
        self.workspace.edit("pull the pattern", self._pulling(index, end), run=run)
