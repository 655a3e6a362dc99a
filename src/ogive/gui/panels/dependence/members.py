"""Choosing which inputs are in a group, and their order."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from ogive.gui.widgets.basics import button, column, label, row
from ogive.project.dependence.edits import free_inputs, is_unordered
from ogive.project.state import Group, Project

_KEY = Qt.ItemDataRole.UserRole


class MembersDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, group: Group | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Correlated inputs")
        self.inputs = QListWidget()
        self.inputs.setDragDropMode(QAbstractItemView.DragDropMode.InternalMove)
        members = [
            item for key in (group.members if group else ()) if (item := project.find_input(key))
        ]
        for item in (*members, *free_inputs(project)):
            entry = QListWidgetItem(item.name, self.inputs)
            entry.setData(_KEY, item.id)
            entry.setCheckState(
                Qt.CheckState.Checked if item in members or not group else Qt.CheckState.Unchecked
            )
        for item in filter(is_unordered, project.inputs):
            if item not in members:
                entry = QListWidgetItem(f"{item.name} (its categories have no order)", self.inputs)
                entry.setFlags(Qt.ItemFlag.NoItemFlags)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        hint = label(
            "Tick the inputs that are drawn together; fewer than two ends the group. Their "
            "order matters to a vine.",
            wrap=True,
        )
        moves = (
            button("Move up", partial(self._move, -1)),
            button("Move down", partial(self._move, 1)),
        )
        for move in moves:
            move.setAutoDefault(False)
        self.inputs.setCurrentRow(0)
        self.setLayout(column(hint, self.inputs, row(*moves, None, buttons), margin=10))

    @property
    def members(self) -> list[str]:
        entries = map(self.inputs.item, range(self.inputs.count()))
        return [
            entry.data(_KEY) for entry in entries if entry.checkState() == Qt.CheckState.Checked
        ]

    def _move(self, way: int) -> None:
        place = self.inputs.currentRow()
        if place >= 0 and 0 <= place + way < self.inputs.count():
            self.inputs.insertItem(place + way, self.inputs.takeItem(place))
            self.inputs.setCurrentRow(place + way)
