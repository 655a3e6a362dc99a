"""The roles of a log's columns, for the user to correct."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QWidget

from ogive.formats.tables.describe import shortened
from ogive.formats.tables.events.roles import LAYOUTS, Layout, Stage
from ogive.formats.tables.events.visits import Visits
from ogive.formats.tables.table import Table
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import Choice, boxed, button, column, label, plain_tip
from ogive.gui.widgets.form import row_title
from ogive.views.discovery import roles as shown

_NONE = ("", "None")


class RolesForm(QWidget):
    def __init__(
        self, changed: Callable[[Visits], object], laid_out: Callable[[Layout], object]
    ) -> None:
        super().__init__()
        self._changed = changed
        self._showing: tuple[Table, Visits] | None = None
        self._is_adding = False
        self.rows_are = _narrow(
            "A row is", lambda: laid_out(list(LAYOUTS)[self.rows_are.currentIndex()])
        )
        self.choices = {
            key: _narrow(role.title, partial(self._set_role, key), role.meaning)
            for key, role in shown.ROLES.items()
        }
        self.unit = _narrow("Unit", self._set_unit, "Of the durations")
        self.stages: list[tuple[Choice, Choice]] = []
        self._headings: list[QLabel] = []
        self._form, self._stage_form = _form(), _form()
        for choice in (self.rows_are, *self.choices.values(), self.unit):
            _add_row(self._form, choice)
        add = button("Add an activity", self._add_stage, look="link")
        self._stage_box = boxed(column(self._stage_form, add))
        self.setLayout(column(self._form, self._stage_box, None))

    def show_step(self, table: Table, step: Visits) -> None:
        self._showing, roles = (table, step), step.roles
        self.rows_are.offer(LAYOUTS.items(), roles.layout)
        self.unit.offer(shown.UNITS.items(), step.unit)
        visible = shown.roles_shown(table, roles)
        for key, choice in self.choices.items():
            _offer(choice, shown.columns_for(table, key), getattr(roles, key))
            self._form.setRowVisible(choice, key in visible)
        self._stage_box.setVisible(roles.layout == "cases")
        self._show_stages(table, roles.stages)

    def forget(self) -> None:
        self._showing, self._is_adding = None, False

    def _show_stages(self, table: Table, stages: tuple[Stage, ...]) -> None:
        if self._is_adding or not stages:
            stages = (*stages, Stage("New activity"))
        while len(self.stages) < len(stages):
            chosen = partial(self._set_stage, len(self.stages))
            self.stages.append((_narrow("Start", chosen), _narrow("End", chosen)))
            self._headings.append(label(look="heading"))
            self._stage_form.addRow(self._headings[-1])
            for choice in self.stages[-1]:
                _add_row(self._stage_form, choice)
        times = shown.columns_for(table, "start")
        for line in range(self._stage_form.rowCount()):
            self._stage_form.setRowVisible(line, line < 3 * len(stages))
        for stage, heading, (start, end) in zip(stages, self._headings, self.stages, strict=False):
            heading.setText(shortened(stage.name, 28))
            _offer(start, times, stage.start)
            _offer(end, times, stage.end)

    def _add_stage(self) -> None:
        self._is_adding = True
        if self._showing:
            self.show_step(*self._showing)

    def _set_role(self, key: str) -> None:
        if self._showing:
            step = self._showing[1]
            roles = shown.with_role(step.roles, key, self.choices[key].value)
            self._changed(replace(step, roles=roles))

    def _set_stage(self, index: int) -> None:
        if self._showing:
            step, (start, end) = self._showing[1], self.stages[index]
            self._is_adding = False
            roles = shown.with_stage(step.roles, index, start.value, end.value)
            self._changed(replace(step, roles=roles))

    def _set_unit(self) -> None:
        if self._showing:
            self._changed(replace(self._showing[1], unit=self.unit.value))


def _narrow(name: str, chosen: Callable[[], object], tip: str = "") -> Choice:
    """Long names of columns must not widen the form."""
    choice = Choice(name, chosen)
    choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    choice.setToolTip(plain_tip(tip))
    choice.setFixedWidth(choice.fontMetrics().horizontalAdvance("0") * 24)
    return choice


def _offer(choice: Choice, names: list[str], chosen: str) -> None:
    if chosen and chosen not in names:
        names = [*names, chosen]
    choice.offer([_NONE, *((name, name) for name in names)], chosen)


def _form() -> QFormLayout:
    form = QFormLayout()
    form.setHorizontalSpacing(GAP)
    form.setVerticalSpacing(SMALL_GAP)
    return form


def _add_row(form: QFormLayout, choice: Choice) -> None:
    title = row_title(choice.accessibleName(), choice.fontMetrics().horizontalAdvance("0") * 9)
    title.setMinimumHeight(choice.sizeHint().height())
    title.setBuddy(choice)
    form.addRow(title, choice)
