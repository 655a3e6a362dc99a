"""The Fit tab: the fits so far, ranked, over the data."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSplitter, QStackedWidget

from ogive.core.data.sample import Sample
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.request import FitRequest
from ogive.gui.panels.data.cleaning import Cleaner
from ogive.gui.panels.dependence.series_tab import estimate_series
from ogive.gui.panels.fitting import running
from ogive.gui.panels.fitting.one_family import OneFamily
from ogive.gui.panels.fitting.plot_pairs import PlotPairs
from ogive.gui.panels.fitting.ranking import Ranking
from ogive.gui.panels.fitting.recording import Recording
from ogive.gui.panels.panel import Panel
from ogive.gui.theme import SMALL_GAP
from ogive.gui.widgets.basics import boxed, button, column, fold_button, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.wrapping import WrappingRow
from ogive.gui.workspace import Workspace
from ogive.project.data.observations import sample_of
from ogive.project.fitting import judging
from ogive.project.fitting.edits import adopt
from ogive.project.state import Input
from ogive.views.fitting.advice import NextSteps, advice, with_slips
from ogive.views.fitting.candidates import (
    can_adopt,
    candidate_name,
    fits_to_test,
    shown_while_fitting,
)
from ogive.views.fitting.plot_pairs import finding_rows, overlay_of
from ogive.views.message import Message

RESAMPLES = 999


class FittingTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._subject: object = None
        self._awaited: FitRequest | None = None
        """A single fit just asked for, to be selected when it arrives."""
        self._cleaner = Cleaner(workspace)
        self.views = PlotPairs(workspace)
        self.table = Ranking()
        self.recording = Recording(workspace)
        self.one_family = OneFamily(workspace, self._fit_one)
        self.shift = QCheckBox("Let “Fit all” start curves away from 0")
        self.shift.setToolTip("Also estimate a shift for the gamma, the Weibull and the like")
        self.every_score = QCheckBox("Show every score in the table")
        self.every_score.toggled.connect(self.table.show_every_score)
        self._options = boxed(column(row(self.shift, self.every_score, None), self.one_family))
        self._options_fold = fold_button(
            "More options",
            self._options,
            "Fit one family your own way, let curves start away from 0, or show every score",
        )
        self.test_button = button(
            "Test the fit",
            self._test,
            f"Test the selected fits against {RESAMPLES} samples of their own, each fitted afresh",
        )
        self.use_button = button(
            "Use this fit", self._use, "Make the selected fit this input’s curve"
        )
        self.findings = Grid("Data checks", text_columns=(0, 1))
        self.findings.set_headers(["Check", "Finding"])
        self.findings.horizontalHeader().setStretchLastSection(True)
        self._tables = QStackedWidget()
        self._body = OrEmpty(
            self._lay_out(),
            "This input has no data to fit. Its curve can come from you or from experts.",
            button("Shape it by hand", partial(self.turn_to, "shape")),
            button("Ask experts about it", partial(self.turn_to, "elicit")),
        )
        layout = column(self._body)
        layout.setContentsMargins(SMALL_GAP, SMALL_GAP, SMALL_GAP, 0)
        self.setLayout(layout)
        self.views.switched.connect(self._show_selection)
        self.table.itemSelectionChanged.connect(self._show_selection)
        self.table.activated.connect(self._use)

    def refresh(self) -> None:
        if not (item := self.workspace.input):
            return
        self._body.set_empty(item.data is None)
        if (sample := sample_of(self.workspace.project, item)) is None:
            return
        subject = self.workspace.identify(item.id)
        is_another = subject != self._subject
        if is_another:
            self._subject, self._awaited = subject, None
            self.table.select([])
        self._show_tools(item, sample)
        candidates = self._candidates(item)
        self.table.show_fits(
            candidates, item.distribution, item.fits_are_stale and not self._is_fitting(item)
        )
        if is_another:
            self.table.scroll_to_fit(item.distribution)
        if self._awaited and not self._is_fitting(item):
            self.table.select(
                [self._awaited] if any(c.request == self._awaited for c in candidates) else []
            )
            if self.table.selected:
                self.table.scrollToItem(self.table.selectedItems()[0])
            self._awaited = None
        self.findings.set_rows(finding_rows(item))
        self.findings.resizeColumnToContents(0)
        self._draw(item)

    def sentence(self) -> Message:
        item = self.workspace.input
        if not item or not (sample := sample_of(self.workspace.project, item)):
            return Message("Fitting needs data.")
        steps = NextSteps(self._fit_all, self._fit_one, self._adopt, self._model_dependence)
        in_use = judging.in_use(self.workspace.project, item)
        said = advice(item, sample, in_use, self.table.selected, self._is_fitting(item), steps)
        if self._is_fitting(item) or item.fits_are_stale or self.table.selected:
            return said
        leave_out = partial(self._cleaner.leave_out_slips, [item.id])
        return with_slips(said, self.workspace.project, item, leave_out)

    def _show_tools(self, item: Input, sample: Sample) -> None:
        """Text has one model, and so nothing to choose."""
        assert item.data
        if sample.labels:
            self._options_fold.setChecked(False)
        self._options_fold.setVisible(not sample.labels)
        self.recording.show_data(item.data, sample)

    def _model_dependence(self) -> None:
        self.turn_to("series")
        estimate_series(self.workspace)

    def _lay_out(self) -> QSplitter:
        fit_all = button("Fit all", self._fit_all, "Fit every family and rank them", "primary")
        fitting = row(fit_all, self.recording, self._options_fold, None)
        tools = WrappingRow(fitting, row(None, self.test_button, self.use_button))
        folded = self.recording.details, self._options
        self._tables.addWidget(self.table)
        self._tables.addWidget(self.findings)
        self._tables.setMinimumHeight(self.table.height_for(2))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.views)
        splitter.addWidget(boxed(column(tools, *folded, self._tables, grow=self._tables)))
        splitter.setSizes([535, 465])
        splitter.setStretchFactor(0, 3)
        splitter.setStretchFactor(1, 2)
        return splitter

    def _is_fitting(self, item: Input) -> bool:
        return self.workspace.jobs.is_running(running.job_key(item))

    def _candidates(self, item: Input) -> tuple[Candidate, ...]:
        if self._is_fitting(item):
            return shown_while_fitting(item, self.workspace.jobs.parts(running.job_key(item)))
        return item.comparison.candidates if item.comparison else ()

    def _draw(self, item: Input) -> None:
        overlay = overlay_of(item, self.table.candidates, self.table.selected)
        self.views.draw(item, overlay)
        self.table.show_inks(overlay.inks)
        self._tables.setCurrentWidget(self.findings if self.views.shows_checks else self.table)
        ready = not item.fits_are_stale and not self._is_fitting(item)
        self.use_button.setEnabled(ready and can_adopt(item.distribution, self.table.selected))
        self.test_button.setEnabled(ready and bool(self._testable(item)))

    def _show_selection(self) -> None:
        if (item := self.workspace.input) and item.data:
            self._draw(item)
            self.workspace.speak_again()

    def _testable(self, item: Input) -> list[Candidate]:
        return fits_to_test(item.distribution, self.table.candidates, self.table.selected)

    def _fit_all(self) -> None:
        if item := self.workspace.input:
            running.start_fits(self.workspace, item, shift=self.shift.isChecked())

    def _fit_one(self, request: FitRequest) -> None:
        if item := self.workspace.input:
            running.start_fits(self.workspace, item, request)
            self._awaited = request

    def _test(self) -> None:
        if item := self.workspace.input:
            running.start_tests(self.workspace, item, self._testable(item), RESAMPLES)

    def _use(self) -> None:
        if self.use_button.isEnabled():
            self._adopt(self.table.selected[0])

    def _adopt(self, chosen: Candidate) -> None:
        edit = partial(adopt, key=self.workspace.place.key, candidate=chosen)
        self.workspace.edit(f"use the {candidate_name(chosen)}", edit)
