"""A data set, and the choice of the column to model."""

from dataclasses import replace

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QTableView

from ogive.core.errors import OgiveError
from ogive.core.wording import counted
from ogive.formats.tables.describe import skipped_cells
from ogive.gui.message import Message
from ogive.gui.panels.data.table_model import TableModel
from ogive.gui.panels.fit import running
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, button, column, label, row
from ogive.gui.widgets.tables import make_copyable
from ogive.gui.workspace import Workspace
from ogive.project.figures.curves import curve_figures
from ogive.project.figures.layers import Figure
from ogive.project.model import DataLink
from ogive.project.observations import linked_sample


class DataPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._title, self._about = label(look="title"), label(look="faint")
        self._model = TableModel(self)
        self.table = QTableView()
        self.table.setModel(self._model)
        make_copyable(self.table)
        self.table.selectionModel().currentColumnChanged.connect(self._pick_column)
        self.column = Choice("Column", self._show_column)
        self.fit_button = button(
            "Fit this column", self._fit, "Make it an input and fit it", "primary"
        )
        self._plot = FigureView(workspace)
        self._sentence = Message("")
        chooser = column(
            row("Column", self.column, self.fit_button, None), self._plot, grow=self._plot
        )
        body = row(self.table, chooser)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.setLayout(column(self._title, self._about, body, grow=body))

    def refresh(self) -> None:
        if not (dataset := self.workspace.project.find_dataset(self.workspace.place.key)):
            return
        table = dataset.table
        self._title.setText(dataset.name)
        size = f"{counted(len(table), 'row')}, {counted(len(table.columns), 'column')}"
        self._about.setText(f"{size}. Source: {dataset.credit}" if dataset.credit else size)
        first = next((c.name for c in table.columns if c.kind in ("number", "duration")), "")
        self.column.offer(
            [(n, n) for n in table.names], None if table is self._model.table else first
        )
        self._model.show_table(table)
        self._describe()

    def sentence(self) -> Message:
        return self._sentence

    @property
    def _link(self) -> DataLink:
        return DataLink(self.workspace.place.key, self.column.value)

    def _pick_column(self, current: QModelIndex) -> None:
        if current.isValid():
            self.column.setCurrentIndex(current.column())

    def _show_column(self) -> None:
        self._describe()
        self.workspace.say(None)
        self.workspace.noticed.emit()

    def _describe(self) -> None:
        if not (table := self._model.table):
            return
        name = self.column.value
        try:
            sample = linked_sample(table, self._link)
        except OgiveError as error:
            self._sentence = Message(f"{error} Choose another column.", "error")
            self._plot.show_figure(Figure("Histogram", name, "Density", (), (0, 1), (0, 1)))
            self.fit_button.setEnabled(False)
            return
        self.fit_button.setEnabled(True)
        self._plot.show_figure(replace(curve_figures(name, [], sample)[1], title="Histogram"))
        skipped = skipped_cells(table, name)
        self._sentence = Message(
            f"“{name}” has {counted(sample.size, 'value')}. {skipped}",
            "warning" if skipped else "info",
        )

    def _fit(self) -> None:
        running.model_column(self.workspace, self._link)
