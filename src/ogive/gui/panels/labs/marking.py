"""Marking handed-in labs from the window, and showing the grade sheet."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from ogive.core.errors import OgiveError
from ogive.gui.theme import GAP
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import button, column, label, row
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.labs.marking import Marked, handed_in, mark_files
from ogive.views.labs import grades
from ogive.views.message import Message


class GradeSheet(QDialog):
    def __init__(self, parent: QWidget, rows: list[Marked]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Grade sheet")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._rows = rows
        sheet = grades.grade_sheet(rows)
        shown = sheet.headers.index("Remarks") + 1
        self.table = Grid("Grades", (0, 1, shown - 1))
        self.table.set_headers(sheet.headers[:shown])
        lines = [list(map(grades.cell_text, line[:shown])) for line in sheet.rows]
        for line, marked in zip(lines, rows, strict=True):
            line[0] = line[0] or marked.file.name
        self.table.set_rows(lines)
        self.table.resizeColumnsToContents()
        self.table.horizontalHeader().setStretchLastSection(True)
        self.words = QPlainTextEdit(readOnly=True)
        self.words.setAccessibleName("Written answers")
        self.words.setMaximumHeight(9 * self.fontMetrics().lineSpacing())
        self.table.currentCellChanged.connect(self._show_words)
        self.table.setCurrentCell(0, 0)
        self.status = label(grades.summary(rows), wrap=True)
        save = button("Save the sheet…", self._save, "As a workbook, or as CSV", "primary")
        commands = row(self.status, button("Close", self.close), save, grow=self.status)
        self.setLayout(column(self.table, self.words, commands, margin=GAP, grow=self.table))
        self.resize(parent.size() * 0.85)

    def _show_words(self, index: int) -> None:
        self.words.setPlainText(grades.to_read(self._rows[index]))

    def _save(self) -> None:
        kinds = "Workbook (*.xlsx);;CSV (*.csv)"
        parent = self.parentWidget() or self  # the main window guards its project's files
        if path := dialogs.save_path(parent, "Save the grade sheet", "grades.xlsx", kinds):
            try:
                grades.write_grades(self._rows, path)
                self.status.setText(f"Wrote {path}.")
            except OgiveError as error:
                self.status.setText(str(error))


def ask_and_mark(window: QWidget, workspace: Workspace) -> None:
    title = "Choose the handed-in projects, and the lab’s .md file if it is your own"
    paths = dialogs.open_paths(window, title, "Projects and labs (*.ogive *.md)")
    labs = [path for path in paths if path.suffix.lower() == ".md"]
    files = [path for path in paths if path not in labs]
    if paths and (len(labs) > 1 or not files):
        workspace.say(Message("Choose the students’ projects, and at most one lab.", "warning"))
    elif paths:
        workspace.run(
            "mark",
            "Marking",
            lambda job: mark_files(handed_in(files), next(iter(labs), None), job),
            lambda rows: GradeSheet(window, rows).show(),
        )
