"""A table of any length in a Qt view, formatted only where it is looked at."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.table import Table
from ogive.gui.widgets.tables import NUMERIC

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_KINDS = {
    "number": "Numbers",
    "timestamp": "Dates and times",
    "clock": "Clock times, used as seconds from midnight",
    "duration": "Durations, used as seconds",
    "text": "Text",
}


class TableModel(QAbstractTableModel):
    table: Table | None = None

    def show_table(self, table: Table | None) -> None:
        if table is not self.table:
            self.beginResetModel()
            self.table = table
            self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table) if self.table and not parent.isValid() else 0

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table.columns) if self.table and not parent.isValid() else 0

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if self.table and role == Qt.ItemDataRole.DisplayRole:
            return cell_text(self.table.columns[index.column()], index.row())
        if self.table and role == Qt.ItemDataRole.TextAlignmentRole:
            return None if self.table.columns[index.column()].kind == "text" else NUMERIC
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if not self.table:
            return None
        across = orientation == Qt.Orientation.Horizontal
        if role == Qt.ItemDataRole.DisplayRole:
            return self.table.columns[section].name if across else str(self.table.rows[section])
        if role == Qt.ItemDataRole.ToolTipRole:
            return _KINDS[self.table.columns[section].kind] if across else "The row in the file"
        return None
