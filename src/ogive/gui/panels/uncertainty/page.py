"""The Uncertainty page: the model, and what its runs show."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtWidgets import QStackedWidget, QWidget

from ogive.core.errors import OgiveError
from ogive.core.uncertainty.records import Findings
from ogive.core.wording import parse_numbers
from ogive.gui.background.derived import Derived
from ogive.gui.background.model_runs import LiveJob, machine, with_consent
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.posterior.level_field import LevelField
from ogive.gui.panels.simulation.feeds import Feeds
from ogive.gui.panels.simulation.model_form import ModelForm
from ogive.gui.panels.uncertainty import round_trip
from ogive.gui.panels.uncertainty.design_form import DesignForm
from ogive.gui.panels.uncertainty.repeat_row import RepeatRow
from ogive.gui.plots.pane import ViewPane
from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import Choice, boxed, button, column, fold_button, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.workspace import Workspace
from ogive.project.simulation import binding
from ogive.project.simulation.binding import Bound
from ogive.project.simulation.edits import chosen
from ogive.project.state import Study
from ogive.project.uncertainty import edits, studies, units
from ogive.views.message import Message
from ogive.views.plots.inks import input_inks
from ogive.views.plots.layers import Figure
from ogive.views.simulation.feeds import feed_figures
from ogive.views.uncertainty import states
from ogive.views.uncertainty.tabs import new_data_view
from ogive.views.view import View, sentence_of


@dataclass(frozen=True, eq=False)
class _TrialRequest:
    """One press of the button. No two are equal, so each press tries the model afresh."""

    basis: studies.TrialBasis


@dataclass(frozen=True)
class _NewData:
    found: Findings
    name: str
    values: tuple[float, ...]


class UncertaintyPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = LiveJob[Study](workspace, "Running the study", edits.with_study)
        self._trials = Derived[studies.Trial](workspace, "Trying the model")
        self._updates = Derived[View](workspace, "Reweighting")
        self._feeds = Derived[list[Figure]](workspace, "Drawing the inputs")
        self.repeats = RepeatRow(workspace)
        self._tried: _TrialRequest | None = None
        self._new_values: tuple[float, ...] = ()
        self._shown: states.StudyTab | None = None
        self._message = Message("")
        self.kind = Choice("Model", lambda: self._choose(self.kind.value))
        self.output = Choice("Output", workspace.jobs.changed.emit)
        self.new_input = Choice("Input with new data", workspace.jobs.changed.emit)
        self.new_values = Field(workspace, "New observations", self._set_new_values)
        self.new_values.setPlaceholderText("type or paste numbers, with spaces between")
        self.unit = Field(workspace, "Output’s unit", self._set_unit, "Such as min or €", 8)
        self._unit_row = boxed(row("Unit", self.unit))
        self.form = ModelForm(workspace)
        self.design = DesignForm(workspace)
        self.level = LevelField(workspace, 6)
        self.bar = PlaceTabs(workspace)
        self.pane = ViewPane(workspace)
        self.run_button = button("Run", partial(with_consent, workspace, self._run), look="primary")
        self._import_button = button(
            "Import the outputs…",
            partial(round_trip.import_outputs, self, workspace),
            look="primary",
        )
        for primary in (self.run_button, self._import_button):
            primary.setParent(self)  # until the header takes it
            primary.hide()
        self.answer = Answer(0)
        self.feeds = Feeds(workspace)
        self._lay_out()

    def _model_tab(self) -> QWidget:
        workspace = self.workspace
        self._try_button = button("Try one run", partial(with_consent, workspace, self._try))
        self._export_button = button(
            "Export the runs…", partial(round_trip.export_runs, self, workspace)
        )
        fold = fold_button("More settings", self.design, "How the runs are planned, and where")
        tools = row("Model", self.kind, self._try_button, self._export_button, None, fold)
        model = column(self.form, self.feeds, grow=self.feeds)
        body = row(model, column(self.design, None), grow=model)
        body.setSpacing(2 * GAP)
        return boxed(column(tools, body, grow=body))

    def _study_tab(self) -> QWidget:
        self._new_row = boxed(
            row("New values of", self.new_input, self.new_values, grow=self.new_values)
        )
        self._outputs = boxed(row("Output", self.output))
        heading = row(self.answer, self.repeats, self._outputs, self._unit_row, grow=self.answer)
        return boxed(column(heading, self._new_row, self.pane, grow=self.pane))

    def _lay_out(self) -> None:
        self._stack = QStackedWidget()
        self._stack.addWidget(self._model_tab())
        self._stack.addWidget(self._study_tab())
        choices = [
            button(title, partial(self._choose, kind), tip)
            for kind, (title, tip) in binding.KINDS.items()
        ]
        heading = row(self.bar, None, "How sure", self.level, "Runs", self.design.runs)
        self._body = OrEmpty(
            boxed(column(heading, self._stack, grow=self._stack)),
            states.NEED,
            column("Your own", *choices[-4:], None),
            column("Built in", *choices[:-4], None),
            picture="uncertainty",
        )
        self.setLayout(column(self._body))

    def forget(self) -> None:
        self._shown = None
        self.feeds.show_figures(())
        self._tried = None
        self._new_values = ()
        self.new_values.show_text("")

    def refresh(self) -> None:
        project = self.workspace.project
        self._body.set_empty(project.model is None)
        if not (spec := project.model):
            self._message, self.primary_button = states.NO_MODEL, None
            return
        study, running = self._job.shown(project.study), self._job.running
        controls = states.controls(project, study, running)
        tab = self.bar.offer(controls.tabs, "result" if controls.outputs else "")
        self.kind.offer(((key, *words) for key, words in binding.KINDS.items()), spec.kind)
        self.output.offer((name, name) for name in controls.outputs)
        self._outputs.setVisible(len(controls.outputs) > 1)
        self._try_button.setVisible(controls.runs_here)
        self._export_button.setVisible(not controls.runs_here)
        self.primary_button = self.run_button if controls.runs_here else self._import_button
        self._new_row.setVisible(tab == "new")
        self.repeats.setVisible(tab == "repeat")
        self._stack.setCurrentIndex(int(tab != "model"))
        self.level.refresh()
        self.design.refresh(controls.runs_here)
        self.run_button.setText(controls.step.value)
        self.run_button.setEnabled(controls.can_run)
        shown = states.study_tab(tab, study, self.output.value, running, input_inks(project))
        self._unit_row.setVisible(states.asks_for_unit(shown, project))
        self.unit.show_text(shown.found.unit if shown.found else "")
        if tab == "model":
            self._message = self._show_model()
        else:
            self._message = self._show_study(shown)
            self.pane.explain(self._message)
            self.answer.show_answer(*states.gist_of(self.pane.view, shown, project))

    def sentence(self) -> Message:
        return self._message

    def _show_model(self) -> Message:
        project = self.workspace.project
        assert project.model
        try:
            bound = Bound.of(project)
        except OgiveError as error:
            self.form.show_model(project.model, None)
            self._show_feeds(None)
            return Message(str(error), "warning")
        self.form.show_model(bound.spec, bound)
        self._show_feeds(bound)
        basis = studies.TrialBasis.of(bound)
        try_once = partial(studies.try_once, bound)
        # A user's script or command is tried only on request.
        if bound.own:
            trial = self._trials.get(basis, try_once)
        elif self._tried and self._tried.basis == basis:
            trial = self._trials.get(self._tried, try_once)
        else:
            return states.untried_message(project)
        if not trial:
            return self._trials.status() or Message("")
        return states.trial_message(trial, project.design, machine().workers)

    def _show_feeds(self, bound: Bound | None) -> None:
        """Only where the form leaves room."""
        has_room, figures = not self.form.text.isVisibleTo(self.form), None
        if bound and has_room:
            by_id = {item.id: item.unit for item in self.workspace.project.inputs}
            wanted = bound.basis, by_id, input_inks(self.workspace.project)
            figures = self._feeds.get(wanted, lambda _: feed_figures(*wanted))
        self.feeds.setVisible(has_room)
        self.feeds.show_figures(figures or ())

    def _show_study(self, shown: states.StudyTab) -> Message:
        project = self.workspace.project
        stale = states.is_stale(shown, project)
        if shown.study and shown.found and not stale:
            if shown.tab == "repeat":
                return self._show_repetitions(shown.found.output)
            if shown.tab == "new":
                return self._show_update(shown.study, shown.found)
        if shown != self._shown:
            self._shown = shown
            self.pane.show_view(states.study_view(shown))
        if shown.running:
            return states.running_message(self._job.status(), shown.found)
        return states.resting_message(project, shown.study, self.pane.view, stale)

    def _show_update(self, study: Study, found: Findings) -> Message:
        bound, values = Bound.of(self.workspace.project), self._new_values
        self.new_input.offer((item.name, item.name) for item in bound.basis.project.inputs)
        self._shown = None
        if not values:
            self.pane.show_view(None)
            return states.NO_NEW_VALUES
        name = self.new_input.value
        view = self._updates.get(
            _NewData(found, name, values),
            partial(new_data_view, study, found, bound, name, np.array(values)),
        )
        self.pane.show_view(view)
        if view:
            return sentence_of(view)
        return self._updates.status() or states.NO_NEW_VALUES

    def _show_repetitions(self, output: str) -> Message:
        self._shown = None
        view, message = self.repeats.shown(output)
        self.pane.show_view(view)
        return message

    def _set_new_values(self, text: str) -> None:
        self._new_values = tuple(parse_numbers(text))
        self.new_values.show_text(text)
        self.workspace.jobs.changed.emit()

    def _set_unit(self, text: str) -> bool:
        edit = partial(units.with_unit, output=self.output.value, unit=text)
        return self.workspace.edit("set the output’s unit", edit)

    def _choose(self, kind: str) -> None:
        self.turn_to("model")
        self.workspace.edit("choose the model", partial(chosen, kind=kind))

    def _try(self) -> None:
        bound = Bound.of(self.workspace.project)
        self._tried = _TrialRequest(studies.TrialBasis.of(bound))
        self.turn_to("model")
        self.workspace.say(None)
        self.workspace.changed.emit()

    def _run(self) -> None:
        project, where = self.workspace.project, machine()
        earlier = project.study
        if states.next_step(project) is states.Step.RUN_AGAIN:
            earlier = None
            studies.forget_runs(project, project.design)
        self.turn_to("result")
        self._job.start(
            lambda job: studies.run_study(project, project.design, earlier, where, job, job.publish)
        )
