"""Writing the report, or another document, from the window."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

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

from ogive.core.progress import Progress, Steps, portion
from ogive.formats.exports.registry import TITLES
from ogive.gui import theme
from ogive.gui.background.jobs import Job
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.project.report import SECTIONS, ReportSettings
from ogive.views.message import Message

if TYPE_CHECKING:
    from ogive.views.report.page import Block


class DocumentDialog(QDialog):
    """A document's title, then whatever rows are added to `form`, then the way to its file."""

    def __init__(self, parent: QWidget, heading: str, title: str, untitled: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(heading)
        self.title = QLineEdit(title, placeholderText=untitled)
        self.form = QFormLayout(self, horizontalSpacing=theme.GAP, verticalSpacing=theme.GAP)
        self.form.addRow("&Title", self.title)

    def add_buttons(self) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        write = buttons.addButton("Choose a file…", QDialogButtonBox.ButtonRole.AcceptRole)
        write.setDefault(True)
        write.setProperty("look", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.addRow(buttons)


class ReportDialog(DocumentDialog):
    def __init__(self, parent: QWidget, settings: ReportSettings, name: str, suffix: str) -> None:
        super().__init__(parent, f"Report as {suffix.upper()}", settings.title, name)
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
        self.form.addRow("&Author", self.author)
        self.form.addRow("&Notes", self.notes)
        self.form.addRow("Include", boxes)
        self.form.addRow("&Simulator", self.target)
        self.add_buttons()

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
    project = workspace.project

    def compose(progress: Progress) -> "list[Block]":
        from ogive.views.report.contents import report_blocks  # it needs scipy, which starts late

        return report_blocks(project, name, progress)

    if path := document_path(parent, "report", settings.title or name, suffix):
        write_document(workspace, "report", path, suffix, compose)


def document_path(parent: QWidget, noun: str, title: str, suffix: str) -> Path | None:
    kinds = f"{suffix.upper()} (*.{suffix})"
    return dialogs.save_path(parent, f"Save the {noun}", f"{title[:100]}.{suffix}", kinds)


def write_document(
    workspace: Workspace,
    noun: str,
    path: Path,
    suffix: str,
    compose: "Callable[[Progress], list[Block]]",
) -> None:
    def work(job: Job) -> Steps | None:
        from ogive.printing import pdf_steps  # these need scipy, which starts late
        from ogive.views.report.contents import write_html

        blocks = compose(portion(job, 0, 0.7))
        if suffix == "pdf":
            return pdf_steps(blocks, path, start=0.7)
        write_html(blocks, path)
        return None

    def done(_: None) -> None:
        show = ("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
        workspace.say(Message(f"Wrote the {noun} to {path}.", offers=(show,)))

    workspace.run(f"write {path}", f"Writing the {noun}", work, done)
