"""The Arrivals page: one process, its settings, and five views of it."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from ogive.gui import commands, theme
from ogive.gui.background.derived import Derived
from ogive.gui.panels.arrivals.settings import Settings
from ogive.gui.panels.arrivals.starting import counts_beside, model_arrivals
from ogive.gui.panels.arrivals.steps import Steps
from ogive.gui.panels.data import opening
from ogive.gui.panels.input import variates
from ogive.gui.panels.input.copying import copy_button
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.handles import HandlePlot
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, button, column, row
from ogive.gui.widgets.cards import Headline
from ogive.gui.widgets.empty import OrEmpty, placeholder
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.arrivals.edits import add_drawn, remove_arrivals, replace_arrivals
from ogive.project.arrivals.settings import as_table, changed
from ogive.project.arrivals.source import Source, arrival_blocks, column_names
from ogive.project.resources import EXAMPLES
from ogive.project.simulation.edits import arrivals_renamed
from ogive.views.arrivals import tabs
from ogive.views.message import Message

_LABEL = "Fitting arrivals"
_NEED = (
    "Arrivals are fitted to a column of times, or of intervals with counts. An expert can also "
    "draw a rate."
)


class ArrivalsPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._work = Derived[tabs.Findings](workspace, _LABEL)
        self._shown: object = None
        self._found: tabs.Findings | None = None
        self.processes = Choice(
            "Arrival process",
            lambda: workspace.go(workspace.place._replace(part=self.processes.value)),
        )
        self.settings = Settings(
            workspace, self._change, button("Delete these arrivals", self._delete)
        )
        self.bar = PlaceTabs(workspace)
        self.left, self.right = HandlePlot(workspace), FigureView(workspace)
        self.steps = Steps(workspace, self.left, lambda: self.source)
        self.table_button = button(
            "Make a rate table",
            self._tabulate,
            "Average this fit over each interval, into steps that can be dragged",
        )
        self._from_data = button("From data", lambda: None, look="primary")
        add = button("Add", lambda: None, "Another arrival process, from data or drawn by hand")
        self.columns_menu = QMenu(self)
        self.columns_menu.aboutToShow.connect(self._list_columns)
        for each in (self._from_data, add):
            each.setMenu(self.columns_menu)
        for box in self.settings.overlays.values():
            box.clicked.connect(lambda: workspace.jobs.changed.emit())
        copy = copy_button(workspace, lambda: self.source.item)
        tools = row(self.bar, None, self.processes, add, self.table_button, copy)
        self._write_button = button(
            "Save arrival times…", self._write, "Save simulated arrivals as a CSV file", "primary"
        )
        self.answer = Headline(theme.ANSWER)
        self._plots, self._reason = boxed(row(self.left, self.right)), placeholder()
        plots = row(self._plots, self._reason)
        main = column(self.answer, plots, self.steps.table, grow=plots)
        body = row(self.settings.more, main, grow=main)
        body.setSpacing(2 * theme.GAP)
        example = button(
            "Open the example",
            partial(opening.open_example, workspace, next(e for e in EXAMPLES if e.arrivals)),
        )
        self._open_button = button(
            "Open data…", partial(commands.choose_data, self, workspace), look="primary"
        )
        self._body = OrEmpty(
            boxed(column(tools, self.settings, body, grow=body)),
            _NEED,
            self._from_data,
            self._open_button,
            button("Draw a rate", self._draw),
            example,
            picture="arrivals",
        )
        self.setLayout(column(self._body))

    @property
    def source(self) -> Source:
        project = self.workspace.project
        return Source.of(
            project, project.find_arrivals(self.workspace.place.part) or project.arrivals[0]
        )

    def forget(self) -> None:
        self._found = None

    def refresh(self) -> None:
        project = self.workspace.project
        self._body.set_empty(not project.arrivals)
        self.primary_button = self._write_button if project.arrivals else None
        self._from_data.setVisible(bool(project.datasets))
        self._open_button.setVisible(not project.datasets)
        if not project.arrivals:
            return
        source, tab = self.source, self.bar.offer(tabs.TITLES)
        self.processes.offer(((item.id, item.name) for item in project.arrivals), source.item.id)
        self.processes.setVisible(len(project.arrivals) > 1)
        basis = source, tab, self.settings.overlaid, project.seed
        work = partial(tabs.findings, tab, source, self.settings.overlaid, project.seed)
        self._found = self._work.get(basis, work)
        self.settings.show_source(source, source.interval if self._found else source.item.interval)
        self.table_button.setEnabled(self._found is not None and source.item.method != "table")
        subject = self.workspace.identify(source.item.id), tab
        if self._found or subject != self._shown or not self.workspace.jobs.is_running(_LABEL):
            self._shown = subject
            self._show(source, self._found, tab == "rate")
        elif tab != "rate" or source.item.method != "table":
            self.steps.show_steps(source, None)  # the old picture may stay, but not its handles

    def follow(self) -> None:
        """Only the table's own curves change as a step is dragged, and they take no fitting."""
        source = self.source
        found = tabs.findings("rate", source, self.settings.overlaid, self.workspace.project.seed)
        if self._found:
            held = (
                replace(new, y_range=old.y_range)
                for new, old in zip(found.figures, self._found.figures, strict=True)
            )
            found = self._found = replace(found, figures=(next(held), next(held)))
        self._show(source, found, True)

    def sentence(self) -> Message:
        if not self.workspace.project.arrivals:
            return Message("Open a log of times, or draw a rate if you have none.")
        if not (found := self._found):
            return self._work.status() or Message("")
        use_volume = partial(self._change, "use a random volume", volume_from_log=True)
        drawing = bool(self.left.handles) and not self.source.table
        return tabs.sentence(found, drawing, use_volume)

    def _show(self, source: Source, found: tabs.Findings | None, with_steps: bool) -> None:
        self.answer.show_text(*(found.headline if found else ("", "")))
        self._plots.setVisible(found is not None)
        self._reason.setVisible(found is None)
        self._reason.setText("" if found else self.sentence().text)
        for plot, figure in zip(
            (self.left, self.right), found.figures if found else (), strict=False
        ):
            plot.show_figure(figure)
        self.steps.show_steps(
            source,
            found.process if found and with_steps and source.item.method == "table" else None,
        )

    def _change(self, step: str, **changes: Any) -> bool:
        source = self.source
        if set(changes) == {"name"}:
            return self.workspace.edit(
                step, lambda project: arrivals_renamed(project, source.item, changes["name"])
            )
        return self.workspace.edit(
            step,
            lambda project: replace_arrivals(project, changed(source, **changes)),
        )

    def _tabulate(self) -> None:
        if self._found:
            table = as_table(self.source, self._found.process)
            self.workspace.edit(
                "make a rate table", lambda project: replace_arrivals(project, table)
            )
            self.turn_to("rate")

    def _list_columns(self) -> None:
        self.columns_menu.clear()
        project = self.workspace.project
        if project.arrivals:  # the empty page has a button for it
            self.columns_menu.addAction("Draw a rate", self._draw)
        for dataset in project.datasets:
            self.columns_menu.addSection(dataset.name.replace("&", "&&"))
            for name in [each.name for each in dataset.table.columns if each.kind != "text"][:40]:
                start = partial(
                    model_arrivals,
                    self.workspace,
                    dataset.id,
                    name,
                    counts_beside(project, dataset.id, name),
                )
                self.columns_menu.addAction(name.replace("&", "&&"), start)

    def _draw(self) -> None:
        place = self.workspace.place._replace(
            tab="rate", part=edits.next_id(self.workspace.project)
        )
        self.workspace.edit("draw a rate", add_drawn, place)
        self.workspace.go(place)

    def _delete(self) -> None:
        item = self.source.item
        self.workspace.edit(f"delete {item.name}", partial(remove_arrivals, key=item.id))

    def _write(self) -> None:
        source = self.source
        blocks = partial(arrival_blocks, source)
        variates.ask_and_write(
            self,
            self.workspace,
            source.item.name,
            "cycle",
            column_names(source.item),
            blocks,
        )
