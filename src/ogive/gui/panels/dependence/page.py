"""The Correlation page: one group of inputs, its model, and four ways to see it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.formats.atomic import replacing
from ogive.gui import commands
from ogive.gui.panels.data import opening
from ogive.gui.panels.dependence.compare_tab import CompareTab
from ogive.gui.panels.dependence.matrix_tab import MatrixTab
from ogive.gui.panels.dependence.members import MembersDialog
from ogive.gui.panels.dependence.pattern_tab import PatternTab
from ogive.gui.panels.dependence.shown_group import ShownGroup
from ogive.gui.panels.dependence.starting import correlate_columns
from ogive.gui.panels.dependence.vine_tab import VineTab
from ogive.gui.panels.input import variates
from ogive.gui.panels.panel import Panel
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import Choice, Part, boxed, button, column, fold_button, row
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.workspace import Workspace
from ogive.project import edits, exports
from ogive.project.dependence.correlations import estimated, with_measure
from ogive.project.dependence.edits import free_inputs, set_members, with_target
from ogive.project.dependence.recipe import MODELS
from ogive.project.dependence.surfaces import with_fitted_surface, with_model
from ogive.project.resources import EXAMPLES
from ogive.views.dependence import matrix
from ogive.views.dependence.groups import (
    brief_group_name,
    group_name,
    latest_columns,
    module_message,
    way_to_start,
)
from ogive.views.message import Message

_TABS = {
    "matrix": (MatrixTab, "Matrix"),
    "vine": (VineTab, "Extremes (vine)"),
    "pattern": (PatternTab, "Pattern (Bézier)"),
    "compare": (CompareTab, "Compare models"),
}
_NEED = "Correlation joins two or more inputs, so that they are drawn together."


class DependencePage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.shown = ShownGroup(workspace)
        self._problem = ""
        self.tabs = QTabWidget()
        self._panels: list[Panel] = [kind(self.shown) for kind, _ in _TABS.values()]
        for panel, (_, title) in zip(self._panels, _TABS.values(), strict=True):
            self.tabs.addTab(panel, title)
        self.tabs.currentChanged.connect(
            lambda index: workspace.go(workspace.place._replace(tab=list(_TABS)[index]))
        )
        self.groups = Choice(
            "Group", lambda: workspace.go(workspace.place._replace(part=self.groups.value))
        )
        self.measure = Choice("Measure", self._set_measure)
        self.model = Choice("Model", self._set_model)
        self.new_button = button("New group…", partial(self._choose_members, new=True))
        self.estimate_button = button(
            "Estimate from the data",
            self._estimate,
            "Goes by ranks, so outliers do not sway it as they do the data’s own Pearson "
            "correlation. Allows for discrete columns, and for empty and censored cells.",
            "primary",
        )
        self._join_button = button("Correlate the inputs", self._join, look="primary")
        self._columns_button = button(
            "Fit and correlate every column", self._join_columns, look="primary"
        )
        example = button(
            "Open the example",
            partial(opening.open_example, workspace, next(e for e in EXAMPLES if len(e.units) > 1)),
        )
        self._open_button = button(
            "Open data…", partial(commands.choose_data, self, workspace), look="primary"
        )
        self._body = OrEmpty(
            boxed(column(*self._tools(), self.tabs)),
            _NEED,
            self._join_button,
            self._columns_button,
            self._open_button,
            example,
            picture="correlation",
        )
        self.setLayout(column(self._body))
        self.shown.picked.connect(self.refresh)
        self.shown.picked.connect(workspace.speak_again)

    def _tools(self) -> tuple[Part, Part]:
        """A row, and the folded row under it."""
        self.groups.setMaximumWidth(self.fontMetrics().horizontalAdvance("0") * 60)
        self.groups.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 16)
        module = button(
            "Python module…", self._write_module, "Save this group as code that needs only NumPy"
        )
        more = boxed(row(None, "Model", self.model, module))
        tools = row(
            self.groups,
            button("Inputs…", self._choose_members, "Choose which inputs are in this group"),
            self.new_button,
            None,
            "Correlate",
            self.measure,
            fold_button("More options", more, "Choose the model, or save the group as code"),
            button(
                "Save random values…", self._write, "Save correlated random values as a CSV file"
            ),
        )
        return tools, more

    @property
    def tab(self) -> Panel:
        return self._panels[self.tabs.currentIndex()]

    def forget(self) -> None:
        self.shown.trial = None

    def refresh(self) -> None:
        project, place = self.workspace.project, self.workspace.place
        way = way_to_start(project)
        self._join_button.setVisible(way == "inputs")
        self._columns_button.setVisible(way == "columns")
        self._open_button.setVisible(way == "open")
        try:
            recipe = self.shown.recipe
        except OgiveError as error:
            self._problem = str(error)
            self._body.set_empty(True)
            self.primary_button = None
            return
        self._problem = ""
        self._body.set_empty(False)
        self.primary_button = self.estimate_button
        self.groups.offer(
            (
                (group.id, brief_group_name(project, group), group_name(project, group))
                for group in project.vectors
            ),
            recipe.group.id,
        )
        self.new_button.setVisible(way == "inputs")
        self.measure.offer(matrix.MEASURES, recipe.group.measure)
        self.measure.setEnabled(not recipe.group.surface)
        self.model.offer(self._models(), recipe.group.model)
        self.estimate_button.setEnabled(recipe.table is not None)
        is_offered = {"vine": not recipe.group.surface, "pattern": len(recipe.names) == 2}
        with QSignalBlocker(self.tabs):
            for index, key in enumerate(_TABS):
                self.tabs.setTabVisible(index, is_offered.get(key, True))
            is_there = place.tab in _TABS and is_offered.get(place.tab, True)
            self.tabs.setCurrentIndex(list(_TABS).index(place.tab) if is_there else 0)
        self.shown.update_trial(recipe)
        self.tab.refresh()

    def follow(self) -> None:
        """NORTA's scatter needs no job. Otherwise one runs at a time, or none would end."""
        recipe = self.shown.recipe
        self.shown.trial = None
        needs_trial = recipe.group.model != "norta" or self.tabs.currentIndex()
        if needs_trial and not (recipe.group.surface or self.workspace.jobs.running):
            self.shown.update_trial(recipe)
        self.tab.refresh()

    def sentence(self) -> Message:
        if self._problem:
            return Message(self._problem)
        trial = self.shown.trial
        if self.shown.recipe.group.surface and isinstance(self.tab, PatternTab):
            return self.tab.sentence()  # which needs no trial
        if trial is None:
            status = self.shown.trials.status() or Message("")
            if "Spearman" not in status.text:
                return status
            cure = "Use Spearman’s", partial(self.measure.choose, "spearman")
            return replace(status, offers=(cure,))
        return matrix.problem(self.shown.recipe, trial, self._take_nearest) or self.tab.sentence()

    def _take_nearest(self, target: FloatArray) -> None:
        self.shown.set(
            "take the nearest valid matrix", with_target(self.shown.recipe.group, target)
        )

    def _join_columns(self) -> None:
        project = self.workspace.project
        correlate_columns(self.workspace, project.datasets[-1].id, latest_columns(project))

    def _join(self) -> None:
        self._set_members(
            edits.next_id(self.workspace.project),
            [item.id for item in free_inputs(self.workspace.project)],
        )

    def _choose_members(self, new: bool = False) -> None:
        project = self.workspace.project
        group = None if new else self.shown.group_in(project)
        dialog = MembersDialog(self, project, group)
        if dialog.exec():
            self._set_members(
                group.id if group else edits.next_id(self.workspace.project), dialog.members
            )
        dialog.deleteLater()

    def _set_members(self, key: str, members: list[str]) -> None:
        place = self.workspace.place._replace(part=key)
        if self.workspace.edit(
            "choose the correlated inputs",
            partial(set_members, key=key, members=members),
            place,
        ):
            self.workspace.go(place)

    def _set_measure(self) -> None:
        measure = self.measure.value
        self.shown.work_out(
            "change the measure",
            "Converting the matrix",
            lambda recipe, _: with_measure(recipe, measure),
        )

    def _set_model(self) -> None:
        kind, recipe, seed = self.model.value, self.shown.recipe, self.workspace.project.seed
        if kind != "bezier":
            self.shown.set("change the model", with_model(recipe, kind, seed))
            return
        self.model.offer(self._models(), recipe.group.model)  # until the fit has succeeded
        self.shown.work_out(
            "change the model",
            "Fitting the pattern",
            lambda recipe, job: with_model(recipe, kind, seed, job),
        )

    def _models(self) -> list[tuple[str, ...]]:
        is_pair = len(self.shown.recipe.names) == 2
        return [(kind, *words) for kind, words in MODELS.items() if is_pair or kind != "bezier"]

    def _estimate(self) -> None:
        seed = self.workspace.project.seed
        estimate = with_fitted_surface if self.shown.recipe.group.surface else estimated
        self.shown.work_out(
            "estimate the correlations",
            "Estimating correlations",
            lambda recipe, job: estimate(recipe, seed, job),
        )

    def _write_module(self) -> None:
        def work(_: object) -> Message:
            text = exports.group_module(project, group)
            with replacing(path or "") as stream:
                stream.write(text.encode())
            return module_message(str(path), exports.group_warnings(project, group))

        project, group = self.workspace.project, self.shown.recipe.group
        if path := dialogs.save_path(self, "Save a Python module", "inputs.py", "Python (*.py)"):
            self.workspace.run(f"write {path}", "Writing the module", work, self.workspace.say)

    def _write(self) -> None:
        members = self.shown.recipe.group.members
        variates.ask(
            self,
            self.workspace,
            [edits.existing_input(self.workspace.project, key) for key in members],
        )
