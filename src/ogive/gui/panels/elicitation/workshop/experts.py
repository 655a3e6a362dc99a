"""The panel of experts: adding, renaming and removing them."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QMessageBox, QWidget

from ogive.core.wording import listed
from ogive.gui import theme
from ogive.gui.panels.elicitation.chair import now
from ogive.gui.widgets.basics import button, column, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.elicitation import panel
from ogive.project.elicitation.workshop import panel_of
from ogive.project.state import Project
from ogive.views.elicitation.people import ink_of, label_of


def swatch(project: Project, name: str) -> QIcon:
    picture = QPixmap(10, 10)
    picture.fill(theme.current().ink(ink_of(project, name)))
    return QIcon(picture)


class Experts(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.names = Grid("Panel of experts", text_columns=(0, 1))
        self.names.set_headers(["Expert (double-click to rename)", "By letter"])
        self.names.share_width()
        self.names.allow_typing()
        self.names.cellChanged.connect(self._rename)
        self.names.itemSelectionChanged.connect(self._offer_removal)
        self.newcomer = Field(workspace, "New expert", self._add, "Type a name and press Enter", 24)
        self.newcomer.setPlaceholderText("Name, then Enter")
        self.remove_button = button(
            "Remove", self._remove, "Take the selected expert off the panel"
        )
        side = column("Add an expert", self.newcomer, None, self.remove_button)
        self.setLayout(row(self.names, side, grow=self.names))
        self.setFixedHeight(self.names.height_for(6) + 2)

    def refresh(self) -> None:
        project = self._workspace.project
        names, lettered = panel_of(project), panel.showing_names(project, False)
        self.names.set_rows([[name, label_of(lettered, name)] for name in names])
        with QSignalBlocker(self.names):
            for index, name in enumerate(names):
                self.names.cell(index, 0).setIcon(swatch(project, name))
                letter = self.names.cell(index, 1)
                letter.setFlags(letter.flags() & ~Qt.ItemFlag.ItemIsEditable)
        self._offer_removal()

    def _offer_removal(self) -> None:
        self.remove_button.setEnabled(bool(self.names.selectedItems()))

    def _add(self, text: str) -> bool:
        add = partial(panel.add, name=text, when=now())
        return not text.strip() or self._workspace.edit("add an expert", add)

    def _rename(self, index: int, _: int) -> None:
        name, typed = panel_of(self._workspace.project)[index], self.names.cell(index, 0).text()
        rename = partial(panel.rename, name=name, new_name=typed, when=now())
        self._workspace.edit(f"rename {name}", rename)
        self.refresh()

    def _remove(self) -> None:
        project = self._workspace.project
        name = panel_of(project)[self.names.selectedItems()[0].row()]
        answered = panel.answered_by(project, name)
        if not answered or self._may_lose(name, answered):
            self._workspace.edit(f"remove {name}", partial(panel.remove, name=name, when=now()))

    def _may_lose(self, name: str, answered: list[str]) -> bool:
        buttons = QMessageBox.StandardButton
        text = f"Remove {name}, with their answers on {listed(answered)} in every round?"
        box = QMessageBox(QMessageBox.Icon.Question, "Ogive", text, buttons.Yes | buttons.No, self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDefaultButton(buttons.No)
        chosen = box.exec()
        box.deleteLater()
        return chosen == buttons.Yes
