"""The Fit tab: the fits so far, ranked, over the data."""

from functools import partial

from PySide6.QtWidgets import QAbstractItemView, QSpinBox

from ogive.core.distributions.families.bezier import MOST_POINTS
from ogive.core.distributions.registry import FAMILIES
from ogive.core.fitting.comparison import USUAL_REQUESTS, Candidate
from ogive.core.fitting.methods.registry import METHODS, methods_for
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import number
from ogive.gui.message import Message
from ogive.gui.panels.fit import running
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, button, column, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project import summaries
from ogive.project.figures.curves import Curve, curve_figures
from ogive.project.observations import sample_of


class FitTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._candidates: tuple[Candidate, ...] = ()
        self.family, self.method = Choice("Family", self._offer_methods), Choice("Method")
        self.family.offer(
            (f, summaries.capitalised(FitRequest(f).family_label)) for f in ("johnson", *FAMILIES)
        )
        self.points = QSpinBox(minimum=1, maximum=MOST_POINTS)
        self.points.setSpecialValueText("auto")
        self.fit_button = button("Fit", self._fit_one)
        self.fit_all_button = button("Fit all", self._fit_all, look="primary")
        self.use_button = button("Use this fit", self._use)
        self.cdf, self.pdf = FigureView(workspace), FigureView(workspace)
        self.table = Grid("Fits", text_columns=(0, 1, 4))
        self.table.set_headers(["Family", "Method", "AIC", "Gap", "Parameters"])
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.setFixedHeight(self.table.height_for(5))
        self.table.itemSelectionChanged.connect(self._draw)
        tools = row(
            self.fit_all_button,
            self.family,
            self.method,
            "Points",
            self.points,
            self.fit_button,
            None,
            self.use_button,
        )
        plots = row(self.cdf, self.pdf)
        self._body = OrEmpty(
            boxed(column(plots, tools, self.table, grow=plots)), "This input has no data to fit."
        )
        self.setLayout(column(self._body, margin=6))
        self._offer_methods()

    def refresh(self) -> None:
        if not (item := self.workspace.input):
            return
        self._body.set_empty(item.data is None)
        self._candidates = item.comparison.candidates if item.comparison else ()
        self.table.set_rows([_row(candidate) for candidate in self._candidates])
        for index in range(self.table.columnCount() - 1):
            self.table.resizeColumnToContents(index)
        self._draw()

    def sentence(self) -> Message:
        if not self._candidates:
            return Message("Fit all compares the families.")
        return Message(
            summaries.comparison_sentence(self._candidates),
            "info" if self._candidates[0].distribution else "error",
        )

    def _selected(self) -> list[Candidate]:
        return [
            self._candidates[index.row()] for index in self.table.selectionModel().selectedRows()
        ]

    def _draw(self) -> None:
        if not (item := self.workspace.input):
            return
        curves = (
            [Curve(item.distribution, summaries.short_name(item.distribution))]
            if item.distribution
            else []
        )
        for candidate in self._selected():
            if candidate.distribution and candidate.distribution != item.distribution:
                curves.append(
                    Curve(candidate.distribution, summaries.candidate_name(candidate), len(curves))
                )
        figures = curve_figures(item.axis_label, curves, sample_of(self.workspace.project, item))
        self.cdf.show_figure(figures[0])
        self.pdf.show_figure(figures[1])
        self.use_button.setEnabled(len(self._selected()) == 1)

    def _offer_methods(self) -> None:
        self.method.offer(
            (m, METHODS[m].label, METHODS[m].meaning) for m in methods_for(self.family.value)
        )
        self.points.setEnabled(self.family.value == "bezier")

    def _fit_all(self) -> None:
        if item := self.workspace.input:
            running.start_fits(self.workspace, item, USUAL_REQUESTS)

    def _fit_one(self) -> None:
        points = (
            self.points.value() if self.points.isEnabled() and self.points.value() > 1 else None
        )
        if item := self.workspace.input:
            running.start_fits(
                self.workspace,
                item,
                [FitRequest(self.family.value, self.method.value, points=points)],
            )

    def _use(self) -> None:
        if (item := self.workspace.input) and (sample := sample_of(self.workspace.project, item)):
            self.workspace.edit(
                "use a fit",
                partial(running.adopt, key=item.id, candidate=self._selected()[0], sample=sample),
            )


def _row(candidate: Candidate) -> list[str]:
    name = summaries.candidate_name(candidate)
    if candidate.distribution is None:
        return [name, "", "", "", candidate.failure]
    scores = f"{candidate.aic:.1f}", number(candidate.ks, 3)
    return [
        name,
        METHODS[candidate.method].label,
        *scores,
        summaries.parameter_text(candidate.distribution),
    ]
