"""What the experts are told of one quantity, and what only the facilitator knows."""

from dataclasses import replace
from functools import partial
from typing import Any, cast

from PySide6.QtWidgets import QCheckBox, QLineEdit

from ogive.core.elicitation.opinion import Scale
from ogive.core.wording import number, parse_number
from ogive.gui.panels.elicitation.chair import now
from ogive.gui.widgets.basics import Choice, boxed, button, row
from ogive.gui.widgets.fields import Field, Notes
from ogive.gui.widgets.form import Form
from ogive.gui.workspace import Workspace
from ogive.project.deletion import remove_input
from ogive.project.edits import change_input, existing_input
from ogive.project.elicitation import edits, quantities
from ogive.project.elicitation.meeting import Meeting
from ogive.project.simulation.edits import renamed

_KINDS = (
    ("varies", "Varies from case to case", "Such as the time that one repair takes"),
    ("unknown", "Is one unknown number", "Such as the average of all repair times"),
)
_SCALES = (
    ("number", "Any number"),
    ("count", "A count", "0, 1, 2 and so on"),
    ("probability", "A probability", "From 0 to 1"),
    ("shares", "Shares of a whole", "Several parts that sum to 1"),
)


class QuantityForm(Form):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._key = workspace, ""
        self.name = Field(workspace, "Quantity", self._rename)
        self.unit = Field(workspace, "Unit", self._set_unit, "Such as min")
        self.definition = Notes(workspace, "Definition", partial(self._write, "definition"))
        self.definition.setPlaceholderText("So exact that its value could be looked up one day")
        self.evidence = Notes(workspace, "Evidence", partial(self._write, "evidence"))
        self.evidence.setPlaceholderText("What every expert should know first")
        for notes in (self.definition, self.evidence):
            notes.setFixedHeight(6 * self.fontMetrics().lineSpacing())
        self.kind = Choice("Kind", lambda: self._describe("change the kind", kind=self.kind.value))
        self.scale = Choice("Scale", self._choose_scale)
        self.parts = Field(workspace, "Parts", self._set_parts, "With commas between them")
        self.family = Choice("Curve for all", self._choose_family)
        self.truth = Field(
            workspace,
            "True value",
            self._set_truth,
            "If you know it and the experts do not, this is a seed question, which scores them",
        )
        self.truth.setPlaceholderText("seeds only")
        self.truth.setEchoMode(QLineEdit.EchoMode.Password)
        self.shows_truth = QCheckBox("Show")
        self.shows_truth.toggled.connect(self._uncover)
        workspace.leaving.connect(lambda: self.shows_truth.setChecked(False))
        self._seed = boxed(row(self.truth, self.shows_truth))
        self._parts = (
            ("Quantity", self.name),
            ("Unit", self.unit),
            ("Definition", boxed(row(self.definition))),
            ("Evidence", boxed(row(self.evidence))),
            ("It", self.kind),
            ("Scale", self.scale),
            ("Parts", self.parts),
            ("Curve for all", self.family),
            ("True value", self._seed),
            (
                "",
                boxed(row(None, button("Delete this quantity", self._delete, "With its answers"))),
            ),
        )
        self.lay_out(self._parts, digits=42)

    def show_quantity(self, key: str) -> None:
        self._key = key
        item = existing_input(self._workspace.project, key)
        meeting, owner = item.meeting or Meeting(), self._workspace.identify(key)
        self.name.show_text(item.name, owner)
        self.unit.show_text(item.unit, owner)
        self.definition.show_text(meeting.definition)
        self.evidence.show_text(meeting.evidence)
        self.kind.offer(_KINDS, meeting.kind)
        self.scale.offer(_SCALES, meeting.scale)
        self.parts.show_text(", ".join(meeting.parts), owner)
        self.truth.show_text("" if meeting.truth is None else number(meeting.truth, 12), owner)
        in_use = {expert.opinion.family for expert in meeting.experts}
        families = list(quantities.families_of(meeting).items())
        if len(in_use) > 1:
            self.family.offer([("", "each their own"), *families], "")
        else:
            self.family.offer(families, in_use.pop())
        unused = (self._seed, self.family) if meeting.scale == "shares" else (self.parts,)
        self.show_only([widget for _, widget in self._parts if widget not in unused])

    def _change(self, step: str, change: edits.Change, run: object = None) -> bool:
        edit = partial(edits.in_meeting, key=self._key, change=change)
        return self._workspace.edit(step, edit, run=run)

    def _describe(self, step: str, run: object = None, **changes: Any) -> bool:
        return self._change(step, lambda meeting: replace(meeting, **changes), run)

    def _write(self, field: str, text: str, run: object) -> None:
        self._describe(f"edit the {field}", run, **{field: text})

    def _rename(self, text: str) -> bool:
        return self._workspace.edit("rename", partial(renamed, key=self._key, name=text))

    def _delete(self) -> None:
        name = existing_input(self._workspace.project, self._key).name
        self._workspace.edit(f"delete {name}", partial(remove_input, key=self._key))

    def _set_unit(self, text: str) -> bool:
        change = partial(change_input, key=self._key, unit=text.strip())
        return self._workspace.edit("set the unit", change)

    def _choose_scale(self) -> None:
        scale = cast(Scale, self.scale.value)
        self._change("change the scale", partial(quantities.with_scale, scale=scale))
        self.show_quantity(self._key)

    def _set_parts(self, text: str) -> bool:
        return self._change("name the parts", partial(quantities.with_parts, names=text.split(",")))

    def _choose_family(self) -> None:
        change = partial(quantities.with_family, family=self.family.value, when=now())
        self._change("change the family for all", change)
        self.show_quantity(self._key)

    def _set_truth(self, text: str) -> bool:
        truth = parse_number(text) if text.strip() else None
        return self._change("set the true value", partial(quantities.with_truth, truth=truth))

    def _uncover(self, shown: bool) -> None:
        modes = QLineEdit.EchoMode
        self.truth.setEchoMode(modes.Normal if shown else modes.Password)
