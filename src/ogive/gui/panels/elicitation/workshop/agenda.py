"""The Agenda tab: who has answered what, beside the quantity that is being described."""

from functools import partial
from typing import cast

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QWidget

from ogive.core.elicitation.opinion import Method
from ogive.core.elicitation.questions import METHODS
from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_numbers
from ogive.gui import theme
from ogive.gui.document import Place
from ogive.gui.panels.elicitation.chair import OVERVIEW, now
from ogive.gui.panels.elicitation.stage import Stage
from ogive.gui.panels.elicitation.workshop.experts import Experts, swatch
from ogive.gui.panels.elicitation.workshop.quantity import QuantityForm
from ogive.gui.panels.panel import Panel
from ogive.gui.widgets.basics import Choice, boxed, button, column, plain_tip, row
from ogive.gui.widgets.cards import Answer
from ogive.gui.widgets.empty import OrEmpty
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.edits import next_id
from ogive.project.elicitation import edits, panel, quantities
from ogive.project.elicitation.curves import without_waiting
from ogive.project.elicitation.workshop import panel_of
from ogive.views.elicitation import agenda
from ogive.views.message import Message

_BEFORE_EXPERTS = ("Quantity", "Round")


def add_quantity(parent: QWidget, workspace: Workspace) -> None:
    """On the agenda, ready to be named."""
    place = Place("workshop", tab="agenda", part=next_id(workspace.project))
    workspace.edit("add a quantity", quantities.add, place)
    workspace.go(place)
    if form := parent.window().findChild(QuantityForm):
        form.name.setFocus()
        form.name.selectAll()


class _AgendaGrid(Grid):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            if self.currentIndex().isValid():
                self.cellClicked.emit(self.currentRow(), self.currentColumn())
        else:
            super().keyPressEvent(event)


class AgendaTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._keys: list[str] = []
        self.primary_button = button("Add a quantity", self._add, "Ask the panel", "primary")
        self.answer = Answer()
        self.answer.reason.hide()
        self.grid = _AgendaGrid("Agenda")
        self.grid.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 14)
        self.grid.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.grid.horizontalHeader().setMaximumSectionSize(
            26 * self.fontMetrics().averageCharWidth()
        )
        self.grid.cellClicked.connect(self._open)
        self.method = Choice("Method for all", self._choose_method)
        self.method.setToolTip("For everyone who has not begun to answer")
        self.levels = Field(
            workspace, "Percentiles to ask for", self._set_levels, "In percent, such as 5 50 95", 12
        )
        self._asking = boxed(row("Ask all for", self.method, self.levels))
        self.close_button = button(
            "Close the round", self._close, "Keep these answers, and let each expert think again"
        )
        self.experts = Experts(workspace)
        self.form = QuantityForm(workspace)
        top = row(self.answer, self._asking, self.close_button, grow=self.answer)
        need = "Who has answered what will appear here."
        self._table = OrEmpty(self.grid, need)
        main = column(top, self._table, self.experts, grow=self._table)
        body = row(main, column(self.form, None), grow=main)
        body.setSpacing(2 * theme.GAP)
        self.setLayout(body)

    @without_waiting()
    def refresh(self) -> None:
        project = self.workspace.project
        lines = agenda.lines(project)
        self._keys = [line.key for line in lines]
        self.answer.show_answer(agenda.headline(project))
        self._show_lines(lines)
        self._table.set_empty(not lines)
        self.experts.refresh()
        asked = quantities.usual_asking(project)
        self.method.offer(((method, *words) for method, words in METHODS.items()), asked.method)
        self.levels.setVisible(asked.method == "percentiles")
        self.levels.show_text("  ".join(number(100 * level, 6) for level in asked.levels))
        self.close_button.setText(f"Close round {agenda.current_round(project)}")
        self.close_button.setEnabled(panel.has_new_answers(project))
        for part in (self.form, self._asking, self.close_button):
            part.setVisible(bool(lines))
        if lines:
            key = self.workspace.place.part
            chosen = self._keys.index(key) if key in self._keys else 0
            with QSignalBlocker(self.grid):
                self.grid.setCurrentCell(chosen, 0)
            self.form.show_quantity(self._keys[chosen])

    @without_waiting()
    def sentence(self) -> Message:
        return agenda.sentence(self.workspace.project)

    def _show_lines(self, lines: list[agenda.Line]) -> None:
        project, colours = self.workspace.project, theme.current()
        names = panel_of(project)
        headers = [*_BEFORE_EXPERTS, *names, "Group"]
        self.grid.align_left(range(len(headers)))
        self.grid.set_headers(headers, headers)
        self.grid.set_rows(
            [
                [
                    line.title,
                    str(line.round),
                    *map(agenda.WORDS.__getitem__, line.experts),
                    line.group,
                ]
                for line in lines
            ]
        )
        inks = {"answered": colours.good, "conflict": colours.bad, "waiting": colours.link}
        for place, name in enumerate(names, len(_BEFORE_EXPERTS)):
            if header := self.grid.horizontalHeaderItem(place):
                header.setIcon(swatch(project, name))
            for index, line in enumerate(lines):
                cell = self.grid.cell(index, place)
                progress = line.experts[place - len(_BEFORE_EXPERTS)]
                cell.setForeground(QColor(inks.get(progress, colours.caution)))
                cell.setToolTip(plain_tip(f"Open {name}’s page for {line.title}"))
        for index, line in enumerate(lines):
            self.grid.cell(index, 0).setToolTip(plain_tip(line.title))
            cell = self.grid.cell(index, len(headers) - 1)
            cell.setForeground(QColor(colours.link))
            cell.setToolTip("Open the group’s page, to reveal and compare the answers")
        self.grid.resizeColumnsToContents()  # once, since each changed cell would measure them all

    def _open(self, index: int, place: int) -> None:
        workspace, key = self.workspace, self._keys[index]
        names, seat = panel_of(workspace.project), place - len(_BEFORE_EXPERTS)
        workspace.go(workspace.place._replace(part=key))
        if seat >= len(names):
            workspace.go(Place("input", key, "elicit", OVERVIEW))
        elif seat >= 0:
            self._ask(key, names[seat])

    def _ask(self, key: str, name: str) -> None:
        join = partial(panel.with_seat, name=name, when=now())
        seating = partial(edits.in_meeting, key=key, change=join)
        item = seating(self.workspace.project).find_input(key)
        if item != self.workspace.project.find_input(key):
            self.workspace.edit(f"ask {name}", seating)
        if item and item.meeting:
            seat = next(expert.id for expert in item.meeting.experts if expert.name == name)
            self.workspace.go(Place("input", key, "elicit", seat))
            if (stage := self.window().findChild(Stage)) and stage.answer.isVisible():
                stage.answer.setFocus()

    def _add(self) -> None:
        add_quantity(self, self.workspace)

    def _close(self) -> None:
        self.workspace.edit("close the round", partial(panel.close_round, when=now()))

    def _choose_method(self) -> None:
        levels = quantities.usual_asking(self.workspace.project).levels
        if not self._ask_all(levels):
            self.refresh()

    def _set_levels(self, text: str) -> bool:
        percents = sorted(set(parse_numbers(text)))
        if not 1 <= len(percents) <= 20 or not all(0 < p < 100 for p in percents):
            raise OgiveError("Give 1 to 20 percentiles, each between 0 and 100.")
        return self._ask_all(tuple(p / 100 for p in percents))

    def _ask_all(self, levels: tuple[float, ...]) -> bool:
        method = cast(Method, self.method.value)
        ask = partial(quantities.ask_all, method=method, levels=levels, when=now())
        return self.workspace.edit("change the method for all", ask)
