"""The Series tab: an input's autocorrelations, and the series that they give."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QSpinBox, QTableWidgetItem

from ogive.core.arrays import FloatArray
from ogive.core.dependence import arta
from ogive.core.errors import OgiveError
from ogive.core.wording import parse_number
from ogive.gui.background.derived import Derived
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, button, column, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.dependence.correlations import with_series_measure
from ogive.project.dependence.edits import set_autocorrelations
from ogive.project.dependence.series import estimated_autocorrelations, observed_series
from ogive.views.dependence.matrix import MEASURES
from ogive.views.dependence.series import (
    SeriesTrial,
    lag_rows,
    series_sentence,
    try_series,
    with_lags,
)
from ogive.views.message import Message
from ogive.views.plots.layers import blank


def estimate_series(workspace: Workspace) -> None:
    item = workspace.input
    if not item or (series := observed_series(workspace.project, item)) is None:
        return

    def done(values: FloatArray) -> None:
        workspace.edit(
            "estimate the autocorrelations",
            partial(set_autocorrelations, key=item.id, values=values),
            place,
        )

    place = workspace.place
    workspace.run(
        f"series {item.id}",
        "Estimating autocorrelations",
        lambda _: estimated_autocorrelations(item, series),
        done,
        lambda project: project.find_input(item.id) is None,
    )


class SeriesTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._trial = Derived[SeriesTrial](workspace, "Trying the series")
        self._found: SeriesTrial | None = None
        self._shown: object = None
        self.lags = QSpinBox(maximum=arta.MOST_LAGS)
        self.lags.setSpecialValueText("none")
        self.lags.setToolTip("Lags: how many earlier values each one depends on")
        self.lags.valueChanged.connect(self._set_lags)
        self.measure = Choice("Measure", self._set_measure)
        self.estimate_button = button(
            "Estimate from the data", partial(estimate_series, workspace), look="primary"
        )
        self.plots = FigureView(workspace), FigureView(workspace)
        self.table = Grid("Autocorrelations", text_columns=())
        self.table.name_rows(
            ["What you ask for", "Behind the scenes", "Least possible"], editable=0
        )
        self.table.itemChanged.connect(self._type)
        plots = row(*self.plots)
        tools = row(
            "Steps to look back", self.lags, "Correlate", self.measure, None, self.estimate_button
        )
        self._body = OrEmpty(
            boxed(column(tools, plots, self.table, grow=plots)),
            "A series needs a curve for its values. Fit, shape or elicit one first.",
            *(
                button(title, partial(self.turn_to, tab))
                for tab, title in (
                    ("fit", "Fit it"),
                    ("shape", "Shape it by hand"),
                    ("elicit", "Ask experts about it"),
                )
            ),
            picture="series",
        )
        self.setLayout(column(self._body, margin=6))

    def refresh(self) -> None:
        item, project = self.workspace.input, self.workspace.project
        self._body.set_empty(not item or not item.distribution)
        if not item or not item.distribution:
            return
        with QSignalBlocker(self.lags):
            self.lags.setValue(len(item.autocorrelations))
        self.measure.offer(MEASURES[:2], item.autocorrelation_measure)
        self.estimate_button.setEnabled(observed_series(project, item) is not None)
        basis = replace(item, comparison=None, meeting=None), project.seed, project.datasets
        self._found = self._trial.get(basis, lambda _: try_series(project, item))
        self.table.setVisible(bool(item.autocorrelations))
        self.table.set_headers([f"{lag + 1} back" for lag in range(len(item.autocorrelations))])
        self.table.set_rows(lag_rows(item, self._found))
        self._show_figures(self.workspace.identify(item.id))

    def _show_figures(self, key: object) -> None:
        """The last stay up while the same input's next are on their way, to avoid a flicker."""
        status = self._trial.status()
        if self._found:
            self._shown, figures = key, self._found.figures
        elif key == self._shown and status and status.level == "info":
            return
        else:
            figures = blank("Autocorrelation", "None yet"), blank("The first values", "None yet")
        for plot, figure in zip(self.plots, figures, strict=True):
            plot.show_figure(figure)

    def sentence(self) -> Message:
        item = self.workspace.input
        if not item or not item.distribution:
            return Message("There is no curve yet.")
        if not self._found:
            return self._trial.status() or Message("")
        return series_sentence(item, self._found, self._set)

    def _set(self, values: FloatArray) -> None:
        self.workspace.edit(
            "set the autocorrelations",
            partial(set_autocorrelations, key=self.workspace.place.key, values=values),
        )

    def _set_lags(self, lags: int) -> None:
        if item := self.workspace.input:
            self._set(with_lags(item, self._found, lags))
            self.refresh()

    def _set_measure(self) -> None:
        self.workspace.edit(
            "change the measure",
            partial(with_series_measure, key=self.workspace.place.key, measure=self.measure.value),
        )

    def _type(self, cell: QTableWidgetItem) -> None:
        if item := self.workspace.input:
            values = np.array(item.autocorrelations)
            try:
                values[cell.column()] = parse_number(cell.text())
                self._set(values)
            except OgiveError as error:
                self.workspace.complain(error)
            self.refresh()
