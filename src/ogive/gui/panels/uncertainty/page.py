"""The Uncertainty page: the model, and what its runs show."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QStackedWidget

from ogive.core.errors import OgiveError
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.records import Findings
from ogive.core.wording import counted, duration, listed, number, parse_numbers
from ogive.gui.background.derived import Derived
from ogive.gui.background.model_runs import LiveJob, machine, with_consent
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.simulation.model_form import ModelForm
from ogive.gui.panels.uncertainty import round_trip
from ogive.gui.panels.uncertainty.design_form import DesignForm
from ogive.gui.plots.pane import ViewPane, sentence_of
from ogive.gui.widgets.basics import Choice, boxed, button, column, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.workspace import Workspace
from ogive.project.decision import edits as aims
from ogive.project.simulation import binding
from ogive.project.simulation import edits as model_edits
from ogive.project.simulation.binding import Bound
from ogive.project.state import Study
from ogive.project.uncertainty import studies
from ogive.runners import journal
from ogive.views.message import Message
from ogive.views.uncertainty import tabs as views
from ogive.views.uncertainty.repetitions import repeated_view
from ogive.views.view import View

_TABS = {
    "model": ("Model", "What is simulated, and how it is run"),
    "result": ("Result", "How far the answer can be trusted, and which input is to blame"),
    "intervals": ("Intervals", "Each interval, and what it means"),
    "components": ("Components", "The variance, source by source"),
    "new": ("New data", "Update the result with further observations, without new runs"),
    "repeat": (
        "Repeat on fresh data",
        "Pretend that the fits are true, and see how often each kind of interval catches the truth",
    ),
    "failures": ("Failures", "The runs that failed, with their seeds"),
}
_REPEATING = "Repeating the study"
_NEED = (
    "Choose a model to feed with the project’s inputs. Ogive runs it under every plausible "
    "version of them."
)


class UncertaintyPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = LiveJob[Study](
            workspace, "Running the study", lambda project, study: replace(project, study=study)
        )
        self._trials = Derived[studies.Trial](workspace, "Trying the model")
        self._updates = Derived[View](workspace, "Reweighting")
        self._repeats = Derived[View](workspace, _REPEATING)
        self._tried: object = None
        self._new_values: tuple[float, ...] = ()
        self._shown: object = None
        self._message = Message("")
        self.kind = Choice("Model", lambda: self._choose(self.kind.value))
        self.output, self.new_input = (
            Choice(name, workspace.jobs.changed.emit) for name in ("Output", "Input with new data")
        )
        self.new_values = Field(workspace, "New observations", self._set_new_values)
        self.new_values.setPlaceholderText("type or paste numbers, with spaces between")
        self.form = ModelForm(workspace)
        self.design = DesignForm(workspace)
        self.bar = PlaceTabs(workspace)
        self.pane = ViewPane(workspace)
        self.run_button = button("Run", partial(with_consent, workspace, self._run), look="primary")
        self._here = boxed(
            row(button("Try one run", partial(with_consent, workspace, self._try)), self.run_button)
        )
        self._away = boxed(
            row(
                button("Export the runs…", partial(round_trip.export_runs, self, workspace)),
                button(
                    "Import the outputs…",
                    partial(round_trip.import_outputs, self, workspace),
                    look="primary",
                ),
            )
        )
        self._new_row = boxed(
            row("New values of", self.new_input, self.new_values, grow=self.new_values)
        )
        self._stack = QStackedWidget()
        self._stack.addWidget(
            boxed(row(self.form, column(self.design, None), margin=4, grow=self.form))
        )
        self._stack.addWidget(boxed(column(self._new_row, self.pane, grow=self.pane)))
        tools = row("Model", self.kind, None, "Runs", self.design.runs, self._here, self._away)
        self._outputs = boxed(row("Output", self.output))
        choices = [
            button(title, partial(self._choose, kind), tip)
            for kind, (title, tip) in binding.KINDS.items()
        ]
        self._body = OrEmpty(
            boxed(column(tools, row(self.bar, None, self._outputs), self._stack, grow=self._stack)),
            _NEED,
            column("Your own", *choices[-4:], None),
            column("Built in", *choices[:-4], None),
        )
        self.setLayout(column(self._body))

    def forget(self) -> None:
        self._shown, self._tried, self._new_values = None, None, ()
        self.new_values.show_text("")

    def refresh(self) -> None:
        project = self.workspace.project
        self._body.set_empty(project.model is None)
        if not (spec := project.model):
            self._message = Message(
                "Choose a model, or open a simulation example from the Start page."
            )
            return
        study = self._job.shown(project.study)
        findings = study.findings if study else ()
        wanted = {"model": True, "result": True, "failures": bool(study and study.runs.failures)}
        tab = self.bar.offer(
            {key: words for key, words in _TABS.items() if wanted.get(key, bool(findings))}
        )
        self.kind.offer(((key, *words) for key, words in binding.KINDS.items()), spec.kind)
        self.output.offer((found.output, found.output) for found in findings)
        self._outputs.setVisible(len(findings) > 1 and tab != "model")
        self._here.setVisible(spec.kind != "table")
        self._away.setVisible(spec.kind == "table")
        self._new_row.setVisible(tab == "new")
        self._stack.setCurrentIndex(int(tab != "model"))
        self.design.refresh(spec.kind != "table")
        self.run_button.setText(self._next_step())
        self.run_button.setEnabled(not self._job.running)
        if tab == "model":
            self._message = self._show_model()
        else:
            self._message = self._show_study(
                study, next((f for f in findings if f.output == self.output.value), None), tab
            )
            self.pane.explain(self._message)

    def sentence(self) -> Message:
        return self._message

    def _next_step(self) -> str:
        project = self.workspace.project
        if not project.study or not studies.continues(project.study, project.design, project):
            return "Run"
        if project.design.runs > project.study.design.runs:
            return "Extend"
        return "Run again" if studies.is_finished(project.study) else "Resume"

    def _show_model(self) -> Message:
        project = self.workspace.project
        assert project.model
        try:
            bound = Bound.of(project)
        except OgiveError as error:
            self.form.show_model(project.model, None)
            return Message(str(error), "warning")
        self.form.show_model(bound.spec, bound)
        basis = bound.digest, bound.script_digest, bound.spec.time_limit
        if not bound.own and not (isinstance(self._tried, tuple) and self._tried[0] == basis):
            return Message(
                "Export the runs, make them, and import the outputs."
                if bound.spec.kind == "table"
                else "Try one run, to check the model and to see how long the study will take."
            )
        if not (
            trial := self._trials.get(
                basis if bound.own else self._tried, partial(studies.try_once, bound)
            )
        ):
            return self._trials.status() or Message("")
        count, usual = (
            each(project.design, trial.factors)
            for each in (designs.run_count, designs.plug_in_count)
        )
        outputs = listed(
            [f"{name} {number(value)}" for name, value in list(trial.outputs.items())[:4]]
        )
        return Message(
            f"One run gave {outputs}. The study makes {counted(count, 'run')}, and {usual:,} for "
            "the usual interval, in "
            f"{duration((count + usual) * trial.seconds / machine().workers)}."
        )

    def _show_study(self, study: Study | None, found: Findings | None, tab: str) -> Message:
        project = self.workspace.project
        stale = bool(study and not self._job.running and not studies.is_current(study, project))
        if found and tab == "repeat" and not stale:
            return self._show_repetitions(found.output)
        if study and found and tab == "new" and not stale:
            return self._show_update(study, found)
        if (subject := (study, found, tab, self._job.running)) != self._shown:
            self._shown = subject
            make = {"intervals": views.intervals_view, "components": views.components_view}.get(
                tab, views.result_view
            )
            self.pane.show_view(
                views.failures_view(study)
                if study
                and study.runs.failures
                and (tab == "failures" or not (found or self._job.running))
                else make(study, found)
                if study and found
                else None
            )
        view = self.pane.view
        if self._job.running:
            return Message(f"{self._job.status()} {views.verdict(found) if found else ''}")
        if not (study and view):
            return Message(
                "Import the outputs to see the result."
                if project.model and project.model.kind == "table"
                else f"Press {self._next_step()} to see how far the model’s answer can be trusted."
            )
        if stale:
            return Message(
                f"Stale: the inputs or the model have changed since. It said: {view.sentence}",
                "warning",
            )
        made = f"Only {study.runs.made.sum():,} of the runs are made. " * (
            not studies.is_finished(study) and not study.runs.failures
        )
        return sentence_of(
            replace(view, sentence=made + view.sentence, doubtful=view.doubtful or bool(made))
        )

    def _show_update(self, study: Study, found: Findings) -> Message:
        bound, values = Bound.of(self.workspace.project), self._new_values
        self.new_input.offer((item.name, item.name) for item in bound.basis.project.inputs)
        self._shown, name = None, self.new_input.value
        view = (
            self._updates.get(
                (found, name, values),
                partial(views.new_data_view, study, found, bound, name, np.array(values)),
            )
            if values
            else None
        )
        self.pane.show_view(view)
        waiting = Message("Type new observations of an input, to see what they do to the result.")
        return (
            sentence_of(view) if view else (self._updates.status() if values else None) or waiting
        )

    def _show_repetitions(self, output: str) -> Message:
        bound, self._shown = Bound.of(self.workspace.project), None
        view = self._repeats.get(
            (bound.digest, output), lambda job: repeated_view(bound, output, job, job.publish)
        )
        view = view or next(reversed(self.workspace.jobs.parts(_REPEATING)), None)
        self.pane.show_view(view)
        return sentence_of(view) if view else self._repeats.status() or Message("")

    def _set_new_values(self, text: str) -> None:
        self._new_values = tuple(parse_numbers(text))
        self.new_values.show_text(text)
        self.workspace.jobs.changed.emit()

    def _choose(self, kind: str) -> None:
        self.turn_to("model")
        self.workspace.edit(
            "choose the model",
            lambda project: aims.aimed_for_model(
                replace(project, model=model_edits.first_guess(project, kind))
            ),
        )

    def _try(self) -> None:
        bound = Bound.of(self.workspace.project)
        self._tried = (bound.digest, bound.script_digest, bound.spec.time_limit), object()
        self.turn_to("model")
        self.workspace.say(None)
        self.workspace.changed.emit()

    def _run(self) -> None:
        project, where = self.workspace.project, machine()
        earlier = None if self._next_step() == "Run again" else project.study
        if earlier is not project.study:
            journal.forget(studies.journal_key(Bound.of(project), project.design))
        self.turn_to("result")
        self._job.start(
            lambda job: studies.run_study(project, project.design, earlier, where, job, job.publish)
        )
