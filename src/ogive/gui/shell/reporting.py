"""Writing the report from the window."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from ogive.gui.background.jobs import Job
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.views.message import Message


def ask_and_write(parent: QWidget, workspace: Workspace, suffix: str) -> None:
    project, saved = workspace.project, workspace.document.path
    title = saved.stem if saved else "Input models"
    if not (
        path := dialogs.save_path(
            parent, "Write the report", f"{title}.{suffix}", f"{suffix.upper()} (*.{suffix})"
        )
    ):
        return

    def work(job: Job) -> None:
        from ogive.printing import write_pdf  # these need scipy, which starts late
        from ogive.views.report.contents import report_blocks, write_html

        blocks = report_blocks(project, title, job)
        if suffix == "pdf":
            write_pdf(blocks, path, job)
        else:
            write_html(blocks, path)

    def done(_: None) -> None:
        show = ("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
        workspace.say(Message(f"Wrote the report to {path}.", offers=(show,)))

    workspace.run(f"write {path}", "Writing the report", work, done)
