"""Writing the workshop's record from the window."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from ogive.core.wording import counted
from ogive.gui.shell.reporting import DocumentDialog, document_path, write_document
from ogive.gui.widgets.basics import Choice
from ogive.gui.workspace import Workspace
from ogive.project.elicitation.workshop import agenda
from ogive.project.state import Project
from ogive.views.report.record import UNTITLED, record_blocks
from ogive.views.report.record_quantity import is_hidden


class RecordDialog(DocumentDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent, "The workshop’s record", project.workshop.title, UNTITLED)
        self.suffix = Choice("Format")
        self.suffix.offer([("pdf", "PDF"), ("html", "Web page (HTML)")])
        self.names = QCheckBox("The experts’ names, in place of letters")
        self.names.setChecked(project.workshop.shows_names)
        self.log = QCheckBox("The log of every edit, as an appendix")
        hidden = sum(is_hidden(meeting) for _, meeting in agenda(project))
        self.hidden = QCheckBox(f"Answers that are still hidden ({counted(hidden, 'question')})")
        self.form.addRow("&Format", self.suffix)
        self.form.addRow("Include", self.names)
        self.form.addRow("", self.hidden)
        self.form.setRowVisible(self.hidden, bool(hidden))
        self.form.addRow("", self.log)
        self.add_buttons()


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
    if not (path := document_path(parent, "record", title or UNTITLED, suffix)):
        return
    if settings != workspace.project.workshop:
        workspace.edit("change the record", lambda project: replace(project, workshop=settings))
    compose = partial(record_blocks, workspace.project, with_log, with_hidden)
    write_document(workspace, "record", path, suffix, compose)
