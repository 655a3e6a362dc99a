"""One expert's name, method, answers and reasons."""

from dataclasses import replace
from functools import partial
from typing import cast

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QScrollArea, QSpinBox, QWidget

from ogive.core.elicitation import curves
from ogive.core.elicitation.judgements import name_of
from ogive.core.elicitation.opinion import Method, Opinion
from ogive.core.elicitation.questions import METHODS
from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_numbers
from ogive.gui.panels.elicitation.chair import Chair
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import Choice, boxed, column, row, set_look
from ogive.gui.widgets.fields import Field, Notes
from ogive.gui.widgets.form import row_title
from ogive.project.elicitation.curves import outcome
from ogive.project.elicitation.meeting import Expert
from ogive.views.elicitation.interview import answer, can_be_held, title_of


class ExpertForm(QWidget):
    """The tab lays out `rationale`, which comes after the curve is read back."""

    def __init__(self, chair: Chair) -> None:
        super().__init__()
        self._chair, workspace = chair, chair.workspace
        self.title_width = self.fontMetrics().horizontalAdvance("One value is a")
        title = partial(row_title, width=self.title_width)
        self.name = Field(
            workspace,
            "Expert’s name",
            lambda text: chair.revise("rename the expert", name=text.strip()),
        )
        self.name.setPlaceholderText("Their name")
        self.method = Choice("Method", self._choose_method)
        self.method.offer((method, *words) for method, words in METHODS.items())
        self.levels = Field(
            workspace,
            "Percentiles to ask for",
            self._set_levels,
            "In percent, such as 5 50 95. 0 and 100 are limits.",
        )
        self.bins = QSpinBox(minimum=3, maximum=30)
        self.bins.setToolTip("Changing the bins clears the chips")
        self.bins.valueChanged.connect(
            lambda count: chair.revise(
                "change the bins", opinion=replace(chair.opinion, chips=(0,) * count)
            )
        )
        self._level_row = boxed(row(title("Percentiles"), self.levels))
        self._bin_row = boxed(row(title("Bins"), self.bins, None))
        self.fields: dict[str, Field] = {}
        self.holds: dict[str, QCheckBox] = {}
        self._built_for: object = None
        self._answers = QScrollArea(widgetResizable=True)
        self._answers.setFrameShape(QFrame.Shape.NoFrame)
        self.rationale = Notes(
            workspace,
            "Rationale",
            lambda text, run: chair.revise("edit the rationale", run=run, rationale=text),
        )
        self.rationale.setPlaceholderText("Why these numbers?")
        self.rationale.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        self.name_row = boxed(row(title("Expert"), self.name))
        rows = (
            self.name_row,
            row(title("Ask for"), self.method, grow=self.method),
            self._level_row,
            self._bin_row,
        )
        layout = column(*rows, self._answers, grow=self._answers)
        layout.addStretch(0)
        self.setLayout(layout)

    def show_expert(self, expert: Expert) -> None:
        opinion = expert.opinion
        is_unnamed = expert.name == f"Expert {expert.id}"
        self.name.show_text("" if is_unnamed else expert.name, expert.id)
        self.method.offer(((method, *words) for method, words in METHODS.items()), opinion.method)
        self._level_row.setVisible(opinion.method in ("percentiles", "pair"))
        self.levels.show_text(
            "  ".join(number(100 * level, 6) for level in opinion.levels), expert.id
        )
        self._bin_row.setVisible(opinion.method == "roulette")
        with QSignalBlocker(self.bins):
            self.bins.setValue(len(opinion.chips))
        self.rationale.show_text(expert.rationale)
        layout = opinion.shown, opinion.method, opinion.parts
        if layout != self._built_for:
            self._built_for = layout
            self._build(opinion)
        # Until the first answer, the question on the stage is all that there is to fill in.
        self._answers.setVisible(bool(opinion.given) or opinion.method == "pair")
        self.show_answers(expert)

    def show_answers(self, expert: Expert) -> None:
        opinion = expert.opinion
        for key, field in self.fields.items():
            shown = answer(opinion, key)
            field.show_text(shown.text, expert.id)
            field.setPlaceholderText(shown.placeholder)
            if not field.is_refused:
                set_look(field, "wrong" if shown.wrong else "")
        for key, hold in self.holds.items():
            hold.setChecked(key in opinion.held)

    def _build(self, opinion: Opinion) -> None:
        grid, workspace = QGridLayout(), self._chair.workspace
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(SMALL_GAP)
        grid.setHorizontalSpacing(GAP)
        self.fields, self.holds = {}, {}
        for index, key in enumerate(opinion.shown):
            name = title_of(opinion, key)
            self.fields[key] = Field(workspace, name, partial(self._answer, key), width=9)
            width = max(
                self.title_width,
                min(self.fontMetrics().horizontalAdvance(name) + GAP, 2 * self.title_width),
            )
            grid.addWidget(row_title(name, width), index, 0)
            grid.addWidget(self.fields[key], index, 1)
            if can_be_held(opinion, key):
                self.holds[key] = QCheckBox("hold")
                self.holds[key].setToolTip(
                    "The two that are held fix the curve, and the rest follow"
                )
                self.holds[key].clicked.connect(partial(self._hold, key))
                grid.addWidget(self.holds[key], index, 2)
        grid.setRowStretch(len(opinion.shown), 1)
        grid.setColumnStretch(3, 1)
        if old := self._answers.takeWidget():  # one of its fields may be in mid-signal
            old.setParent(self)
            old.hide()
            old.deleteLater()
        self._answers.setWidget(boxed(grid))
        self._answers.setMaximumHeight(grid.sizeHint().height())

    def _answer(self, key: str, text: str) -> bool:
        answered = self._chair.answer(key, text)
        self._chair.ask(
            key
            if self._chair.opinion.method == "pair" and outcome(self._chair.opinion).curve
            else None
        )
        return answered

    def _hold(self, key: str, _: bool = False) -> None:
        if key not in self._chair.opinion.held:
            self._chair.revise(
                f"hold the {name_of(key)}", opinion=curves.holding(self._chair.opinion, key)
            )
        self._chair.ask(key)

    def _choose_method(self) -> None:
        self._chair.revise(
            "change the method",
            opinion=curves.with_method(self._chair.opinion, cast(Method, self.method.value)),
        )
        self._chair.ask(None)

    def _set_levels(self, text: str) -> bool:
        opinion, percents = self._chair.opinion, sorted(set(parse_numbers(text)))
        edges_allowed = opinion.method == "percentiles"
        if not 1 <= len(percents) <= 20 or not all(
            0 < p < 100 or (edges_allowed and p in (0, 100)) for p in percents
        ):
            raise OgiveError("Give 1 to 20 percentiles, each between 0 and 100.")
        return self._chair.revise(
            "choose the percentiles",
            opinion=replace(opinion, levels=tuple(p / 100 for p in percents)),
        )
