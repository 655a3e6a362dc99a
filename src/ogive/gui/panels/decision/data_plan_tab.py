"""What should I measure next?"""

from functools import partial

from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.wording import parse_number
from ogive.gui.background.derived import Derived
from ogive.gui.panels.decision.question import Answer, Question
from ogive.gui.widgets.basics import Choice
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.slider import EditSlider
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_money
from ogive.gui.workspace import Workspace
from ogive.project.decision import data_plan
from ogive.project.decision.edits import with_questions
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound
from ogive.views.decision.data_plan import plan_view, threshold_view, with_caveats
from ogive.views.decision.forms import AIMS, DataPlanForm, cost_rows, data_plan_form
from ogive.views.message import Message
from ogive.views.plots.inks import input_inks


class DataPlanTab(Question):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._posteriors = Derived[Posterior](workspace, "Weighing the data")
        self._reach = 1.0
        self.aim = Choice(
            "Aim", lambda: workspace.go(workspace.place._replace(part=self.aim.value))
        )
        self.budget = self.number_field(
            "Budget",
            "budget",
            "What you can spend, in the same currency as the costs below",
            partial(parse_money, zero=True),
        )
        self.slider = EditSlider(
            workspace,
            "Budget",
            0.005,
            lambda share: partial(with_questions, budget=round(share * self._reach, 6)),
        )
        self.threshold = Field(
            workspace,
            "Threshold",
            lambda text: self.change(
                "set the threshold", threshold=parse_number(text) if text.strip() else None
            ),
            "The output at which the decision changes",
        )
        self.threshold.setPlaceholderText("the present estimate")
        self.stake = self.number_field(
            "Stake",
            "stake",
            "What a wrong call loses, for each unit by which the output is past the threshold",
            parse_money,
        )
        self.costs = Grid("Costs")
        self.costs.set_headers(["To collect", "Cost of one more"])
        self.costs.take_values(self._set_cost)
        self.lay_out(
            [
                ("Aim", self.aim),
                ("Budget", self.budget),
                ("", self.slider),
                ("Decision flips at", self.threshold),
                ("Loss per unit off", self.stake),
                ("", self.costs),
            ],
            38,
        )

    def answer(self, bound: Bound) -> Answer:
        questions = self.questions
        form = data_plan_form(questions, self.workspace.place.part)
        self._show_form(form)
        try:
            found = data_plan.current_findings(self.workspace.project)
        except OgiveError:
            self.costs.set_rows([])  # they may be of inputs that are gone
            raise
        if not (posterior := self._posteriors.get(bound.basis, partial(posterior_of, bound.basis))):
            return self._posteriors.status() or Message("")
        sources = data_plan.sources_of(found, posterior, questions, self.workspace.project)
        self._reach = data_plan.budget_reach(sources)
        self.slider.show_value(min(questions.budget / self._reach, 1), 0, 1)
        self.costs.set_rows(cost_rows(sources))
        self.costs.setFixedHeight(self.costs.height_for(min(len(sources.names), 10)))
        inks = input_inks(self.workspace.project)
        if form.aim == "plan":
            view = plan_view(sources, questions.budget, found, inks)
        else:
            view = threshold_view(sources, found, questions, inks)
        return with_caveats(view, self.workspace.project)

    def _show_form(self, form: DataPlanForm) -> None:
        self.aim.offer(AIMS.items(), form.aim)
        if form.aim == "plan":
            self.show_only([self.aim, self.budget, self.slider, self.costs])
        else:
            self.show_only([self.aim, self.threshold, self.stake, self.costs])
        self.budget.show_text(form.budget)
        self.threshold.show_text(form.threshold)
        self.stake.show_text(form.stake)

    def _set_cost(self, row: int, place: int, text: str) -> None:
        name = self.costs.cell(row, 0).text()
        try:
            cost = parse_money(text)
        except OgiveError as error:
            self.workspace.refuse(error)
            return
        if row == self.costs.rowCount() - 1:
            self.change("set a cost", run_cost=cost)
        else:
            self.change(
                "set a cost", costs=tuple((dict(self.questions.costs) | {name: cost}).items())
            )
