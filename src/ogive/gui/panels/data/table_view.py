"""The table of a data set, with each column's kind under its name."""

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QStyleOptionHeader, QTableView

from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.table import Table
from ogive.gui.panels.data.table_model import KIND_ROLE, TableModel
from ogive.gui.widgets.tables import make_copyable

_MEASURED_ROWS = 20
_WIDEST = 240


class _Header(QHeaderView):
    """The kind is drawn here and not put in the model's name, which a copy would then carry."""

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, index: int) -> None:
        super().initStyleOptionForIndex(option, index)
        name, kind = (
            self.model().headerData(index, self.orientation(), role)
            for role in (Qt.ItemDataRole.DisplayRole, KIND_ROLE)
        )
        room = self.sectionSize(index) - 8
        name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, room)
        option.text = f"{name}\n({kind})"


class DataTable(QTableView):
    column_picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._model = TableModel(self)
        header = _Header(Qt.Orientation.Horizontal, self)
        header.setSectionsClickable(True)
        header.setFixedHeight(2 * self.fontMetrics().height() + 8)
        self.setHorizontalHeader(header)
        self.setModel(self._model)
        self.setAccessibleName("Data")
        make_copyable(self)
        self.setProperty("numbered", True)  # row numbers are not copied
        self.selectionModel().currentColumnChanged.connect(self._pick)

    def forget(self) -> None:
        self._model.show_table(None)

    def show_table(self, table: Table, chosen: str) -> None:
        if table is not self._model.table:
            self._model.show_table(table)
            self._fit_columns(table)
        if chosen and self._model.mark(index := table.names.index(chosen)):
            if self.currentIndex().column() != index:
                self.clearSelection()
                with QSignalBlocker(self):
                    self.selectionModel().setCurrentIndex(
                        self._model.index(max(0, self.rowAt(0)), index),
                        QItemSelectionModel.SelectionFlag.NoUpdate,
                    )
            self.viewport().update()

    def _fit_columns(self, table: Table) -> None:
        """Qt's own measuring asks the model for a thousand rows of each column."""
        width = self.fontMetrics().horizontalAdvance
        for index, column in enumerate(table.columns):
            kind = self._model.headerData(index, Qt.Orientation.Horizontal, KIND_ROLE)
            cells = [cell_text(column, row) for row in range(min(len(table), _MEASURED_ROWS))]
            needed = max(map(width, [column.name, f"({kind})", *cells])) + 20
            self.setColumnWidth(index, min(needed, _WIDEST))

    def _pick(self) -> None:
        if self._model.table and self.currentIndex().isValid():
            self.column_picked.emit(self._model.table.names[self.currentIndex().column()])
