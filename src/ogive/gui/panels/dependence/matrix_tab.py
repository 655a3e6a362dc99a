"""The heat map, the scatter matrix, and the selected pair."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHeaderView, QTableView

from ogive.core.dependence.matching import base_from_same_side, same_side_chance
from ogive.core.dependence.matrices import checked_matrix
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, number, parse_number
from ogive.formats.matrices import parse_matrix
from ogive.gui.message import Message
from ogive.gui.panels.correlation.group import Group
from ogive.gui.panels.correlation.heat_map import HeatMap, Outlining
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, button, column, label, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.live_text import LiveText
from ogive.gui.widgets.slider import EditSlider
from ogive.gui.widgets.tables import make_copyable
from ogive.project import vectors
from ogive.project.edits import Edit
from ogive.project.figures.dependence import around, scatter_matrix
from ogive.project.vector_trials import live_points
from ogive.project.vectors import Recipe

_VIEWS = (
    ("target", "Target", "The correlations that you ask for. Type in a cell to change it."),
    ("base", "Base", "The correlations that the underlying normals need"),
    ("achieved", "Achieved", "Measured on generated vectors, so a little noisy"),
    ("low", "Least possible", "The lowest correlation that each pair’s curves allow"),
    ("high", "Most possible", "The highest correlation that each pair’s curves allow"),
)


class MatrixTab(Panel):
    def __init__(self, group: Group) -> None:
        super().__init__(workspace := group.workspace)
        self._group = group
        self.view = Choice("Values shown", self.refresh)
        self.view.offer(_VIEWS)
        self.model, self.table = HeatMap(self._type), QTableView()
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
        editor = row(
            self._pair,
            self.slider,
            self.target,
            "Same side of their medians",
            self.same_side,
            "%",
            grow=self.slider,
        )
        self.setLayout(column(body, editor, self._figures, margin=6, grow=body))

    def refresh(self) -> None:
        recipe, trial = self._group.recipe, self._group.trial
        matched, view = trial.matched if trial else None, self.view.value
        if view == "target":
            self.model.show_matrix(
                recipe.names,
                recipe.target,
                True,
                *((matched.repaired, matched.unattainable) if matched else ()),
            )
        else:
            values = (
                trial.achieved if trial and view == "achieved" else getattr(matched, view, None)
            )
            self.model.show_matrix(
                recipe.names,
                np.full_like(recipe.target, np.nan) if values is None else values,
                False,
            )
        first, second = self._group.pair
        self._pair.setText(f"{recipe.names[first]} and {recipe.names[second]}")
        self.target.show_text(
            number(recipe.target[first, second], 3), (recipe.vector.id, first, second)
        )
        self._figures.setText("")
        points, shown = None, around((first, second), len(recipe.names))
        with suppress(OgiveError):  # the page's sentence gives the reason
            self._show_pair(recipe, first, second)
            if recipe.vector.model == "norta":
                points = live_points(recipe, shown, self.workspace.project.seed)
        latest = trial or (self._group.trials.latest if self.slider.isSliderDown() else None)
        if recipe.vector.model != "norta" and latest and latest.points is not None:
            points = latest.points[:, shown]
        self.scatter.show_figure(scatter_matrix(recipe, shown, points, (first, second)))

    def sentence(self) -> Message:
        recipe, trial = self._group.recipe, self._group.trial
        if recipe.vector.model in ("johnson", "stanfield") and recipe.table:
            return Message(
                "This model takes its correlations from the data, so the targets here have no "
                "effect on it.",
                "warning",
            )
        if not (recipe.target - np.eye(len(recipe.target))).any():
            return Message(
                "These inputs are still independent. Type a correlation, drag the slider, or "
                "estimate them from data."
            )
        if not trial or trial.achieved is None:
            return Message("")
        miss = number(np.abs(trial.achieved - recipe.target).max(), 2)
        how = (
            "The model meets every target"
            if recipe.vector.model == "norta"
            else "This model is not bound to the targets"
        )
        return Message(
            f"{how}; in {counted(trial.drawn, 'generated vector')}, no correlation was more than "
            f"{miss} from its own."
        )

    def _prepare_table(self) -> None:
        self.table.setModel(self.model)
        self.table.setItemDelegate(Outlining(self.table))
        self.table.setStyleSheet("QTableView { selection-background-color: transparent; }")
        make_copyable(self.table)
        self.table.setWordWrap(True)
        height = self.fontMetrics().height()
        for header, least, most in (
            (self.table.horizontalHeader(), 4, 9),
            (self.table.verticalHeader(), 2.4, 4.5),
        ):
            header.setMinimumSectionSize(int(least * height))
            header.setMaximumSectionSize(int(most * height))
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.selectionModel().currentChanged.connect(self._pick)

    def _show_pair(self, recipe: Recipe, first: int, second: int) -> None:
        pair, base, trial = (
            recipe.pair(first, second),
            recipe.base_of(first, second),
            self._group.trial,
        )
        self.slider.subject = recipe.vector.id, first, second
        self.slider.show_value(recipe.target[first, second], pair.low[0], pair.high[0])
        self.same_side.show_text(f"{100 * same_side_chance(base):.1f}", self.slider.subject)
        achieved = (
            f"; achieved {trial.achieved[first, second]:.3f}"
            if trial and trial.achieved is not None
            else ""
        )
        self._figures.setText(
            f"Attainable from {number(pair.low[0], 3)} to {number(pair.high[0], 3)}; base "
            f"correlation {base:.3f}{achieved}"
        )

    def _pick(self, current: QModelIndex) -> None:
        if current.isValid():
            self._group.pick(current.row(), current.column())

    def _setting(self, value: float) -> Edit:
        return vectors.replacing(
            vectors.with_entry(self._group.recipe.vector, *self._group.pair, value)
        )

    def _type(self, first: int, second: int, text: str) -> None:
        try:
            self._group.set(
                "set a correlation",
                vectors.with_entry(self._group.recipe.vector, first, second, parse_number(text)),
            )
        except OgiveError as error:
            self.workspace.complain(error)

    def _set_same_side(self, text: str) -> bool:
        base = base_from_same_side(parse_number(text.strip().rstrip("%")) / 100)
        target = self._group.recipe.pair(*self._group.pair).achieved(np.array([base]))[0]
        return self.workspace.edit("set a correlation", self._setting(float(target)))

    def _paste(self) -> None:
        recipe = self._group.recipe
        try:
            matrix = checked_matrix(
                parse_matrix(QGuiApplication.clipboard().text(), recipe.names), len(recipe.names)
            )
            self._group.set("paste a matrix", vectors.with_target(recipe.vector, matrix))
        except OgiveError as error:
            self.workspace.complain(error)
