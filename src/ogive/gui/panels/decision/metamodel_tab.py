"""How does the output respond?"""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from ogive.core.decision.records import FurtherRuns
from ogive.core.errors import OgiveError
from ogive.core.uncertainty.designs import FEWEST_RUNS
from ogive.core.wording import parse_number, parse_numbers
from ogive.gui.background.derived import Derived
from ogive.gui.background.model_runs import LiveJob, machine, with_consent
from ogive.gui.panels.decision.question import Answer, Question
from ogive.gui.widgets.basics import Choice, button, plain_tip
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_amount, parse_count, parse_range
from ogive.gui.workspace import Workspace
from ogive.project.decision import further_runs, metamodel
from ogive.project.decision.edits import with_percentile, with_questions
from ogive.project.simulation.binding import Bound
from ogive.project.state import Study
from ogive.project.uncertainty import studies
from ogive.views.decision.forms import (
    METAMODEL_VIEWS,
    MetamodelForm,
    factor_names,
    metamodel_form,
    percentile_rows,
)
from ogive.views.decision.metamodel import KINDS, RUN_ACROSS, RUN_NEXT, metamodel_view, runs_to_fit
from ogive.views.message import Message
from ogive.views.plots.inks import input_inks
from ogive.views.uncertainty.tabs import qualified
from ogive.views.view import View


