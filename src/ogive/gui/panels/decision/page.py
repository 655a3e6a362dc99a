"""The Decide page: three questions about the project's model."""

from functools import partial

from ogive.core.errors import OgiveError
from ogive.gui.document import Place
from ogive.gui.panels.decision.data_plan_tab import DataPlanTab
from ogive.gui.panels.decision.metamodel_tab import MetamodelTab
from ogive.gui.panels.decision.question import Answer, Question
from ogive.gui.panels.decision.selection_tab import SelectionTab
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.pane import ViewPane
from ogive.gui.theme import GAP
from ogive.gui.widgets import cards
from ogive.gui.widgets.basics import Choice, boxed, button, column, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.workspace import Workspace
from ogive.project.decision.edits import with_output
from ogive.project.process.slots import process_of
from ogive.project.simulation.binding import Bound
from ogive.views.decision.forms import output_names
from ogive.views.message import Message
from ogive.views.view import Gist, View, sentence_of

# Labs' conditions name these keys.
_TABS = {
    "measure": (
        "What should I measure next?",
        "The data that would do the most good for their cost",
    ),
    "respond": ("How does the output respond?", "What moves the output, from a metamodel"),
    "choose": ("Which alternative is best?", "Run them until the best is clear"),
}


class DecisionPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._answer: Answer = Message("")
        self._to_study = partial(workspace.go, Place("uncertainty"))
        self.bar, self.pane = PlaceTabs(workspace), ViewPane(workspace)
        self.data_plan_tab = DataPlanTab(workspace)
        self.metamodel_tab = MetamodelTab(workspace)
        self.selection_tab = SelectionTab(workspace)
        self._questions: dict[str, Question] = {
            "measure": self.data_plan_tab,
            "respond": self.metamodel_tab,
            "choose": self.selection_tab,
        }
        self.output = Choice(
            "Output",
            lambda: workspace.edit(
                "choose the output", partial(with_output, output=self.output.value)
            ),
        )
        self._outputs = boxed(row("Output", self.output))
        self.answer = cards.Answer(0)
        main = column(self.answer, self.pane, grow=self.pane)
        body = row(column(*self._questions.values(), None), main, grow=main)
        body.setSpacing(2 * GAP)
        self._body = OrEmpty(
            boxed(column(row(self.bar, None, self._outputs), body, grow=body)),
            "These questions are about a simulation model, and the project has none yet.",
            button("Choose a model", self._to_study, look="primary"),
            picture="decide",
        )
        self.setLayout(column(self._body))
        for question in self._questions.values():
            question.hide()  # together they are taller than a laptop's screen

    def refresh(self) -> None:
        project = self.workspace.project
        self._body.set_empty(project.model is None)
        tab = self.bar.offer(_TABS)
        outputs = output_names(project)
        self.output.offer(((name, name) for name in outputs), project.questions.output)
        self._outputs.setVisible(len(outputs) > 1)
        bound = None
        try:
            bound = Bound.of(project)
            self._answer = self._questions[tab].answer(bound)
        except OgiveError as error:
            offer = "Go to Uncertainty", self._to_study
            if process_of(project):
                offer = "Go to Process", partial(self.workspace.go, Place("process"))
            self._answer = Message(str(error), "info", (offer,))
        for key, question in self._questions.items():  # without a sound model, none is filled in
            question.setVisible(key == tab and bound is not None)
        self.primary_button = self._questions[tab].primary_button() if bound else None
        self.pane.show_view(self._answer if isinstance(self._answer, View) else None)
        self.pane.explain(self.sentence())
        gist = self.pane.view.gist if self.pane.view else Gist()
        self.answer.show_answer(*gist)
        self.answer.setVisible(bool(gist.value))

    def sentence(self) -> Message:
        return sentence_of(self._answer) if isinstance(self._answer, View) else self._answer
