"""Which alternative is best?"""

import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLabel, QPushButton, QWidget

from ogive.core.decision.records import PROCEDURES, SavedSelection
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.wording import parse_number, parse_numbers
from ogive.gui.background.derived import Derived
from ogive.gui.background.model_runs import LiveJob, machine, with_consent
from ogive.gui.panels.decision.question import Answer, Question
from ogive.gui.widgets.basics import (
    Choice,
    boxed,
    button,
    column,
    fold_button,
    label,
    plain_tip,
    row,
)
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_amount, parse_count, parse_probability
from ogive.gui.workspace import Workspace
from ogive.project.decision import edits, selection
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound
from ogive.views.decision.forms import GOALS, SelectionForm, selection_form
from ogive.views.decision.selection import FIND_THE_BEST, selection_answer
from ogive.views.decision.staffing import staffing_advice
from ogive.views.simulation.settings import setting_title

_WIDTHS = 44, 18
"""Of the forms and of their titles, in digits."""

_HEADING_WIDTH = 11
"""Characters, so that several decisions fit side by side."""


class SelectionTab(Question):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = LiveJob[SavedSelection](
            workspace,
            "Running the selection",
            lambda project, saved: replace(project, contest=saved),
        )
        self._posteriors = Derived[Posterior](workspace, "Finding what to collect")
        self._names: list[str] = []
        self.goal = Choice("Best is", lambda: self._rule(maximize=self.goal.value == "max"))
        self.procedure = Choice("Procedure", lambda: self._rule(procedure=self.procedure.value))
        self.procedure.setSizeAdjustPolicy(
            Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.pcs = self._field(
            "pcs", "none", "Stop at this chance of having picked the best, such as 95%"
        )
        self.eoc = self._field(
            "eoc",
            "none",
            "Stop when the expected shortfall from the best (opportunity cost) is this small",
        )
        self.budget = self._field("budget", "", "Stop after this many runs, or at this total cost")
        self.delta = self._field(
            "delta", "automatic", "A difference too small to care about (indifference zone)"
        )
        self.first_stage = Field(
            workspace,
            "Runs to start with",
            lambda text: self._rule(first_stage=parse_count(text, 3) if text.strip() else None),
            "Runs of each alternative to begin with. Left empty, the probability allows for few "
            "runs, skewed outputs and stopping at will; a number gives the procedure as published",
        )
        self.first_stage.setPlaceholderText("automatic")
        self.win_draws = Field(
            workspace,
            "Versions to try",
            lambda text: self.change("set the draws", win_draws=parse_count(text, 0)),
            "Plausible versions of the inputs under which every alternative gets 4 more runs, to "
            "see how often each wins; 0 to skip",
        )
        self.costs = self._costs_field()
        self.common = QCheckBox("Same luck for all (common random numbers)")
        self.common.setToolTip(
            plain_tip("Every alternative meets the same plausible inputs and the same luck")
        )
        self.common.clicked.connect(lambda on: self._rule(common=on, common_anywhere=True))
        self.run_button = button(
            FIND_THE_BEST, partial(with_consent, workspace, self._run), look="primary"
        )
        self.table = Grid("Alternatives", ())
        self.run_button.setParent(self)  # until the header takes it
        self.run_button.hide()
        self.listing = self._listing()
        self._lay_out_rules()

    def _costs_field(self) -> Field:
        def commit(text: str) -> bool:
            edit = partial(edits.with_run_costs, costs=parse_numbers(text))
            return self.workspace.edit("set the costs of runs", edit)

        field = Field(
            self.workspace,
            "Costs of a run",
            commit,
            "What one run of each alternative costs you, in seconds or money, in order: such as "
            "1 1 5. Runs then go where they do the most for their cost",
        )
        field.setPlaceholderText("the same for all")
        return field

    def _listing(self) -> QWidget:
        self.table.allow_typing()
        self.table.verticalHeader().show()
        self.table.cellChanged.connect(self._type)
        add = button("Add an alternative", self._add)
        remove = button("Remove it", self._remove, "Remove the selected alternative")
        return boxed(column(label("Alternatives", "heading"), self.table, row(add, remove, None)))

    def _lay_out_rules(self) -> None:
        self._more = Form()
        self._more.lay_out(
            [
                ("Method", self.procedure),
                ("Stop at a loss of", self.eoc),
                ("Ignore gaps under", self.delta),
                ("Costs of a run", self.costs),
                ("Most runs in all", self.budget),
                ("Runs to start with", self.first_stage),
                ("Versions to try", self.win_draws),
                ("", self.common),
            ],
            *_WIDTHS,
        )
        titles = self._more.findChildren(QLabel)
        self._budget_title = next(title for title in titles if title.buddy() is self.budget)
        self._fold = fold_button(
            "More settings", self._more, "How runs are shared, and when to stop"
        )
        self._fold.toggled.connect(self._fit_table)
        self.lay_out(
            [
                ("", self.listing),
                ("Best is the", self.goal),
                ("How sure to be", self.pcs),
                ("", self._fold),
                ("", self._more),
            ],
            *_WIDTHS,
        )

    def _fit_table(self) -> None:
        """The open fold needs the room on a laptop's screen."""
        most = 4 if self._fold.isChecked() else 10
        rows = min(max(self.table.rowCount(), 3), most)
        bar = self.table.horizontalScrollBar().sizeHint().height()
        self.table.setFixedHeight(self.table.height_for(rows) + bar)

    def primary_button(self) -> QPushButton:
        return self.run_button

    def run_unless_current(self) -> None:
        project = self.workspace.project
        saved = project.contest
        if not (saved and saved.selection.stopped_by and selection.is_current(saved, project)):
            self.run_button.click()

    def answer(self, bound: Bound) -> Answer:
        project, running = self.workspace.project, self._job.running
        self._show_form(selection_form(project, bound, running))
        self.listing.setEnabled(bool(bound.decisions))
        posterior = None
        if staffing_advice(project):
            posterior = self._posteriors.get(bound.basis, partial(posterior_of, bound.basis))
        saved = self._job.shown(project.contest)
        return selection_answer(project, bound, saved, running, posterior)

    def _show_form(self, form: SelectionForm) -> None:
        rules = self.questions.rules
        self.goal.offer(GOALS.items(), form.goal)
        self.procedure.offer(((key, *words) for key, words in PROCEDURES.items()), rules.procedure)
        self.pcs.show_text(form.pcs)
        self.eoc.show_text(form.eoc)
        self.budget.show_text(form.budget)
        self.budget.setPlaceholderText(form.usual_budget)
        self._budget_title.setText(form.budget_title)
        self.costs.show_text(form.costs)
        self.delta.show_text(form.delta)
        self.first_stage.show_text(form.first_stage)
        self.win_draws.show_text(form.win_draws)
        self.common.setChecked(form.common)
        self._names = form.keys
        titles = [setting_title(key) for key in form.keys]
        self.table.set_headers([textwrap.fill(title, _HEADING_WIDTH) for title in titles], titles)
        self.table.set_rows(form.alternatives)
        self.table.resizeColumnsToContents()
        self._fit_table()
        self.run_button.setEnabled(form.can_run)
        rows: list[QWidget] = [
            self.procedure,
            self.delta if form.shows_delta else self.eoc,
            self.costs,
            self.budget,
            self.first_stage,
            self.win_draws,
            self.common,
        ]
        self._more.show_only(rows)

    def _field(self, name: str, empty: str, tip: str) -> Field:
        def commit(text: str) -> bool:
            parsers: dict[str, Callable[[str], float]] = {
                "pcs": parse_probability,
                "budget": parse_count,
            }
            parse = parsers.get(name, parse_amount)
            return self._rule(**{name: parse(text) if text.strip() else None})

        field = Field(self.workspace, tip, commit, tip)
        field.setPlaceholderText(empty)
        return field

    def _rule(self, **changes: Any) -> bool:
        return self.workspace.edit(
            "change the selection’s rules", partial(edits.with_rules, **changes)
        )

    def _add(self) -> None:
        self.workspace.edit("add an alternative", edits.with_alternative_added)
        self.table.setCurrentCell(self.table.rowCount() - 1, max(self.table.currentColumn(), 0))

    def _remove(self) -> None:
        gone = self.table.currentRow() % max(len(self.questions.alternatives), 1)
        self.workspace.edit("remove an alternative", partial(edits.without_alternative, place=gone))

    def _type(self, index: int, place: int) -> None:
        rows = list(self.questions.alternatives)
        try:
            rows[index] = {
                **rows[index],
                self._names[place]: parse_number(self.table.cell(index, place).text()),
            }
        except OgiveError as error:
            self.workspace.refuse(error)
        else:
            self.change("change an alternative", alternatives=tuple(rows))

    def _run(self) -> None:
        project, where = self.workspace.project, machine()
        self._job.start(
            lambda job: selection.run_selection(project, where, job, job.publish),
            selection.selection_digest,
        )
