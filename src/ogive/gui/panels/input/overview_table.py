"""The table on the page of all inputs."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QKeyEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ogive.gui import theme
from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.widgets.tables import EXACT_ROLE, NUMERIC, make_copyable
from ogive.gui.widgets.thumbnails import paint_outline
from ogive.views.input.table import InputRow
from ogive.views.plots.inks import Inks

_HEADERS = ("", "Input", "Curve", "n", "Mean", "Warning", "Expression")
_PICTURE, _NAME, _CURVE, _COUNT, _MEAN, _WARNING, _EXPRESSION = range(len(_HEADERS))
_PICTURE_WIDTH = 84
_WIDEST = {_NAME: 0.22, _CURVE: 0.15, _COUNT: 0.1, _MEAN: 0.14}
"""As shares of the table's width."""
_LONGEST_TEXT = 400
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


def _cells(row: InputRow) -> tuple[str, ...]:
    count = "" if row.n is None else f"{row.n:,}"
    return "", row.name, row.curve, count, row.mean, row.warning, row.brief_expression


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.rows: list[InputRow] = []
        self.cells: list[tuple[str, ...]] = []

    def show_rows(self, rows: list[InputRow]) -> None:
        """With as many rows as before, the view keeps its place."""
        cells = [_cells(row) for row in rows]
        if rows and len(rows) == len(self.rows):
            self.rows, self.cells = rows, cells
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, _EXPRESSION))
        else:
            self.beginResetModel()
            self.rows, self.cells = rows, cells
            self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADERS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _Role.TextAlignmentRole:
            return NUMERIC if section in (_COUNT, _MEAN) else _LEFT
        if role == _Role.ToolTipRole and section == _COUNT:
            return "How many observations it rests on"
        return _HEADERS[section] if role == _Role.DisplayRole else None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        row, column = self.rows[index.row()], index.column()
        text = self.cells[index.row()][column]
        if role == _Role.DisplayRole:
            return text if column == _WARNING else _cut(text)
        if role == _Role.TextAlignmentRole:
            return NUMERIC if column in (_COUNT, _MEAN) else _LEFT
        if role == _Role.ToolTipRole:
            notes = row.notes if column == _EXPRESSION else ()
            return plain_tip(" ".join([text if column == _WARNING else _cut(text), *notes]))
        is_caution = column == _WARNING or (column == _EXPRESSION and row.refusal)
        if role == _Role.ForegroundRole and is_caution:
            return QColor(theme.current().caution)
        if role == EXACT_ROLE and column == _EXPRESSION:
            return row.expression
        return None


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"


class _Picture(QStyledItemDelegate):
    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model
        self.inks: Inks = {}

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        super().paint(painter, option, index)
        row = self._model.rows[index.row()]
        ink = self.inks.get(row.name, 0)
        area = QRectF(option.rect).adjusted(GAP, GAP, -GAP, -GAP)
        if row.picture:
            paint_outline(painter, area, row.picture, row.has_bars, ink)


class InputsTable(QTableView):
    def __init__(self, opened: Callable[[InputRow], None]) -> None:
        super().__init__()
        self._opened = opened
        self._model = _Model(self)
        self._wanted = dict.fromkeys(_WIDEST, 0)
        self._pictures = _Picture(self._model)
        self.setModel(self._model)
        self.setAccessibleName("All inputs")
        self.setItemDelegateForColumn(_PICTURE, self._pictures)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setStyleSheet(
            f"QTableView::item, QHeaderView::section {{ padding-left: {GAP}px; }}"
            "QTableView::item:selected { background: palette(highlight); }"
        )
        self.setAlternatingRowColors(True)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        copy = QAction("Copy this expression", self)
        copy.triggered.connect(self._copy_expression)
        self.addAction(copy)
        make_copyable(self)
        self.setWordWrap(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + GAP)
        self.horizontalHeader().setStretchLastSection(True)
        self.clicked.connect(lambda index: opened(self.rows[index.row()]))

    @property
    def rows(self) -> list[InputRow]:
        return self._model.rows

    def show_rows(self, rows: list[InputRow]) -> None:
        if rows is self.rows:
            return
        self._model.show_rows(rows)
        width = self.fontMetrics().horizontalAdvance
        for column in _WIDEST:
            texts = {_HEADERS[column], *(cells[column] for cells in self._model.cells)}
            self._wanted[column] = max(map(width, texts)) + 4 * GAP
        self._share_width()

    def show_inks(self, inks: Inks) -> None:
        self._pictures.inks = inks
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._opened(self.rows[self.currentIndex().row()])
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        whole = self.viewport().width()
        widths = {_PICTURE: _PICTURE_WIDTH}
        for column, share in _WIDEST.items():
            widths[column] = min(self._wanted[column], round(share * whole))
        has_warnings = any(row.warning for row in self.rows)
        widths[_WARNING] = (whole - sum(widths.values())) // 2 if has_warnings else _PICTURE_WIDTH
        for column, width in widths.items():
            self.setColumnWidth(column, width)

    def _copy_expression(self) -> None:
        index = self.currentIndex()
        if index.isValid() and (text := self.rows[index.row()].expression):
            QGuiApplication.clipboard().setText(text)
