"""The sortable table of fits."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QIcon, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.methods.registry import METHODS
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.request import FitRequest
from ogive.gui import theme
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.widgets.tables import Grid
from ogive.views.fitting.ranking import COLUMNS, DETAILS, METHOD, NAME, RANK, cells, sorted_by

_WIDEST_NAME, _LEAST_DETAILS = 42, 30
"""In characters."""
_Given = tuple[list[Candidate], Distribution | None, bool, theme.Theme | None]


class Ranking(Grid):
    def __init__(self) -> None:
        super().__init__("Fits", text_columns=(NAME, METHOD, DETAILS))
        self._least_details = 0
        self.candidates: list[Candidate] = []
        """In the order shown."""
        self._given: _Given = [], None, False, None
        self.set_headers(list(COLUMNS), list(COLUMNS.values()))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(RANK, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(lambda: self._fill())
        self.show_every_score(False)

    def show_every_score(self, shown: bool) -> None:
        for column in range(DETAILS + 1, self.columnCount()):
            self.setColumnHidden(column, not shown)
        self._fill()

    @property
    def selected(self) -> list[Candidate]:
        return [
            self.candidates[row]
            for row in sorted(index.row() for index in self.selectionModel().selectedRows())
        ]

    def show_fits(
        self, ranked: Sequence[Candidate], in_use: Distribution | None, stale: bool
    ) -> None:
        given = list(ranked), in_use, stale, theme.current()
        if given != self._given:  # every job's start and end asks again
            self._given = given
            self._fill()

    def _fill(self) -> None:
        """The selection stays with its fits."""
        chosen = [candidate.request for candidate in self.selected]
        ranked, in_use, stale, _ = self._given
        header = self.horizontalHeader()
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self.candidates = sorted_by(ranked, header.sortIndicatorSection(), descending)
        self.set_rows([cells(candidate, ranked[0], in_use) for candidate in self.candidates])
        with QSignalBlocker(self):
            for row, candidate in enumerate(self.candidates):
                self._decorate(row, candidate, faint=stale or not candidate.passes)
        metrics = self.fontMetrics()
        letter = metrics.averageCharWidth()
        for column, heading in enumerate(COLUMNS):
            # Qt would keep room for a sorting arrow in every heading, at the parameters' cost.
            needed = max(self.sizeHintForColumn(column), metrics.horizontalAdvance(heading) + GAP)
            self.setColumnWidth(column, min(needed + SMALL_GAP, _WIDEST_NAME * letter))
        self._least_details = min(self.columnWidth(DETAILS), _LEAST_DETAILS * letter)
        self._fill_width()
        self.select(chosen)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fill_width()

    def _fill_width(self) -> None:
        """Rather than squeeze the details, the columns after them are scrolled to."""
        widths = [self.columnWidth(column) for column in range(self.columnCount())]
        in_view = self.viewport().width() - sum(widths[:DETAILS])
        beside_the_rest = in_view - sum(widths[DETAILS + 1 :])
        self.setColumnWidth(DETAILS, max(beside_the_rest, self._least_details))

    def select(self, requests: Sequence[FitRequest]) -> None:
        selection = QItemSelection()
        for row, candidate in enumerate(self.candidates):
            if candidate.request in requests:
                selection.select(
                    self.model().index(row, 0), self.model().index(row, self.columnCount() - 1)
                )
        with QSignalBlocker(self):
            self.selectionModel().select(
                selection, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def scroll_to_fit(self, curve: Distribution | None) -> None:
        """As near the top as keeps that curve's row in view."""
        self.scrollToTop()
        curves = [candidate.distribution for candidate in self.candidates]
        if curve and curve in curves:
            self.scrollToItem(self.cell(curves.index(curve), NAME))

    def show_inks(self, inks: dict[Distribution, int]) -> None:
        """A swatch on each row that is drawn, which makes the table the plots' legend."""
        with QSignalBlocker(self):
            for row, candidate in enumerate(self.candidates):
                found = candidate.distribution
                self.cell(row, NAME).setIcon(_swatch(inks.get(found) if found else None))

    def _decorate(self, row: int, candidate: Candidate, faint: bool) -> None:
        ink = theme.current().ink("guide" if faint else "text")
        for column in range(self.columnCount()):
            self.cell(row, column).setForeground(ink)
        if self.cell(row, NAME).icon().isNull():  # the column's width must allow for one
            self.cell(row, NAME).setIcon(_swatch(None))
        self.cell(row, NAME).setToolTip(plain_tip(self.cell(row, NAME).text()))
        self.cell(row, METHOD).setToolTip(
            plain_tip(METHODS[candidate.method].meaning if candidate.method else "")
        )
        self.cell(row, DETAILS).setToolTip(
            plain_tip(" ".join([self.cell(row, DETAILS).text(), *candidate.notes]))
        )


def _swatch(ink: int | None) -> QIcon:
    square = QPixmap(10, 10)
    square.fill(Qt.GlobalColor.transparent if ink is None else theme.current().ink(ink))
    return QIcon(square)
