"""The Shape tab: drag a curve's control points or markers, its masses and its limits."""

from functools import partial

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.errors import OgiveError
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.control_points import starting_curve
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.shaping.family_tools import FamilyTools
from ogive.gui.panels.shaping.parameter_form import ParameterForm
from ogive.gui.panels.shaping.point_tools import PointTools
from ogive.gui.plots.handles import Handle, HandlePlot
from ogive.gui.widgets.basics import boxed, button, column, label, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.observations import sample_of
from ogive.project.shaping.edits import reshape
from ogive.views.input import descriptions
from ogive.views.message import Message
from ogive.views.plots.curves import view_range
from ogive.views.shaping.figures import Figures, editor_figures
from ogive.views.shaping.grips import Grip, grips
from ogive.views.shaping.hints import hint
from ogive.views.shaping.settings import limit_settings, settings


class ShapingTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.cdf, self.pdf = self._plots = HandlePlot(workspace), HandlePlot(workspace)
        self._grips: tuple[list[Grip], list[Grip]] = [], []
        """Of the committed curve, so that each step of a drag starts from where it began."""
        self._shown: tuple[object, Distribution, Figures] | None = None
        self._wish: tuple[Grip, Distribution] | None = None
        self.family = FamilyTools(workspace)
        self.points = PointTools(workspace, self.cdf, self._commit)
        self.parameters = ParameterForm(workspace, self._commit, settings)
        self.limits = ParameterForm(workspace, self._commit, limit_settings)
        self._hint = label(look="faint", wrap=True)
        for side, plot in enumerate(self._plots):
            plot.dragged.connect(partial(self._drag, side))
            plot.nudged.connect(partial(self._nudge, side))
            plot.released.connect(self._release)
            plot.abandoned.connect(self._abandon)
            plot.picked.connect(lambda _, other=self._plots[1 - side]: other.select(-1))
        plots = row(*self._plots)
        tools = row(self.family, self.limits, None, self.points.buttons)
        editor = column(tools, plots, self._hint, self.points.table, self.parameters, grow=plots)
        sketch = button("Start from a sketch", self._sketch, look="primary")
        self._body = OrEmpty(
            boxed(editor), "This input has no curve yet. Fit one, or shape one by hand.", sketch
        )
        self.setLayout(column(self._body, margin=6))

    def refresh(self) -> None:
        item = self.workspace.input
        curve = item.distribution if item else None
        self._body.set_empty(curve is None)
        if item is None or curve is None:
            return
        if not self._is_still_dragging(item.id):
            self._wish = None
            for plot in self._plots:
                plot.let_go()
        self.family.show_family(curve)
        self.points.set_visible(isinstance(anatomy(curve).body, Bezier))
        self.follow()
        self._hint.setText(hint(curve, has_handles=any(self._grips)))

    def follow(self) -> None:
        if not (item := self.workspace.input) or not (curve := item.distribution):
            return
        dragging = any(plot.dragging for plot in self._plots)
        body = anatomy(curve).body
        subject = self.workspace.identify(item.id), body.family
        before = self._shown[2] if self._shown and self._shown[0] == subject else None
        figures = editor_figures(
            item.axis_label,
            curve,
            sample_of(self.workspace.project, item),
            item.bins,
            before,
            dragging,
        )
        self._shown = subject, self._shown[1] if self._shown and dragging else curve, figures
        found = grips(curve, figures[1].y_range)
        if not dragging:
            self._grips = found
        for plot, figure, now in zip(self._plots, figures, found, strict=True):
            plot.show_figure(figure)
            if not plot.dragging or len(now) == len(plot.handles):  # a mode can come and go
                plot.show_handles([Handle(grip.x, grip.y, grip.label, grip.shape) for grip in now])
        if isinstance(body, Bezier):
            self.points.show_points(body)
        self.parameters.show_parameters(curve)
        self.limits.show_parameters(curve)

    def sentence(self) -> Message:
        item = self.workspace.input
        if not item or not item.distribution:
            return Message("There is no curve to shape yet.")
        return Message(descriptions.curve_sentence(item))

    def _is_still_dragging(self, key: str) -> bool:
        """A job that ends in mid-drag refreshes the tab, and the drag goes on if it can."""
        committed = self.workspace.document.committed.find_input(key)
        same = bool(self._shown and committed and committed.distribution is self._shown[1])
        return same and any(plot.dragging for plot in self._plots)

    def _drag(self, side: int, index: int, x: float, y: float) -> None:
        grip = self._grips[side][index]
        try:
            self._wish = grip, grip.moved_to(x, y)
        except OgiveError:
            return  # the curve waits where it last was valid
        self.workspace.say(None)
        self.workspace.document.preview(self._reshaping(self._wish[1]))

    def _release(self) -> None:
        wish, self._wish = self._wish, None
        if wish:
            self._commit(f"move {wish[0].name}", wish[1])

    def _abandon(self) -> None:
        self._wish = None
        self.workspace.document.abandon()

    def _nudge(self, side: int, index: int, x: float, y: float) -> None:
        grip = self._grips[side][index]
        run = self.workspace.place.key, grip.name
        try:
            self.workspace.edit(f"nudge {grip.name}", self._reshaping(grip.moved_to(x, y)), run=run)
        except OgiveError as error:
            self.workspace.complain(error)

    def _commit(self, step: str, curve: Distribution) -> bool:
        return self.workspace.edit(step, self._reshaping(curve))

    def _reshaping(self, curve: Distribution) -> edits.Edit:
        return partial(reshape, key=self.workspace.place.key, distribution=curve)

    def _sketch(self) -> None:
        if item := self.workspace.input:
            sample = sample_of(self.workspace.project, item)
            curve = starting_curve(*view_range([], sample)) if sample else starting_curve()
            sketch = partial(
                edits.set_distribution, key=item.id, distribution=curve, origin="A sketch"
            )
            self.workspace.edit("start from a sketch", sketch)
