"""All that the room sees: the definition, and one expert's stage or the whole group's picture."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from ogive.core.wording import number, parse_number
from ogive.gui.panels.elicitation.chair import Chair
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, column, label, plain_tip, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.live_text import LiveText
from ogive.project.elicitation import panel
from ogive.project.elicitation.curves import without_waiting
from ogive.project.state import Input
from ogive.views.elicitation import room, rounds

_VIEWS = (
    ("bars", "Bars", "What each expert said, beside what was fitted"),
    ("curves", "Curves", "The experts’ curves, over each other"),
    ("rounds", "Rounds", "How each expert has moved"),
)


class Room(QWidget):
    def __init__(self, chair: Chair, stage: QWidget) -> None:
        super().__init__()
        self._chair, self._stage, workspace = chair, stage, chair.workspace
        self.definition = LiveText(1, Qt.AlignmentFlag.AlignTop)
        self.view = Choice("Picture", self.refresh)
        self.part = Choice("Part", self.refresh)
        self.pool = QCheckBox("Show the pool")
        self.pool.clicked.connect(self._show_pool)
        self.letters = QCheckBox("Letters for names")
        self.letters.clicked.connect(self._use_letters)
        self.threshold = Field(
            workspace, "Chance that it exceeds", self._set_threshold, "Type a value and press Enter"
        )
        self._unit = label()
        asking = ("Chance that it exceeds", self.threshold, self._unit)
        self._controls = boxed(row(self.view, self.part, self.pool, self.letters, None, *asking))
        self.plot = FigureView(workspace)
        self.finding = LiveText(1)
        layout = column(self.definition, self._controls, stage, self.plot, self.finding, grow=stage)
        layout.setStretchFactor(self.plot, 1)
        self.setLayout(layout)
        for part in (self.definition, self._controls, self.plot, self.finding):
            part.hide()  # all at once they would stretch the window

    @without_waiting()
    def refresh(self) -> None:
        if not (item := self._chair.workspace.input):
            return
        meeting = self._chair.meeting
        is_open = self._chair.expert is None and meeting.revealed
        parts = meeting.parts if meeting.scale == "shares" else ()
        lacking = {"rounds": not meeting.rounds, "curves": bool(parts)}
        self.view.offer(view for view in _VIEWS if not lacking.get(view[0]))
        self.part.offer((str(index), name) for index, name in enumerate(parts))
        self.part.setVisible(bool(parts))
        self._show_definition(item)
        self._controls.setVisible(is_open)
        has_plot = is_open and self.view.value != "curves"
        going, coming = (self._stage, self.plot) if has_plot else (self.plot, self._stage)
        going.hide()
        coming.show()
        self.finding.setText(self._show_group(item) if is_open else "")
        self.finding.setVisible(bool(self.finding.text()))

    def _show_definition(self, item: Input) -> None:
        text = room.briefing(item, self._chair.is_presenting)
        self.definition.setText(text)
        self.definition.setToolTip(plain_tip(text))
        self.definition.setVisible(bool(text))

    def _show_group(self, item: Input) -> str:
        """Returns the sentence for under the picture."""
        project, meeting = self._chair.workspace.project, self._chair.meeting
        self.pool.setChecked(meeting.shows_pool)
        self.letters.setChecked(not project.workshop.shows_names)
        self.threshold.setFixedWidth(10 * self.fontMetrics().horizontalAdvance("0"))
        self.threshold.show_text("" if meeting.threshold is None else number(meeting.threshold, 9))
        part = int(self.part.value or 0)
        self._unit.setText(room.subject_of(item, part).unit)
        if self.view.value == "rounds":
            self.plot.show_figure(rounds.rounds_figure(project, item, meeting.shows_pool, part))
            return rounds.rounds_sentence(project, item, part)
        self.plot.show_figure(room.room_figure(project, item, part))
        return room.chances_sentence(project, item, part)

    def _show_pool(self, shown: bool) -> None:
        self._chair.change("show or hide the pool", lambda old: replace(old, shows_pool=shown))

    def _use_letters(self, lettered: bool) -> None:
        edit = partial(panel.showing_names, shown=not lettered)
        self._chair.workspace.edit("show names or letters", edit)

    def _set_threshold(self, text: str) -> bool:
        value = parse_number(text) if text.strip() else None
        if self.view.value == "rounds":
            self.view.choose("bars")
        return self._chair.change("ask for a chance", lambda old: replace(old, threshold=value))
