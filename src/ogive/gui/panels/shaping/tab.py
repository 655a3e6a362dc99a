"""The Shape tab: grab a curve anywhere or by its handles, pin parts of it, or draw it anew."""

import math
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.control_points import starting_curve
from ogive.gui import theme
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.shaping.between import Between
from ogive.gui.panels.shaping.family_tools import FamilyTools
from ogive.gui.panels.shaping.gestures import Gestures
from ogive.gui.panels.shaping.parameter_form import ParameterForm
from ogive.gui.panels.shaping.pencil import Pencil
from ogive.gui.panels.shaping.pin_button import PinButton
from ogive.gui.panels.shaping.point_tools import PointTools
from ogive.gui.plots.curve_plot import CurvePlot
from ogive.gui.plots.handles import Handle
from ogive.gui.widgets.basics import boxed, button, column, fold_button, label, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.observations import sample_of
from ogive.project.state import Input
from ogive.views.input import descriptions
from ogive.views.message import Message
from ogive.views.plots.curves import view_range
from ogive.views.plots.tails import allows_log, has_long_tail
from ogive.views.shaping import hints, readouts
from ogive.views.shaping.figures import Display, Figures, editor_figures
from ogive.views.shaping.grips import Grip, grips
from ogive.views.shaping.pulls import reach_of
from ogive.views.shaping.settings import limit_settings, range_settings, settings


class ShapingTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._plots = CurvePlot(workspace, filled=False), CurvePlot(workspace, filled=True)
        self.cdf, self.pdf = self._plots
        self._gestures = Gestures(workspace, self._plots)
        self._shown: tuple[object, Distribution, Figures] | None = None
        self._subject: object = None
        self._log_choices: dict[object, bool] = {}
        commit = self._gestures.commit
        self.family = FamilyTools(workspace)
        self.points = PointTools(workspace, self.cdf, commit)
        self.parameters = ParameterForm(workspace, commit, settings)
        self.range = ParameterForm(workspace, commit, range_settings)
        self.limits = ParameterForm(workspace, commit, limit_settings)
        self.pencil = Pencil(workspace, self.pdf, self._gestures.replacing)
        self.pins = PinButton(workspace)
        self.between = Between(self.pdf, self.follow)
        self.log = QCheckBox("Log axis")
        self.log.setToolTip("Give each tenfold step the same width, which suits a long tail")
        self._hint = label(look="faint", wrap=True)
        sketch = button("Start from a sketch", self._sketch, look="primary")
        self._body = OrEmpty(
            self._editor(), "This input has no curve yet. Fit one, or shape one by hand.", sketch
        )
        self.setLayout(column(self._body, margin=theme.SMALL_GAP))
        self.log.clicked.connect(self._choose_log)
        self.more.toggled.connect(self.refresh)
        self.pencil.button.toggled.connect(self._show_hint)
        self.cdf.menu_requested.connect(self.pins.offer_at)
        for plot in self._plots:
            plot.pointed.connect(partial(self._read_out, plot))
            plot.log_chosen.connect(self._choose_log)

    def _editor(self) -> QWidget:
        self._folded = boxed(column(row(self.limits, None, self.points.buttons), self.points.table))
        self.more = fold_button("Points and limits", self._folded)
        plots = row(*self._plots)
        tools = row(self.family, None, self.pencil.button, self.pins, self.between.button)
        axis = row(self.range, self.log, None, self.more)
        return boxed(
            column(tools, plots, self._hint, self.parameters, axis, self._folded, grow=plots)
        )

    def refresh(self) -> None:
        item = self.workspace.input
        curve = item.distribution if item else None
        self._body.set_empty(curve is None)
        if item is None or curve is None:
            return
        if (subject := self.workspace.identify(item.id)) != self._subject:
            self._subject = subject
            self.between.start_afresh()
            self.pencil.button.setChecked(False)
        if not self._is_still_dragging(item.id):
            self._gestures.let_go()
            self._settle_axis(curve, sample_of(self.workspace.project, item))
        self.family.show_family(curve)
        self._offer_tools(curve)
        for plot in self._plots:
            plot.show_readout(None)
        self.follow()
        self.follow_numbers()
        self._show_hint()

    def follow(self) -> None:
        if not (item := self.workspace.input) or not (curve := item.distribution):
            return
        cdf, pdf = self._figures(item, curve)
        found = grips(curve, pdf.y_range, pdf.x_log)
        if not self._is_dragging:
            self._gestures.grips = found
        pdf, ends = self.between.added_to(pdf, curve, item.unit)
        pins, reach = readouts.pin_marks(curve, item.pins), reach_of(curve)
        for side, (plot, figure) in enumerate(zip(self._plots, (cdf, pdf), strict=True)):
            plot.show_figure(figure)
            plot.pins, plot.reach = pins[side], reach
            handles = self._handles(side, found[side]) + (ends if plot is self.pdf else [])
            by_handle = plot.dragging and not plot.is_pulling
            if not by_handle or len(handles) == len(plot.handles):  # a mode can come and go
                plot.show_handles(handles)

    def follow_numbers(self) -> None:
        if not (item := self.workspace.input) or not (curve := item.distribution):
            return
        if isinstance(body := anatomy(curve).body, Bezier):
            self.points.show_points(body)
        self.parameters.show_parameters(curve)
        self.range.show_parameters(curve)
        if self.more.isChecked() or not self._is_dragging:
            self.limits.show_parameters(curve)

    def forget(self) -> None:
        self._gestures.forget()
        self.between.start_afresh()
        self._shown, self._log_choices = None, {}

    def sentence(self) -> Message:
        item = self.workspace.input
        if not item or not item.distribution:
            return Message("There is no curve to shape yet.")
        return Message(descriptions.curve_sentence(item))

    @property
    def _is_dragging(self) -> bool:
        return self.cdf.dragging or self.pdf.dragging

    def _is_still_dragging(self, key: str) -> bool:
        """A job that ends in mid-drag refreshes the tab, and the drag goes on if it can."""
        committed = self.workspace.document.committed.find_input(key)
        same = bool(self._shown and committed and committed.distribution is self._shown[1])
        return same and self._is_dragging

    def _figures(self, item: Input, curve: Distribution) -> Figures:
        dragging = self._is_dragging
        log = self.log.isChecked()
        roomy = self.more.isChecked()
        subject = self._subject, anatomy(curve).body.family, log, roomy
        before = self._shown[2] if self._shown and self._shown[0] == subject else None
        polygon = roomy or (self.cdf.dragging and not self.cdf.is_pulling)
        display = Display(log, self._gestures.ghost_of(curve), polygon, roomy)
        sample = sample_of(self.workspace.project, item)
        figures = editor_figures(
            item.axis_label, curve, sample, item.bins, before, dragging, display
        )
        self._shown = subject, self._shown[1] if self._shown and dragging else curve, figures
        return figures

    def _handles(self, side: int, now: list[Grip]) -> list[Handle]:
        """A control point lights up once a pull has moved it by a pixel or two."""
        began, axes = self._gestures.grips[side], self._plots[side].axes
        pulling = self.cdf.is_pulling or self.pdf.is_pulling
        handles = []
        for index, grip in enumerate(now):
            lit = pulling and grip.quiet
            if lit and len(began) == len(now):
                moved = axes.pixel(grip.x, grip.y) - axes.pixel(began[index].x, began[index].y)
                lit = moved.manhattanLength() > 2
            quiet = grip.quiet and not lit
            handles.append(Handle(grip.x, grip.y, grip.label, grip.shape, quiet, lit))
        return handles

    def _offer_tools(self, curve: Distribution) -> None:
        has_points = isinstance(anatomy(curve).body, Bezier)
        self.points.set_visible(has_points)
        self.more.setText("Points and limits" if has_points else "Limits")
        for tool in (self.pins, self.between.button, self.more):
            tool.setVisible(curve.family != "categories")
        self.pencil.button.setVisible(not curve.discrete)
        if curve.discrete:
            self.pencil.button.setChecked(False)

    def _settle_axis(self, curve: Distribution, sample: Sample | None) -> None:
        """A long tail gets a log axis unasked, but never as the result of a gesture."""
        allowed = allows_log([curve], sample)
        wanted = self.log.isChecked()
        if not self._gestures.ghost_of(curve):
            wanted = has_long_tail([curve], sample)
        self.log.setChecked(allowed and self._log_choices.get(self._subject, wanted))
        self.log.setVisible(allowed)
        self.cdf.offers_log = self.pdf.offers_log = allowed

    def _choose_log(self, log: bool) -> None:
        self._log_choices[self._subject] = log
        self.refresh()

    def _show_hint(self) -> None:
        if self.pencil.button.isChecked():
            self._hint.setText(hints.DRAWING)
        elif (item := self.workspace.input) and item.distribution:
            self._hint.setText(hints.hint(item.distribution, any(self._gestures.grips)))

    def _read_out(self, pointed: CurvePlot, x: float) -> None:
        """Both plots mark the value, and the one under the mouse gives the words."""
        item = self.workspace.input
        curve = item.distribution if item else None
        if not item or not curve or curve.family == "categories" or not math.isfinite(x):
            for plot in self._plots:
                plot.show_readout(None)
            return
        x = readouts.tidied(x, curve, self.log.isChecked())
        words = readouts.chance_below(curve, x, item.unit)
        for plot in self._plots:
            plot.show_readout((x, words if plot is pointed else ""))

    def _sketch(self) -> None:
        if item := self.workspace.input:
            sample = sample_of(self.workspace.project, item)
            curve = starting_curve(*view_range([], sample)) if sample else starting_curve()
            sketch = partial(
                edits.set_distribution, key=item.id, distribution=curve, origin="A sketch"
            )
            self.workspace.edit("start from a sketch", sketch)
