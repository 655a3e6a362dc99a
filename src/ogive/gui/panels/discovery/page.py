"""The Discover tab: a log's roles, what they will give, and the button that makes it."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QScrollArea, QWidget

from ogive.core.errors import OgiveError
from ogive.formats.tables.events.guessing import guess_roles
from ogive.formats.tables.events.roles import Layout
from ogive.formats.tables.events.visits import Visits
from ogive.formats.tables.table import Table
from ogive.gui import theme
from ogive.gui.background.derived import Derived
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.panels.data.cleaning import Cleaner
from ogive.gui.panels.discovery.roles_form import RolesForm
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import boxed, button, column, label, plain_tip, row
from ogive.gui.widgets.cards import Card, Headline
from ogive.gui.widgets.empty import placeholder
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.data.slips import slips_in
from ogive.project.discovery import edits
from ogive.project.discovery.guessing import guessed_step
from ogive.project.discovery.plan import Plan, plan_inputs
from ogive.project.process.from_log import add_process, foreseen
from ogive.project.state import Dataset, Project
from ogive.views.data.slips import slips_message
from ogive.views.data.spellings import with_spellings
from ogive.views.discovery.preview import (
    HEADINGS,
    makes_anything,
    preview,
    what_is_lacking,
    what_making_does,
)
from ogive.views.message import Message
from ogive.views.view import View

_FOLLOWING, _MAKING = "Following the cases", "discover"
_WIDEST_NAME = 200


@dataclass(frozen=True, eq=False)
class _Outcome:
    step: Visits
    plan: Plan | None = None
    view: View | None = None
    problem: str = ""
    notes: tuple[str, ...] = ()


class DiscoverPage(Panel):
    has_own_cards = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._outcomes = Derived[_Outcome](workspace, _FOLLOWING)
        self._asked: dict[str, Visits | Layout] = {}
        """The user's corrections, by data set. They are saved once inputs are made with them."""
        self._cleaner = Cleaner(workspace)
        self._outcome: _Outcome | None = None
        self._shown: Table | None = None
        self.form = RolesForm(self._ask, self._ask)
        self.make_button = button("Make the inputs", self._make, look="primary")
        self.primary_button = self.make_button
        self.answer = Headline(theme.ANSWER)
        self.plot = FigureView(workspace)
        self.table = Grid("Inputs to be made", (0, 2))
        self.table.set_headers(HEADINGS)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        header.setMaximumSectionSize(_WIDEST_NAME)
        self.notes = label(wrap=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notes.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.reason = placeholder()
        self._lay_out()

    def _lay_out(self) -> None:
        heading = label("Worth knowing", "heading")
        self._notes_area = _scrolled(boxed(column(heading, self.notes, grow=self.notes)))
        lower = row(self.table, self._notes_area)
        lower.setStretch(0, 3)
        lower.setStretch(1, 2)
        result = column(self.answer, self.plot, lower)
        result.setStretch(1, 5)
        result.setStretch(2, 4)
        self._result = boxed(result)
        self._form_area = _scrolled(self.form)
        bar = self._form_area.verticalScrollBar().sizeHint().width()
        self._form_area.setFixedWidth(self.form.sizeHint().width() + bar)
        shown = Card(column(self._result, self.reason))
        self.setLayout(row(Card(column(self._form_area)), shown, grow=shown))

    def refresh(self) -> None:
        if (log := self._log) is None:
            return
        asked = self._asked_of(log)
        outcome = self._outcomes.get((log.table, asked), partial(_outcome, log.table, asked))
        step = outcome.step if outcome else asked
        self.form.setEnabled(isinstance(step, Visits))
        if isinstance(step, Visits):
            self.form.show_step(log.table, step)
        if outcome and outcome is not self._outcome:
            self._show(outcome)
        self._outcome = outcome
        is_ready = bool(outcome and outcome.plan and makes_anything(outcome.plan))
        self.make_button.setEnabled(is_ready and not self.workspace.jobs.is_running(_MAKING))
        # The last preview stays up while a correction is followed, so the page does not flash.
        is_following = self.workspace.jobs.is_running(_FOLLOWING) and self._shown is log.table
        has_view = bool(outcome.view) if outcome else is_following
        if outcome:
            self._shown = log.table if has_view else None
        self._result.setEnabled(outcome is not None)
        self._result.setVisible(has_view)
        self.reason.setVisible(not has_view)
        self.reason.setText(self.sentence().text)

    def sentence(self) -> Message:
        outcome, log = self._outcome, self._log
        if not (outcome and log):
            return self._outcomes.status() or Message("")
        if not (outcome.plan and outcome.view):
            return what_is_lacking(outcome.step.roles, outcome.problem)
        said = what_making_does(self.workspace.project, log.id, outcome.plan, outcome.view)
        if log.id == self.workspace.place.key:
            for name in filter(None, (outcome.step.roles.activity, outcome.step.roles.classes)):
                if name in log.table.names:
                    said = with_spellings(said, log, name, self._cleaner.respell)
        return said

    def forget(self) -> None:
        self._asked, self._outcome, self._shown = {}, None, None
        self.form.forget()

    @property
    def _log(self) -> Dataset | None:
        project = self.workspace.project
        dataset = project.find_dataset(self.workspace.place.key)
        return dataset and edits.log_of(project, dataset)

    def _asked_of(self, log: Dataset) -> Visits | Layout | None:
        earlier = edits.visits_of(self.workspace.project, log.id)
        return self._asked.get(log.id) or (edits.step_of(earlier) if earlier else None)

    def _ask(self, asked: Visits | Layout) -> None:
        if log := self._log:
            self._asked[log.id] = asked
            self.workspace.jobs.cancel(_MAKING)
            self.refresh()
            self.workspace.speak_again()

    def _show(self, outcome: _Outcome) -> None:
        if not (outcome.plan and outcome.view):
            return
        view, notes = outcome.view, outcome.notes
        self.answer.show_text(*view.gist)
        self.plot.show_figure(view.figures[0])
        self.table.set_rows(view.table[1:])
        for index, line in enumerate(view.table[1:]):
            for place in (0, 2):
                self.table.cell(index, place).setToolTip(plain_tip(line[place]))
        self.notes.setText("\n\n".join(notes))
        self._notes_area.setVisible(bool(notes))

    def _make(self) -> None:
        log, plan = self._log, self._outcome and self._outcome.plan
        if not (log and plan):
            return
        key = log.id
        self.workspace.run(
            _MAKING,
            "Fitting the inputs",
            partial(edits.fit_plan, plan),
            partial(self._add, key),
            lambda project: project.find_dataset(key),
        )

    def _add(self, key: str, fits: edits.Fits) -> None:
        workspace, notes = self.workspace, list[str]()

        def edit(project: Project) -> Project:
            project, said = add_process(*edits.add_discovered(project, key, fits))
            notes.extend(said)
            return project

        before = workspace.project.model
        if workspace.edit("discover the inputs", edit, Place("discover", key)):
            model = workspace.project.model
            if (workspace.place.page, workspace.place.key) == ("discover", key):
                workspace.go(Place("process" if model and model is not before else "inputs"))
            project = workspace.project
            spoiled = {item.id: item.name for item in project.inputs if slips_in(project, item)}
            if offer := slips_message(spoiled, self._cleaner.leave_out_slips):
                workspace.say(offer)
            elif notes:
                workspace.say(Message(" ".join(notes)))


def _outcome(table: Table, asked: Visits | Layout | None, job: Job) -> _Outcome:
    step = asked if isinstance(asked, Visits) else guessed_step(table, guess_roles(table, asked))
    try:
        plan = plan_inputs(table, step, progress=job)
    except OgiveError as error:
        return _Outcome(step, problem=str(error))
    return _Outcome(plan.step, plan, preview(plan), notes=(*plan.notes, *foreseen(plan)))


def _scrolled(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area
