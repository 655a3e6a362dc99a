"""The Workshop page: its tabs, and the way to its record."""

from PySide6.QtWidgets import QStackedWidget

from ogive.gui.panels.elicitation.remote.tab import RemoteTab
from ogive.gui.panels.elicitation.scoring.record import ask_and_write
from ogive.gui.panels.elicitation.scoring.tab import ScoringTab
from ogive.gui.panels.elicitation.workshop.agenda import AgendaTab
from ogive.gui.panels.panel import Panel
from ogive.gui.widgets.basics import button, column, fit_only, row
from ogive.gui.widgets.tabs import PlaceTabs
from ogive.gui.workspace import Workspace
from ogive.project.elicitation.workshop import agenda
from ogive.views.message import Message

_TABS = {
    "agenda": ("Agenda", "The experts, the quantities, and who has answered what"),
    "forms": ("Forms and answers", "Write forms for experts who are away, and read their answers"),
    "weights": ("Weights", "Weigh the experts by their answers to seed questions"),
}


class WorkshopPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tabs = PlaceTabs(workspace)
        self.agenda = AgendaTab(workspace)
        self._panels: dict[str, Panel] = {
            "agenda": self.agenda,
            "forms": RemoteTab(workspace),
            "weights": ScoringTab(workspace),
        }
        self.tab: Panel = self.agenda
        self._stack = QStackedWidget()
        for panel in self._panels.values():
            self._stack.addWidget(panel)
        self._record = button(
            "Save the record…",
            lambda: ask_and_write(self, workspace),
            "Write each quantity’s definition, judgements, reasons and agreed curve",
        )
        self.setLayout(column(row(self.tabs, None, self._record), self._stack, grow=self._stack))

    def refresh(self) -> None:
        self.tab = self._panels[self.tabs.offer(_TABS)]
        self._stack.setCurrentWidget(self.tab)
        fit_only(self.tab, self._panels.values())
        self.tab.refresh()
        self.primary_button = self.tab.primary_button
        self._record.setEnabled(bool(agenda(self.workspace.project)))

    def sentence(self) -> Message:
        return self.tab.sentence()
