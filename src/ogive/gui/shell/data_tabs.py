"""The tabs between the pages of one data set."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabBar

from ogive.gui.shell.pages import DATA_PAGES
from ogive.gui.workspace import Workspace


class DataTabs(QTabBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(drawBase=False, expanding=False)
        self._workspace = workspace
        self._pages = list(DATA_PAGES)
        for page in DATA_PAGES.values():
            self.setTabToolTip(self.addTab(page.title), page.purpose)
        self.currentChanged.connect(self._go)

    def refresh(self) -> None:
        page = self._workspace.place.page
        self.setVisible(page in DATA_PAGES)
        if page in DATA_PAGES:
            with QSignalBlocker(self):
                self.setCurrentIndex(self._pages.index(page))

    def _go(self, index: int) -> None:
        self._workspace.go(self._workspace.place._replace(page=self._pages[index], tab=""))
