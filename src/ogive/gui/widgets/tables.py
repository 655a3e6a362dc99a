"""Tables that can be copied into a spreadsheet."""

import csv
import io
from collections.abc import Callable, Sequence

from PySide6.QtCore import (
    QAbstractItemModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QSignalBlocker,
    Qt,
)
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QTableView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ogive.core.readable import for_programs
from ogive.formats.samples import inert
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.widgets.retyping import Correction, entering

NUMERIC = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
EXACT_ROLE = Qt.ItemDataRole.UserRole + 100
"""A cell's text with every digit, where fewer are shown."""
_TEXT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class CellDelegate(QStyledItemDelegate):
    """Lets the window ask what a typed number means. A table's own delegate derives from this."""

    def setModelData(
        self, editor: QWidget, model: QAbstractItemModel, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        viewport = editor.parentWidget()
        view = viewport.parentWidget() if viewport else None
        if isinstance(editor, QLineEdit) and isinstance(view, QTableView):
            _enter(view, index.row(), index.column(), editor.text())
        else:
            super().setModelData(editor, model, index)


def _enter(view: QTableView, row: int, column: int, text: str) -> None:
    model = view.model()

    def retype(correct: Correction) -> None:
        if model.hasIndex(row, column):
            _enter(view, row, column, correct(text))

    def area() -> QRect:
        return view.visualRect(model.index(row, column)).translated(view.viewport().pos())

    with entering(retype, view, area):
        model.setData(model.index(row, column), text)


def make_copyable(view: QTableView) -> None:
    """Ctrl+C copies the selection; the context menu also offers the whole table."""
    selection, whole = QAction("Copy", view), QAction("Copy the whole table", view)
    selection.setShortcut(QKeySequence.StandardKey.Copy)
    selection.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    selection.triggered.connect(lambda: copy_table(view, whole=False))
    whole.triggered.connect(lambda: copy_table(view, whole=True))
    view.addActions([selection, whole])
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    view.setTabKeyNavigation(False)
    view.setWordWrap(False)
    view.verticalHeader().setMinimumSectionSize(1)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 7)
    view.horizontalHeader().setHighlightSections(False)


def abandon_cells(window: QWidget) -> None:
    """Close any cell that is being typed in, whose text would go to whatever is shown next."""
    for view in window.findChildren(QTableView):
        if editor := view.indexWidget(view.currentIndex()):
            view.itemDelegate().closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)


def copy_table(view: QTableView, whole: bool) -> None:
    model, ranges = view.model(), view.selectionModel().selection().toList()
    whole = whole or not ranges
    rows = sorted({r for part in ranges for r in range(part.top(), part.bottom() + 1)})
    columns = sorted({c for part in ranges for c in range(part.left(), part.right() + 1)})
    if whole:
        rows, columns = list(range(model.rowCount())), list(range(model.columnCount()))
    cells = [[_copied(model.index(r, c)) for c in columns] for r in rows]
    if whole:
        cells.insert(0, [model.headerData(c, Qt.Orientation.Horizontal) for c in columns])
        if view.verticalHeader().isVisibleTo(view) and not view.property("numbered"):
            names = ["", *(model.headerData(r, Qt.Orientation.Vertical) for r in rows)]
            cells = [[name, *line] for name, line in zip(names, cells, strict=True)]
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows([inert("" if cell is None else str(cell)) for cell in line] for line in cells)
    QGuiApplication.clipboard().setText(text.getvalue())


def _copied(index: QModelIndex) -> object:
    """Numbers go without their separators, which a spreadsheet might take for decimal commas."""
    if (exact := index.data(EXACT_ROLE)) is not None:
        return exact
    shown = index.data()
    if isinstance(shown, str) and index.data(Qt.ItemDataRole.TextAlignmentRole) == NUMERIC:
        return for_programs(shown)
    return shown


class Grid(QTableWidget):
    """A small table of text that rewrites only the cells that change, so it can follow a drag."""

    def __init__(self, name: str, text_columns: Sequence[int] = (0,)) -> None:
        super().__init__()
        self._text_columns = text_columns
        self._headers: list[str] = []
        self._editable_row: int | None = None
        self._fixed_column: int | None = None
        self.setAccessibleName(name)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.verticalHeader().hide()
        self.setItemDelegate(CellDelegate(self))
        make_copyable(self)

    def align_left(self, columns: Sequence[int]) -> None:
        """For a table whose columns of text change with what it shows."""
        if columns != self._text_columns:
            self._text_columns, self._headers = columns, []
            self.setRowCount(0)

    def set_headers(self, headers: Sequence[str], tips: Sequence[str] = ()) -> None:
        if list(headers) == self._headers:
            return
        self._headers = list(headers)
        self.setColumnCount(len(headers))
        for index, text in enumerate(headers):
            item = QTableWidgetItem(text)
            item.setToolTip(plain_tip(tips[index]) if tips else "")
            item.setTextAlignment(_TEXT if index in self._text_columns else NUMERIC)
            self.setHorizontalHeaderItem(index, item)

    def set_rows(self, rows: Sequence[Sequence[str]]) -> None:
        with QSignalBlocker(self):
            self.setRowCount(len(rows))
            for r, line in enumerate(rows):
                for c, text in enumerate(line):
                    self.cell(r, c).setText(text)

    def cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        if item is None:
            item = QTableWidgetItem()
            if column not in self._text_columns:
                item.setTextAlignment(NUMERIC)
            if self._editable_row not in (None, row) or column == self._fixed_column:
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            self.setItem(row, column, item)
        return item

    def name_rows(self, names: Sequence[str], editable: int) -> None:
        """Make it a short table with a column for each item, one row of which can be typed in."""
        self._editable_row = editable
        self.set_headers([""])
        self.setRowCount(len(names))
        self.setVerticalHeaderLabels(list(names))
        self.verticalHeader().show()
        self.allow_typing()
        self.setFixedHeight(
            self.height_for(len(names)) + self.horizontalScrollBar().sizeHint().height()
        )

    def allow_typing(self) -> None:
        trigger = QAbstractItemView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.AnyKeyPressed | trigger.EditKeyPressed)

    def take_values(self, typed: Callable[[int, int, str], object]) -> None:
        """Make it a list of names, each with a value that can be typed."""
        self._fixed_column = 0
        self.allow_typing()
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.cellChanged.connect(lambda row, place: typed(row, place, self.cell(row, place).text()))

    def share_width(self) -> None:
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def widen_first_column(self) -> None:
        """To its contents, while the others share the rest."""
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)

    def height_for(self, rows: int) -> int:
        body = rows * self.verticalHeader().defaultSectionSize()
        return self.horizontalHeader().sizeHint().height() + body + 2 * self.frameWidth()
