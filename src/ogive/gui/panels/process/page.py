"""The Process page: the diagram, the card that edits it, and what a run shows."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QStackedWidget, QWidget

from ogive.gui.background.model_runs import LiveJob, machine, with_consent
from ogive.gui.document import Place
from ogive.gui.panels.decision.selection_tab import SelectionTab
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.process.canvas import ZOOM_STEP, Canvas
from ogive.gui.panels.process.card import SideCard
from ogive.gui.panels.process.check_tab import CheckTab
from ogive.gui.panels.process.exporting import save_script
from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import Choice, boxed, button, column, fit_only, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.live_text import LiveText
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.workspace import Workspace
from ogive.project.decision.edits import with_output
from ogive.project.decision.staffing import with_staffing_alternatives
from ogive.project.discovery.edits import log_of
from ogive.project.process import edits
from ogive.project.process.slots import ARRIVES, existing_process, process_of
from ogive.project.simulation.edits import chosen
from ogive.project.state import Study
from ogive.project.uncertainty import studies
from ogive.views.decision.staffing import staffing_advice
from ogive.views.message import Message, Offers
from ogive.views.process import states
from ogive.views.process.diagram import Pick, diagram_of
from ogive.views.process.standing import Result, Standing
from ogive.views.uncertainty.overview import miss_of
from ogive.views.uncertainty.states import Step, next_step

_DIAGRAM = {"diagram": ("Diagram", "Click a station, the arrivals or an arrow to edit it")}
_CHECK = {"check": ("Check against the log", "Whether the model does what was seen to happen")}


class ProcessPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = LiveJob[Study](
            workspace, "Running the study", lambda project, study: replace(project, study=study)
        )
        self._standing: Standing | None = None
        self._shown: object = None
        self._message = Message("")
        self.bar, self.answer = PlaceTabs(workspace), Answer(0)
        self.canvas, self.card = Canvas(workspace), SideCard(workspace)
        self.canvas.picked.connect(self._pick)
        self.canvas.deleting.connect(self.card.delete_station)
        self.check_tab = CheckTab(workspace)
        self.output = Choice("Output", self._choose_output)
        self._outputs = boxed(row("Output", self.output))
        self._note = LiveText(1)
        self.run_button = button("Run", partial(with_consent, workspace, self._run), look="primary")
        self.run_button.setParent(self)  # until the header takes it
        self.run_button.hide()
        self._compare = button(
            "Compare staffing", self._compare_staffing, "Where one more server would help the most"
        )
        self._discover = button("Build it from a log", self._to_discover, "On the Discover page")
        self._lay_out()

    def _diagram_tab(self) -> QWidget:
        canvas = self.canvas
        zooming = [
            button("−", partial(canvas.zoom, 1 / ZOOM_STEP), "Zoom out", "link"),
            button("+", partial(canvas.zoom, ZOOM_STEP), "Zoom in; drag to move about", "link"),
            button("Show all", canvas.show_all, look="link"),
        ]
        add = button("Add a station", self._add_station, "After the selected station or arrow")
        tools = row(add, self._note, *zooming, grow=self._note)
        heading = row(self.answer, self._outputs, grow=self.answer)
        picture = column(heading, canvas, tools, grow=canvas)
        body = row(picture, self.card, grow=picture)
        body.setSpacing(2 * GAP)
        return boxed(body)

    def _lay_out(self) -> None:
        self._tabs = [self._diagram_tab(), self.check_tab]
        self._stack = QStackedWidget()
        for tab in self._tabs:
            self._stack.addWidget(tab)
        export = button("Export as SimPy…", partial(save_script, self, self.workspace))
        heading = row(self.bar, None, self._compare, export)
        self._body = OrEmpty(
            boxed(column(heading, self._stack, grow=self._stack)),
            states.NEED,
            button("Start a process", self._start, look="primary"),
            self._discover,
            picture="process",
        )
        self.setLayout(column(self._body))

    def forget(self) -> None:
        self._standing = self._shown = None
        self.canvas.show_diagram(None)

    def refresh(self) -> None:
        project = self.workspace.project
        process = process_of(project)
        self._body.set_empty(process is None)
        self._discover.setVisible(bool(project.datasets))
        if process is None:
            self._message, self.primary_button = Message(states.NO_PROCESS), None
            return
        tab = self.bar.offer(_DIAGRAM | _CHECK if project.find_dataset(process.log) else _DIAGRAM)
        self._stack.setCurrentIndex(int(tab == "check"))
        fit_only(self._stack.currentWidget(), self._tabs)
        if tab == "check":
            self.check_tab.refresh()
            self.primary_button = self.check_tab.primary_button
            return
        self.primary_button = self.run_button
        if not self._standing or self._standing.project is not project:
            self._standing = Standing.of(project)
        self._show_diagram(self._standing)
        pick = self._picked()
        self.card.setVisible(bool(pick.station))
        if pick.station:
            self.card.show_pick(process, pick)

    def sentence(self) -> Message:
        is_checking = (
            self._stack.currentWidget() is self.check_tab and not self._body.currentIndex()
        )
        return self.check_tab.sentence() if is_checking else self._message

    def _show_diagram(self, standing: Standing) -> None:
        project, running = standing.project, self._job.running
        study, part = self._job.shown(project.study), self._picked().part
        if (shown := (standing, study, part, running)) != self._shown:
            self._shown, result = shown, Result.of(project, study)
            diagram = diagram_of(standing, result, part)
            self.canvas.show_diagram(diagram)
            self._note.setText(diagram.note)
            words = states.words_of(standing, result, running)
            self.answer.show_answer(*words.gist)
            self._message = Message(words.sentence, words.level, self._offers(standing, result))
            # Beside the card, there is room for the answer's range or for this, not for both.
            self._outputs.setVisible(result is not None and not part)
            if result:
                names = [(found.output, found.output) for found in result.study.findings]
                self.output.offer(names, result.found.output)
            self.run_button.setText(next_step(project).value)
            self.run_button.setEnabled(not running)
        if running:
            self._message = Message(self._job.status())

    def _offers(self, standing: Standing, result: Result | None) -> Offers:
        if faulty := standing.at_fault():
            is_shown = self._picked().station in faulty
            return () if is_shown else (("Show where", partial(self._pick, faulty[0])),)
        if not result or result.stale:
            return ()
        go = self.workspace.go
        if miss_of(result.found):
            return (("See the check", partial(go, Place("process", tab="check"))),)
        if standing.overload():
            return (("Compare staffing", self._compare_staffing),)
        if not result.found.shares:
            return (("Say how sure the inputs are", partial(go, Place("posterior"))),)
        if not staffing_advice(standing.project):
            return (("Compare staffing", self._compare_staffing),)
        return (("How much to collect", partial(go, Place("decide", tab="measure"))),)

    def _picked(self) -> Pick:
        pick = Pick.of(self.workspace.place.part)
        process = existing_process(self.workspace.project)
        return pick if pick.station == ARRIVES or process.station(pick.station) else Pick()

    def _pick(self, part: str) -> None:
        self.workspace.go(Place("process", part=part))

    def _start(self) -> None:
        if self.workspace.edit("start a process", partial(chosen, kind="process")):
            self._pick(ARRIVES)
            self.card.arrivals.setFocus()

    def _to_discover(self) -> None:
        project = self.workspace.project
        self.workspace.go(Place("discover", log_of(project, project.datasets[-1]).id))

    def _add_station(self) -> None:
        process, pick = existing_process(self.workspace.project), self._picked()
        after = pick.station or (process.stations[-1].name if process.stations else ARRIVES)
        name = edits.new_station_name(process)
        edit = partial(edits.add_station, name=name, after=after, before=pick.target)
        if self.workspace.edit("add a station", edit, Place("process", part=name)):
            self._pick(name)
            self.card.name.setFocus()
            self.card.name.selectAll()

    def _choose_output(self) -> None:
        self.workspace.edit("choose the output", partial(with_output, output=self.output.value))

    def _run(self) -> None:
        project, where = self.workspace.project, machine()
        earlier = project.study
        if next_step(project) is Step.RUN_AGAIN:
            earlier = None
            studies.forget_runs(project, project.design)
        self._pick("")
        self._job.start(
            lambda job: studies.run_study(project, project.design, earlier, where, job, job.publish)
        )

    def _compare_staffing(self) -> None:
        if self.workspace.edit("compare staffing", with_staffing_alternatives):
            self.workspace.go(Place("decide", tab="choose"))
            # Decide makes the runs, so that it shows them as they come.
            if selection := self.window().findChild(SelectionTab):
                selection.run_unless_current()
