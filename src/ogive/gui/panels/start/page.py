"""The ways to begin."""

from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QPushButton, QVBoxLayout

from ogive.gui import commands
from ogive.gui.panels.data import opening
from ogive.gui.panels.panel import Panel
from ogive.gui.shell import autosave
from ogive.gui.shell.files import Files, recent_projects
from ogive.gui.widgets.basics import boxed, button, column, label, row
from ogive.gui.workspace import Workspace
from ogive.project.labs import lab
from ogive.project.resources import EXAMPLES, MODEL_EXAMPLES, RESOURCES
from ogive.views.message import Message


class StartPage(Panel):
    def __init__(self, workspace: Workspace, files: Files) -> None:
        super().__init__(workspace)
        self._files = files
        self._recent = column()
        icon = QLabel()
        icon.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(56, 56))
        tagline = label("From data or opinion to input models that a simulation can trust", "faint")
        lists = row(
            self._examples(),
            self._labs(),
            column(label("Recent projects", "heading"), self._recent, None),
        )
        for index in range(lists.count()):
            lists.setStretch(index, 1)
        self._orphans = files.autosave.orphans()
        content = column(
            row(icon, column(label("Ogive", "title"), tagline), None), row(*self._cards()), lists
        )
        content.setSpacing(24)
        for part in (content.itemAt(0), content.itemAt(1), content.itemAt(2)):
            if part and (inner := part.layout()):
                inner.setSpacing(10)
        body = boxed(content)
        body.setMinimumWidth(760)
        self.setLayout(column(None, row(None, body, None), None, None))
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
        layout = column(label("Guided labs", "heading"), *links, None)
        layout.setSpacing(2)
        return layout

    def _cards(self) -> list[QPushButton]:
        ways = (
            (
                "Open data…\nCSV, text or a spreadsheet",
                partial(commands.choose_data, self, self.workspace),
            ),
            ("Paste data\nFrom the clipboard", partial(opening.paste, self.workspace)),
            (
                "Start from expert opinion\nAsk questions, see curves",
                partial(commands.ask_experts, self.workspace),
            ),
            (
                "Draw a curve\nShape one by hand",
                partial(commands.draw_curve, self.workspace),
            ),
        )
        return [button(text, command, look="card") for text, command in ways]

    def _examples(self) -> QVBoxLayout:
        links = [
            button(
                item.title, partial(opening.open_example, self.workspace, item), item.credit, "link"
            )
            for item in EXAMPLES
        ]
        simulations = [
            button(
                title,
                partial(self._files.open_example, kind),
                "A whole project, with illustrative data",
                "link",
            )
            for kind, title in MODEL_EXAMPLES.items()
        ]
        layout = column(label("Examples", "heading"), *links, *simulations, None)
        layout.setSpacing(2)
        return layout

    def _list_recent(self) -> None:
        while entry := self._recent.takeAt(0):
            if widget := entry.widget():
                widget.deleteLater()
        self._recent.setSpacing(2)
        for path in recent_projects():
            self._recent.addWidget(
                button(path.name, partial(self._files.open_path, path), str(path), "link")
            )
        if not self._recent.count():
            self._recent.addWidget(label("Projects that you save will be listed here.", "faint"))
