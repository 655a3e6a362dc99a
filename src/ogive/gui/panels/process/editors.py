"""The parts of the card: what fills a slot, where cases go next, and who serves them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from ogive.core.errors import OgiveError
from ogive.core.process.spec import MOST_SERVERS, Process, Station, Team
from ogive.core.wording import parse_number
from ogive.gui.document import Place
from ogive.gui.theme import SMALL_GAP
from ogive.gui.widgets.basics import Choice, column, label, plain_tip, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_count
from ogive.gui.workspace import Workspace
from ogive.project.edits import Edit
from ogive.project.process import edits
from ogive.project.process.slots import Part, Slot, existing_process, source_in
from ogive.views.message import Message
from ogive.views.process import card

WIDTHS = 38, 11
"""Of the card's forms and of their titles, in digits."""
_TIME_TIP = (
    "A mean, such as 8, makes an exponential input. With an sd, as in 8 +- 3, it is a gamma; "
    "8 +- 0 is always 8"
)
_TYPING = {
    "batch size": ("1", "How many cases arrive together"),
    "class mix": ("urgent 20, routine 80", "Each class and its percentage"),
}
_MOST_ROWS = 6


class CardChoice(Choice):
    """Long names must not widen the card, so only the open list has room for them."""

    def __init__(self, name: str, chosen: Callable[[], object]) -> None:
        super().__init__(name, chosen)
        self.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.view().setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * WIDTHS[0])
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the card must not edit the process."""
        event.ignore()


def _edit_typed(workspace: Workspace, step: str, edit: Edit, slot: Slot) -> bool:
    before = workspace.project
    if not workspace.edit(step, edit):
        return False
    if note := card.typed_note(before, workspace.project, slot):
        key = source_in(existing_process(workspace.project), slot)
        doubt = partial(workspace.go, Place("posterior", part=key))
        workspace.say(Message(note, offers=(("Say how sure", doubt),)))
    return True


class SourceEditor(QWidget):
    """A value to type, or an input to choose."""

    def __init__(self, workspace: Workspace, part: Part) -> None:
        super().__init__()
        self._workspace, self._slot = workspace, Slot(part)
        example, tip = _TYPING.get(part, ("mean", _TIME_TIP))
        self.field = Field(workspace, f"Type the {part}", self._type, tip)
        self.field.setPlaceholderText(example)
        self.choice = CardChoice(f"Input for the {part}", self._choose)
        self._unit = label()
        self._unit.setVisible(part not in _TYPING)
        layout = column(row(self.field, self._unit), self.choice)
        layout.setSpacing(SMALL_GAP)
        self.setLayout(layout)
        self.setFocusProxy(self.field)

    def show_slot(self, station: str, kind: str = "") -> None:
        project = self._workspace.project
        self._slot = Slot(self._slot.part, station, kind)
        form = card.source_form(project, self._slot)
        self.field.show_text(form.text, self._slot)
        self.choice.offer(form.options, form.chosen)
        self._unit.setText(existing_process(project).unit)

    def _type(self, text: str) -> bool:
        edit = partial(edits.type_source, slot=self._slot, text=text)
        return _edit_typed(self._workspace, f"set the {self._slot.part}", edit, self._slot)

    def _choose(self) -> None:
        edit = partial(edits.choose_source, slot=self._slot, key=self.choice.value)
        self._workspace.edit(f"choose the {self._slot.part}", edit)


class RouteEditor(Form):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._slot = workspace, Slot("route")
        self.places: list[str] = []
        self.choice = CardChoice("Where cases go next", self._choose)
        self.table = Grid("Percentage that goes to each place")
        self.table.set_headers(
            ["To", "% of cases"], ["", "Type one. Those who leave make up the difference"]
        )
        self.table.take_values(self._type)
        self.lay_out([("Then", self.choice), ("", self.table)], *WIDTHS)

    def show_slot(self, slot: Slot, target: str) -> None:
        form = card.route_form(self._workspace.project, slot)
        self._slot, self.places = slot, form.places
        self.choice.offer(form.options, form.chosen)
        self.table.set_rows(form.rows)
        most = 2 * _MOST_ROWS if target else _MOST_ROWS
        self.table.setFixedHeight(self.table.height_for(min(len(form.rows), most)))
        if target in form.places:
            self.table.setCurrentCell(form.places.index(target), 1)

    def _choose(self) -> None:
        route = card.keyed_route(self.choice.value)
        edit = partial(edits.choose_route, slot=self._slot, route=route)
        self._workspace.edit("choose the route", edit)

    def _type(self, index: int, place: int, text: str) -> None:
        workspace, slot = self._workspace, self._slot
        try:
            chance = parse_number(text.replace("%", "").strip() or "0") / 100
            edit = partial(edits.type_chance, slot=slot, place=self.places[index], chance=chance)
            edit(workspace.project)  # a refusal must also put the cell back
        except OgiveError as error:
            workspace.refuse(error)
        else:
            _edit_typed(workspace, "set the routing", edit, slot)


class ServersEditor(Form):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._station, self._team = workspace, "", Team("")
        self.team = CardChoice("Served by", self._choose_team)
        self.name = Field(workspace, "Team’s name", self._rename)
        self.count = Field(workspace, "Servers", self._set_count, "In the busiest hour", 4)
        self.hours = CardChoice("When they work", self._choose_hours)
        self.table = Grid("Servers by the hour", ())
        self.table.setToolTip(plain_tip("Select some hours, and type their number of servers"))
        self.table.allow_typing()
        self.table.share_width()
        self.table.horizontalHeader().setMinimumSectionSize(1)
        self.table.setRowCount(24)
        self.table.setVerticalHeaderLabels([f"{hour}:00" for hour in range(24)])
        self.table.verticalHeader().show()
        self.table.cellChanged.connect(self._type_hours)
        self.priority = QCheckBox("Serve urgent classes first")
        self.priority.clicked.connect(self._set_priority)
        self._numbers = QWidget()
        self._numbers.setLayout(row(self.count, self.hours, grow=self.hours))
        rows = [("Served by", self.team), ("Team", self.name), ("Servers", self._numbers)]
        self.lay_out([*rows, ("", self.table), ("", self.priority)], *WIDTHS)

    def show_station(self, process: Process, station: Station) -> None:
        project, self._station = self._workspace.project, station.name
        self.team.offer(card.team_options(process, station), station.team)
        shown: list[QWidget] = [self.team]
        if team := process.team(station.team):
            counts = edits.counts_of(project, team)
            self._team = Team(team.name, counts)
            self.name.show_text(team.name, station.name)
            self.count.show_text(str(max(counts)), station.name)
            self.hours.offer(card.HOURS.items(), str(len(counts)))
            self.priority.setChecked(team.by_priority)
            order = card.by_urgency(project, process)
            tip = f"In the order {', '.join(order)}. Click Arrivals to change it"
            self.priority.setToolTip(plain_tip(tip))
            shown += [self._numbers, self.priority] if order else [self._numbers]
            if [each.name for each in process.stations if each.team == team.name] != [team.name]:
                shown.append(self.name)
            if len(counts) > 1:
                headings, rows = card.hour_table(counts)
                self.table.set_headers(headings)
                self.table.set_rows(rows)
                self.table.setFixedHeight(self.table.height_for(_MOST_ROWS + 2))
                shown.append(self.table)
        self.show_only(shown)

    def _choose_team(self) -> None:
        edit = partial(edits.join_team, name=self._station, team=self.team.value)
        if self.team.value == card.OWN_TEAM:
            edit = partial(edits.give_own_team, name=self._station)
        self._workspace.edit("choose the servers", edit)

    def _rename(self, text: str) -> bool:
        edit = partial(edits.rename_team, old=self._team.name, new=text)
        return self._workspace.edit("rename the team", edit)

    def _set_count(self, text: str) -> bool:
        return self._staff(list(self._team.staffed(parse_count(text, 1, MOST_SERVERS))))

    def _choose_hours(self) -> None:
        self._staff(edits.over_hours(self._team.counts, int(self.hours.value)))

    def _type_hours(self, hour: int, day: int) -> None:
        counts = list(self._team.counts)
        cells = [(each.row(), each.column()) for each in self.table.selectedIndexes()]
        try:
            count = parse_count(self.table.cell(hour, day).text(), 0, MOST_SERVERS)
            for each_hour, each_day in cells if (hour, day) in cells else [(hour, day)]:
                counts[24 * each_day + each_hour] = count
            edits.set_counts(self._workspace.project, self._team.name, counts)
        except OgiveError as error:
            self._workspace.refuse(error)
        else:
            self._staff(counts)

    def _staff(self, counts: list[int]) -> bool:
        edit = partial(edits.set_counts, name=self._team.name, counts=counts)
        return self._workspace.edit("set the servers", edit)

    def _set_priority(self, on: bool) -> None:
        edit = partial(edits.change_team, name=self._team.name, by_priority=on)
        self._workspace.edit("set who is served first", edit)
