"""The Fit tab: the fits so far, ranked, over the data."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSplitter, QStackedWidget

from ogive.core.data.rounding import how_taken
from ogive.core.distributions.base import Distribution
from ogive.core.fitting.methods.registry import TABULATED
from ogive.core.fitting.ranking.comparison import Candidate, ranked
from ogive.core.fitting.ranking.verdict import counting_alternative, verdict
from ogive.core.fitting.request import FitRequest
from ogive.gui.panels.dependence.series_tab import estimate_series
from ogive.gui.panels.fitting import running
from ogive.gui.panels.fitting.one_family import OneFamily
from ogive.gui.panels.fitting.plot_pairs import Views
from ogive.gui.panels.fitting.ranking import Ranking
from ogive.gui.panels.fitting.recording import Recording
from ogive.gui.panels.panel import Panel
from ogive.gui.widgets.basics import boxed, button, column, fold_button, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.data.observations import sample_of
from ogive.project.fitting import edits as fitting
from ogive.project.state import Input
from ogive.views.fitting.candidates import candidate_name, candidate_sentence
from ogive.views.input import descriptions
from ogive.views.message import Level, Message, Offers
from ogive.views.plots.curves import Curve

RESAMPLES = 999
_MARKS = {"fine": "✓", "note": "ℹ", "problem": "⚠"}


class FittingTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._subject: object = None
        self._awaited: FitRequest | None = None
        """A single fit just asked for, to be selected when it arrives."""
        self.views = Views(workspace)
        self.table = Ranking()
        self.recording = Recording(workspace)
        self.one_family = OneFamily(workspace, self._fit_one)
        self.shift = QCheckBox("with shifts")
        self.shift.setToolTip(
            "Also estimate where the gamma, Weibull and the like start, instead of at 0"
        )
        self.test_button = button(
            "Test",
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
        self.setLayout(column(self._body, margin=6))
        self.views.switched.connect(self._show_selection)
        self.table.itemSelectionChanged.connect(self._show_selection)
        self.table.activated.connect(self._use)

    def refresh(self) -> None:
        if not (item := self.workspace.input):
            return
        self._body.set_empty(item.data is None)
        if (sample := sample_of(self.workspace.project, item)) is None:
            return
        if (subject := self.workspace.identify(item.id)) != self._subject:
            self._subject, self._awaited = subject, None
            self.table.select([])
        self.recording.show_sample(sample)
        candidates = self._candidates(item)
        self.table.show_fits(
            candidates, item.distribution, item.fits_are_stale and not self._is_fitting(item)
        )
        if self._awaited and not self._is_fitting(item):
            self.table.select(
                [self._awaited] if any(c.request == self._awaited for c in candidates) else []
            )
            if self.table.selected:
                self.table.scrollToItem(self.table.selectedItems()[0])
            self._awaited = None
        findings = item.comparison.checks.findings if item.comparison else ()
        self.findings.set_rows([(f"{_MARKS[f.level]} {f.check}", f.text) for f in findings])
        self.findings.resizeColumnToContents(0)
        self._draw(item)

    def sentence(self) -> Message:
        item = self.workspace.input
        if not item or not (sample := sample_of(self.workspace.project, item)):
            return Message("Fitting needs data.")
        if self._is_fitting(item):
            return Message(f"Fitting… {how_taken(sample)}")
        again = (("Fit all", self._fit_all),)
        if not item.comparison:
            return Message("Nothing has been fitted to these data yet.", "info", again)
        if item.fits_are_stale:
            return Message("These fits were made before the data were changed.", "warning", again)
        if (
            len(chosen := self.table.selected) == 1
            and chosen[0] is not item.comparison.candidates[0]
        ):
            text = candidate_sentence(chosen[0], item.comparison.candidates[0])
            level: Level = "warning" if chosen[0].failure or chosen[0].notes else "info"
            return Message(text, level, self._offers(item, chosen[0]))
        text, doubtful = verdict(item.comparison.candidates, item.comparison.checks)
        offers = self._offers(item, item.comparison.candidates[0])
        return Message(
            f"{text} "
            f"{how_taken(sample, bool(item.distribution and item.distribution.discrete))}".strip(),
            "warning" if doubtful else "info",
            offers,
        )

    def _offers(self, item: Input, subject: Candidate) -> Offers:
        if limit := subject.limit:
            return ((f"Fit the {limit.family_label}", partial(self._fit_one, limit)),)
        if (
            item.comparison
            and item.comparison.checks.problem("Independence")
            and not item.autocorrelations
        ):
            return (
                (
                    "Model the dependence",
                    self._model_dependence,
                ),
            )
        counting = counting_alternative(item.comparison.candidates) if item.comparison else None
        if counting and counting.distribution != item.distribution:
            return (("They are counts", partial(self._adopt, counting)),)
        return ()

    def _model_dependence(self) -> None:
        self.turn_to("series")
        estimate_series(self.workspace)

    def _lay_out(self) -> QSplitter:
        fit_all = button("Fit all", self._fit_all, "Fit every family and rank them", "primary")
        fold = fold_button(
            "One family",
            self.one_family,
            "Choose the method, lock parameters, or set a Bézier’s points",
        )
        tools = row(
            fit_all, self.shift, fold, None, self.recording, None, self.test_button, self.use_button
        )
        self._tables.addWidget(self.table)
        self._tables.addWidget(self.findings)
        self._tables.setMinimumHeight(self.table.height_for(3))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.views)
        splitter.addWidget(boxed(column(tools, self.one_family, self._tables, grow=self._tables)))
        splitter.setSizes([620, 380])
        splitter.setStretchFactor(0, 3)
        splitter.setStretchFactor(1, 2)
        return splitter

    def _is_fitting(self, item: Input) -> bool:
        return self.workspace.jobs.is_running(running.job_key(item))

    def _candidates(self, item: Input) -> tuple[Candidate, ...]:
        """The project's, with those of a running job as they finish."""
        kept = item.comparison.candidates if item.comparison else ()
        if not self._is_fitting(item):
            return kept
        fresh = self.workspace.jobs.parts(running.job_key(item))
        requests = [candidate.request for candidate in fresh]
        return ranked(
            [*(c for c in kept if c.request not in requests and not item.fits_are_stale), *fresh]
        )

    def _draw(self, item: Input) -> None:
        chosen = self.table.selected
        inks: dict[Distribution, int] = {item.distribution: 0} if item.distribution else {}
        curves = [Curve(found, descriptions.short_name(found)) for found in inks]
        for candidate in chosen or ([] if inks else self.table.candidates[:1]):
            if (found := candidate.distribution) and found not in inks:
                inks[found] = len(inks)
                curves.append(Curve(found, candidate_name(candidate), inks[found]))
        focus = chosen or [c for c in self.table.candidates if c.distribution == item.distribution]
        bands = [
            (c.assessment, inks[c.distribution]) for c in focus if c.assessment and c.distribution
        ]
        self.views.draw(item, curves, bands[0] if len(bands) == 1 else None)
        self.table.show_inks(inks)
        self._tables.setCurrentIndex(int(self.views.shows_checks))
        ready = not item.fits_are_stale and not self._is_fitting(item)
        self.use_button.setEnabled(
            ready and len(chosen) == 1 and chosen[0].distribution not in (None, item.distribution)
        )
        self.test_button.setEnabled(ready and bool(self._testable()))

    def _show_selection(self) -> None:
        if (item := self.workspace.input) and item.data:
            self._draw(item)
            self.workspace.speak_again()

    def _testable(self) -> list[Candidate]:
        item = self.workspace.input
        chosen = self.table.selected or [
            c for c in self.table.candidates if item and c.distribution == item.distribution
        ]
        return [c for c in chosen if c.distribution and c.request.family not in TABULATED]

    def _fit_all(self) -> None:
        if item := self.workspace.input:
            running.start_fits(self.workspace, item, shift=self.shift.isChecked())

    def _fit_one(self, request: FitRequest) -> None:
        if item := self.workspace.input:
            running.start_fits(self.workspace, item, request)
            self._awaited = request

    def _test(self) -> None:
        if item := self.workspace.input:
            running.start_tests(self.workspace, item, self._testable(), RESAMPLES)

    def _use(self) -> None:
        if self.use_button.isEnabled():
            self._adopt(self.table.selected[0])

    def _adopt(self, chosen: Candidate) -> None:
        adopt = partial(fitting.adopt, key=self.workspace.place.key, candidate=chosen)
        self.workspace.edit(f"use the {candidate_name(chosen)}", adopt)
