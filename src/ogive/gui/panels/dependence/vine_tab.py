"""Partial correlations on a vine, and the tails of its pairs."""

from dataclasses import replace
from typing import Any, cast

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QSpinBox

from ogive.core.arrays import FloatArray
from ogive.core.dependence import partials
from ogive.core.dependence.pair_copulas import FAMILIES, Family, PairShape
from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_number
from ogive.gui.panels.dependence.shown_group import ShownGroup
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, boxed, button, column, label, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.slider import EditSlider
from ogive.gui.widgets.tables import Grid
from ogive.project.dependence.correlations import with_fitted_tails, with_partials
from ogive.project.dependence.edits import replacing, with_shape
from ogive.project.dependence.recipe import Recipe
from ogive.project.edits import Edit
from ogive.project.state import Group
from ogive.views.dependence import vine
from ogive.views.dependence.figures import scatter, vine_figure
from ogive.views.message import Message
from ogive.views.plots.layers import blank

_MOST_ROWS = 6


class VineTab(Panel):
    def __init__(self, shown: ShownGroup) -> None:
        super().__init__(workspace := shown.workspace)
        self._shown = shown
        self._partials: FloatArray | None = None
        self._described: Recipe | None = None
        """The recipe that those partials are of."""
        self._edges: list[tuple[int, int]] = []
        self.kind = Choice(
            "Kind of vine", lambda: self._set_kind(cast(partials.Vine, self.kind.value))
        )
        self.tree = QSpinBox(minimum=1, prefix="Tree ")
        self.tree.valueChanged.connect(
            lambda tree: shown.pick(
                *partials.tree_edges(shown.recipe.group.vine, len(shown.recipe.names), tree - 1)[0]
            )
        )
        self.fit_button = button(
            "Choose tails from the data",
            self._fit,
            "Fit how, and how strongly, each pair’s extremes go together",
        )
        self.diagram, self.scatter = FigureView(workspace), FigureView(workspace)
        self.table = Grid("Pairs of the vine", text_columns=(0, 1, 3))
        self.table.set_headers(list(vine.COLUMNS), list(vine.COLUMNS.values()))
        self.table.share_width()
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.widen_first_column()
        self.table.horizontalHeader().setMaximumSectionSize(self.fontMetrics().height() * 28)
        self.table.setFixedHeight(self.table.height_for(_MOST_ROWS))
        self.table.currentCellChanged.connect(
            lambda index: shown.pick(*self._edges[index]) if index >= 0 else None
        )
        self.slider = EditSlider(workspace, "Partial correlation", 0.01, self._setting)
        self.partial = Field(
            workspace,
            "Partial correlation",
            lambda text: workspace.edit(
                "set a partial correlation", self._setting(parse_number(text))
            ),
            width=6,
        )
        self.family = Choice(
            "Pair’s family", lambda: self._reshape(family=cast(Family, self.family.value))
        )
        self.flipped = QCheckBox("tails swapped")
        self.flipped.clicked.connect(lambda: self._reshape(flipped=self.flipped.isChecked()))
        self.extra = Field(workspace, "Tail parameter", self._set_extra, width=5)
        self._extra_name = label()
        self._lay_out()

    def _lay_out(self) -> None:
        self._editor = boxed(
            row(
                "Correlation left",
                self.slider,
                self.partial,
                "Extremes linked",
                self.family,
                self._extra_name,
                self.extra,
                self.flipped,
                grow=self.slider,
            )
        )
        plots = row(self.diagram, self.scatter)
        plots.setStretch(0, 3)
        plots.setStretch(1, 2)
        self.setLayout(
            column(
                row(self.kind, self.tree, None, self.fit_button),
                plots,
                self.table,
                self._editor,
                margin=6,
                grow=plots,
            )
        )

    def forget(self) -> None:
        self._partials = self._described = None

    def refresh(self) -> None:
        recipe, trial, pair = self._shown.recipe, self._shown.trial, self._shown.pair
        if trial and not self.slider.isSliderDown():
            self._partials, self._described = trial.partials, recipe
        if not (self._described and self._described.has_partials_of(recipe)):
            self._partials = None
        self.kind.offer(vine.KINDS, recipe.group.vine)
        self.fit_button.setEnabled(recipe.has_exact_rows)
        self._editor.setEnabled(self._partials is not None)
        if (chosen := self._partials) is None:
            self.diagram.show_figure(
                blank("Vine", "The matrix must be valid first" if trial else "")
            )
            self.table.set_rows([])
        else:
            self.diagram.show_figure(vine_figure(recipe, chosen, pair))
            self._list_pairs(recipe, chosen, pair)
            self._show_pair(recipe, chosen, pair)
        latest = trial or self._shown.trials.latest
        self.scatter.show_figure(
            scatter(recipe, pair, latest.points if latest else None, "The selected pair")
        )

    def sentence(self) -> Message:
        return vine.sentence(self._shown.recipe.group)

    def _list_pairs(self, recipe: Recipe, chosen: FloatArray, pair: tuple[int, int]) -> None:
        table = vine.pair_table(recipe, chosen, pair)
        self.tree.setVisible(table.one_tree)
        with QSignalBlocker(self.tree):
            self.tree.setMaximum(len(chosen) - 1)
            self.tree.setValue(table.tree)
        self._edges = table.edges
        self.table.set_rows(table.rows)
        self.table.setFixedHeight(self.table.height_for(min(len(table.rows), _MOST_ROWS)))
        with QSignalBlocker(self.table):
            self.table.selectRow(self._edges.index(pair))

    def _show_pair(self, recipe: Recipe, chosen: FloatArray, pair: tuple[int, int]) -> None:
        shape = recipe.shapes.get(pair, PairShape())
        self.slider.subject = recipe.group.id, pair
        self.slider.show_value(chosen[pair], -0.99, 0.99)
        self.partial.show_text(number(round(chosen[pair], 6), 3), self.slider.subject)
        families = ((name, vine.family_text(name), tip) for name, (_, tip) in FAMILIES.items())
        self.family.offer(families, shape.family)
        fields = vine.shape_fields(shape)
        self.flipped.setVisible(fields.can_flip)
        self.flipped.setChecked(shape.flipped)
        self._extra_name.setText(fields.extra_name)
        self.extra.setVisible(bool(fields.extra_name))
        self.extra.show_text(fields.extra, self.slider.subject)

    def _setting(self, value: float) -> Edit:
        if not -1 < value < 1 or self._partials is None:
            raise OgiveError(
                f"A partial correlation lies strictly between −1 and 1; {value:g} does not."
            )
        first, second = self._shown.pair
        self._partials = self._partials.copy()
        self._partials[first, second] = self._partials[second, first] = value
        recipe = self._shown.recipe
        self._described = replace(recipe, group=with_partials(recipe, self._partials))
        return replacing(self._described.group)

    def _reshape(self, **changes: Any) -> bool:
        recipe, pair = self._shown.recipe, self._shown.pair
        shape = replace(recipe.shapes.get(pair, PairShape()), **changes)
        return self._shown.set("change a pair’s tails", with_shape(recipe.group, *pair, shape))

    def _set_extra(self, text: str) -> bool:
        name, low, high = ("freedom", 2, 50) if self.family.value == "t" else ("balance", 0, 1)
        if not low <= (value := parse_number(text)) <= high:
            raise OgiveError(f"The {self._extra_name.text()} must be from {low} to {high}.")
        return self._reshape(**{name: value})

    def _set_kind(self, kind: partials.Vine) -> None:
        self._shown.set("change the vine", replace(self._shown.recipe.group, vine=kind))

    def _fit(self) -> None:
        def report(group: Group) -> None:
            if not group.tails:
                self.workspace.say(
                    Message("No pair shows tail dependence: the normal copula suits them all.")
                )

        seed = self.workspace.project.seed
        self._shown.work_out(
            "choose tails",
            "Choosing tails",
            lambda recipe, _: with_fitted_tails(recipe, seed),
            report,
        )
