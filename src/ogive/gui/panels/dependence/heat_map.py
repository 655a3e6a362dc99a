"""A correlation matrix as a table of coloured cells."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from ogive.core.arrays import FloatArray
from ogive.gui import theme
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.widgets.tables import CellDelegate
from ogive.views.dependence.matrix import Cells

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class Outlining(CellDelegate):
    """The usual blue fill would make a selected cell look positive."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        plain = QStyleOptionViewItem(option)
        plain.state &= ~(QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus)
        super().paint(painter, plain, index)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.save()
            painter.setPen(QPen(theme.current().ink("text"), 2))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
            painter.restore()


class HeatMap(QAbstractTableModel):
    def __init__(self, typed: Callable[[int, int, str], None]) -> None:
        super().__init__()
        self._typed = typed
        self._names: Sequence[str] = ()
        self._cells = Cells(np.zeros((0, 0)))

    @property
    def values(self) -> FloatArray:
        return self._cells.values

    def show_matrix(self, names: Sequence[str], cells: Cells) -> None:
        renamed = names != self._names
        if renamed:
            self.beginResetModel()
        unchanged = (
            not renamed
            and np.array_equal(cells.values, self.values)
            and cells.proposed is self._cells.proposed
            and cells.editable == self._cells.editable
        )
        self._names = names
        self._cells = cells
        if renamed:
            self.endResetModel()
        elif not unchanged:
            self.dataChanged.emit(self.index(0, 0), self.index(len(names) - 1, len(names) - 1))

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._names)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return self.rowCount(parent)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return (
            flags | Qt.ItemFlag.ItemIsEditable
            if self._cells.editable and index.row() != index.column()
            else flags
        )

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        cell = index.row(), index.column()
        if role == _Role.DisplayRole:
            return self._cells.text(*cell)
        if role == _Role.EditRole:
            return f"{self.values[cell]:.4g}"
        if (
            role == _Role.BackgroundRole
            and cell[0] != cell[1]
            and not np.isnan(value := self.values[cell])
        ):
            colour = QColor(theme.current().ink(0 if value > 0 else 1))
            colour.setAlphaF(0.65 * abs(float(value)))
            return colour
        return Qt.AlignmentFlag.AlignCenter if role == _Role.TextAlignmentRole else None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        if str(value) != self.data(index, _Role.EditRole):
            self._typed(index.row(), index.column(), str(value))
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role == _Role.ToolTipRole:
            return plain_tip(self._names[section])
        return self._names[section] if role == _Role.DisplayRole else None
