"""Writing the report from the window."""

from dataclasses import replace

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from ogive.core.progress import portion
from ogive.formats.exports.registry import TITLES
from ogive.gui import theme
from ogive.gui.background.jobs import Job
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.project.report import SECTIONS, ReportSettings
from ogive.views.message import Message


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, settings: ReportSettings, name: str, suffix: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Report as {suffix.upper()}")
        self.title = QLineEdit(settings.title, placeholderText=name)
        self.author = QLineEdit(settings.author)
        self.notes = QPlainTextEdit(tabChangesFocus=True)
        self.notes.setPlainText(settings.notes)
        self.notes.setPlaceholderText(
            "Scope, assumptions and advice, for after the table of inputs"
        )
        self.notes.setMaximumHeight(7 * self.fontMetrics().lineSpacing())
        self.target = QComboBox()
        for target, title in TITLES.items():
            self.target.addItem(title, target)
        self.target.setCurrentIndex(max(0, self.target.findData(settings.target)))
        self.sections = {key: QCheckBox(text) for key, text in SECTIONS.items()}
        self.sections["expressions"].toggled.connect(self.target.setEnabled)
        self.sections["inputs"].toggled.connect(self.sections["fits"].setEnabled)
        boxes = QGridLayout()
        boxes.setHorizontalSpacing(2 * theme.GAP)
        boxes.setVerticalSpacing(theme.GAP)
        for place, (key, box) in enumerate(self.sections.items()):
            box.setChecked(True)
            box.setChecked(key not in settings.omitted)
            column, row = divmod(place, len(SECTIONS) // 2)
            boxes.addWidget(box, row, column)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        write = buttons.addButton("Choose a file…", QDialogButtonBox.ButtonRole.AcceptRole)
        write.setDefault(True)
        write.setProperty("look", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self, horizontalSpacing=theme.GAP, verticalSpacing=theme.GAP)
        form.addRow("&Title", self.title)
        form.addRow("&Author", self.author)
        form.addRow("&Notes", self.notes)
        form.addRow("Include", boxes)
        form.addRow("&Simulator", self.target)
        form.addRow(buttons)

    @property
    def settings(self) -> ReportSettings:
        return ReportSettings(
            self.title.text().strip(),
            self.author.text().strip(),
            self.notes.toPlainText().strip(),
            tuple(key for key, box in self.sections.items() if not box.isChecked()),
            self.target.currentData(),
        )


def ask_and_write(parent: QWidget, workspace: Workspace, suffix: str) -> None:
    saved = workspace.document.path
    name = saved.stem if saved else "Input models"
    dialog = ReportDialog(parent, workspace.project.report, name, suffix)
    accepted, settings = dialog.exec(), dialog.settings
    dialog.deleteLater()
    if not accepted:
        return
    if settings != workspace.project.report:
        workspace.edit("change the report", lambda project: replace(project, report=settings))
    project, kinds = workspace.project, f"{suffix.upper()} (*.{suffix})"
    proposed = f"{(settings.title or name)[:100]}.{suffix}"
    if not (path := dialogs.save_path(parent, "Write the report", proposed, kinds)):
        return

    def work(job: Job) -> None:
        from ogive.printing import write_pdf  # these need scipy, which starts late
        from ogive.views.report.contents import report_blocks, write_html

        blocks = report_blocks(project, name, portion(job, 0, 0.7))
        if suffix == "pdf":
            write_pdf(blocks, path, portion(job, 0.7, 1))
        else:
            write_html(blocks, path)

    def done(_: None) -> None:
        show = ("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
        workspace.say(Message(f"Wrote the report to {path}.", offers=(show,)))

    workspace.run(f"write {path}", "Writing the report", work, done)
