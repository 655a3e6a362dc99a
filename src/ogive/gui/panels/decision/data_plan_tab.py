"""What should I measure next?"""

from functools import partial

from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.wording import number, parse_number
from ogive.gui.background.derived import Derived
from ogive.gui.panels.decision.question import Answer, Question, asking, optional
from ogive.gui.widgets.basics import Choice
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.slider import EditSlider
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_money
from ogive.gui.workspace import Workspace
from ogive.project.decision import data_plan
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound
from ogive.views.decision.data_plan import plan_view, threshold_view, with_caveats
from ogive.views.message import Message

_AIMS = (("plan", "Narrow the interval"), ("threshold", "Decide go or no-go"))


class Measure(Question):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._posteriors = Derived[Posterior](workspace, "Weighing the data")
        self._reach = 1.0
        self.aim = Choice(
            "Aim", lambda: workspace.go(workspace.place._replace(part=self.aim.value))
        )
        self.budget = self.number_field(
            "Budget", "budget", "In the same money as the costs", partial(parse_money, zero=True)
        )
        self.slider = EditSlider(
            workspace, "Budget", 0.005, lambda share: asking(budget=round(share * self._reach, 6))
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
        self.costs.set_headers(["One more of", "costs"])
        self.costs.take_values(self._set_cost)
        self.lay_out(
            [
                ("Aim", self.aim),
                ("Budget", self.budget),
                ("", self.slider),
                ("Threshold", self.threshold),
                ("Loss a unit", self.stake),
                ("", self.costs),
            ],
            38,
        )

    def answer(self, bound: Bound) -> Answer:
        questions, planned = self.questions, self.workspace.place.part != "threshold"
        self.aim.offer(_AIMS, "plan" if planned else "threshold")
        self.show_only(
            [
                self.aim,
                self.costs,
                *([self.budget, self.slider] if planned else [self.threshold, self.stake]),
            ]
        )
        for field, value in (
            (self.budget, questions.budget),
            (self.threshold, questions.threshold),
            (self.stake, questions.stake),
        ):
            field.show_text(optional(value))
        try:
            found = data_plan.current_findings(self.workspace.project)
        except OgiveError:
            self.costs.set_rows([])  # they may be of inputs that are gone
            raise
        if not (posterior := self._posteriors.get(bound.basis, partial(posterior_of, bound.basis))):
            return self._posteriors.status() or Message("")
        sources = data_plan.sources_of(found, posterior, questions)
        self._reach = data_plan.budget_reach(sources)
        self.slider.show_value(min(questions.budget / self._reach, 1), 0, 1)
        self.costs.set_rows(
            [
                [name, number(cost, 8)]
                for name, cost in zip(sources.names, sources.costs, strict=True)
            ]
        )
        view = (
            plan_view(sources, questions.budget, found)
            if planned
            else threshold_view(sources, found, questions)
        )
        return with_caveats(view, self.workspace.project)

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
