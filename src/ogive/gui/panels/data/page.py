"""A data set: how its file was read, its table, and the column to model."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy, QTabWidget

from ogive.formats.tables.origin import Origin
from ogive.formats.tables.table import Table
from ogive.gui.background.jobs import Job
from ogive.gui.panels.arrivals.starting import counts_beside, model_arrivals
from ogive.gui.panels.data import opening
from ogive.gui.panels.data.cleaning import Cleaner, ClickablePlot, LeftOutList
from ogive.gui.panels.data.column_fold import ColumnFold
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice
from ogive.gui.panels.data.other_readings import OtherReadings
from ogive.gui.panels.data.reading_fold import ReadingFold
from ogive.gui.panels.data.rereading import Rereader
from ogive.gui.panels.data.roles_fold import RolesFold
from ogive.gui.panels.data.rows_fold import RowsFold
from ogive.gui.panels.data.table_view import DataTable
from ogive.gui.panels.panel import Panel
from ogive.gui.widgets.basics import boxed, button, column, label, row
from ogive.gui.workspace import Workspace
from ogive.project.data.edits import added_column, link_for
from ogive.project.state import DataLink, Dataset
from ogive.views.data import column_preview
from ogive.views.data.advice import advice
from ogive.views.data.descriptions import notes_text, size_and_source
from ogive.views.data.filtering import bar_at
from ogive.views.data.spellings import with_spellings
from ogive.views.message import Message
from ogive.views.plots.layers import blank


class DataPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._rereader = Rereader(workspace)
        self._chosen: dict[str, str] = {}
        self._shown = ""
        self._looking: tuple[Table, DataLink] | None = None
        self._sentence = Message("")
        self._about = label(look="faint")
        self.sheet = NarrowChoice("Sheet", self._read_sheet, "The workbook’s sheet to read")
        self.notes = label(wrap=True)
        self.reading = ReadingFold(workspace, self._rereader)
        self.other_readings = OtherReadings(workspace, self._rereader)
        self.table, self.lines = DataTable(), QPlainTextEdit(readOnly=True)
        self.table.column_picked.connect(self._choose)
        self.column = NarrowChoice("Column", lambda: self._choose(self.column.value))
        tip = "Make it an input, and compare distributions for it"
        self.fit_button = button("Fit this column", self._fit, tip, "primary")
        self._cleaner = Cleaner(workspace)
        self.table.rows_toggled.connect(self._cleaner.toggle)
        self.left_out = LeftOutList(workspace, self._cleaner)
        self.plot = ClickablePlot(workspace)
        self.plot.clicked.connect(self._pick_bar)
        self.new_column = ColumnFold(workspace, self._choose)
        self.rows, self.roles = RowsFold(workspace, self._cleaner), RolesFold(workspace)
        self._folds = self.new_column, self.rows, self.roles
        for fold in self._folds:
            fold.heading.toggled.connect(partial(self._close_others, fold))
            # Two that are open even for a moment would stretch the window.
            fold.heading.pressed.connect(partial(self._close_others, fold, True))
        self._lay_out()

    def forget(self) -> None:
        self._chosen, self._shown, self._looking = {}, "", None
        self._sentence = Message("")
        for part in (self.table, self.new_column, self.rows, self.left_out):
            part.forget()

    def refresh(self) -> None:
        if not (dataset := self._dataset):
            return
        table, is_new = dataset.table, dataset.id != self._shown
        if (name := self._chosen.get(dataset.id, "")) not in table.names:
            # A subset opens on the column that was being looked at.
            is_subset = is_new and dataset.steps and self.column.value in table.names
            name = self.column.value if is_subset else column_preview.first_column(table)
        self._shown, self._chosen[dataset.id] = dataset.id, name
        self._close_others(None, is_new)
        self._about.setText(size_and_source(dataset))
        self._show_origin(dataset, dataset.origin, name, is_new)
        self.other_readings.show_dataset(dataset)
        self.table.show_dataset(dataset, name)
        self.left_out.show_dataset(dataset)
        self.left_out.setVisible(bool(name))
        self._tools.setVisible(bool(name))
        if name:
            self.column.offer([(n, n) for n in table.names], name)
            self.new_column.show_dataset(dataset, name)
            self.rows.show_dataset(dataset)
            self._show_column(dataset, link_for(dataset, name))

    def sentence(self) -> Message:
        return (self._dataset and self._rereader.trouble(self._dataset)) or self._sentence

    @property
    def _dataset(self) -> Dataset | None:
        return self.workspace.project.find_dataset(self.workspace.place.key)

    def _lay_out(self) -> None:
        # Or a long source would widen the window.
        self._about.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.lines.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.lines.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.lines.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.lines.setAccessibleName("Start of the file")
        self.views = QTabWidget(tabPosition=QTabWidget.TabPosition.South, documentMode=True)
        self.views.addTab(self.table, "Table")
        self.views.addTab(self.lines, "Start of the file")
        self._sheets = boxed(row("Sheet", self.sheet, None))
        left = column(
            self._about,
            self._sheets,
            self.reading,
            row(self.notes, self.other_readings, grow=self.notes),
            self.views,
            self.left_out,
            grow=self.views,
        )
        chooser = row("Column", self.column, self.fit_button, grow=self.column)
        self._tools = boxed(column(chooser, self.plot, *self._folds, grow=self.plot))
        body = row(left, self._tools)
        body.setSpacing(14)
        left.setSpacing(6)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
        self.setLayout(body)

    def _show_origin(self, dataset: Dataset, origin: Origin | None, name: str, new: bool) -> None:
        notes, start = (origin.notes, origin.start) if origin else ((), "")
        self.notes.setText(notes_text(notes))
        self.notes.setVisible(bool(notes))
        self.reading.setVisible(origin is not None)
        self._sheets.setVisible(bool(origin and len(origin.sheets) > 1))
        if start != self.lines.toPlainText():
            self.lines.setPlainText(start)
        if new or self.views.isTabEnabled(0) != bool(name):
            self.views.setTabEnabled(0, bool(name))
            self.views.setCurrentIndex(int(bool(start) and not name))
        self.views.tabBar().setVisible(bool(start))
        if origin:
            sheet = self._rereader.options(dataset).sheet or origin.found.sheet or ""
            unknown = [] if sheet else [("", "choose…")]
            self.sheet.offer([*unknown, *((each, each) for each in origin.sheets)], sheet)
            self.reading.show_dataset(dataset, origin, name)
            if new:
                self.reading.heading.setChecked(bool(origin.problem and not origin.problem.choices))

    def _show_column(self, dataset: Dataset, link: DataLink) -> None:
        self.roles.show_link(dataset, link)
        preview = self._preview(dataset, link)
        text, enabled = column_preview.fit_button(
            self._holds_arrivals(dataset, link.column), preview
        )
        self.fit_button.setText(text)
        self.fit_button.setEnabled(enabled)
        if preview is None:
            self.plot.show_figure(blank("Histogram", "Counting…"))
            self._sentence = Message(f"“{link.column}” has not been counted yet.")
            return
        self.plot.show_figure(preview.figure)
        said = advice(
            dataset,
            link,
            preview,
            self.new_column.add,
            partial(self.new_column.add_intervals, dataset.table, link.column),
            self.roles.accept,
            self.reading.add_missing,
            self.new_column.change,
            self.roles.mark_outcome,
            self._cleaner.leave_out,
        )
        self._sentence = with_spellings(said, dataset, link.column, self._cleaner.respell)

    def _preview(self, dataset: Dataset, link: DataLink) -> column_preview.ColumnPreview | None:
        table, added = dataset.table, added_column(dataset, link.column)
        look = partial(column_preview.prepare, table, link, bool(added and added.gaps))
        if len(table) <= column_preview.LONG or column_preview.known(table, link):
            self._looking = None
            return look()
        if self._looking != (table, link):  # starting or cancelling a job refreshes the page
            self._looking = table, link
            label = f"Looking at {link.column}"
            job = Job(
                "column preview", label, lambda _: look(), lambda _: None, self.workspace.complain
            )
            self.workspace.jobs.start(job)
        return None

    def _pick_bar(self, x: float, y: float) -> None:
        if not (dataset := self._dataset):
            return
        link = link_for(dataset, self.column.value)
        if not (preview := column_preview.known(dataset.table, link)):
            return
        figure = preview.figure
        hit = bar_at(dataset.table, link.column, figure, x, y)
        self.plot.show_figure(replace(figure, layers=(*figure.layers, hit.mark)) if hit else figure)
        self.workspace.say(hit and self._cleaner.offer(hit))

    def _choose(self, name: str) -> None:
        self._chosen[self.workspace.place.key] = name
        self.refresh()
        self.workspace.speak_again()

    def _read_sheet(self) -> None:
        sheet = self.sheet.value or None
        self._rereader.change(
            self._shown, sheet=sheet, header_row=None, kinds=(), table=None, pool=None
        )

    def _close_others(self, opened: Fold | None, is_open: bool) -> None:
        for fold in self._folds:
            if is_open and fold is not opened:
                fold.heading.setChecked(False)

    def _holds_arrivals(self, dataset: Dataset, name: str) -> bool:
        """Timestamps do, and so do the slots of a day that have counts beside them."""
        kind = dataset.table.column(name).kind
        counts = counts_beside(self.workspace.project, dataset.id, name)
        return kind == "timestamp" or (kind == "clock" and counts is not None)

    def _fit(self) -> None:
        dataset, name = self._dataset, self.column.value
        if dataset and self._holds_arrivals(dataset, name):
            model_arrivals(
                self.workspace,
                dataset.id,
                name,
                counts_beside(self.workspace.project, dataset.id, name),
            )
        elif dataset:
            opening.fit_column(self.workspace, link_for(dataset, self.column.value))
