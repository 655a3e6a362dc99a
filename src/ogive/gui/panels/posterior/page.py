"""The Posterior page: an input, a correlated group or an arrival process at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox

from ogive.core.posterior.joint import COUPLINGS, FEWEST_DRAWS, MOST_DRAWS, SAMPLERS
from ogive.core.posterior.model import Posterior
from ogive.core.wording import counted, listed
from ogive.formats.samples import write_csv
from ogive.gui.background.derived import Derived
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.posterior.belief_form import BeliefForm
from ogive.gui.plots.pane import ViewPane, sentence_of
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import Choice, boxed, button, column, plain_tip, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.widgets.typed import parse_count
from ogive.gui.workspace import Workspace
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.dependence.edits import replace_group
from ogive.project.posterior import basis as posteriors
from ogive.project.posterior.basis import Basis
from ogive.project.state import Arrivals, Group, Input, Project
from ogive.views.message import Message, Offers
from ogive.views.posterior import tabs as views
from ogive.views.view import View

_TABS = {
    "curves": ("Curves", "The distributions that the data leave plausible"),
    "parameters": ("Parameters", "Prior, posterior and normal approximation"),
    "families": ("Families", "How likely each family is"),
    "matrix": ("Correlations", "Each base correlation, with its credible interval"),
    "rates": ("Rates", "The rate in each interval"),
    "chains": ("Chains", "Whether the Markov chains agree"),
}
_LABEL = "Drawing the posterior"
_Thing = Input | Group | Arrivals


class PosteriorPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._views = Derived[View](workspace, _LABEL)
        self._view: View | None = None
        self._pair = (0, 1)
        self._shown: object = None
        self.things = Choice(
            "Posterior of", lambda: workspace.go(workspace.place._replace(part=self.things.value))
        )
        self.belief = BeliefForm(workspace)
        self.bar = PlaceTabs(workspace)
        self.pane = ViewPane(workspace)
        self.pane.table.currentCellChanged.connect(self._pick_pair)
        self.draws = Field(
            workspace, "Draws", self._set_draws, "How many plausible worlds are drawn", 7
        )
        self.coupling = Choice("Coupling", lambda: self._set_drawing(coupling=self.coupling.value))
        self.sampler = Choice("Sampler", lambda: self._set_drawing(sampler=self.sampler.value))
        self.shares_rows = QCheckBox("Observed together, row by row")
        self.known = QCheckBox("Treat as known")
        self.shares_rows.setToolTip(
            plain_tip("Clear this if the columns only happen to stand side by side")
        )
        self.shares_rows.clicked.connect(lambda on: self._change(replace_group, shares_rows=on))
        self.known.clicked.connect(lambda on: self._change(replace_arrivals, known=on))
        self._others = Form()
        self._others.lay_out(
            [
                ("", self.shares_rows),
                ("Coupling", self.coupling),
                ("Sampler", self.sampler),
                ("", self.known),
            ]
        )
        tools = row(
            "Posterior of",
            self.things,
            None,
            "Draws",
            self.draws,
            button("Export all draws…", self._export),
        )
        main = column(self.bar, self.pane, grow=self.pane)
        body = row(column(self.belief, self._others, None), main, grow=main)
        need = "A posterior needs an input with a curve, or an arrival process."
        self._body = OrEmpty(
            boxed(column(tools, body, grow=body)),
            need,
            button("Get an input", lambda: workspace.go(Place()), look="primary"),
        )
        self.setLayout(column(self._body))

    def forget(self) -> None:
        self._view, self._pair = None, (0, 1)

    def refresh(self) -> None:
        project, things = self.workspace.project, _things(self.workspace.project)
        self._body.set_empty(not things)
        if not things:
            return
        thing = self._thing
        self.things.offer(((key, name) for key, (name, _) in things.items()), thing.id)
        self._show_settings(thing)
        basis = Basis.of(project, thing.members if isinstance(thing, Group) else {thing.id})
        tab = self.bar.offer({key: _TABS[key] for key in self._tabs(thing)})
        pair = (
            self._pair
            if isinstance(thing, Group) and max(self._pair) < len(thing.members)
            else (0, 1)
        )
        self._view = self._views.get(
            (basis, tab, pair),
            lambda job: views.tab_view(basis, thing, tab, pair, job, job.publish),
        )
        live = self.workspace.jobs.parts(_LABEL)
        if live and (tab == "chains" or len(live) > 4):
            self._view = live[-1]
        # The last picture stays up while its successor is drawn, so that a slider does not flicker.
        subject = self.workspace.identify(thing.id), tab
        if self._view or self._shown != subject or not self.workspace.jobs.is_running(_LABEL):
            self._shown = subject
            self.pane.show_view(self._view)
        self.pane.explain(self.sentence())

    def sentence(self) -> Message:
        project = self.workspace.project
        if not _things(project):
            return Message("Fit, shape or elicit an input first.")
        if not self._view:
            return self._views.status() or Message("")
        offers: Offers = ()
        if (
            isinstance(item := self._thing, Input)
            and item.data
            and not project.group_of(item.id)
            and any(
                other.data
                and other.data.dataset == item.data.dataset
                and other.data.column != item.data.column
                for other in project.inputs
            )
        ):
            offers = (
                ("It shares rows with others…", partial(self.workspace.go, Place("correlation"))),
            )
        return sentence_of(self._view, offers)

    @property
    def _thing(self) -> _Thing:
        things = _things(self.workspace.project)
        return things.get(self.workspace.place.part, next(iter(things.values())))[1]

    def _tabs(self, thing: _Thing) -> list[str]:
        if isinstance(thing, Arrivals):
            return ["rates"]
        if isinstance(thing, Group):
            return ["matrix", "chains"]
        kind = posteriors.subject_of(self.workspace.project, thing).kind
        return {
            "known": ["curves"],
            "nonparametric": ["curves", "parameters"],
            "averaged": ["curves", "families", "parameters", "chains"],
        }.get(kind, ["curves", "parameters", "chains"])

    def _show_settings(self, thing: _Thing) -> None:
        drawing = self.workspace.project.drawing
        self.draws.show_text(str(drawing.draws))
        self.coupling.offer(((key, *words) for key, words in COUPLINGS.items()), drawing.coupling)
        self.sampler.offer(((key, *words) for key, words in SAMPLERS.items()), drawing.sampler)
        self.belief.setVisible(isinstance(thing, Input))
        if isinstance(thing, Input):
            self.belief.show_input(thing)
            self._others.show_only([])
        elif isinstance(thing, Group):
            self.shares_rows.setChecked(thing.shares_rows)
            self._others.show_only([self.shares_rows, self.coupling, self.sampler])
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

    def _pick_pair(self, first: int, place: int) -> None:
        if (
            self.bar.tabText(self.bar.currentIndex()) == _TABS["matrix"][0]
            and min(first, place - 1) >= 0
            and first != place - 1
        ):
            self._pair = first, place - 1
            self.workspace.jobs.changed.emit()

    def _export(self) -> None:
        if not (
            path := dialogs.save_path(self, "Export draws", "posterior draws.csv", "CSV (*.csv)")
        ):
            return
        basis = Basis.of(self.workspace.project)

        def work(job: Job) -> Posterior:
            posterior = posteriors.posterior_of(basis, job)
            write_csv(path, *posteriors.draw_table(posterior))
            return posterior

        def done(posterior: Posterior) -> None:
            known = f" Treated as known: {listed(posterior.known)}." * bool(posterior.known)
            self.workspace.say(
                Message(f"Wrote {counted(posterior.draws, 'draw')} to {path}.{known}")
            )

        self.workspace.run(f"write {path}", f"Writing {path.name}", work, done)


def _things(project: Project) -> dict[str, tuple[str, _Thing]]:
    found: dict[str, tuple[str, _Thing]] = {
        i.id: (i.name, i) for i in project.inputs if i.distribution
    }
    for group in project.vectors:
        if set(group.members) <= set(found):
            found[group.id] = (f"correlations of {found[group.members[0]][0]} and others", group)
    return found | {item.id: (item.name, item) for item in project.arrivals}
