"""Saying what the values are and how they were recorded, which decides what curves may do."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_number
from ogive.gui.panels.fitting import running
from ogive.gui.widgets.basics import Choice, boxed, fold_button, row
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.edits import describe_data
from ogive.project.state import DataLink
from ogive.views.fitting import recording

_NARROWEST = 44
"""Of a field, where a lab leaves its row little room."""
_LIMITS = "What no value can pass. A curve that passes it is not recommended."
_WINDOW = "Values outside this range occur, but were never recorded. The curve is that of them all."


class Recording(QWidget):
    """The kind of the values, and a button that shows `details`, which its owner lays out."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: tuple[DataLink, Sample] | None = None
        self.kind = Choice("What the values are", self._choose_kind)
        self.rounding = Choice("How the values were rounded", self._choose_rounding)
        self.step = Field(workspace, "Rounding step", self._type_step, width=6)
        self.limits = self._ends("limits", ("Low limit", "High limit"), _LIMITS)
        self.window_ends = self._ends("window", ("Recorded from", "Recorded up to"), _WINDOW)
        for field in (self.step, *self.limits, *self.window_ends):
            field.setMinimumWidth(_NARROWEST)
        self._rounding = boxed(row(self.rounding, self.step))
        limits = "Never below", self.limits[0], "or above", self.limits[1]
        window = "Recorded only from", self.window_ends[0], "to", self.window_ends[1]
        self.details = boxed(row(self._rounding, None, *limits, None, *window, None))
        tip = "How the values were rounded, what they cannot pass, and which were never recorded"
        self._fold = fold_button("Rounding and limits", self.details, tip)
        self.setLayout(row("Data are", self.kind, self._fold))

    def show_data(self, link: DataLink, sample: Sample) -> None:
        self._shown = link, sample
        self.setVisible(not sample.labels)
        if sample.labels:
            self._fold.setChecked(False)
        self.kind.offer(recording.kind_options(link, sample), link.nature.kind)
        self._rounding.setVisible(recording.can_be_rounded(sample))
        self.rounding.offer(recording.ROUNDINGS, recording.rounding_of(sample))
        self.step.setVisible(sample.rounding > 0)
        self.step.show_text(number(sample.rounding, 6))
        for field, stated, end in zip(self.limits, link.nature.limits, sample.limits, strict=True):
            field.show_text(recording.end_text(stated))
            field.setPlaceholderText(recording.end_text(end) or "any")
        for field, stated in zip(self.window_ends, link.nature.window, strict=True):
            field.show_text(recording.end_text(stated))

    def _ends(self, subject: str, names: tuple[str, str], tip: str) -> list[Field]:
        fields = [
            Field(self._workspace, name, partial(self._type_end, subject, side), tip, 6)
            for side, name in enumerate(names)
        ]
        for field in fields:
            field.setPlaceholderText("any")
        return fields

    def _choose_kind(self) -> None:
        self._state("say what the data are", kind=self.kind.value)

    def _choose_rounding(self) -> None:
        assert self._shown
        link, sample = self._shown
        step, direction = 0.0, "nearest"
        if self.rounding.value != "exact":
            direction = self.rounding.value
            step = sample.rounding or recording_step(sample.values)
            step = step or float(f"{sample.spread / 10:.0e}")
        self._state("change the rounding", replace(link, rounding=step), rounded=direction)

    def _type_step(self, text: str) -> bool:
        assert self._shown
        if (step := parse_number(text)) < 0:
            raise OgiveError("The rounding step cannot be negative.")
        return self._state("change the rounding", replace(self._shown[0], rounding=step))

    def _type_end(self, subject: str, side: int, text: str) -> bool:
        assert self._shown
        ends = list(getattr(self._shown[0].nature, subject))
        ends[side] = parse_number(text) if text.strip() else None
        label = "change the limits" if subject == "limits" else "change the recorded range"
        return self._state(label, None, **{subject: tuple(ends)})

    def _state(self, label: str, link: DataLink | None = None, **nature: Any) -> bool:
        """Refit if the statement is accepted, and otherwise show what still holds."""
        workspace, item = self._workspace, self._workspace.input
        if not (item and self._shown):
            return False
        link = link or self._shown[0]
        link = replace(link, nature=replace(link.nature, **nature))
        if link == item.data:
            return True
        if not workspace.edit(label, partial(describe_data, key=item.id, link=link)):
            self.show_data(*self._shown)
            return False
        running.start_fits(workspace, edits.existing_input(workspace.project, item.id))
        return True
