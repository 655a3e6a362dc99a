"""The Posterior page: an input, a correlated group or an arrival process at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox

from ogive.core.posterior.joint import COUPLINGS, FEWEST_DRAWS, MOST_DRAWS, SAMPLERS
from ogive.core.posterior.model import Posterior
from ogive.formats.samples import write_csv
from ogive.gui.background.derived import Derived
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.posterior.belief_form import WIDTHS, BeliefForm
from ogive.gui.panels.posterior.family_grid import FamilyGrid
from ogive.gui.panels.posterior.level_field import LevelField
from ogive.gui.plots.pane import ViewPane
from ogive.gui.theme import GAP
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import Choice, boxed, button, column, fold_button, plain_tip, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.widgets.typed import parse_count
from ogive.gui.workspace import Workspace
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.dependence.edits import replace_group
from ogive.project.posterior.basis import Basis, draw_table, posterior_of, subject_of
from ogive.project.posterior.blocks import proposed_blocks
from ogive.project.state import Group, Input, Project
from ogive.views.message import Message, Offers
from ogive.views.posterior import states
from ogive.views.posterior.tabs import tab_view
from ogive.views.view import Gist, View, sentence_of

_LABEL = "Drawing the posterior"


@dataclass(frozen=True)
class _Request:
    """All that a tab's view depends on."""

    basis: Basis
    tab: str
    pair: tuple[int, int]
    level: float


@dataclass(frozen=True)
class _Shown:
    identity: object
    tab: str


class PosteriorPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._views = Derived[View](workspace, _LABEL)
        self._view: View | None = None
        self._pair = states.FIRST_PAIR
        self._shown: _Shown | None = None
        self.things = Choice(
            "Look at", lambda: workspace.go(workspace.place._replace(part=self.things.value))
        )
        self.belief = BeliefForm(workspace)
        self.bar = PlaceTabs(workspace)
        self.pane = ViewPane(workspace)
        self.pane.table.currentCellChanged.connect(self._pick_pair)
        self.draws = Field(
            workspace,
            "Draws",
            self._set_draws,
            "How many plausible versions of the inputs are drawn",
        )
        self.level = LevelField(workspace)
        self.families = FamilyGrid(workspace)
        self.coupling = Choice(
            "Learn them", lambda: self._set_drawing(coupling=self.coupling.value)
        )
        self.sampler = Choice("Method", lambda: self._set_drawing(sampler=self.sampler.value))
        self.shares_rows = QCheckBox("Observed together, row by row")
        self.known = QCheckBox("Treat as known")
        self.shares_rows.setToolTip(
            plain_tip("Clear this if the columns only happen to stand side by side")
        )
        self.shares_rows.clicked.connect(lambda on: self._change(replace_group, shares_rows=on))
        self.known.clicked.connect(lambda on: self._change(replace_arrivals, known=on))
        self.answer = Answer(0)
        self._lay_out()

    def _lay_out(self) -> None:
        subject, self._others, self._more = Form(), Form(), Form()
        subject.lay_out([("Look at", self.things)], *WIDTHS)
        self._others.lay_out([("", self.shares_rows), ("", self.known)], *WIDTHS)
        self._more.lay_out(
            [
                ("How sure", self.level),
                ("Draws", self.draws),
                ("Learn them", self.coupling),
                ("Method", self.sampler),
            ],
            *WIDTHS,
        )
        self.things.setSizeAdjustPolicy(
            Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        side = column(
            subject,
            self.belief,
            self._others,
            fold_button("More settings", self._more),
            self._more,
            None,
            row(button("Export all draws…", self._export), None),
        )
        fold = fold_button(
            "Choose families", self.families, "Add the beta, Johnson, Bézier or mixtures"
        )
        fold.pressed.connect(self.pane.table.hide)  # first, or the window would grow to hold both
        fold.toggled.connect(lambda _: self.workspace.jobs.changed.emit())
        self._weighing = boxed(column(row(fold, None), self.families))
        main = column(self.bar, self.answer, self._weighing, self.pane, grow=self.pane)
        body = row(side, main, grow=main)
        body.setSpacing(2 * GAP)
        self._body = OrEmpty(
            boxed(body),
            states.NEED,
            button("Get an input", lambda: self.workspace.go(Place()), look="primary"),
            picture="posterior",
        )
        self.setLayout(column(self._body))

    def forget(self) -> None:
        self._view = None
        self._pair = states.FIRST_PAIR

    def refresh(self) -> None:
        project = self.workspace.project
        entries = states.entries(project)
        self._body.set_empty(not entries)
        if not entries:
            return
        thing = self._thing
        self.things.offer(((key, entry.name) for key, entry in entries.items()), thing.id)
        self._show_settings(thing)
        basis = Basis.of(project, thing.members if isinstance(thing, Group) else {thing.id})
        tab = self.bar.offer(states.tabs_of(project, thing))
        pair = states.shown_pair(thing, self._pair)
        is_weighing = tab == "families"
        if is_weighing and isinstance(thing, Input):
            self.families.show_subject(subject_of(project, thing))
        else:
            self._weighing.hide()
        level = project.design.level
        self._view = self._views.get(
            _Request(basis, tab, pair, level),
            lambda job: tab_view(basis, thing, tab, pair, job, job.publish, level),
        )
        live = self.workspace.jobs.parts(_LABEL)
        if states.shows_live_chains(tab, len(live)):
            self._view = live[-1]
        if self._view and is_weighing and not self.families.isHidden():  # it takes the table's room
            self._view = replace(self._view, table=())
        # The last picture stays up while its successor is drawn, so that a slider does not flicker.
        shown = _Shown(self.workspace.identify(thing.id), tab)
        if self._view or self._shown != shown or not self.workspace.jobs.is_running(_LABEL):
            self._shown = shown
            self.pane.show_view(self._view)
        self._weighing.setVisible(is_weighing)
        self.pane.explain(self.sentence())
        gist = self.pane.view.gist if self.pane.view else Gist()
        self.answer.show_answer(*gist)
        self.answer.setVisible(bool(gist.value))

    def sentence(self) -> Message:
        project = self.workspace.project
        if not states.entries(project):
            return states.NO_THINGS
        if not self._view:
            return self._views.status() or Message("")
        offers: Offers = ()
        if isinstance(self._thing, Input) and (days := proposed_blocks(project, self._thing)):
            offers = (("Resample whole days", partial(self.belief.resample, days)),)
        elif states.may_share_rows(project, self._thing):
            offers = (
                ("It shares rows with others…", partial(self.workspace.go, Place("correlation"))),
            )
        return sentence_of(self._view, offers)

    @property
    def _thing(self) -> states.Thing:
        return states.chosen_thing(self.workspace.project, self.workspace.place.part)

    def _show_settings(self, thing: states.Thing) -> None:
        drawing = self.workspace.project.drawing
        self.level.refresh()
        self.draws.show_text(str(drawing.draws))
        self.coupling.offer(((key, *words) for key, words in COUPLINGS.items()), drawing.coupling)
        self.sampler.offer(((key, *words) for key, words in SAMPLERS.items()), drawing.sampler)
        self.belief.setVisible(isinstance(thing, Input))
        self._others.setVisible(not isinstance(thing, Input))
        joint = [self.coupling, self.sampler] if isinstance(thing, Group) else []
        self._more.show_only([self.level, self.draws, *joint])
        if isinstance(thing, Input):
            self.belief.show_input(thing)
        elif isinstance(thing, Group):
            self.shares_rows.setChecked(thing.shares_rows)
            self._others.show_only([self.shares_rows])
        else:
            self.known.setChecked(thing.known)
            self._others.show_only([self.known])

    def _change(self, edit: Callable[[Project, Any], Project], **changes: Any) -> None:
        changed = replace(self._thing, **changes)
        self.workspace.edit("change what is uncertain", lambda project: edit(project, changed))

    def _set_drawing(self, **changes: Any) -> bool:
        return self.workspace.edit(
            "change how the posterior is drawn",
            lambda project: replace(project, drawing=replace(project.drawing, **changes)),
        )

    def _set_draws(self, text: str) -> bool:
        return self._set_drawing(draws=parse_count(text, FEWEST_DRAWS, MOST_DRAWS))

    def _pick_pair(self, cell_row: int, cell_column: int) -> None:
        on_matrix = self.bar.tabText(self.bar.currentIndex()) == states.TABS["matrix"][0]
        if on_matrix and (pair := states.pair_at(cell_row, cell_column)):
            self._pair = pair
            self.workspace.jobs.changed.emit()

    def _export(self) -> None:
        path = dialogs.save_path(self, "Export draws", "posterior draws.csv", "CSV (*.csv)")
        if not path:
            return
        basis = Basis.of(self.workspace.project)

        def work(job: Job) -> Posterior:
            posterior = posterior_of(basis, job)
            write_csv(path, *draw_table(posterior))
            return posterior

        def done(posterior: Posterior) -> None:
            self.workspace.say(states.exported_message(posterior, str(path)))

        self.workspace.run(f"write {path}", f"Writing {path.name}", work, done)
