"""A Bézier's control points as numbers that can be typed."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidgetItem

from ogive.core.distributions.families.bezier import Bezier
from ogive.core.wording import number
from ogive.gui.widgets.tables import Grid


class PointsTable(Grid):
    typed = Signal(int, int, str)
    """The point, 0 for its x or 1 for its z, and the text."""

    def __init__(self) -> None:
        super().__init__("Control points", text_columns=())
        self.set_headers(["0", "1"])
        self.setRowCount(2)
        self.setVerticalHeaderLabels(["value x", "probability z"])
        self.verticalHeader().show()
        self.allow_typing()
        self.horizontalHeader().setMinimumSectionSize(
            self.fontMetrics().horizontalAdvance("-0.00000") + 8
        )
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setFixedHeight(self.height_for(2) + self.horizontalScrollBar().sizeHint().height())
        self.itemChanged.connect(self._typed)

    def show_points(self, curve: Bezier) -> None:
        count, width = len(curve.x), curve.x[-1] - curve.x[0]
        resized = count != self.columnCount()
        self.set_headers([str(index) for index in range(count)])
        self.set_rows(
            [[number(x, 4, width) for x in curve.x], [number(round(z, 4)) for z in curve.z]]
        )
        if resized:
            with QSignalBlocker(self):
                for index in range(count):
                    flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
                    inner = 0 < index < count - 1  # the ends' z are 0 and 1 in any CDF
                    self.cell(1, index).setFlags(
                        flags | Qt.ItemFlag.ItemIsEditable if inner else flags
                    )

    def _typed(self, cell: QTableWidgetItem) -> None:
        self.typed.emit(cell.column(), cell.row(), cell.text())
