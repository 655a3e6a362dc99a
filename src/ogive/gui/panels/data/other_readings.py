"""One menu of the other ways to read a file: without a guess, pooled, or paired."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy

from ogive.gui.document import Place
from ogive.gui.panels.data.rereading import Rereader
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.edits import add_pooled, poolable
from ogive.project.state import Dataset
from ogive.views.data.reading import other_readings


class OtherReadings(QPushButton):
    """It is hidden where the file suggests none."""

    def __init__(self, workspace: Workspace, rereader: Rereader) -> None:
        super().__init__("Read another way")
        self._workspace, self._rereader = workspace, rereader
        self.setToolTip("Turn down a guess, pool sheets, blocks or files, or pair rows")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.ways = QMenu(self)
        self.setMenu(self.ways)

    def show_dataset(self, dataset: Dataset) -> None:
        self.ways.clear()
        for text, options in (other_readings(dataset.origin) if dataset.origin else {}).items():
            read = partial(self._rereader.change, dataset.id, **vars(options))
            self._offer(text, read)
        if alike := poolable(self._workspace.project, dataset.id):
            text = f"Pool the {len(alike)} open files with these columns"
            self._offer(text, partial(self._pool, dataset.id))
        self.setVisible(not self.ways.isEmpty())

    def _offer(self, text: str, command: Callable[[], None]) -> None:
        # Queued, since the command redraws this menu and so deletes the action that is calling.
        action = self.ways.addAction(text.replace("&", "&&"))
        action.triggered.connect(lambda: QTimer.singleShot(0, self, command))

    def _pool(self, key: str) -> None:
        place = Place("data", edits.next_id(self._workspace.project))
        if self._workspace.edit("pool files", partial(add_pooled, key=key), place):
            self._workspace.go(place)
