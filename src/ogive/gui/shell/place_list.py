"""The sidebar as a drop-down list, for when a lab needs its room."""

from PySide6.QtWidgets import QWidget

from ogive.gui.shell.sidebar import Sidebar
from ogive.gui.widgets.basics import Choice, row
from ogive.gui.workspace import Workspace


class PlaceList(QWidget):
    def __init__(self, workspace: Workspace, sidebar: Sidebar) -> None:
        super().__init__()
        self._sidebar = sidebar
        self.choice = Choice("Go to", lambda: sidebar.setCurrentRow(int(self.choice.value)))
        self.choice.setSizeAdjustPolicy(
            Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.setLayout(row("Go to", self.choice, grow=self.choice))
        workspace.changed.connect(self._refresh)  # after the sidebar, which connected first
        self._refresh()

    def _refresh(self) -> None:
        rows = enumerate(self._sidebar.rows)
        options = [(str(index), each.text) for index, each in rows if each.place]
        self.choice.offer(options, str(self._sidebar.currentRow()))
