"""The card beside the diagram, which edits the selected station, the arrivals or an arrow."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from ogive.core.process.spec import Process
from ogive.gui.document import Place
from ogive.gui.panels.process.editors import (
    WIDTHS,
    CardChoice,
    RouteEditor,
    ServersEditor,
    SourceEditor,
)
from ogive.gui.theme import GAP
from ogive.gui.widgets.basics import boxed, button, column, label, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project.process import edits
from ogive.project.process.slots import ARRIVES, Slot, existing_process
from ogive.views.process import card
from ogive.views.process.diagram import Pick, title_of

_MOST_CLASSES_SHOWN = 4


class SideCard(QScrollArea):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(widgetResizable=True)
        self._workspace, self._pick = workspace, Pick()
        self._heading = label(look="heading", wrap=True)
        self.name = Field(workspace, "Station’s name", self._rename)
        self.kind = CardChoice("For which class", workspace.jobs.changed.emit)
        self.unit = CardChoice("Unit of time", self._choose_unit)
        self.arrivals = SourceEditor(workspace, "arrivals")
        self.batch = SourceEditor(workspace, "batch size")
        self.mix = SourceEditor(workspace, "class mix")
        self.time = SourceEditor(workspace, "time")
        self.own_times = label(wrap=True)
        self.patience = SourceEditor(workspace, "patience")
        self.servers, self.route = ServersEditor(workspace), RouteEditor(workspace)
        self.order = Grid("Classes by urgency")
        self.order.set_headers(["Most urgent first"])
        self.order.share_width()
        raising = button(
            "Move up", self._raise_class, "For stations that serve urgent classes first"
        )
        self._ordering = boxed(row(self.order, column(raising, None)))
        self._delete = button("Delete this station", self.delete_station)
        self._form = Form()
        self._lay_out()

    def _lay_out(self) -> None:
        rows: list[tuple[str, QWidget]] = [
            ("", self._heading),
            ("Name", self.name),
            ("", self.servers),
            ("One every", self.arrivals),
            ("Times in", self.unit),
            ("Batches of", self.batch),
            ("Classes, %", self.mix),
            ("", self._ordering),
            ("For", self.kind),
            ("Takes", self.time),
            ("", self.own_times),
            ("", self.route),
            ("Gives up after", self.patience),
            ("", self._delete),
        ]
        self._form.lay_out(rows, *WIDTHS)
        inside = boxed(column(self._form, None))
        self.setWidget(inside)
        inside.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(self._form.width() + self.verticalScrollBar().sizeHint().width() + GAP)

    def show_pick(self, process: Process, pick: Pick) -> None:
        project, station = self._workspace.project, process.station(pick.station)
        is_new, self._pick = pick.station != self._pick.station, pick
        classes = card.class_options(project, process, pick.station)
        self.kind.offer(classes, "" if is_new else None)
        self.route.show_slot(Slot("route", pick.station, self.kind.value), pick.target)
        shown: list[QWidget] = [self.route, self.kind] if classes else [self.route]
        if pick.target:
            self._heading.setText(f"From {title_of(pick.station)}")
            shown.append(self._heading)
        elif station:
            self.name.show_text(station.name)
            self.servers.show_station(process, station)
            self.time.show_slot(station.name, self.kind.value)
            self.patience.show_slot(station.name)
            instead = "" if self.kind.value else card.own_times(project, process, station)
            self.own_times.setText(instead)
            shown += [self.name, self.servers, self._delete]
            shown.append(self.own_times if instead else self.time)
            shown += [self.patience] if station.team else []
        else:
            shown += self._show_arrivals(process)
        self._form.show_only(shown)
        if is_new:
            self.verticalScrollBar().setValue(0)

    def delete_station(self) -> None:
        name = self._pick.station
        if name != ARRIVES and self._workspace.place.part == name:
            edit = partial(edits.remove_station, name=name)
            if self._workspace.edit(f"delete {name}", edit):
                self._workspace.go(Place("process"))

    def _show_arrivals(self, process: Process) -> list[QWidget]:
        self._heading.setText(title_of(ARRIVES))
        self.unit.offer(card.unit_options(process), process.unit)
        sources = [self.arrivals, self.batch, self.mix]
        for source in sources:
            source.show_slot(ARRIVES)
        order = card.by_urgency(self._workspace.project, process)
        self.order.set_rows([[kind] for kind in order])
        self.order.setFixedHeight(self.order.height_for(min(len(order), _MOST_CLASSES_SHOWN)))
        return [self._heading, self.unit, *sources, *([self._ordering] if order[1:] else [])]

    def _rename(self, text: str) -> bool:
        workspace, name = self._workspace, " ".join(text.split())
        edit = partial(edits.rename_station, old=self._pick.station, new=name)
        edit(workspace.project)  # a refusal must leave the selection alone
        # The card would lose the focus if it were hidden between the edit and the move.
        place, workspace.place = workspace.place, workspace.place._replace(part=name)
        return workspace.edit("rename the station", edit, place)

    def _choose_unit(self) -> None:
        edit = partial(edits.change_process, unit=self.unit.value)
        self._workspace.edit("set the unit of time", edit)

    def _raise_class(self) -> None:
        project = self._workspace.project
        order = card.by_urgency(project, existing_process(project))
        place = self.order.currentRow() % len(order)  # with none selected, the last
        if place:
            order.insert(place - 1, order.pop(place))
            edit = partial(edits.change_process, priority=tuple(order))
            self._workspace.edit("order the classes", edit)
            self.order.setCurrentCell(place - 1, 0)
