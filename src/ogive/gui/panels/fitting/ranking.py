"""The sortable table of fits."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QIcon, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.methods.registry import METHODS, TABULATED
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import number
from ogive.gui import theme
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.widgets.tables import Grid
from ogive.views.fitting.candidates import candidate_name
from ogive.views.input import descriptions

_P = " Once tested, p is how often the fit’s own samples do as badly: under 0.05 rejects it."
_COLUMNS = {
    "Family": "✓ marks the input’s curve. Select rows to overlay them; double-click to use one.",
    "Method": "How the parameters were estimated",
    "ΔBIC": "The ranking: how far behind the best, by the likelihood less a charge for each "
    "parameter. "
    "Under 2 is a tie; over 10 is decisive.",
    "AIC": "Like BIC, with a lighter charge for parameters. Lower is better.",
    "KS": "Kolmogorov-Smirnov: the largest gap between the CDFs." + _P,
    "AD": "Anderson-Darling: the squared gaps, with the tails counting most." + _P,
    "CvM": "Cramér-von Mises: the squared gaps between the CDFs." + _P,
    "χ²": "Chi-square: observed against expected counts in equally likely cells." + _P,
    "Parameters": "⚠ marks a caution: select the row to read it",
}
_SHORT = {
    "mle": "MLE",
    "dwls": "DWLS",
    "ols": "OLS",
    "l1": "L1",
    "linf": "L∞",
    "moments_extremes": "extremes",
}


class Ranking(Grid):
    def __init__(self) -> None:
        super().__init__("Fits", text_columns=(0, 1, 8))
        self._least_last = 0
        self.candidates: list[Candidate] = []
        """In the order shown."""
        self._given: tuple[Sequence[Candidate], Distribution | None, bool] = (), None, False
        self.set_headers(list(_COLUMNS), list(_COLUMNS.values()))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(2, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(lambda: self.show_fits(*self._given))

    @property
    def selected(self) -> list[Candidate]:
        return [
            self.candidates[row]
            for row in sorted(index.row() for index in self.selectionModel().selectedRows())
        ]

    def show_fits(
        self, ranked: Sequence[Candidate], in_use: Distribution | None, stale: bool
    ) -> None:
        """The selection stays with its fits."""
        chosen = [candidate.request for candidate in self.selected]
        self._given = ranked, in_use, stale
        self.candidates = self._sorted(ranked)
        best = ranked[0].bic if ranked else math.nan
        self.set_rows([_cells(candidate, best, in_use) for candidate in self.candidates])
        with QSignalBlocker(self):
            for row, candidate in enumerate(self.candidates):
                self._decorate(row, candidate, faint=stale or bool(candidate.failure))
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, self.columnWidth(column) + 6)
        # Rather than squeeze the parameters, the table scrolls sideways.
        last = self.columnCount() - 1
        self._least_last = min(
            self.sizeHintForColumn(last), 45 * self.fontMetrics().averageCharWidth()
        )
        self._fill_width()
        self.select(chosen)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fill_width()

    def _fill_width(self) -> None:
        last = self.columnCount() - 1
        left = self.viewport().width() - self.horizontalHeader().sectionPosition(last)
        self.setColumnWidth(last, max(left, self._least_last))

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

    def show_inks(self, inks: dict[Distribution, int]) -> None:
        """A swatch on each row that is drawn, which makes the table the plots' legend."""
        with QSignalBlocker(self):
            for row, candidate in enumerate(self.candidates):
                swatch, found = QPixmap(10, 10), candidate.distribution
                swatch.fill(
                    theme.current().ink(inks[found])
                    if found in inks and found
                    else Qt.GlobalColor.transparent
                )
                self.cell(row, 0).setIcon(QIcon(swatch))

    def _sorted(self, ranked: Sequence[Candidate]) -> list[Candidate]:
        column = self.horizontalHeader().sortIndicatorSection()
        keys = {
            candidate: _sort_keys(candidate, rank)[column] for rank, candidate in enumerate(ranked)
        }
        known = [
            candidate
            for candidate in ranked
            if not candidate.failure and keys[candidate] == keys[candidate]
        ]
        known.sort(
            key=keys.__getitem__,
            reverse=self.horizontalHeader().sortIndicatorOrder() == Qt.SortOrder.DescendingOrder,
        )
        return known + [candidate for candidate in ranked if candidate not in known]

    def _decorate(self, row: int, candidate: Candidate, faint: bool) -> None:
        ink = theme.current().ink("guide" if faint else "text")
        for column in range(self.columnCount()):
            self.cell(row, column).setForeground(ink)
        self.cell(row, 1).setToolTip(
            plain_tip(METHODS[candidate.method].meaning if candidate.method else "")
        )
        self.cell(row, 8).setToolTip(
            plain_tip(" ".join([self.cell(row, 8).text(), *candidate.notes]))
        )


def _cells(candidate: Candidate, best: float, in_use: Distribution | None) -> list[str]:
    name, found = candidate_name(candidate), candidate.distribution
    if found is None:
        return [name, *[""] * 7, candidate.failure]
    test = candidate.assessment
    statistics = {"ks": candidate.ks, "ad": candidate.ad, "cvm": candidate.cvm}
    tests = [
        f"{number(test.statistics[key], 3)} ({test.p_in_words(key).replace(' ', '')})"
        if test
        else number(statistics[key], 3)
        if key in statistics
        else ""
        for key in ("ks", "ad", "cvm", "chi2")
    ]
    return [
        name + (" ✓" if found == in_use else ""),
        "" if found.family in TABULATED else _SHORT.get(candidate.method, candidate.method),
        *(
            (f"{candidate.bic - best:.1f}", f"{candidate.aic:.1f}")
            if candidate.is_ranked
            else ("–", "–")
        ),
        *tests,
        ("⚠ " if candidate.notes else "") + descriptions.parameter_text(found),
    ]


def _sort_keys(candidate: Candidate, rank: int) -> tuple[Any, ...]:
    """One for each column; NaN sorts last."""
    chi2 = candidate.assessment.statistics["chi2"] if candidate.assessment else math.nan
    aic = candidate.aic if candidate.is_ranked else math.nan
    name = candidate_name(candidate).casefold()
    return (
        name,
        candidate.method,
        rank,
        aic,
        candidate.ks,
        candidate.ad,
        candidate.cvm,
        chi2,
        candidate.estimated,
    )
