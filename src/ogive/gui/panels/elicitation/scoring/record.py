"""Writing the workshop's record from the window."""

from dataclasses import replace

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from ogive.core.progress import portion
from ogive.core.wording import counted
from ogive.gui import theme
from ogive.gui.background.jobs import Job
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import Choice
from ogive.gui.workspace import Workspace
from ogive.printing import write_pdf
from ogive.project.elicitation.workshop import agenda
from ogive.project.state import Project
from ogive.views.message import Message
from ogive.views.report.contents import write_html
from ogive.views.report.record import UNTITLED, record_blocks
from ogive.views.report.record_quantity import is_hidden


class RecordDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("The workshop’s record")
        self.title = QLineEdit(project.workshop.title, placeholderText=UNTITLED)
        self.suffix = Choice("Format")
        self.suffix.offer([("pdf", "PDF"), ("html", "Web page (HTML)")])
        self.names = QCheckBox("The experts’ names, in place of letters")
        self.names.setChecked(project.workshop.shows_names)
        self.log = QCheckBox("The log of every edit, as an appendix")
        hidden = sum(is_hidden(meeting) for _, meeting in agenda(project))
        self.hidden = QCheckBox(f"Answers that are still hidden ({counted(hidden, 'question')})")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        write = buttons.addButton("Choose a file…", QDialogButtonBox.ButtonRole.AcceptRole)
        write.setDefault(True)
        write.setProperty("look", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self, horizontalSpacing=theme.GAP, verticalSpacing=theme.GAP)
        form.addRow("&Title", self.title)
        form.addRow("&Format", self.suffix)
        form.addRow("Include", self.names)
        form.addRow("", self.hidden)
        form.setRowVisible(self.hidden, bool(hidden))
        form.addRow("", self.log)
        form.addRow(buttons)


def ask_and_write(parent: QWidget, workspace: Workspace) -> None:
    dialog = RecordDialog(parent, workspace.project)
    accepted = dialog.exec()
    title, suffix = dialog.title.text().strip(), dialog.suffix.value
    with_log, with_hidden = dialog.log.isChecked(), dialog.hidden.isChecked()
    settings = replace(
        workspace.project.workshop, title=title, shows_names=dialog.names.isChecked()
    )
    dialog.deleteLater()
    if not accepted:
        return
    proposed, kinds = f"{(title or UNTITLED)[:100]}.{suffix}", f"{suffix.upper()} (*.{suffix})"
    if not (path := dialogs.save_path(parent, "Save the record", proposed, kinds)):
        return
    if settings != workspace.project.workshop:
        workspace.edit("change the record", lambda project: replace(project, workshop=settings))
    project = workspace.project

    def work(job: Job) -> None:
        blocks = record_blocks(project, with_log, with_hidden, portion(job, 0, 0.5))
        if suffix == "pdf":
            write_pdf(blocks, path, portion(job, 0.5, 1))
        else:
            write_html(blocks, path)

    def done(_: None) -> None:
        show = ("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
        workspace.say(Message(f"Wrote the record to {path}.", offers=(show,)))

    workspace.run(f"write {path}", "Writing the record", work, done)
