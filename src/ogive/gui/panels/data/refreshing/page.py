"""New data for a data set, and what has moved since the old."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QPlainTextEdit

from ogive.gui import theme
from ogive.gui.background import warmup
from ogive.gui.background.jobs import Job
from ogive.gui.panels.fitting import running
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import boxed, button, column, plain_tip, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.data.lineage import root_of
from ogive.project.data.renewal_record import Move, Renewal
from ogive.project.state import Dataset, Project
from ogive.views.data import moves
from ogive.views.message import Message
from ogive.views.plots.layers import blank

_NEED = (
    "Choose a newer file with the same columns. New columns, rules that leave rows out, groups and "
    "fits are redone, and curves that you made by hand are kept. You then see what has moved "
    "beyond chance. One undo takes it all back."
)
_MOST_ROWS, _MOST_NOTE_LINES = 7, 4
_WIDEST = 300


class RefreshPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._shown: Renewal | None = None
        self._moves: list[Move] = []
        tip = "The new file’s rows take the place of the old ones"
        replace = partial(button, "Replace with a file…", self._choose, tip, "primary")
        self._replace_again = replace()
        tip = "The new file’s rows go under the old ones, and the fits use both"
        append = partial(button, "Add a file’s rows…", partial(self._choose, True), tip)
        self.answer, self.plot = Answer(reason_lines=0), FigureView(workspace)
        self.table = Grid("What has moved", text_columns=(0, 1, 2, 7))
        self.table.set_headers(list(moves.HEADERS), list(moves.HEADERS.values()))
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.share_width()
        self.table.widen_first_column()
        self.table.horizontalHeader().setMaximumSectionSize(_WIDEST)
        for index in (2, 5, 7):
            self.table.horizontalHeader().setSectionResizeMode(
                index, QHeaderView.ResizeMode.ResizeToContents
            )
        self.table.currentCellChanged.connect(self._draw)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Notes on the new data")
        self.notes.document().documentLayout().documentSizeChanged.connect(self._fit_notes)
        top = row(self.answer, append(), grow=self.answer)
        result = boxed(column(top, self.notes, self.plot, self.table, grow=self.plot))
        self._states = OrEmpty(result, _NEED, replace(), append())
        self.setLayout(column(self._states))

    def forget(self) -> None:
        self._shown, self._moves = None, []

    def refresh(self) -> None:
        renewal = self._root.renewal if self._root else None
        self._states.set_empty(renewal is None)
        self.primary_button = self._replace_again if renewal else None
        if renewal is None:
            return
        self._moves = moves.in_order(renewal)
        self.answer.show_answer(*moves.answer(renewal))
        self._fill_table()
        if renewal is not self._shown:
            self._shown = renewal
            lines = [*(f"⚠ {each}" for each in renewal.warnings), *renewal.notes]
            self.notes.setPlainText("\n".join(lines))
            self.notes.setVisible(bool(lines))
            with QSignalBlocker(self.table):
                self.table.setCurrentCell(0, 0)
        self._draw()

    def sentence(self) -> Message:
        if (root := self._root) is None:
            return Message("")
        if renewal := root.renewal:
            return Message(moves.summary(renewal), "warning" if renewal.warnings else "info")
        return Message(f"A new file changes “{root.name}” and all that is made from it.")

    @property
    def _root(self) -> Dataset | None:
        project = self.workspace.project
        dataset = project.find_dataset(self.workspace.place.key)
        return dataset and root_of(project, dataset)

    def _fit_notes(self) -> None:
        """As high as its lines, so that the picture has the rest."""
        notes = self.notes
        lines = min(max(notes.document().lineCount(), 1), _MOST_NOTE_LINES)
        margins = notes.contentsMargins()
        edges = 2 * int(notes.document().documentMargin()) + margins.top() + margins.bottom()
        notes.setFixedHeight(lines * notes.fontMetrics().lineSpacing() + edges + 2)

    def _fill_table(self) -> None:
        self.table.set_rows(list(map(moves.cells, self._moves)))
        self.table.setVisible(bool(self._moves))
        self.table.setFixedHeight(self.table.height_for(min(len(self._moves), _MOST_ROWS)))
        for index, move in enumerate(self._moves):
            self.table.cell(index, 0).setToolTip(plain_tip(move.name))
            verdict, font = self.table.cell(index, 1), self.table.font()
            font.setBold(move.moved)
            verdict.setFont(font)
            colours = theme.current()
            verdict.setForeground(colours.ink(1) if move.moved else QColor(colours.faint))

    def _draw(self) -> None:
        if 0 <= (index := self.table.currentRow()) < len(self._moves):
            self.plot.show_figure(moves.figure(self._moves[index]))
        else:
            self.plot.show_figure(blank("Before and after", "No input is made from these data"))

    def _choose(self, append: bool = False) -> None:
        workspace, root = self.workspace, self._root
        title = "Add the rows of a file" if append else "Replace the data with a file"
        path = dialogs.open_path(self, title, f"Data ({dialogs.DATA_PATTERNS})")
        if path is None or root is None:
            return
        warmup.load_numerics()
        workspace.document.data_files.add(path.absolute())
        for item in workspace.project.inputs:  # a test that ends meanwhile would be an edit
            workspace.jobs.cancel(f"test {item.id} False")
        before, place = workspace.document.committed, workspace.place

        def work(job: Job) -> Project:
            from ogive.project.data.renewal import renew

            return renew(before, root.id, path, append, job)

        def done(after: Project) -> None:
            if workspace.document.committed is not before:
                text = f"The project was changed while {path.name} was read. Choose it again."
                workspace.say(Message(text, "warning"))
                return
            for item in before.inputs:
                workspace.jobs.cancel(running.job_key(item))
            label = f"add the rows of {path.name}" if append else f"replace with {path.name}"
            workspace.edit(label, lambda _: after, place)
            workspace.go(place)

        workspace.run(
            "new data", f"Bringing in {path.name}", work, done, lambda _: workspace.document.loads
        )
