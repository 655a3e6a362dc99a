"""Handing a lab in: the project, and a PDF beside it."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from ogive.core.progress import Steps, portion
from ogive.formats.atomic import keep_backup
from ogive.gui.background.jobs import Job
from ogive.gui.shell.files import Files
from ogive.gui.workspace import Workspace
from ogive.project.labs.lab import Lab
from ogive.project.labs.record import LabWork
from ogive.project.labs.scoring import outcomes
from ogive.views.labs.progress import marks_text, steps_left
from ogive.views.message import Message


def hand_in(workspace: Workspace, files: Files, lab: Lab, work: LabWork) -> None:
    if not files.save_named(re.sub(r"[^\w-]+", "-", f"{lab.name}-{work.student}"), "Hand in"):
        return
    project, path = workspace.document.committed, workspace.document.path
    assert path
    pdf, found = path.with_suffix(".pdf"), outcomes(lab, work, project)

    def write(job: Job) -> Steps:
        from ogive.printing import pdf_steps  # these need scipy, which starts late
        from ogive.views.labs.handing_in import hand_in_blocks

        blocks = hand_in_blocks(lab, work, project, portion(job, 0, 0.7))
        keep_backup(pdf)  # no dialog has asked about this name
        return pdf_steps(blocks, pdf, start=0.7)

    def done(_: None) -> None:
        text = f"Give your instructor “{path.name}” and “{pdf.name}”, which are in {path.parent}."
        if left := steps_left(found):
            text += f" {left} You have {marks_text(found)} so far."
        show = ("Open the PDF", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(pdf)))
        workspace.say(Message(text, "warning" if left else "info", (show,)))

    workspace.run(f"write {pdf}", "Writing the PDF", write, done)
