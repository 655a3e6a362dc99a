"""One input: the tabs that make its curve, beside the inspector that describes it."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget

from ogive.gui.panels.dependence.series_tab import SeriesTab
from ogive.gui.panels.elicitation.tab import ElicitationTab
from ogive.gui.panels.fitting.tab import FittingTab
from ogive.gui.panels.input.inspector import Inspector
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.shaping.tab import ShapingTab
from ogive.gui.widgets.basics import column, fit_only, row
from ogive.gui.widgets.cards import Card
from ogive.gui.workspace import Workspace
from ogive.views.input.tabs import opening_tab
from ogive.views.message import Message

_TABS = {
    "fit": (FittingTab, "Fit", "Fit families of curves to the data"),
    "shape": (ShapingTab, "Shape", "Reshape the curve by hand"),
    "elicit": (ElicitationTab, "Elicit", "Make the curve from experts’ judgements"),
    "series": (SeriesTab, "Series", "Make each value depend on those before it (ARTA)"),
}


class InputPage(Panel):
    has_own_cards = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tabs = QTabWidget()
        self._panels: list[Panel] = []
        for kind, title, tip in _TABS.values():
            self._panels.append(kind(workspace))
            self.tabs.setTabToolTip(self.tabs.addTab(self._panels[-1], title), tip)
        self.tabs.currentChanged.connect(self._go)
        self.inspector = Inspector(workspace)
        card = Card(column(self.tabs))
        self.setLayout(row(card, self.inspector, grow=card))

    @property
    def tab(self) -> Panel:
        return self._panels[self.tabs.currentIndex()]

    def refresh(self) -> None:
        item, wanted = self.workspace.input, self.workspace.place.tab
        if wanted not in _TABS:
            wanted = opening_tab(item)
            self.workspace.place = self.workspace.place._replace(tab=wanted)
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(list(_TABS).index(wanted))
        fit_only(self.tabs.currentWidget(), filter(None, map(self.tabs.widget, range(len(_TABS)))))
        self.inspector.setVisible(wanted != "elicit")  # an adopted curve would anchor the experts
        self.tab.refresh()
        self.inspector.refresh()

    def follow(self) -> None:
        self.tab.follow()

    def follow_numbers(self) -> None:
        self.tab.follow_numbers()
        if not self.inspector.isHidden():
            self.inspector.follow()

    def sentence(self) -> Message:
        return self.tab.sentence()

    def _go(self, index: int) -> None:
        self.turn_to(list(_TABS)[index])
