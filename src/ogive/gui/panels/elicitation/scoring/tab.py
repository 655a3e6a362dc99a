"""The Weights tab: how the experts did on the seed questions, and the weights that they earn."""

from functools import partial

from ogive.gui import theme
from ogive.gui.panels.elicitation.chair import now
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, button, column, label, row, set_look
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.elicitation.scoring import Scheme, apply, exam_of, is_applied
from ogive.views.elicitation import scoring
from ogive.views.message import Message

_NEED = (
    "Experts can earn their weights on seed questions: quantities whose true value only you know. "
    "On the agenda, add about ten, type each one’s true value, and have at least two experts "
    "answer them."
)
_MOST_ROWS = 8


class ScoringTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._chosen = ""
        self._use = button(
            "Use these weights", self._apply, "Give them to every quantity’s pool", "primary"
        )
        self._equal = button("Use equal weights", partial(self._give, Scheme()))
        self.answer = Answer()
        self.answer.reason.hide()
        self.scheme = Choice("Weigh by", self._choose)
        self.plots = FigureView(workspace), FigureView(workspace)
        self.grid = Grid("Scores")
        self.grid.share_width()
        self.cautions = label(wrap=True)
        self.cautions.setMargin(theme.SMALL_GAP)
        pictures = row(*self.plots)
        words = column(self.cautions, label(scoring.MEANING, "faint", wrap=True), None)
        details = row(self.grid, words)
        details.setSpacing(2 * theme.GAP)
        for layout in (pictures, details):
            layout.setStretch(0, 3)
            layout.setStretch(1, 2)
        top = row(self.answer, "Weigh by", self.scheme, grow=self.answer)
        self._body = OrEmpty(
            boxed(column(top, pictures, details, grow=pictures)),
            _NEED,
            button("Go to the agenda", partial(self.turn_to, "agenda")),
            self._equal,
        )
        self.setLayout(column(self._body))

    def refresh(self) -> None:
        project = self.workspace.project
        exam = exam_of(project)
        self._body.set_empty(not exam.can_be_scored)
        self._equal.setVisible(bool(project.workshop.weighting))
        self.primary_button = self._use if exam.can_be_scored else None
        options = ((key, *words) for key, words in scoring.TITLES.items())
        self.scheme.offer(options, self._chosen or scoring.first_choice(project, exam))
        if not exam.can_be_scored:
            return
        view = scoring.scores_view(project, exam, self._scheme)
        self.answer.show_answer(*view.gist)
        for plot, figure in zip(self.plots, view.figures, strict=True):
            plot.show_figure(figure)
        self.grid.set_headers(view.table[0])
        self.grid.widen_first_column()
        self.grid.set_rows(view.table[1:])
        self.grid.setFixedHeight(self.grid.height_for(min(len(view.table) - 1, _MOST_ROWS)))
        self.cautions.setText(view.sentence)
        set_look(self.cautions, "warning" if view.doubtful else "")
        self._use.setEnabled(not is_applied(project, exam, self._scheme))

    def sentence(self) -> Message:
        project = self.workspace.project
        return scoring.sentence(project, exam_of(project), self._scheme)

    def forget(self) -> None:
        self._chosen = ""

    @property
    def _scheme(self) -> Scheme:
        return scoring.SCHEMES[self.scheme.value or "global"]

    def _choose(self) -> None:
        self._chosen = self.scheme.value
        self.refresh()
        self.workspace.say(self.sentence())

    def _apply(self) -> None:
        self._give(self._scheme)

    def _give(self, scheme: Scheme) -> None:
        self.workspace.edit("weigh the experts", partial(apply, scheme=scheme, when=now()))
