"""A table of any length in a Qt view, formatted only where it is looked at."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from ogive.core.readable import tidy_cell
from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.table import KIND_NAMES, Table
from ogive.gui import theme
from ogive.gui.widgets.tables import EXACT_ROLE, NUMERIC

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
KIND_ROLE = Qt.ItemDataRole.UserRole
UNIT_NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}
_KINDS = {
    "number": "Numbers",
    "timestamp": "Dates and times",
    "clock": "Clock times, used as seconds from midnight",
    "duration": "Durations, used as seconds",
    "text": "Text",
}


class TableModel(QAbstractTableModel):
    table: Table | None = None
    _marked = -1

    def show_table(self, table: Table | None) -> None:
        if table is not self.table:
            self.beginResetModel()
            self.table, self._marked = table, -1
            self.endResetModel()

    def mark(self, column: int) -> bool:
        """Tint the chosen column. Returns whether it is another than before."""
        changed, self._marked = column != self._marked, column
        return changed

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table) if self.table and not parent.isValid() else 0

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table.columns) if self.table and not parent.isValid() else 0

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not (self.table and index.isValid()):
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            column = self.table.columns[index.column()]
            value = float(column.values[index.row()])
            if column.kind == "number" and math.isfinite(value):
                return tidy_cell(value)
            return cell_text(column, index.row())
        if role == EXACT_ROLE:
            return cell_text(self.table.columns[index.column()], index.row())
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return None if self.table.columns[index.column()].kind == "text" else NUMERIC
        if role == Qt.ItemDataRole.BackgroundRole and index.column() == self._marked:
            return QColor(theme.current().tints[0])
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if not (self.table and 0 <= section < (self.columnCount() if across else self.rowCount())):
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return self.table.columns[section].name if across else str(self.table.rows[section])
        if role == KIND_ROLE and across:
            column = self.table.columns[section]
            return UNIT_NAMES.get(column.unit) or KIND_NAMES[column.kind]
        if role == Qt.ItemDataRole.ToolTipRole:
            return _KINDS[self.table.columns[section].kind] if across else "The row in the file"
        return None
