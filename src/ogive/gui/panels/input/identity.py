"""The fields for an input's name and unit."""

from functools import partial

from PySide6.QtWidgets import QWidget

from ogive.gui.widgets.basics import row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import row_title
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.simulation.edits import renamed
from ogive.project.state import Input


class Identity(QWidget):
    def __init__(self, workspace: Workspace, title: str = "Name", title_width: int = 0) -> None:
        super().__init__()
        self._workspace = workspace
        self.name = Field(workspace, title, self._rename)
        self.unit = Field(workspace, "Unit", self._set_unit, "Shown on the axes, such as min", 6)
        self.setLayout(row(row_title(title, title_width), self.name, "Unit", self.unit))

    def show_input(self, item: Input) -> None:
        self.name.show_text(item.name)
        self.unit.show_text(item.unit)

    def _rename(self, text: str) -> bool:
        rename = partial(renamed, key=self._workspace.place.key, name=text)
        return self._workspace.edit("rename", rename)

    def _set_unit(self, text: str) -> bool:
        change = partial(edits.change_input, key=self._workspace.place.key, unit=text.strip())
        return self._workspace.edit("set the unit", change)
