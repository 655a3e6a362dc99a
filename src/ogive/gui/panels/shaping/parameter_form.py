"""A field for each number of a curve that can be typed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from ogive.core.distributions.base import Distribution
from ogive.gui.widgets.basics import boxed, label, row
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace
from ogive.views.shaping.settings import Groups, Setting

_ACROSS = 4


class ParameterForm(QWidget):
    def __init__(
        self,
        workspace: Workspace,
        commit: Callable[[str, Distribution], bool],
        settings: Callable[[Distribution], Groups],
    ) -> None:
        super().__init__()
        self._workspace, self._commit = workspace, commit
        self._groups_of = settings
        self._settings: dict[str, Setting] = {}
        self._built_for: list[tuple[str, ...]] = []
        self.fields: dict[str, Field] = {}
        self._body = QWidget()
        self._row = row(self._body)
        self.setLayout(self._row)
        self.hide()

    def show_parameters(self, curve: Distribution) -> None:
        groups = self._groups_of(curve)
        found = [setting for group in groups for setting in group]
        self._settings = {setting.name: setting for setting in found}
        words: list[tuple[str, ...]] = [(s.name, s.label, s.meaning) for s in found]
        if words != self._built_for:
            self._built_for = words
            self._build(groups)
            self.setVisible(bool(found))
        for setting in found:
            self.fields[setting.name].show_text(setting.text)

    def _build(self, groups: Groups) -> None:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        self.fields = {}
        line = place = 0
        for group in groups:
            if place + len(group) > _ACROSS:
                line, place = line + 1, 0
            for setting in group:
                grid.addWidget(label(setting.label), line, 2 * place, right)
                grid.addWidget(self._field(setting), line, 2 * place + 1)
                place += 1
        grid.setColumnStretch(2 * _ACROSS, 1)
        self._body.hide()
        self._body.deleteLater()
        self._body = boxed(grid)
        self._row.addWidget(self._body)

    def _field(self, setting: Setting) -> Field:
        name = setting.name
        field = Field(self._workspace, name, partial(self._typed, name), setting.meaning, 10)
        field.setPlaceholderText(setting.placeholder)
        self.fields[name] = field
        return field

    def _typed(self, name: str, text: str) -> bool:
        setting = self._settings.get(name)
        return bool(setting and self._commit(f"set {name}", setting.typed(text)))
