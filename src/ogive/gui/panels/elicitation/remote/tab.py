"""The Workshop's tab for experts who answer from afar."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView

from ogive.core.wording import counted
from ogive.gui.panels.elicitation.chair import now
from ogive.gui.panels.elicitation.remote.folders import folder_path
from ogive.gui.panels.panel import Panel
from ogive.gui.theme import GAP
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import boxed, button, column, plain_tip, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.elicitation.remote.forms import write_forms
from ogive.project.elicitation.remote.importing import Line, files_in, import_answers
from ogive.project.elicitation.workshop import agenda
from ogive.project.state import Project
from ogive.views.elicitation import remote
from ogive.views.message import Message

_MOST_PANEL_ROWS = 5
_WIDEST_COLUMN = 190


class RemoteTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._imported: Project | None = None
        """The project that the report describes."""
        self._before: Project | None = None
        self.write_button = button(
            "Write the forms…",
            self._write,
            "A web page and a workbook for each expert, in a folder",
        )
        folder = button(
            "Import a folder…", self._import_folder, "Every answer file and filled workbook in it"
        )
        sheet = button(
            "Import a file…",
            self._import_file,
            "One expert’s answers, or a sheet of any experts, quantities and rounds",
        )
        self.panel = _table("Who has answered", remote.PANEL_HEADERS)
        self.report = _table("What was imported", remote.REPORT_HEADERS)
        self.report.setWordWrap(True)
        self.report.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.answer = Answer()
        self._report = boxed(column(self.answer, self.report, grow=self.report))
        self._report.hide()
        commands = row(self.write_button, folder, sheet, None)
        self.setLayout(column(commands, self.panel, self._report, margin=GAP, grow=self._report))

    def refresh(self) -> None:
        project = self.workspace.project
        self.write_button.setEnabled(bool(agenda(project)))
        _fill(self.panel, remote.panel_rows(project))
        is_undone = project == self._before and project != self._imported
        has_report = self._imported is not None and not is_undone
        self._report.setVisible(has_report)
        rows = min(self.panel.rowCount(), _MOST_PANEL_ROWS)
        self.panel.setMaximumHeight(
            self.panel.height_for(rows) if has_report else self.maximumHeight()
        )

    def forget(self) -> None:
        self._imported = self._before = None
        self.report.setRowCount(0)

    def sentence(self) -> Message:
        return remote.waiting_message(self.workspace.project)

    def _write(self) -> None:
        if not (parent := folder_path(self, "Where to put the folder of forms")):
            return
        project = self.workspace.project

        def done(written: tuple[Path, int]) -> None:
            folder, count = written
            text = (
                f"Wrote forms for {counted(count, 'expert')} in {folder}. Send each expert their "
                "own page or workbook; either will do."
            )
            self.workspace.say(Message(text))

        self.workspace.run(
            "write forms", "Writing the forms", lambda job: write_forms(project, parent, job), done
        )

    def _import_folder(self) -> None:
        if folder := folder_path(self, "The folder of answers"):
            self._import(lambda: files_in(folder))

    def _import_file(self) -> None:
        kinds = f"Answers and sheets (*.json {dialogs.DATA_PATTERNS})"
        if path := dialogs.open_path(self, "Import answers", kinds):
            self._import(lambda: [path])

    def _import(self, paths: Callable[[], list[Path]]) -> None:
        workspace, when = self.workspace, now()
        before, place = workspace.document.committed, workspace.place

        def done(result: tuple[Project, list[Line]]) -> None:
            after, lines = result
            if workspace.document.committed != before:  # edited meanwhile, which must not be lost
                self._import(paths)
                return
            self._before, self._imported = before, after
            if after != before:
                workspace.edit("import answers", lambda _: after, place)
            self.answer.show_answer(*remote.headline(lines), f"Imported at {when:%H:%M}.")
            _fill(self.report, remote.report_rows(lines))
            self.refresh()
            workspace.say(remote.import_message(lines))

        workspace.run(
            "import answers",
            "Reading the answers",
            lambda job: import_answers(before, paths(), when, job),
            done,
        )


def _table(name: str, headers: tuple[str, ...]) -> Grid:
    table = Grid(name, range(len(headers)))
    table.set_headers(headers)
    table.setTextElideMode(Qt.TextElideMode.ElideRight)
    table.horizontalHeader().setStretchLastSection(True)
    return table


def _fill(table: Grid, rows: list[list[str]]) -> None:
    table.set_rows(rows)
    for r, line in enumerate(rows):
        for c, text in enumerate(line):
            table.cell(r, c).setToolTip(plain_tip(text))
    for index in range(table.columnCount() - 1):
        table.resizeColumnToContents(index)
        table.setColumnWidth(index, min(table.columnWidth(index) + GAP, _WIDEST_COLUMN))
