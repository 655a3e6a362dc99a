"""The models side by side on the same data."""

from dataclasses import replace

from PySide6.QtWidgets import QAbstractItemView

from ogive.gui.background.derived import Derived
from ogive.gui.panels.dependence.shown_group import ShownGroup
from ogive.gui.panels.panel import Panel
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.basics import Choice, column, row
from ogive.gui.widgets.tables import Grid
from ogive.project.dependence.recipe import MODELS
from ogive.views.dependence import comparison
from ogive.views.dependence.comparison import Contender
from ogive.views.dependence.figures import scatter
from ogive.views.message import Message


class CompareTab(Panel):
    def __init__(self, shown: ShownGroup) -> None:
        super().__init__(workspace := shown.workspace)
        self._shown = shown
        self._trials = Derived[dict[str, Contender]](workspace, "Comparing models")
        self._found: dict[str, Contender] = {}
        self.axes = Choice("Across", self._pick), Choice("Up", self._pick)
        self.plots = {kind: FigureView(workspace) for kind in MODELS}
        self.table = Grid("Models", text_columns=(0, 7))
        self.table.set_headers(list(comparison.COLUMNS), list(comparison.COLUMNS.values()))
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.horizontalHeader().setStretchLastSection(True)
        plots = row(*self.plots.values())
        self.setLayout(
            column(
                row("Plot", self.axes[0], "and", self.axes[1], None),
                plots,
                self.table,
                margin=6,
                grow=plots,
            )
        )

    def forget(self) -> None:
        self._found = {}

    def refresh(self) -> None:
        recipe = self._shown.recipe
        pair = self._shown.pair
        seed = self.workspace.project.seed
        basis = replace(recipe, group=replace(recipe.group, model="norta")), seed
        self._found = (
            self._trials.get(basis, lambda job: comparison.contenders(recipe, seed, job)) or {}
        )
        for choice, index in zip(self.axes, pair, strict=True):
            choice.offer(((str(i), name) for i, name in enumerate(recipe.names)), str(index))
        kinds = comparison.kinds_of(recipe)
        for kind, plot in self.plots.items():
            plot.setVisible(kind in kinds)
            plot.show_figure(
                scatter(
                    recipe,
                    pair,
                    self._found[kind].points if kind in self._found else None,
                    MODELS[kind][0],
                )
            )
        self.table.setFixedHeight(self.table.height_for(len(kinds)))
        self.table.set_rows(comparison.rows(recipe, self._found))
        for index in range(self.table.columnCount() - 1):
            self.table.resizeColumnToContents(index)

    def sentence(self) -> Message:
        if not self._found:
            return self._trials.status() or Message("")
        return comparison.sentence(self._shown.recipe, self._found)

    def _pick(self) -> None:
        self._shown.pick(*(choice.currentIndex() for choice in self.axes))
        self.refresh()  # one input chosen twice is no pair, and the choices go back
