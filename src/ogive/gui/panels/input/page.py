"""One input: the tabs that make its curve, beside the inspector that describes it."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QStackedWidget, QTabWidget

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
        self._holders = {name: QStackedWidget() for name in _TABS}
        self._panels: dict[str, Panel] = {}
        for name, (_, title, tip) in _TABS.items():
            self.tabs.setTabToolTip(self.tabs.addTab(self._holders[name], title), tip)
        self.tabs.currentChanged.connect(self._go)
        self.inspector = Inspector(workspace)
        card = Card(column(self.tabs))
        self.setLayout(row(card, self.inspector, grow=card))

    @property
    def tab(self) -> Panel:
        """Each is built when first shown, so that a first fit does not wait for the others."""
        name = list(_TABS)[self.tabs.currentIndex()]
        if name not in self._panels:
            self._panels[name] = _TABS[name][0](self.workspace)
            self._holders[name].addWidget(self._panels[name])
        return self._panels[name]

    def refresh(self) -> None:
        item, wanted = self.workspace.input, self.workspace.place.tab
        if wanted not in _TABS:
            wanted = opening_tab(item)
            self.workspace.place = self.workspace.place._replace(tab=wanted)
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(list(_TABS).index(wanted))
        fit_only(self._holders[wanted], self._holders.values())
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
