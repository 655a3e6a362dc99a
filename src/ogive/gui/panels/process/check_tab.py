"""The process's waits and times in system, over those of its log."""

from functools import partial

from ogive.core.errors import OgiveError
from ogive.gui.background.derived import Derived
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.pane import ViewPane
from ogive.gui.widgets.basics import Choice, boxed, column, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.workspace import Workspace
from ogive.project.process.check import Check, CheckBasis, check_of
from ogive.views.message import Message
from ogive.views.process.check import check_view, stations_of
from ogive.views.view import Gist, sentence_of


class CheckTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._checks = Derived[Check](workspace, "Checking against the log")
        self._shown: tuple[Check | None, str] = (None, "")
        self._message = Message("")
        self.answer = Answer(0)
        self.station = Choice("Station", workspace.jobs.changed.emit)
        self.pane = ViewPane(workspace)
        self._stations = boxed(row("Waits at", self.station))
        heading = row(self.answer, self._stations, grow=self.answer)
        self.setLayout(column(heading, self.pane, grow=self.pane))

    def refresh(self) -> None:
        try:
            basis = CheckBasis.of(self.workspace.project)
        except OgiveError as error:
            check, self._message = None, Message(str(error))
        else:
            check = self._checks.get(basis, partial(check_of, basis))
            self._message = self._checks.status() or Message("")
        names = stations_of(check) if check else []
        self.station.offer((name, name) for name in names)
        self._stations.setVisible(len(names) > 1)
        if (shown := (check, self.station.value)) != self._shown:
            self._shown = shown
            self.pane.show_view(check_view(check, self.station.value) if check else None)
        if view := self.pane.view:
            self._message = sentence_of(view)
        self.answer.show_answer(*(view.gist if view else Gist()))
        self.pane.explain(self._message)

    def sentence(self) -> Message:
        return self._message

    def forget(self) -> None:
        self._shown = (None, "")
