"""The ways to begin."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QGridLayout, QScrollArea, QVBoxLayout

from ogive.core.wording import capitalised
from ogive.gui import commands
from ogive.gui.panels.data import opening
from ogive.gui.panels.panel import Panel
from ogive.gui.panels.start.tiles import ExampleTile, WayTile
from ogive.gui.shell import autosave
from ogive.gui.shell.files import Files, recent_projects
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import boxed, button, column, label, plain_tip, row
from ogive.gui.widgets.cards import Card
from ogive.gui.workspace import Workspace
from ogive.project.labs import lab
from ogive.project.resources import EXAMPLE_LOG, EXAMPLES, MODEL_EXAMPLES
from ogive.views.message import Message

_COLUMNS = 5


def _example(title: str, picture: str, tip: str, command: Callable[[], object]) -> ExampleTile:
    name, _, point = title.partition(": ")
    tile = ExampleTile(name, capitalised(point), picture, command)
    tile.setToolTip(plain_tip(tip))
    return tile


class StartPage(Panel):
    has_own_cards = True

    def __init__(self, workspace: Workspace, files: Files) -> None:
        super().__init__(workspace)
        self._files = files
        self._recent = column()
        self._orphans = files.autosave.orphans()
        ways = row(*self._ways())
        recent = column(label("Recent projects", "heading"), self._recent, None)
        lists = boxed(column(Card(self._labs()), Card(recent)))
        lists.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 35)
        examples = self._examples()
        lower = row(examples, lists, grow=examples)
        heading = label("Or open an example", "heading")
        heading.setContentsMargins(SMALL_GAP, SMALL_GAP, 0, 0)
        body = boxed(column(ways, heading, lower, grow=lower))
        body.setMaximumHeight(self.fontMetrics().height() * 46)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(body)
        self.setLayout(column(scroller))
        files.recent_changed.connect(self._list_recent)
        self._list_recent()

    def sentence(self) -> Message:
        if orphan := next((path for path in self._orphans if path.exists()), None):
            when = datetime.fromtimestamp(orphan.stat().st_mtime)
            offers = (
                ("Recover it", partial(self._files.recover, orphan)),
                ("Discard it", partial(self._discard, orphan)),
            )
            return Message(
                f"Ogive ended without saving your work of {when:%Y-%m-%d %H:%M}.", "warning", offers
            )
        return Message("Open or drop a data file to fit it, or ask experts if you have no data.")

    def _discard(self, orphan: Path) -> None:
        autosave.discard(orphan)
        self.workspace.speak_again()

    def _labs(self) -> QVBoxLayout:
        links = [
            button(lab.title_of(path), partial(self._files.open_lab, path), look="link")
            for path in lab.lab_files()[:12]
        ]
        listed = column(*links)
        listed.setSpacing(0)
        return column(label("Guided labs", "heading"), listed, None)

    def _ways(self) -> list[WayTile]:
        workspace = self.workspace
        return [
            WayTile(
                "Open data…",
                "CSV, text or a spreadsheet",
                "folder-open-outline",
                partial(commands.choose_data, self, workspace),
            ),
            WayTile(
                "Paste data",
                "From the clipboard",
                "content-paste",
                partial(opening.paste, workspace),
            ),
            WayTile(
                "Start from expert opinion",
                "Ask questions, see curves",
                "account-voice",
                partial(commands.ask_experts, workspace),
            ),
            WayTile(
                "Draw a curve", "Shape one by hand", "draw", partial(commands.draw_curve, workspace)
            ),
        ]

    def _examples(self) -> QGridLayout:
        log = EXAMPLE_LOG
        open_log = partial(opening.open_file, self.workspace, log.path)
        tiles = [
            _example(
                item.title,
                item.file,
                item.credit,
                partial(opening.open_example, self.workspace, item),
            )
            for item in EXAMPLES
        ]
        about = "A whole project, with illustrative data"
        for kind, title in MODEL_EXAMPLES.items():
            tiles.append(_example(title, kind, about, partial(self._files.open_example, kind)))
        grid = QGridLayout()
        grid.setSpacing(GAP)
        grid.addWidget(_example(log.title, log.file, log.credit, open_log), 0, 0, 1, 2)
        for index, tile in enumerate(tiles, 2):
            grid.addWidget(tile, *divmod(index, _COLUMNS))
        for index in range(_COLUMNS):
            grid.setColumnStretch(index, 1)
        return grid

    def _list_recent(self) -> None:
        while entry := self._recent.takeAt(0):
            if widget := entry.widget():
                widget.deleteLater()
        self._recent.setSpacing(0)
        for path in recent_projects():
            self._recent.addWidget(
                button(path.name, partial(self._files.open_path, path), str(path), "link")
            )
        if not self._recent.count():
            self._recent.addWidget(
                label("Projects that you save will be listed here.", "faint", wrap=True)
            )
