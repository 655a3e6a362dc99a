"""The page of all inputs, which is a project's home."""

from dataclasses import replace
from functools import partial

from ogive.formats.exports.registry import TITLES
from ogive.gui import commands, theme
from ogive.gui.background.derived import Derived
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.panels.data.cleaning import Cleaner
from ogive.gui.panels.input import handing_over
from ogive.gui.panels.input.overview_table import InputsTable
from ogive.gui.panels.panel import Panel
from ogive.gui.widgets.basics import Choice, boxed, button, column, row
from ogive.gui.widgets.cards import Headline
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.workspace import Workspace
from ogive.project.state import Project
from ogive.views.input import table
from ogive.views.input.table import InputRow
from ogive.views.message import Message
from ogive.views.plots.inks import input_inks

_LABEL = "Listing the inputs"
_NEED = "Every input and arrival process will be listed here, ready to paste into your simulator."
_ROWS_AT_ONCE = 16


class OverviewPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._work = Derived[list[InputRow]](workspace, _LABEL)
        self._found: list[InputRow] | None = None
        self._found_for: object = None
        self._cleaner = Cleaner(workspace)
        self.answer = Headline(theme.ANSWER)
        self.target = Choice("Program", self._choose_target)
        self.table = InputsTable(self._open)
        self._copy_button = button(
            "Copy all",
            lambda: handing_over.copy_all(self, workspace, self.target.value),
            "Copy every expression, each with its name",
            "primary",
        )
        tools = row(
            self.answer,
            "Expressions for",
            self.target,
            button(
                "Save as workbook…",
                partial(handing_over.save_workbook, self, workspace),
                "This table for Excel, with the rate tables and categories on sheets of their own",
            ),
            button(
                "Save for SimPy…",
                partial(handing_over.save_module, self, workspace),
                "One Python module that draws every input, with its correlations and arrivals",
            ),
            grow=self.answer,
        )
        self._body = OrEmpty(
            boxed(column(tools, self.table, grow=self.table)),
            _NEED,
            button("Open data…", partial(commands.choose_data, self, workspace), look="primary"),
        )
        self.setLayout(column(self._body))

    def forget(self) -> None:
        self._found = self._found_for = None
        self.table.show_rows([])

    def refresh(self) -> None:
        project, target = self.workspace.project, handing_over.chosen_target()
        self._body.set_empty(not project.names)
        self.primary_button = self._copy_button if project.names else None
        self.target.offer(TITLES.items(), target)
        self._copy_button.setText(f"Copy all for {TITLES[target]}")
        if not project.names:
            return
        self.table.show_inks(input_inks(project))
        basis = table.rows_basis(project)
        self._found = self._work.get((basis, target), partial(_rows, project, target))
        if self._found is None:
            self.table.show_rows(self._rows_so_far(project, basis))
            self.answer.show_text(table.headline(self.table.rows)[0])
        else:
            self._found_for = basis
            self.table.show_rows(self._found)
            self.answer.show_text(*table.headline(self._found))

    def sentence(self) -> Message:
        if not self.workspace.project.names:
            return Message("Open data and fit a column, or ask experts, to make an input.")
        if self._found is None:
            return self._work.status() or Message("")
        offer = table.offer_on_slips(self._found, self._cleaner.leave_out_slips)
        return offer or table.sentence(self._found, TITLES[self.target.value])

    def _rows_so_far(self, project: Project, basis: object) -> list[InputRow]:
        done = [each for part in self.workspace.jobs.parts(_LABEL) for each in part]
        rest = table.waiting_rows(project)
        if self._work.latest and basis == self._found_for:  # only the target has changed
            rest = [replace(each, expression="", refusal="") for each in self._work.latest]
        return done + rest[len(done) :]

    def _choose_target(self) -> None:
        handing_over.choose_target(self.workspace, self.target.value)

    def _open(self, chosen: InputRow) -> None:
        if chosen.is_arrivals:
            self.workspace.go(Place("arrivals", part=chosen.key))
        else:
            self.workspace.go(Place("input", chosen.key))


def _rows(project: Project, target: str, job: Job) -> list[InputRow]:
    rows = []
    for each in table.each_row(project, target, job):
        rows.append(each)
        if len(rows) % _ROWS_AT_ONCE == 0:
            job.publish(rows[-_ROWS_AT_ONCE:])
    return rows
