"""The heat map, the scatter matrix, and the selected pair."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from ogive.core.arrays import FloatArray
from ogive.core.dependence.matching import base_from_same_side
from ogive.core.dependence.matrices import checked_matrix
from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_number
from ogive.formats.matrices import parse_matrix
from ogive.gui.panels.dependence.headings import Headings
from ogive.gui.panels.dependence.heat_map import HeatMap, Outlining
from ogive.gui.panels.dependence.shown_group import ShownGroup
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, button, column, label, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.live_text import LiveText
from ogive.gui.widgets.slider import EditSlider
from ogive.gui.widgets.tables import make_copyable
from ogive.project.dependence.edits import (
    entered,
    replacing,
    with_entry,
    with_same_side,
    with_target,
)
from ogive.project.dependence.expectations import expectation_of, with_expected, with_worth
from ogive.project.dependence.recipe import Recipe
from ogive.project.dependence.trials import live_points
from ogive.project.edits import Edit
from ogive.views.dependence import matrix
from ogive.views.dependence.figures import around, scatter_matrix
from ogive.views.message import Message
from ogive.views.plots.inks import input_inks


class MatrixTab(Panel):
    def __init__(self, shown: ShownGroup) -> None:
        super().__init__(workspace := shown.workspace)
        self._shown = shown
        self.view = Choice("Values shown", self._show_kind)
        self.view.offer(matrix.KINDS)
        self.model, self.table = HeatMap(self._type), QTableView()
        self.headings = Headings(Qt.Orientation.Horizontal), Headings(Qt.Orientation.Vertical)
        self._prepare_table()
        self.scatter = FigureView(workspace)
        self.slider = EditSlider(workspace, "Correlation", 0.01, self._setting)
        self.target = Field(
            workspace,
            "Target",
            lambda text: workspace.edit("set a correlation", self._setting(parse_number(text))),
            width=6,
        )
        tip = (
            "For an expert: the chance that both are above their medians, or both below. 50% is "
            "independence."
        )
        self.same_side = Field(workspace, "Chance of the same side", self._set_same_side, tip, 5)
        self._pair, self._figures = label(look="heading"), LiveText(1)
        paste = button(
            "Paste a matrix",
            self._paste,
            "From a spreadsheet: whole or one triangle, with or without the names",
        )
        body = row(column(row("Show", self.view, None, paste), self.table), self.scatter)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        pair_row = row(
            self._pair,
            self.slider,
            self.target,
            "Both high or both low",
            self.same_side,
            "%",
            grow=self.slider,
        )
        self._editor, self._worth_row = boxed(column(pair_row, self._figures)), self._prior_row()
        self.setLayout(column(body, self._editor, self._worth_row, margin=6, grow=body))

    def _prior_row(self) -> QWidget:
        tip = "As sure as so many observed rows would make you. About 10 is a rough opinion."
        self.worth = Field(self.workspace, "Worth of the expert’s matrix", self._set_worth, tip, 7)
        self._remove = button("Remove the expert’s matrix", lambda: self._set_worth("0"))
        return boxed(row("This opinion is worth", self.worth, "rows of data", None, self._remove))

    @property
    def _shows_prior(self) -> bool:
        return self.view.value == "prior"

    def refresh(self) -> None:
        recipe, trial = self._shown.recipe, self._shown.trial
        self.model.show_matrix(recipe.names, matrix.cells(recipe, trial, self.view.value))
        for headings in self.headings:
            headings.show_inks(input_inks(self.workspace.project))
        self._editor.setVisible(not self._shows_prior)
        self._editor.setEnabled(not recipe.group.surface)
        self._worth_row.setVisible(self._shows_prior)
        prior = recipe.group.prior
        self.worth.show_text(number(prior.worth) if prior else "0", recipe.group.id)
        self._remove.setVisible(bool(prior))
        first, second = self._shown.pair
        self._pair.setText(f"{recipe.names[first]} and {recipe.names[second]}")
        self.target.show_text(
            number(recipe.target[first, second], 3), (recipe.group.id, first, second)
        )
        self._figures.setText("")
        points, shown = None, around((first, second), len(recipe.names))
        with suppress(OgiveError):  # the page's sentence gives the reason
            self._show_pair(recipe, first, second)
            if recipe.group.model == "norta":
                points = live_points(recipe, shown, self.workspace.project.seed)
        latest = trial or (self._shown.trials.latest if self.slider.isSliderDown() else None)
        if recipe.group.model != "norta" and latest and latest.points is not None:
            points = latest.points[:, shown]
        self.scatter.show_figure(scatter_matrix(recipe, shown, points, (first, second)))

    def sentence(self) -> Message:
        if self._shows_prior:
            return matrix.prior_sentence(self._shown.recipe)
        return matrix.sentence(self._shown.recipe, self._shown.trial)

    def _show_kind(self) -> None:
        self.refresh()
        self.workspace.speak_again()

    def _set_worth(self, text: str) -> bool:
        group = with_worth(self._shown.recipe.group, parse_number(text.strip() or "0"))
        return self._shown.set("weigh the expert’s matrix", group)

    def _set_matrix(self, step: str, values: FloatArray) -> None:
        change = with_expected if self._shows_prior else with_target
        self._shown.set(step, change(self._shown.recipe.group, values))

    def _prepare_table(self) -> None:
        self.table.setHorizontalHeader(self.headings[0])
        self.table.setVerticalHeader(self.headings[1])
        self.table.setModel(self.model)
        self.table.setItemDelegate(Outlining(self.table))
        self.table.setStyleSheet("QTableView { selection-background-color: transparent; }")
        make_copyable(self.table)
        self.table.setWordWrap(True)
        height = self.fontMetrics().height()
        for header, least, most in (
            (self.table.horizontalHeader(), 4.8, 9),
            (self.table.verticalHeader(), 2.4, 4.5),
        ):
            header.setMinimumSectionSize(int(least * height))
            header.setMaximumSectionSize(int(most * height))
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.selectionModel().currentChanged.connect(self._pick)

    def _show_pair(self, recipe: Recipe, first: int, second: int) -> None:
        facts = matrix.pair_facts(recipe, self._shown.trial, first, second)
        self.slider.subject = recipe.group.id, first, second
        self.slider.show_value(recipe.target[first, second], facts.least, facts.most)
        self.same_side.show_text(facts.same_side, self.slider.subject)
        self._figures.setText(facts.summary)

    def _pick(self, current: QModelIndex) -> None:
        if current.isValid():
            self._shown.pick(current.row(), current.column())

    def _setting(self, value: float) -> Edit:
        return replacing(with_entry(self._shown.recipe.group, *self._shown.pair, value))

    def _type(self, first: int, second: int, text: str) -> None:
        group = self._shown.recipe.group
        try:
            value = parse_number(text)
            if self._shows_prior:
                expected = entered(expectation_of(group).target, first, second, value)
                self._set_matrix("set an expected correlation", expected)
            else:
                self._shown.set("set a correlation", with_entry(group, first, second, value))
        except OgiveError as error:
            self.workspace.complain(error)

    def _set_same_side(self, text: str) -> bool:
        chance = parse_number(text.strip().rstrip("%")) / 100
        base = base_from_same_side(chance)
        pair = self._shown.recipe.pair(*self._shown.pair)
        target = pair.achieved(np.array([base]))[0]
        group = with_same_side(self._shown.recipe.group, *self._shown.pair, chance, float(target))
        return self.workspace.edit("set a correlation", replacing(group))

    def _paste(self) -> None:
        recipe = self._shown.recipe
        try:
            pasted = checked_matrix(
                parse_matrix(QGuiApplication.clipboard().text(), recipe.names), len(recipe.names)
            )
            self._set_matrix("paste a matrix", pasted)
        except OgiveError as error:
            self.workspace.complain(error)
