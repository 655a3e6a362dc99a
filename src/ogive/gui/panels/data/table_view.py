"""The table of a data set, with each column's kind under its name."""

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QRect, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QMouseEvent, QPainter
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QStyle,
    QStyleOptionButton,
    QStyleOptionHeader,
    QTableView,
)

from ogive.formats.tables.describe import cell_text
from ogive.formats.tables.exclusions import excluded, excluded_cells
from ogive.formats.tables.table import Table
from ogive.gui.panels.data.table_model import KIND_ROLE, TableModel
from ogive.gui.widgets.tables import make_copyable
from ogive.project.state import Dataset
from ogive.views.data.filtering import row_order

_TICK_ROOM = 24
_MEASURED_ROWS = 20
_WIDEST = 240


class _Header(QHeaderView):
    """The kind is drawn here and not put in the model's name, which a copy would then carry."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self.arrows: dict[int, str] = {}

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, index: int) -> None:
        super().initStyleOptionForIndex(option, index)
        name, kind = (
            self.model().headerData(index, self.orientation(), role)
            for role in (Qt.ItemDataRole.DisplayRole, KIND_ROLE)
        )
        room = self.sectionSize(index) - 8
        name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, room)
        arrow = self.arrows.get(index, "")
        option.text = f"{name}\n({kind}){arrow}"


class _Rows(QHeaderView):
    """Row numbers, each with a tick that says whether the row is used."""

    ticked = Signal(int)

    def __init__(self, table: QTableView, model: TableModel) -> None:
        super().__init__(Qt.Orientation.Vertical, table)
        self._model = model
        self._box = QCheckBox(self)  # for the style sheet to know what is drawn
        self._box.hide()
        self.setSectionsClickable(True)
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def sizeHint(self) -> QSize:
        """Sorted rows may have their longest number anywhere."""
        table = self._model.table
        longest = "0" * len(str(table.rows.max())) if table else ""
        return QSize(self.fontMetrics().horizontalAdvance(longest) + _TICK_ROOM + 14, 0)

    def paintSection(self, painter: QPainter, rect: QRect, index: int) -> None:
        painter.save()
        super().paintSection(painter, rect, index)
        painter.restore()
        option = QStyleOptionButton()
        option.initFrom(self._box)
        option.rect = QRect(rect.left() + 5, rect.center().y() - 6, 14, 14)
        is_out = self._model.is_left_out(index)
        option.state |= QStyle.StateFlag.State_Off if is_out else QStyle.StateFlag.State_On
        tick = QStyle.PrimitiveElement.PE_IndicatorCheckBox
        self._box.style().drawPrimitive(tick, option, painter, self._box)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        line = self.logicalIndexAt(event.position().toPoint())
        is_left = event.button() == Qt.MouseButton.LeftButton
        if is_left and line >= 0 and event.position().x() < _TICK_ROOM:
            self.ticked.emit(line)
        else:
            super().mousePressEvent(event)


class DataTable(QTableView):
    column_picked = Signal(str)
    rows_toggled = Signal(object)
    """With their places among all the data set's rows."""

    def __init__(self) -> None:
        super().__init__()
        self._model = TableModel(self)
        self._sorting: tuple[str, bool] | None = None
        self._key = ""
        self._used: Table | None = None
        self._header = header = _Header(self)
        header.setSectionsClickable(True)
        header.setFixedHeight(2 * self.fontMetrics().height() + 8)
        self.setHorizontalHeader(header)
        header.sectionClicked.connect(self._sort)
        rows = _Rows(self, self._model)
        rows.ticked.connect(lambda line: self._toggle([line]))
        self.setVerticalHeader(rows)
        self.setModel(self._model)
        self.setAccessibleName("Data")
        make_copyable(self)
        self.setProperty("numbered", True)  # row numbers are not copied
        toggle = QAction("Leave these rows out, or put them back", self)
        toggle.setShortcut(QKeySequence.StandardKey.Delete)
        toggle.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        toggle.triggered.connect(self._toggle_selected)
        self.addAction(toggle)
        self.selectionModel().currentColumnChanged.connect(self._pick)

    def forget(self) -> None:
        self._sorting, self._used = None, None
        self._model.show_table(None)

    def show_dataset(self, dataset: Dataset, chosen: str) -> None:
        table = dataset.all_rows
        if dataset.id != self._key:
            self._key, self._sorting = dataset.id, None
        if dataset.table is not self._used or table is not self._model.table:
            self._used = dataset.table
            rows = excluded(table, dataset.exclusions) if dataset.exclusions else None
            self._model.grey(rows, excluded_cells(table, dataset.exclusions))
            self.viewport().update()
            self.verticalHeader().viewport().update()
        if table is not self._model.table:
            self._show_sorted(table)
            self._fit_columns(table)
        self._mark(table, chosen)

    def _show_sorted(self, table: Table) -> None:
        order, self._header.arrows = None, {}
        if self._sorting and self._sorting[0] in table.names:
            name, descending = self._sorting
            order = row_order(table.column(name), descending)
            self._header.arrows = {table.names.index(name): " ▼" if descending else " ▲"}
        self._model.show_table(table, order)

    def _sort(self, index: int) -> None:
        """Up, then down, then as in the file. Only the view changes."""
        if (table := self._model.table) is None:
            return
        name, across = table.names[index], self.horizontalScrollBar().value()
        turns: dict[object, tuple[str, bool] | None] = {(name, False): (name, True)}
        turns[name, True] = None
        self._sorting = turns.get(self._sorting, (name, False))
        self._show_sorted(table)
        self.scrollToTop()
        self._mark(table, name)
        self.horizontalScrollBar().setValue(across)
        self.column_picked.emit(name)

    def _toggle_selected(self) -> None:
        ranges = self.selectionModel().selection().toList()
        self._toggle(sorted({r for part in ranges for r in range(part.top(), part.bottom() + 1)}))

    def _toggle(self, lines: list[int]) -> None:
        if lines:
            self.rows_toggled.emit(np.sort([self._model.place_of(line) for line in lines]))

    def _mark(self, table: Table, chosen: str) -> None:
        if chosen and self._model.mark(index := table.names.index(chosen)):
            if self.currentIndex().column() != index:
                self.clearSelection()
                with QSignalBlocker(self):
                    self.selectionModel().setCurrentIndex(
                        self._model.index(max(0, self.rowAt(0)), index),
                        QItemSelectionModel.SelectionFlag.NoUpdate,
                    )
            self.updateGeometries()
            self.scrollTo(self._model.index(max(0, self.rowAt(0)), index))
            self.viewport().update()

    def _fit_columns(self, table: Table) -> None:
        """Qt's own measuring asks the model for a thousand rows of each column."""
        width = self.fontMetrics().horizontalAdvance
        for index, column in enumerate(table.columns):
            kind = self._model.headerData(index, Qt.Orientation.Horizontal, KIND_ROLE)
            cells = [cell_text(column, row) for row in range(min(len(table), _MEASURED_ROWS))]
            needed = max(map(width, [column.name, f"({kind}) ▲", *cells])) + 20
            self.setColumnWidth(index, min(needed, _WIDEST))

    def _pick(self) -> None:
        if self._model.table and self.currentIndex().isValid():
            self.column_picked.emit(self._model.table.names[self.currentIndex().column()])
