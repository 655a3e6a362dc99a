"""Which alternative is best?"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from ogive.core.decision.records import PROCEDURES, SavedSelection
from ogive.core.errors import OgiveError
from ogive.core.wording import parse_number
from ogive.gui.background.model_runs import LiveJob, machine, with_consent
from ogive.gui.panels.decision.question import Answer, Question
from ogive.gui.widgets.basics import Choice, boxed, button, column, plain_tip, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_amount, parse_count, parse_probability
from ogive.gui.workspace import Workspace
from ogive.project.decision import selection
from ogive.project.decision.edits import with_rules
from ogive.project.simulation.binding import Bound
from ogive.views.decision.forms import GOALS, SelectionForm, selection_form
from ogive.views.decision.selection import FIND_THE_BEST, selection_answer


class SelectionTab(Question):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = LiveJob[SavedSelection](
            workspace,
            "Running the selection",
            lambda project, saved: replace(project, contest=saved),
        )
        self._names: list[str] = []
        self.goal = Choice("Best is", lambda: self._rule(maximize=self.goal.value == "max"))
        self.procedure = Choice("Procedure", lambda: self._rule(procedure=self.procedure.value))
        self.procedure.setSizeAdjustPolicy(
            Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.pcs = self._field(
            "pcs", "none", "Stop at this posterior probability of having picked the best"
        )
        self.eoc = self._field(
            "eoc", "none", "Stop when the expected shortfall from the best is this small"
        )
        self.budget = self._field("budget", "", "Stop after this many runs in all")
        self.delta = self._field("delta", "automatic", "A difference too small to care about")
        self.first_stage = Field(
            workspace,
            "First stage",
            lambda text: self._rule(first_stage=parse_count(text, 3) if text.strip() else None),
            "Runs of each alternative to begin with. Left empty, the probability allows for few "
            "runs, skewed outputs and stopping at will; a number gives the procedure as published",
        )
        self.first_stage.setPlaceholderText("automatic")
        self.win_draws = Field(
            workspace,
            "Draws for wins",
            lambda text: self.change("set the draws", win_draws=parse_count(text, 0)),
            "Plausible inputs under which every alternative gets 4 more runs, to see how often "
            "each wins; 0 to skip",
        )
        self.common = QCheckBox("Common random numbers")
        self.common.setToolTip(
            plain_tip("Every alternative meets the same plausible inputs and the same luck")
        )
        self.common.clicked.connect(lambda on: self._rule(common=on, common_anywhere=True))
        self.run_button = button(
            FIND_THE_BEST, partial(with_consent, workspace, self._run), look="primary"
        )
        self.table = Grid("Alternatives", ())
        self.listing = self._listing()
        """Shown above the results, where there is room for many decision parameters."""
        self._lay_out_rules()

    def _listing(self) -> QWidget:
        self.table.allow_typing()
        self.table.verticalHeader().show()
        self.table.cellChanged.connect(self._type)
        self.table.setFixedHeight(self.table.height_for(4) + 16)
        add = button("Add an alternative", self._add)
        remove = button("Remove it", self._remove)
        return boxed(row(self.table, column(add, remove, None)))

    def _lay_out_rules(self) -> None:
        self.lay_out(
            [
                ("Best is the", self.goal),
                ("Procedure", self.procedure),
                ("Stop at probability", self.pcs),
                ("or opportunity cost", self.eoc),
                ("or runs", self.budget),
                ("Indifference zone", self.delta),
                ("First stage", self.first_stage),
                ("Draws for wins", self.win_draws),
                ("", self.common),
                ("", self.run_button),
            ],
            38,
        )

    def answer(self, bound: Bound) -> Answer:
        project, running = self.workspace.project, self._job.running
        self._names = list(bound.decisions)
        self._show_form(selection_form(project, bound, running))
        self.listing.setEnabled(bool(bound.decisions))
        return selection_answer(project, bound, self._job.shown(project.contest), running)

    def _show_form(self, form: SelectionForm) -> None:
        rules = self.questions.rules
        self.goal.offer(GOALS.items(), form.goal)
        self.procedure.offer(((key, *words) for key, words in PROCEDURES.items()), rules.procedure)
        self.pcs.show_text(form.pcs)
        self.eoc.show_text(form.eoc)
        self.budget.show_text(form.budget)
        self.budget.setPlaceholderText(form.usual_budget)
        self.delta.show_text(form.delta)
        self.first_stage.show_text(form.first_stage)
        self.win_draws.show_text(form.win_draws)
        self.common.setChecked(form.common)
        self.table.set_headers(self._names)
        self.table.set_rows(form.alternatives)
        self.table.resizeColumnsToContents()
        self.run_button.setEnabled(form.can_run)
        rows: list[QWidget] = [
            self.goal,
            self.procedure,
            self.pcs,
            self.delta if form.shows_delta else self.eoc,
            self.budget,
            self.first_stage,
            self.win_draws,
            self.common,
            self.run_button,
        ]
        self.show_only(rows)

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
        return self.workspace.edit("change the selection’s rules", partial(with_rules, **changes))

    def _add(self) -> None:
        rows = self.questions.alternatives
        self.change("add an alternative", alternatives=(*rows, rows[-1]) if rows else ({}, {}))
        self.table.setCurrentCell(self.table.rowCount() - 1, max(self.table.currentColumn(), 0))

    def _remove(self) -> None:
        rows = self.questions.alternatives
        gone = self.table.currentRow() % max(len(rows), 1)
        self.change("remove an alternative", alternatives=rows[:gone] + rows[gone + 1 :])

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
