"""A tab bar that follows, and sets, the tab of the user's place."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabBar

from ogive.gui.widgets.basics import plain_tip
from ogive.gui.workspace import Workspace


class PlaceTabs(QTabBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(drawBase=False, expanding=False)
        self._workspace = workspace
        self._keys: list[str] = []
        self.currentChanged.connect(
            lambda index: workspace.go(workspace.place._replace(tab=self._keys[index]))
        )

    def offer(self, tabs: Mapping[str, tuple[str, str]], opening: str = "") -> str:
        """Show these titles with their tooltips, and return the key of the current one.

        `opening` takes the place of the first, if the user has chosen none.
        """
        with QSignalBlocker(self):
            if list(tabs) != self._keys:
                self._keys = list(tabs)
                while self.count():
                    self.removeTab(0)
                for title, tip in tabs.values():
                    self.setTabToolTip(self.addTab(title), plain_tip(tip))
            if opening and not self._workspace.place.tab:
                self._workspace.place = self._workspace.place._replace(tab=opening)
            wanted = self._workspace.place.tab
            self.setCurrentIndex(self._keys.index(wanted) if wanted in tabs else 0)
        return self._keys[self.currentIndex()]
