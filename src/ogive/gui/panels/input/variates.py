"""Saving random values or arrival times to a CSV file."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from ogive.core.arrays import FloatArray
from ogive.core.progress import Progress
from ogive.core.wording import counted
from ogive.formats.samples import Labels, write_csv
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.project.simulation.variates import labels_of, variate_blocks
from ogive.project.state import Input
from ogive.views.message import Message

Blocks = Callable[[int, int, Progress], Iterable[FloatArray]]
"""From a count and a seed."""


class VariatesDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, noun: str, seed: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.count = QSpinBox(
            minimum=1, maximum=2_000_000_000, value=100 if noun == "cycle" else 10_000
        )
        self.count.setGroupSeparatorShown(True)
        self.seed = QSpinBox(maximum=2**31 - 1, value=min(seed, 2**31 - 1))
        self.seed.setToolTip("The same seed gives the same values. It is saved with the project.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Choose a file…", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(f"How &many {noun}s", self.count)
        form.addRow("&Seed", self.seed)
        form.addRow(buttons)


def ask(parent: QWidget, workspace: Workspace, inputs: Sequence[Input] = ()) -> None:
    """For `inputs`, a column each, or else for the input on screen."""
    if inputs := inputs or [item for item in [workspace.input] if item]:
        name, noun = inputs[0].name, "value"
        if len(inputs) > 1:
            name, noun = "correlated inputs", "row"
        blocks = partial(variate_blocks, workspace.project, inputs)
        columns = [item.name for item in inputs]
        ask_and_write(parent, workspace, name, noun, columns, blocks, labels_of(inputs))


def ask_and_write(
    parent: QWidget,
    workspace: Workspace,
    name: str,
    noun: str,
    columns: Sequence[str],
    blocks: Blocks,
    labels: Labels | None = None,
) -> None:
    contents = "arrival times" if noun == "cycle" else "random values"
    title = f"Save {contents}"
    dialog = VariatesDialog(parent, title, noun, workspace.project.seed)
    accepted, count, seed = dialog.exec(), dialog.count.value(), dialog.seed.value()
    dialog.deleteLater()
    if not accepted or not (
        path := dialogs.save_path(parent, title, f"{name} {contents}.csv", "CSV (*.csv)")
    ):
        return

    def done(_: None) -> None:
        workspace.say(Message(f"Saved {counted(count, noun)} of “{name}” to {path}."))

    workspace.edit("change the seed", lambda project: replace(project, seed=seed))
    workspace.run(
        f"write {path}",
        f"Writing {path.name}",
        lambda job: write_csv(path, columns, blocks(count, seed, job), labels),
        done,
    )
