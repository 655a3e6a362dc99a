"""Saying how the values were recorded, which decides their likelihood."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_number
from ogive.gui.panels.fitting import running
from ogive.gui.widgets.basics import Choice, row
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.state import DataLink

_OPTIONS = (
    ("exact", "exact values", "Each value is taken at face value"),
    (
        "rounded",
        "rounded to",
        "Each value stands for all that would round to it. With a step of 1, whole numbers are "
        "also tried as counts.",
    ),
)


class Recording(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._sample: Sample | None = None
        self.choice = Choice("How the values were recorded", self._choose)
        self.step = Field(
            workspace, "Rounding step", self._type, "1 also tries the families for counts", 6
        )
        self.setLayout(row("Data are", self.choice, self.step, None))

    def show_sample(self, sample: Sample) -> None:
        self._sample = sample
        self.setVisible(bool(sample.rounding or sample.exact.any()))
        self.choice.offer(_OPTIONS, "rounded" if sample.rounding else "exact")
        self.step.setVisible(sample.rounding > 0)
        self.step.show_text(number(sample.rounding, 6))

    def _choose(self) -> None:
        if self._sample and self.choice.value == "rounded":
            self._set(
                recording_step(self._sample.values) or float(f"{self._sample.spread / 10:.0e}")
            )
        else:
            self._set(0.0)

    def _type(self, text: str) -> None:
        if (step := parse_number(text)) < 0:
            raise OgiveError("The rounding step cannot be negative.")
        self._set(step)

    def _set(self, step: float) -> None:
        item = self._workspace.input
        if item and isinstance(link := item.data, DataLink):
            change = partial(edits.change_input, key=item.id, data=replace(link, rounding=step))
            self._workspace.edit("change the rounding", change)
            running.start_fits(
                self._workspace, edits.existing_input(self._workspace.project, item.id)
            )
