"""Writing an input's variates to a CSV file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from ogive.core.wording import counted
from ogive.formats.samples import write_csv
from ogive.gui import dialogs
from ogive.gui.jobs import Job
from ogive.gui.message import Message
from ogive.gui.workspace import Workspace
from ogive.project.model import Input
from ogive.project.variates import variate_blocks


class VariatesDialog(QDialog):
    def __init__(self, parent: QWidget, seed: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Write variates")
        self.count = QSpinBox(minimum=1, maximum=2_000_000_000, value=10_000)
        self.count.setGroupSeparatorShown(True)
        self.seed = QSpinBox(maximum=2**31 - 1, value=min(seed, 2**31 - 1))
        self.seed.setToolTip("The same seed gives the same values. It is saved with the project.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Choose a file…", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("How &many", self.count)
        form.addRow("&Seed", self.seed)
        form.addRow(buttons)


def ask(parent: QWidget, workspace: Workspace, inputs: Sequence[Input] = ()) -> None:
    """For `inputs`, a column each, or else for the input on screen."""
    if not (inputs := inputs or [item for item in [workspace.input] if item]):
        return
    name = inputs[0].name if len(inputs) == 1 else "correlated"
    dialog = VariatesDialog(parent, workspace.project.seed)
    accepted, count, seed = dialog.exec(), dialog.count.value(), dialog.seed.value()
    dialog.deleteLater()
    if accepted and (
        path := dialogs.save_path(parent, "Write variates", f"{name} variates.csv", "CSV (*.csv)")
    ):
        workspace.edit("change the seed", lambda project: replace(project, seed=seed))
        write(workspace, inputs, count, path)


def write(workspace: Workspace, inputs: Sequence[Input], count: int, path: Path) -> None:
    project, names = workspace.project, [item.name for item in inputs]

    def work(job: Job) -> None:
        write_csv(path, names, variate_blocks(project, inputs, count, project.seed, job))

    def done(_: None) -> None:
        subject = f"“{names[0]}”" if len(names) == 1 else f"{len(names)} inputs"
        workspace.say(Message(f"Wrote {counted(count, 'variate')} of {subject} to {path}."))

    workspace.run(f"write {path}", f"Writing {path.name}", work, done)