class MetamodelTab(Question):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = LiveJob[Study](
            workspace,
            "Running across the ranges",
            lambda project, study: replace(project, exploration=study),
        )
        self._next_job = LiveJob[FurtherRuns](
            workspace,
            "Running the next points",
            lambda project, further: with_questions(project, further=further),
        )
        self._fitted: metamodel.StudyMetamodel | None = None
        self._fits = Derived[metamodel.StudyMetamodel](workspace, "Fitting the metamodels")
        self._views = Derived[View](workspace, "Asking the metamodel")
        self.shows = Choice(
            "Show", lambda: workspace.go(workspace.place._replace(part=self.shows.value))
        )
        self.factor, self.kind = (
            Choice(name, workspace.jobs.changed.emit) for name in ("Against", "Drawn as")
        )
        self.factor.setSizeAdjustPolicy(
            Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.kind.offer((key, *words) for key, words in KINDS.items())
        self._add_inverse_fields()
        self._add_run_fields()
        self.lay_out(
            [
                ("Show", self.shows),
                ("Against", self.factor),
                ("Drawn as", self.kind),
                ("Real outputs", self.observed),
                ("Model error ±", self.bias),
                ("", self.percentiles),
                ("", self.ranges),
                ("Runs", self.runs),
                ("", self.next_button),
            ],
            38,
        )
        workspace.document.emptied.connect(self._forget)

    def _add_inverse_fields(self) -> None:
        self.observed = Field(
            self.workspace,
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
        self.percentiles = Grid("Experts’ percentiles")
        self.percentiles.set_headers(
            ["The true mean has a", "Experts’ value"],
            ["Of the output’s long-run mean, not of one run", "Leave empty any that they skip"],
        )
        self.percentiles.take_values(self._set_percentile)
        self._levels: list[float] = []
        self._output = ""

    def _add_run_fields(self) -> None:
        workspace = self.workspace
        self.ranges = Grid("Ranges")
        self.ranges.set_headers(["Also vary", "Range (low  high)"])
        self.ranges.take_values(self._set_range)
        self.runs = Field(
            workspace,
            "Runs across the ranges",
            lambda text: self.change("set the runs", metamodel_runs=parse_count(text, FEWEST_RUNS)),
        )
        self.run_button = button(
            RUN_ACROSS, partial(with_consent, workspace, self._run), look="primary"
        )
        self.run_button.setParent(self)  # until the header takes it
        self.run_button.hide()
        self._range_keys: list[str] = []
        self._shows_run = False
        self.next_button = button(RUN_NEXT, partial(with_consent, workspace, self._run_next))

    def answer(self, bound: Bound) -> Answer:
        project, questions = self.workspace.project, self.questions
        job = self._next_job if self._next_job.running else self._job
        form = metamodel_form(project, bound, self.workspace.place.part, job.running)
        self._show_form(form)
        self._fitted = None
        self.next_button.setEnabled(False)
        if job.running:
            return Message(job.status())
        study = runs_to_fit(project)
        if isinstance(study, Message):
            return study
        further = metamodel.further_of(study, questions)
        fitted = self._fits.get(
            (study, questions.output, further),
            partial(metamodel.fit_metamodel, study, bound, questions.output, further=further),
        )
        if not fitted:
            return self._fits.status() or Message("")
        self._show_fitted(fitted, further_runs.obstacle(study, bound, further))
        self.factor.offer((name, name) for name in factor_names(fitted, bound, form.shown))
        factor, kind = self.factor.value, self.kind.value
        inks, level = input_inks(project), project.design.level
        draw = partial(
            metamodel_view, fitted, form.shown, factor, kind, questions, inks, level=level
        )
        said = questions.observed, questions.bias, questions.percentiles, level
        view = self._views.get(
            (fitted, form.shown, factor, kind, said, inks), lambda job: qualified(draw(job), study)
        )
        return view or self._views.status() or Message("")

    def _show_fitted(self, fitted: metamodel.StudyMetamodel, obstacle: str) -> None:
        self._fitted, self._output = fitted, fitted.output
        rows = percentile_rows(self.questions, fitted.output)
        self._levels = list(rows)
        self.percentiles.set_rows(list(rows.values()))
        self.percentiles.setFixedHeight(self.percentiles.height_for(len(rows)))
        self.next_button.setEnabled(not obstacle)
        self.next_button.setToolTip(
            plain_tip(obstacle or "Run the model where the smooth curve is least sure, and refit")
        )

    def _forget(self) -> None:
        self._fitted = None

    def primary_button(self) -> QPushButton | None:
        return self.run_button if self._shows_run else None

    def _show_form(self, form: MetamodelForm) -> None:
        self.shows.offer(METAMODEL_VIEWS.items(), form.shown)
        self.observed.show_text(form.observed)
        self.bias.show_text(form.bias)
        self.runs.show_text(form.runs)
        self._range_keys, self._shows_run = form.range_keys, form.shows_run
        self.ranges.set_rows(form.ranges)
        self.ranges.setFixedHeight(self.ranges.height_for(min(len(form.ranges), 8)))
        self.run_button.setEnabled(form.can_run)
        rows: list[QWidget] = [self.shows]
        if form.shown == "curve":
            rows += [self.factor, self.kind]
        elif form.shown == "calibration":
            rows += [self.factor, self.observed, self.bias]
        elif form.shown == "inversion":
            rows += [self.factor, self.percentiles]
        elif form.shown == "check":
            rows.append(self.next_button)
        if form.shows_ranges:
            rows.append(self.ranges)
        if form.shows_run:
            rows.append(self.runs)
        self.show_only(rows)

    def _set_range(self, row: int, place: int, text: str) -> None:
        name = self._range_keys[row]
        try:
            typed = [(name, *parse_range(text))] if text.strip() else []
        except OgiveError as error:
            self.workspace.refuse(error)
            return
        others = [each for each in self.questions.ranges if each[0] != name]
        self.change("set a range", ranges=(*others, *typed))

    def _set_percentile(self, row: int, place: int, text: str) -> None:
        try:
            value = parse_number(text) if text.strip() else None
        except OgiveError as error:
            self.workspace.refuse(error)
            return
        edit = partial(with_percentile, output=self._output, level=self._levels[row], value=value)
        self.workspace.edit("set an experts’ percentile", edit)

    def _run_next(self) -> None:
        project, where, fitted = self.workspace.project, machine(), self._fitted
        if fitted:
            self._next_job.start(partial(further_runs.run_next_points, project, fitted, where))

    def _run(self) -> None:
        project, where = self.workspace.project, machine()
        if design := metamodel.exploring_design(project):
            self._job.start(
                lambda job: studies.run_study(
                    project, design, project.exploration, where, job, job.publish
                )
            )
