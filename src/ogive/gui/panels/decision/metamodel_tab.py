"""How does the output respond?"""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from ogive.core.errors import OgiveError
from ogive.core.uncertainty.designs import FEWEST_RUNS
from ogive.core.wording import number, parse_numbers
from ogive.gui.background.derived import Derived
from ogive.gui.background.model_runs import LiveJob, machine, with_consent
from ogive.gui.panels.decision.question import Answer, Question
from ogive.gui.widgets.basics import Choice, button
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_amount, parse_count, parse_range
from ogive.gui.workspace import Workspace
from ogive.project.decision import metamodel
from ogive.project.simulation.binding import Bound
from ogive.project.state import Study
from ogive.project.uncertainty import studies
from ogive.views.decision.metamodel import (
    KINDS,
    calibration_view,
    check_view,
    curve_view,
    stand_in_view,
)
from ogive.views.message import Message
from ogive.views.uncertainty.tabs import qualified
from ogive.views.view import View

_SHOWS = {
    "curve": "Response curves",
    "check": "Cross-validation",
    "stand_in": "As a stand-in for the model",
    "calibration": "Calibration",
}


class Respond(Question):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = LiveJob[Study](
            workspace,
            "Running across the ranges",
            lambda project, study: replace(project, exploration=study),
        )
        self._fits = Derived[metamodel.StudyMetamodel](workspace, "Fitting the metamodels")
        self._views = Derived[View](workspace, "Asking the metamodel")
        self.shows = Choice(
            "Show", lambda: workspace.go(workspace.place._replace(part=self.shows.value))
        )
        self.factor, self.kind = (
            Choice(name, workspace.jobs.changed.emit) for name in ("Factor", "Metamodel")
        )
        self.factor.setSizeAdjustPolicy(
            Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.kind.offer((key, *words) for key, words in KINDS.items())
        self.observed = Field(
            workspace,
            "Observed outputs",
            lambda text: self.change(
                "set the observed outputs", observed=tuple(parse_numbers(text))
            ),
            "From the real system, with spaces between",
        )
        self.bias = self.number_field(
            "Bias",
            "bias",
            "How far the model’s mean may be from the real system’s, as an sd; 0 for not at all",
            partial(parse_amount, zero=True),
        )
        self.ranges = Grid("Ranges")
        self.ranges.set_headers(["Also vary", "over (low  high)"])
        self.ranges.take_values(self._set_range)
        self.runs = Field(
            workspace,
            "Runs across the ranges",
            lambda text: self.change("set the runs", metamodel_runs=parse_count(text, FEWEST_RUNS)),
        )
        self.run_button = button(
            "Run across the ranges", partial(with_consent, workspace, self._run), look="primary"
        )
        self.lay_out(
            [
                ("Show", self.shows),
                ("Factor", self.factor),
                ("Metamodel", self.kind),
                ("Observed", self.observed),
                ("Bias ±", self.bias),
                ("", self.ranges),
                ("Runs", self.runs),
                ("", self.run_button),
            ],
            38,
        )

    def answer(self, bound: Bound) -> Answer:
        project, questions = self.workspace.project, self.questions
        shown = self._show_form(bound)
        if self._job.running:
            return Message(self._job.status())
        try:
            study = metamodel.current_runs(project)
        except OgiveError as error:
            if metamodel.exploring_design(project):  # the cure is here, not on another page
                return Message(f"{error} Press “{self.run_button.text()}”.")
            raise
        if not (
            fitted := self._fits.get(
                (study, questions.output),
                partial(metamodel.fit_metamodel, study, bound, questions.output),
            )
        ):
            return self._fits.status() or Message("")
        names = [fitted.model.names[i] for i in (-abs(fitted.model.linear.weights)).argsort()]
        self.factor.offer(
            (name, name) for name in names if shown == "curve" or name not in bound.decisions
        )
        factor, kind = self.factor.value, self.kind.value
        work = {
            "curve": partial(curve_view, fitted, factor, kind),
            "check": partial(check_view, fitted),
            "stand_in": partial(stand_in_view, fitted),
            "calibration": partial(calibration_view, fitted, factor, questions),
        }[shown]
        return (
            self._views.get(
                (fitted, shown, factor, kind, questions.observed, questions.bias),
                lambda _: qualified(work(), study),
            )
            or self._views.status()
            or Message("")
        )

    def _show_form(self, bound: Bound) -> str:
        questions, part = self.questions, self.workspace.place.part
        shown = part if part in _SHOWS else "curve"
        self.shows.offer(_SHOWS.items(), shown)
        self.observed.show_text("  ".join(number(value, 8) for value in questions.observed))
        self.bias.show_text(number(questions.bias, 8))
        self.runs.show_text(str(questions.metamodel_runs))
        ranges = {
            name: f"{number(low, 8)}  {number(high, 8)}" for name, low, high in questions.ranges
        }
        self.ranges.set_rows([[name, ranges.get(name, "")] for name in bound.decisions])
        self.run_button.setEnabled(not self._job.running)
        own: dict[str, list[QWidget]] = {
            "curve": [self.factor, self.kind],
            "calibration": [self.factor, self.observed, self.bias],
        }
        explored = [self.runs, self.run_button] * bool(
            metamodel.exploring_design(self.workspace.project)
        )
        ranged = [self.ranges] * bool(bound.decisions and bound.spec.kind != "table")
        self.show_only([self.shows, *own.get(shown, []), *ranged, *explored])
        return shown

    def _set_range(self, row: int, place: int, text: str) -> None:
        name = self.ranges.cell(row, 0).text()
        try:
            typed = [(name, *parse_range(text))] if text.strip() else []
        except OgiveError as error:
            self.workspace.refuse(error)
            return
        others = [each for each in self.questions.ranges if each[0] != name]
        self.change("set a range", ranges=(*others, *typed))

    def _run(self) -> None:
        project, where = self.workspace.project, machine()
        if design := metamodel.exploring_design(project):
            self._job.start(
                lambda job: studies.run_study(
                    project, design, project.exploration, where, job, job.publish
                )
            )
