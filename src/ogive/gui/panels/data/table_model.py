"""A table of any length in a Qt view, formatted only where it is looked at."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from ogive.core.arrays import BoolArray, IntArray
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
    _order: IntArray | None = None
    _out: BoolArray | None = None
    _cells_out: Mapping[str, BoolArray] = MappingProxyType({})

    def show_table(self, table: Table | None, order: IntArray | None = None) -> None:
        """`order` gives the table's place for each line, if they are sorted."""
        self.beginResetModel()
        self.table, self._order, self._marked = table, order, -1
        self.endResetModel()

    def grey(self, rows: BoolArray | None, cells: Mapping[str, BoolArray]) -> None:
        self._out, self._cells_out = rows, cells

    def place_of(self, line: int) -> int:
        return line if self._order is None else int(self._order[line])

    def is_left_out(self, line: int) -> bool:
        return self._out is not None and bool(self._out[self.place_of(line)])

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
        place = self.place_of(index.row())
        if role == Qt.ItemDataRole.DisplayRole:
            column = self.table.columns[index.column()]
            value = float(column.values[place])
            if column.kind == "number" and math.isfinite(value):
                return tidy_cell(value)
            return cell_text(column, place)
        if role == EXACT_ROLE:
            return cell_text(self.table.columns[index.column()], place)
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return None if self.table.columns[index.column()].kind == "text" else NUMERIC
        cells = self._cells_out.get(self.table.columns[index.column()].name)
        if self.is_left_out(index.row()) or (cells is not None and cells[place]):
            return _greyed(role)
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
            if across:
                return self.table.columns[section].name
            return str(self.table.rows[self.place_of(section)])
        if role == KIND_ROLE and across:
            column = self.table.columns[section]
            return UNIT_NAMES.get(column.unit) or KIND_NAMES[column.kind]
        if role == Qt.ItemDataRole.ToolTipRole:
            if across:
                return f"{_KINDS[self.table.columns[section].kind]}. Click to sort."
            return "The row in the file. Untick it to leave it out."
        return None


def _greyed(role: int) -> QColor | QFont | None:
    """Not struck through, which would hide a minus sign."""
    if role == Qt.ItemDataRole.FontRole:
        font = QFont()
        font.setItalic(True)
        return font
    return QColor(theme.current().faint) if role == Qt.ItemDataRole.ForegroundRole else None
